//! For every application of a closure, the functions that it may go to.
//!
//! Each variable gets the set of closures that its node may be or hold. Where a set grows too large, its closures
//! *escape*: it then stands for all that have.

use super::agenda::{Agenda, note_reader};
use super::outline::{Copies, Outline, with_copy};
use crate::object::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

const LARGEST_SET: usize = 256;

/// A function, and how many arguments it holds.
type Closure = (FunId, usize);

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Set(u32);

const EMPTY: Set = Set(0);
const ESCAPED: Set = Set(1);

/// These arguments of an application may become the parameters of a function, from this one on.
#[derive(Clone)]
pub struct Target {
    pub function: FunId,
    pub first: usize,
    pub arguments: Range<usize>,
}

#[derive(Default)]
pub struct Targets {
    pub known: Vec<Target>,
    pub has_escaped: bool,
}

#[derive(Default)]
pub struct Closures {
    pub targets: FxHashMap<*const Expr, Targets>,
    /// For each function, the fewest arguments that an escaped closure of it holds.
    pub escaped: Vec<Option<usize>>,
    /// For each function, those that may apply a closure of it.
    pub appliers: Vec<Vec<FunId>>,
    /// There are none for a closed function.
    variables: Vec<Vec<Set>>,
}

struct Analysis<'p> {
    program: &'p Program<'p>,
    copies: &'p Copies,
    outline: &'p Outline,
    found: Closures,
    agenda: Agenda,
    sets: Vec<Vec<Closure>>,
    ids: FxHashMap<Vec<Closure>, Set>,
    unions: FxHashMap<(Set, Set), Set>,
    results: Vec<Set>,
    statics: Vec<Set>,
    /// What variables, cells and searches may hold, and the functions that read it.
    kept: (Set, Vec<FunId>),
    current: FunId,
    joins: FxHashMap<Var, &'p [Var]>,
}

impl Closures {
    /// Whether the variable is known to hold no closure.
    pub fn holds_none(&self, function: FunId, var: Var) -> bool {
        self.variables[function.index()].get(var.index()) == Some(&EMPTY)
    }

    pub fn of(program: &Program, copies: &Copies, outline: &Outline) -> Closures {
        let count = program.functions.len();
        let open: Vec<FunId> =
            outline.functions.iter().copied().filter(|id| outline.own[id.index()].is_none()).collect();
        let mut variables = vec![Vec::new(); count];
        open.iter().for_each(|id| variables[id.index()] = vec![EMPTY; program[*id].variables as usize]);
        let mut analysis = Analysis {
            program,
            copies,
            outline,
            found: Closures {
                targets: FxHashMap::default(),
                escaped: vec![None; count],
                appliers: vec![Vec::new(); count],
                variables,
            },
            agenda: Agenda::new(&open, count),
            sets: vec![Vec::new(); 2],
            ids: FxHashMap::default(),
            unions: FxHashMap::default(),
            results: vec![EMPTY; count],
            statics: vec![EMPTY; program.statics.nodes().len()],
            kept: (EMPTY, Vec::new()),
            current: program.entry,
            joins: FxHashMap::default(),
        };
        loop {
            analysis.static_nodes();
            let Some(first) = analysis.agenda.take() else { return analysis.found };
            analysis.function(first);
            while let Some(id) = analysis.agenda.take() {
                analysis.function(id);
            }
        }
    }
}

impl<'p> Analysis<'p> {
    /// A closed function only hands on what it is given, and is not looked into.
    fn is_closed(&self, id: FunId) -> bool {
        self.outline.own[id.index()].is_some()
    }

    fn set_of(&mut self, closures: Vec<Closure>) -> Set {
        *self.ids.entry(closures).or_insert_with_key(|closures| {
            self.sets.push(closures.clone());
            Set(self.sets.len() as u32 - 1)
        })
    }

    fn union(&mut self, left: Set, right: Set) -> Set {
        let (left, right) = (left.min(right), left.max(right));
        if left == EMPTY || left == right {
            return right;
        }
        if let Some(union) = self.unions.get(&(left, right)) {
            return *union;
        }
        let mut all = [&self.sets[left.0 as usize][..], &self.sets[right.0 as usize]].concat();
        all.sort();
        all.dedup();
        let union = if left != ESCAPED && all.len() <= LARGEST_SET {
            self.set_of(all)
        } else {
            all.into_iter().for_each(|closure| self.escape(closure));
            ESCAPED
        };
        self.unions.insert((left, right), union);
        union
    }

    fn escape(&mut self, (function, held): Closure) {
        if self.found.escaped[function.index()].is_none_or(|fewest| held < fewest) {
            self.found.escaped[function.index()] = Some(held);
            self.revisit(function);
        }
    }

    fn revisit(&mut self, id: FunId) {
        if !self.is_closed(id) {
            self.agenda.add(id);
        }
    }

    fn function(&mut self, id: FunId) {
        self.current = id;
        let escaped = self.found.escaped[id.index()];
        for parameter in escaped.into_iter().flat_map(|held| self.program[id].parameters().skip(held)) {
            self.set(parameter, ESCAPED);
        }
        let result = self.expr(&self.program[id].body);
        let result = self.union(result, self.results[id.index()]);
        if escaped.is_some() {
            self.union(result, ESCAPED);
        }
        if std::mem::replace(&mut self.results[id.index()], result) != result {
            self.agenda.add_all(&self.outline.callers[id.index()]);
            self.agenda.add_all(&self.found.appliers[id.index()]);
        }
    }

    fn static_nodes(&mut self) {
        for (id, readers) in &self.outline.statics {
            let set = match &self.program.statics[*id] {
                Static::Big(_) => EMPTY,
                Static::Constructor(_, atoms) => self.atoms(atoms),
                Static::Closure(function, atoms) => self.closure(*function, 0, atoms),
                Static::Shared(function) => self.results[function.index()],
            };
            if std::mem::replace(&mut self.statics[id.index()], set) != set {
                readers.iter().for_each(|reader| self.revisit(*reader));
            }
        }
    }

    fn atom(&self, atom: Atom) -> Set {
        match atom {
            Atom::Var(var) => self.found.variables[self.current.index()][var.index()],
            Atom::Static(id) => self.statics[id.index()],
            _ => EMPTY,
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Set {
        atoms.iter().fold(EMPTY, |all, atom| self.union(all, self.atom(*atom)))
    }

    /// Adds to the set of a variable, and tells whether that changed it.
    fn widen(&mut self, function: FunId, var: usize, set: Set) -> bool {
        let union = self.union(self.found.variables[function.index()][var], set);
        std::mem::replace(&mut self.found.variables[function.index()][var], union) != union
    }

    fn set(&mut self, var: Var, set: Set) -> bool {
        self.widen(self.current, var.index(), set)
    }

    /// Gives the function these arguments. A closed one may give them back, whenever it has all.
    fn pass(&mut self, function: FunId, first: usize, arguments: &[Atom]) -> Set {
        if self.is_closed(function) {
            return self.atoms(arguments);
        }
        for (position, argument) in (first..).zip(arguments) {
            if self.widen(function, position, self.atom(*argument)) {
                self.agenda.add(function);
            }
        }
        EMPTY
    }

    /// A closure of a closed function counts as holding what it has been given.
    fn closure(&mut self, function: FunId, first: usize, more: &[Atom]) -> Set {
        let (own, held) =
            (self.set_of(vec![(function, first + more.len())]), self.pass(function, first, more));
        self.union(own, held)
    }

    fn read_kept(&mut self) -> Set {
        note_reader(&mut self.kept.1, self.current);
        self.kept.0
    }

    fn node(&mut self, node: &'p Node) -> Set {
        match node {
            Node::Constructor(_, fields) => self.atoms(fields),
            Node::Closure(function, held) => self.closure(*function, 0, held),
            Node::Thunk(thunk) => self.expr(&thunk.body),
            Node::Free => self.read_kept(),
        }
    }

    fn either(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) -> Set {
        exprs.into_iter().fold(EMPTY, |all, expr| {
            let set = self.expr(expr);
            self.union(all, set)
        })
    }

    fn expr(&mut self, expr: &'p Expr) -> Set {
        match expr {
            Expr::Atom(atom) => self.atom(*atom),
            Expr::Head(callee, arguments) | Expr::Call(callee, arguments) => with_copy(self.copies, *callee)
                .fold(EMPTY, |all, callee| {
                    let given_back = self.pass(callee, 0, arguments);
                    let result = self.union(given_back, self.results[callee.index()]);
                    self.union(all, result)
                }),
            Expr::Apply(function, arguments) => {
                let mut targets = Targets::default();
                let result = self.apply(self.atom(*function), arguments, &mut targets);
                self.found.targets.insert(expr, targets);
                result
            }
            Expr::Primitive(primitive, arguments, _) if primitive.is_total(arguments) => EMPTY,
            // It gives an error's number and text, if anything.
            Expr::Primitive(Primitive::TryEvaluate, ..) => EMPTY,
            Expr::Primitive(primitive, arguments, _) => {
                let given = self.atoms(arguments);
                if primitive.is_self_contained(self.program) {
                    return given;
                }
                let kept = self.union(self.kept.0, given);
                if std::mem::replace(&mut self.kept.0, kept) != kept {
                    self.agenda.add_all(&std::mem::take(&mut self.kept.1));
                }
                self.read_kept()
            }
            Expr::Let(var, node, body) => {
                let set = self.node(node);
                self.set(*var, set);
                self.expr(body)
            }
            Expr::Cycle(nodes, body) => {
                let mut changed = true;
                while std::mem::take(&mut changed) {
                    for (var, node) in nodes {
                        let set = self.node(node);
                        changed |= self.set(*var, set);
                    }
                }
                self.expr(body)
            }
            Expr::Bind(var, first, then) => {
                let set = self.expr(first);
                self.set(*var, set);
                self.expr(then)
            }
            Expr::Force(_, _, body) | Expr::Step(_, body) => self.expr(body),
            Expr::Case(case) => {
                let subject = self.atom(Atom::Var(case.inductive));
                case.arms.iter().flat_map(|arm| &arm.fields).for_each(|field| _ = self.set(*field, subject));
                self.either(case.arms.iter().map(|arm| &arm.body).chain(&case.others))
            }
            Expr::Join(join) => {
                self.joins.insert(join.label, &join.parameters);
                self.either([&join.scope, &join.body])
            }
            Expr::Jump(label, arguments) => {
                for (parameter, argument) in self.joins[label].iter().zip(arguments) {
                    self.set(*parameter, self.atom(*argument));
                }
                EMPTY
            }
            Expr::Choice(left, right, _) => self.either([&**left, right]),
            Expr::Fail(_) => EMPTY,
        }
    }

    /// A function that needs fewer arguments than there are gives a closure for the others.
    fn apply(&mut self, closures: Set, arguments: &[Atom], targets: &mut Targets) -> Set {
        let mut after = vec![EMPTY; 1 + arguments.len()];
        after[0] = closures;
        for taken in 0..arguments.len() {
            let (closures, rest) = (after[taken], &arguments[taken..]);
            if closures == ESCAPED {
                targets.has_escaped = true;
                let given = self.atoms(rest);
                let result = self.union(given, after[arguments.len()]);
                after[arguments.len()] = self.union(result, ESCAPED);
            }
            for (function, first) in self.sets[closures.0 as usize].clone() {
                let count = rest.len().min(self.program[function].arity - first);
                targets.known.push(Target { function, first, arguments: taken..taken + count });
                let mut result = if first + count < self.program[function].arity {
                    self.closure(function, first, &rest[..count])
                } else {
                    let appliers = &mut self.found.appliers[function.index()];
                    appliers.extend((!appliers.contains(&self.current)).then_some(self.current));
                    let given_back = self.pass(function, first, &rest[..count]);
                    self.union(given_back, self.results[function.index()])
                };
                if self.is_closed(function) && first > 0 {
                    result = self.union(result, closures);
                }
                after[taken + count] = self.union(after[taken + count], result);
            }
        }
        after[arguments.len()]
    }
}
