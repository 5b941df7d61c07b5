//! Finds the flow: reads each function again and again, until nothing that it depends on changes.

use super::{Flow, Pools, waiting};
use crate::analysis::agenda::{Agenda, note_reader};
use crate::analysis::closures::{Closures, Target};
use crate::analysis::outline::{Copies, Outline};
use crate::analysis::signs::{self, Test};
use crate::analysis::value::Value;
use crate::object::*;
use flc_frontend::rules::Type;
use rustc_hash::{FxHashMap, FxHashSet};

/// So many of the latest tests on a path are remembered.
const RECENT: usize = 32;

pub fn solve(program: &Program, copies: &Copies) -> Flow {
    let (outline, count) = (Outline::of(program, copies), program.functions.len());
    let (mut variables, mut results) = (vec![Vec::new(); count], vec![Value::default(); count]);
    for id in &outline.functions {
        variables[id.index()] = vec![Value::default(); program[*id].variables as usize];
        results[id.index()].root.set(Effects::LOOP, outline.recursions[id.index()].is_some());
    }
    let closures = Closures::of(program, copies, &outline);
    let mut analysis = Analysis {
        program,
        copies,
        closures: &closures,
        outline: &outline,
        flow: Flow {
            variables,
            results,
            recursions: outline.recursions.clone(),
            statics: vec![Value::default(); program.statics.nodes().len()],
            pools: Pools::default(),
            closures: Closures::default(),
            applications: FxHashMap::default(),
            any_application: Effects::LOOP,
            zero_divisors: FxHashSet::default(),
            searches: false,
            choosing_calls: FxHashSet::default(),
        },
        agenda: Agenda::new(&outline.functions, count),
        pool_readers: Vec::new(),
        current: program.entry,
        joins: FxHashMap::default(),
        forced: Vec::new(),
        is_forced: Vec::new(),
        tests: FxHashMap::default(),
        excluded: Vec::new(),
    };
    analysis.solve();
    let flow = analysis.flow;
    Flow { closures, ..flow }
}

struct Analysis<'p> {
    program: &'p Program<'p>,
    copies: &'p Copies,
    outline: &'p Outline,
    closures: &'p Closures,
    flow: Flow,
    agenda: Agenda,
    /// The functions that have read the pools since these last changed.
    pool_readers: Vec<FunId>,
    current: FunId,
    joins: FxHashMap<Var, &'p [Var]>,
    /// The variables that have been evaluated on the way to the expression at hand.
    forced: Vec<Var>,
    is_forced: Vec<bool>,
    /// The variables that hold the outcome of a test, and the signs that tests have ruled out on the way.
    tests: FxHashMap<Var, Test>,
    excluded: Vec<(Atom, Effects)>,
}

impl<'p> Analysis<'p> {
    /// Static nodes and pools have many readers, which hear of changes only when all else has come to rest.
    fn solve(&mut self) {
        let mut pools = Pools::default();
        loop {
            self.static_nodes();
            if std::mem::replace(&mut pools, self.flow.pools) != self.flow.pools {
                self.agenda.add_all(&std::mem::take(&mut self.pool_readers));
            }
            let Some(first) = self.agenda.take() else { return };
            self.function(first);
            while let Some(id) = self.agenda.take() {
                self.function(id);
            }
        }
    }

    fn function(&mut self, id: FunId) {
        self.current = id;
        let escaped = self.closures.escaped[id.index()];
        if let Some(held) = escaped {
            self.read_pools();
            for parameter in self.program[id].parameters().skip(held) {
                self.set(parameter, self.flow.pools.applied);
            }
        }
        self.is_forced.resize(self.is_forced.len().max(self.program[id].variables as usize), false);
        self.tests.clear();
        let result = self.branch(&self.program[id].body) | self.flow.results[id.index()];
        if escaped.is_some() {
            self.flow.pools.returned = self.flow.pools.returned | result;
        }
        if std::mem::replace(&mut self.flow.results[id.index()], result) != result {
            self.agenda.add_all(&self.outline.callers[id.index()]);
            self.agenda.add_all(&self.closures.appliers[id.index()]);
        }
    }

    fn read_pools(&mut self) {
        note_reader(&mut self.pool_readers, self.current);
    }

    fn static_nodes(&mut self) {
        for (id, readers) in &self.outline.statics {
            let value = match &self.program.statics[*id] {
                Static::Big(_) => Value::only(Effects::NEGATIVE),
                Static::Constructor(con, atoms) => self.constructor(*con, atoms),
                Static::Closure(function, atoms) => self.closure(*function, atoms),
                Static::Shared(function) => self.flow.results[function.index()],
            };
            if std::mem::replace(&mut self.flow.statics[id.index()], value) != value {
                self.agenda.add_all(readers);
            }
        }
    }

    fn atom(&self, atom: Atom) -> Value {
        let mut value = self.flow.atom(self.current, atom);
        let ruled_out = self.excluded.iter().rev().take(RECENT).filter(|(tested, _)| *tested == atom);
        ruled_out.for_each(|(_, signs)| value.root -= *signs);
        if atom.var().is_some_and(|var| self.is_forced[var.index()]) { value.evaluated() } else { value }
    }

    /// Joins a value into a variable of the current function, and tells whether that changed it.
    fn set(&mut self, var: Var, value: Value) -> bool {
        let place = &mut self.flow.variables[self.current.index()][var.index()];
        std::mem::replace(place, *place | value) != *place
    }

    fn callee(&mut self, call: &Expr, function: FunId, arguments: &[Atom]) -> FunId {
        let Some(&copy) = self.copies.get(&function) else { return function };
        if self.given(arguments).is_deterministic() {
            return copy;
        }
        self.flow.choosing_calls.insert(call);
        function
    }

    /// The effects of any part of any of the atoms.
    fn given(&self, atoms: &[Atom]) -> Effects {
        atoms.iter().fold(Effects::empty(), |all, atom| all | self.atom(*atom).all())
    }

    /// A function's result is that for all its callers. But one that meets nothing besides its arguments loops, fails
    /// or raises an error only if it does so of itself, or they do. Choices are not told apart so: the code of a thunk
    /// that needs no trail relies on all that it evaluates needing none.
    fn call(&mut self, callee: FunId, arguments: &[Atom]) -> Value {
        self.pass(callee, 0, arguments);
        let result = self.flow.results[callee.index()];
        let Some(own) = self.outline.own[callee.index()] else { return result };
        result
            .without((Effects::LOOP | Effects::FAIL | Effects::ERROR) - own - waiting(self.given(arguments)))
    }

    fn apply(&mut self, application: &Expr, closure: Atom, arguments: &[Atom]) -> Value {
        let (targets, mut result) =
            (&self.closures.targets[&std::ptr::from_ref(application)], Value::only(Effects::LOOP));
        for &Target { function, first, arguments: ref taken } in &targets.known {
            self.pass(function, first, &arguments[taken.clone()]);
            if first + taken.len() == self.program[function].arity {
                result = result | self.flow.results[function.index()];
            } else {
                result.deep |= self.atom(closure).deep | self.given(arguments);
            }
        }
        if targets.has_escaped {
            self.read_pools();
            let given = arguments.iter().fold(Value::default(), |all, atom| all | self.atom(*atom));
            self.flow.pools.applied = self.flow.pools.applied | given;
            result = result | self.flow.pools.returned;
            result.deep |= self.atom(closure).deep | given.all();
        }
        *self.flow.applications.entry((self.current, closure)).or_default() |= result.root;
        self.flow.any_application |= result.root;
        result
    }

    fn pass(&mut self, callee: FunId, first: usize, arguments: &[Atom]) {
        for (position, argument) in (first..).zip(arguments) {
            let value = self.atom(*argument);
            let place = &mut self.flow.variables[callee.index()][position];
            if std::mem::replace(place, *place | value) != *place {
                self.agenda.add(callee);
            }
        }
    }

    fn is_spine(&self, con: ConId, position: usize) -> bool {
        let constructor = self.program.constructor(con);
        matches!(constructor.fields[position], Type::Data(id, _) if id == constructor.data_type)
    }

    fn constructor(&self, con: ConId, fields: &[Atom]) -> Value {
        let mut node = Value::default();
        for (position, field) in fields.iter().enumerate() {
            let field = self.atom(*field);
            if self.is_spine(con, position) {
                node.spine |= field.root | field.spine;
                node.deep |= field.deep;
            } else {
                node.deep |= field.all();
            }
        }
        node
    }

    fn closure(&mut self, function: FunId, held: &[Atom]) -> Value {
        self.pass(function, 0, held);
        Value { deep: self.given(held), ..Value::default() }
    }

    fn node(&mut self, node: &'p Node) -> Value {
        match node {
            Node::Constructor(con, fields) => self.constructor(*con, fields),
            Node::Closure(function, held) => self.closure(*function, held),
            Node::Thunk(thunk) => self.branch(&thunk.body),
            Node::Free => {
                (self.flow.searches, self.flow.pools.has_variables) = (true, true);
                self.read_pools();
                self.flow.variable()
            }
        }
    }

    /// An expression whose evaluations are not known to have happened afterwards.
    fn branch(&mut self, expr: &'p Expr) -> Value {
        let forced = self.forced.len();
        let value = self.expr(expr);
        self.forced.drain(forced..).for_each(|var| self.is_forced[var.index()] = false);
        value
    }

    fn force(&mut self, atom: Atom, waits: bool) -> Effects {
        let effects = self.atom(atom).root;
        self.forced
            .extend(atom.var().filter(|var| !std::mem::replace(&mut self.is_forced[var.index()], true)));
        if waits { waiting(effects) } else { effects }
    }

    fn expr(&mut self, expr: &'p Expr) -> Value {
        match expr {
            Expr::Atom(atom) => self.atom(*atom),
            Expr::Head(callee, arguments) | Expr::Call(callee, arguments) => {
                let callee = self.callee(expr, *callee, arguments);
                self.call(callee, arguments)
            }
            Expr::Apply(function, arguments) => {
                let effects = self.force(*function, true);
                self.apply(expr, *function, arguments).after(effects)
            }
            Expr::Primitive(primitive, arguments, site) => self.primitive(*primitive, arguments, *site),
            Expr::Let(var, node, body) => {
                let value = self.node(node);
                self.set(*var, value);
                self.expr(body)
            }
            Expr::Cycle(nodes, body) => {
                let mut changed = true;
                while std::mem::take(&mut changed) {
                    for (var, node) in nodes {
                        let looping =
                            if matches!(node, Node::Thunk(_)) { Effects::LOOP } else { Effects::empty() };
                        let value = self.node(node).after(looping);
                        changed |= self.set(*var, value);
                    }
                }
                self.expr(body)
            }
            Expr::Bind(var, first, then) => {
                if let Expr::Primitive(primitive, arguments, _) = &**first {
                    self.tests.extend(Test::of(*primitive, arguments).map(|test| (*var, test)));
                }
                let value = self.branch(first);
                self.set(*var, value.evaluated());
                self.expr(then).after(value.root)
            }
            Expr::Force(var, demand, body) => {
                let effects = self.force(Atom::Var(*var), demand.waits.is_some());
                self.expr(body).after(effects)
            }
            Expr::Case(case) => self.case(case),
            Expr::Join(join) => {
                self.joins.insert(join.label, &join.parameters);
                self.branch(&join.scope) | self.branch(&join.body)
            }
            Expr::Jump(label, arguments) => {
                for (parameter, argument) in self.joins[label].iter().zip(arguments) {
                    self.set(*parameter, self.atom(*argument));
                }
                Value::default()
            }
            Expr::Choice(left, right, _) => {
                self.flow.searches = true;
                (self.branch(left) | self.branch(right)).after(Effects::CHOICE)
            }
            Expr::Fail(_) => Value::only(Effects::FAIL),
            Expr::Step(_, body) => self.expr(body),
        }
    }

    fn case(&mut self, case: &'p Case) -> Value {
        let subject = self.atom(Atom::Var(case.inductive));
        let mut value = Value::default().after(self.force(Atom::Var(case.inductive), true));
        if case.is_partial(self.program) {
            value.root |= Effects::FAIL;
        }
        for arm in &case.arms {
            if let Label::Constructor(con) = arm.label {
                for (position, field) in arm.fields.iter().enumerate() {
                    let on_spine = Value { root: subject.spine, ..subject };
                    self.set(
                        *field,
                        if self.is_spine(con, position) { on_spine } else { Value::everywhere(subject.deep) },
                    );
                }
            }
            if arm.label == Label::Unbound {
                self.set(arm.fields[0], subject);
            }
            value = value | self.arm(case, Some(arm.label), &arm.body);
        }
        case.others.iter().fold(value, |value, others| value | self.arm(case, None, others))
    }

    fn arm(&mut self, case: &Case, label: Option<Label>, body: &'p Expr) -> Value {
        let is_zero = |arm: &Arm| arm.label == Label::Literal(Atom::Int(0));
        let mark = self.excluded.len();
        self.excluded.extend(match (self.tests.get(&case.inductive), label) {
            (Some(test), Some(Label::Constructor(con))) => {
                Some((test.subject, test.excludes(con == ConId::TRUE)))
            }
            (_, None) if case.arms.iter().any(is_zero) => Some((Atom::Var(case.inductive), Effects::ZERO)),
            _ => None,
        });
        let value = self.branch(body);
        self.excluded.truncate(mark);
        value
    }

    fn primitive(&mut self, primitive: Primitive, arguments: &[Atom], site: Site) -> Value {
        let mut effects = Effects::empty();
        for (position, argument) in arguments.iter().enumerate() {
            if let Some(demand) = primitive.demand(position, site, self.program) {
                effects |= self.force(*argument, demand.waits.is_some());
            }
        }
        if !primitive.is_self_contained(self.program) {
            self.read_pools();
        }
        let given = self.given(arguments);
        match primitive {
            Primitive::Int(arithmetic)
                if arithmetic.divides() && self.atom(arguments[1]).root.contains(Effects::ZERO) =>
            {
                self.flow.zero_divisors.insert((self.current, arguments[1]));
            }
            Primitive::Bind => self.flow.pools.bound |= self.atom(arguments[1]).all(),
            Primitive::UnifyAtOnce | Primitive::WatchVariable => self.flow.pools.bound |= given,
            Primitive::Foreign(id) => {
                let foreign = &self.program.foreigns[id as usize];
                if foreign.effects.contains(Effects::IO) {
                    self.flow.pools.stored |= self.flow.held(self.current, foreign, arguments);
                }
            }
            Primitive::StartSearch | Primitive::StartTree | Primitive::GuardArgument => {
                self.flow.searches = true;
                self.flow.pools.stored |= given;
            }
            Primitive::Spawn => self.flow.searches = true,
            _ => {}
        }
        let signs = signs::of_primitive(primitive, arguments, |atom| self.atom(atom).root);
        let product = signs::product(primitive, arguments, |atom| self.atom(atom).root);
        self.flow.primitive(self.current, primitive, arguments, self.program).after(effects)
            | Value::everywhere(signs)
            | Value::only(product)
    }
}
