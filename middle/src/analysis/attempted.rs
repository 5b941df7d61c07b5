//! The functions that may run within an attempt. No other has to count its calls.
//!
//! An attempt evaluates only what its thunk holds. So the search goes backwards from there, to wherever those nodes may
//! have been built, and finds the functions that are named on the way.

use super::Flow;
use crate::object::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reached {
    /// Any part of this node may be evaluated.
    Node(FunId, Atom),
    /// The function may run, or have built such a node.
    Function(FunId),
    /// What variables, cells and searches hold.
    Kept,
    /// What escaped closures are applied to.
    Applied,
}

/// For each thing, those that are reached with it.
struct Graph<'p> {
    program: &'p Program<'p>,
    flow: &'p Flow,
    sources: FxHashMap<Reached, Vec<Reached>>,
    attempted: Vec<Reached>,
}

pub fn within_attempts(program: &Program, flow: &Flow, reachable: &[FunId]) -> FxHashSet<FunId> {
    let mut graph = Graph { program, flow, sources: FxHashMap::default(), attempted: Vec::new() };
    reachable.iter().for_each(|id| graph.function(*id));
    let is_reachable: FxHashSet<&FunId> = reachable.iter().collect();
    for node in program.statics.nodes() {
        if let Static::Closure(function, held) = node
            && is_reachable.contains(function)
        {
            graph.pass(program.entry, held, *function, 0);
        }
    }
    let mut pending = std::mem::take(&mut graph.attempted);
    let (mut seen, mut functions) = (FxHashSet::default(), FxHashSet::default());
    while let Some(reached) = pending.pop() {
        if !seen.insert(reached) {
            continue;
        }
        match reached {
            Reached::Function(id) => _ = functions.insert(id),
            Reached::Node(_, Atom::Static(id)) if !program.statics.is_data(id) => {
                let node = &program.statics[id];
                if let Static::Closure(function, _) | Static::Shared(function) = node {
                    pending.push(Reached::Function(*function));
                }
                pending.extend(node.atoms().iter().map(|atom| Reached::Node(program.entry, *atom)));
            }
            _ => {}
        }
        pending.extend(graph.sources.get(&reached).into_iter().flatten());
    }
    functions
}

fn parts(function: FunId, atoms: &[Atom]) -> impl Iterator<Item = Reached> {
    let may_be_lazy = |atom: &&Atom| matches!(atom, Atom::Var(_) | Atom::Static(_));
    atoms.iter().filter(may_be_lazy).map(move |atom| Reached::Node(function, *atom))
}

fn variable(function: FunId, var: Var) -> Reached {
    Reached::Node(function, Atom::Var(var))
}

impl Graph<'_> {
    /// It makes no difference where a node comes from that can neither loop nor be applied.
    fn add(&mut self, reached: Reached, sources: impl IntoIterator<Item = Reached>) {
        let is_inert = matches!(reached, Reached::Node(id, Atom::Var(var))
            if !self.flow.of_parts(id, var).contains(Effects::LOOP) && self.flow.closures.holds_none(id, var));
        if !is_inert {
            self.sources.entry(reached).or_default().extend(sources);
        }
    }

    fn pass(&mut self, caller: FunId, arguments: &[Atom], callee: FunId, first: usize) {
        for (parameter, argument) in self.program[callee].parameters().skip(first).zip(arguments) {
            self.add(variable(callee, parameter), parts(caller, &[*argument]));
        }
    }

    /// What the expression names: functions and static nodes, and its variables if that is asked.
    fn named(&self, id: FunId, expr: &Expr, with_variables: bool) -> Vec<Reached> {
        let mut named = Vec::new();
        expr.walk(&mut |expr| {
            match expr {
                Expr::Head(callee, _) | Expr::Call(callee, _) => named.push(Reached::Function(*callee)),
                Expr::Primitive(it, ..) if !it.is_self_contained(self.program) => named.push(Reached::Kept),
                _ => {}
            }
            expr.nodes(|node| match node {
                Node::Closure(function, _) => named.push(Reached::Function(*function)),
                Node::Free => named.push(Reached::Kept),
                _ => {}
            });
            expr.atoms(|atom| {
                named.extend(matches!(atom, Atom::Static(_)).then_some(Reached::Node(id, *atom)))
            });
            expr.uses(|var| named.extend(with_variables.then_some(variable(id, var))));
        });
        named
    }

    fn node(&mut self, id: FunId, var: Var, node: &Node) {
        let sources = match node {
            Node::Constructor(_, fields) => parts(id, fields).collect(),
            Node::Closure(function, held) => {
                self.pass(id, held, *function, 0);
                parts(id, held).chain([Reached::Function(*function)]).collect()
            }
            Node::Thunk(thunk) => {
                let may_loop = self.flow.of_variable(id, var).contains(Effects::LOOP);
                self.attempted.extend((thunk.attempted && may_loop).then_some(variable(id, var)));
                self.named(id, &thunk.body, true)
            }
            Node::Free => vec![Reached::Kept],
        };
        self.add(variable(id, var), sources);
    }

    fn function(&mut self, id: FunId) {
        let (function, closures) = (&self.program[id], &self.flow.closures);
        self.add(Reached::Function(id), self.named(id, &function.body, false));
        for parameter in
            closures.escaped[id.index()].iter().flat_map(|held| function.parameters().skip(*held))
        {
            self.add(variable(id, parameter), [Reached::Applied]);
        }
        let mut joins = FxHashMap::default();
        function.body.walk(&mut |expr| match expr {
            Expr::Let(var, node, _) => self.node(id, *var, node),
            Expr::Cycle(nodes, _) => nodes.iter().for_each(|(var, node)| self.node(id, *var, node)),
            Expr::Bind(var, first, _) => self.add(variable(id, *var), self.named(id, first, true)),
            Expr::Case(case) => {
                for field in case.arms.iter().flat_map(|arm| &arm.fields) {
                    self.add(variable(id, *field), [variable(id, case.inductive)]);
                }
            }
            Expr::Join(join) => _ = joins.insert(join.label, &join.parameters),
            Expr::Jump(label, arguments) => {
                for (parameter, argument) in joins[label].iter().zip(arguments) {
                    self.add(variable(id, *parameter), parts(id, &[*argument]));
                }
            }
            Expr::Head(callee, arguments) | Expr::Call(callee, arguments) => {
                self.pass(id, arguments, *callee, 0)
            }
            Expr::Apply(_, arguments) => {
                let targets = &closures.targets[&std::ptr::from_ref(expr)];
                for target in &targets.known {
                    self.pass(id, &arguments[target.arguments.clone()], target.function, target.first);
                }
                self.add(Reached::Applied, parts(id, arguments).filter(|_| targets.has_escaped));
            }
            Expr::Primitive(primitive, arguments, _) if !primitive.is_self_contained(self.program) => {
                self.add(Reached::Kept, parts(id, arguments))
            }
            _ => {}
        });
    }
}
