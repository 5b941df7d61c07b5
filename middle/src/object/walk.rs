//! Traversals of object code that every pass needs.

use super::{Atom, Expr, FunId, Function, Node, Program, Static, Var};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

/// Defines a traversal twice, over shared and over mutable references.
macro_rules! traversals {
    ($children:ident, $atoms:ident, $node_atoms:ident, $nodes:ident, $binders:ident, $iter:ident $(, $mut:tt)?) => {
        impl Node {
            /// The arguments of a constructor or closure.
            pub fn $node_atoms(&$($mut)? self) -> &$($mut)? [Atom] {
                match self {
                    Node::Constructor(_, atoms) | Node::Closure(_, atoms) => atoms,
                    Node::Thunk(_) | Node::Free => &$($mut)? [],
                }
            }
        }

        impl Expr {
            /// The nodes that the root of this expression builds.
            pub fn $nodes<'e>(&'e $($mut)? self, mut visit: impl FnMut(&'e $($mut)? Node)) {
                match self {
                    Expr::Let(_, node, _) => visit(node),
                    Expr::Cycle(nodes, _) => nodes.$iter().for_each(|(_, node)| visit(node)),
                    _ => {}
                }
            }

            /// The expressions directly below this one, the bodies of its thunks included.
            pub fn $children<'e>(&'e $($mut)? self, mut visit: impl FnMut(&'e $($mut)? Expr)) {
                match self {
                    Expr::Let(_, node, body) => {
                        if let Node::Thunk(thunk) = node {
                            visit(&$($mut)? thunk.body);
                        }
                        visit(body);
                    }
                    Expr::Cycle(nodes, body) => {
                        for (_, node) in nodes {
                            if let Node::Thunk(thunk) = node {
                                visit(&$($mut)? thunk.body);
                            }
                        }
                        visit(body);
                    }
                    Expr::Bind(_, first, second) | Expr::Choice(first, second, _) => {
                        visit(first);
                        visit(second);
                    }
                    Expr::Force(_, _, body) | Expr::Step(_, body) => visit(body),
                    Expr::Case(case) => {
                        case.arms.$iter().for_each(|arm| visit(&$($mut)? arm.body));
                        case.others.$iter().for_each(visit);
                    }
                    Expr::Join(join) => {
                        visit(&$($mut)? join.scope);
                        visit(&$($mut)? join.body);
                    }
                    Expr::Atom(_) | Expr::Head(..) | Expr::Call(..) | Expr::Apply(..) | Expr::Primitive(..)
                    | Expr::Jump(..) | Expr::Fail(_) => {}
                }
            }

            /// The atoms at the root of this expression, those of the nodes it builds included.
            pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
                match self {
                    Expr::Atom(atom) => visit(atom),
                    Expr::Head(_, atoms) | Expr::Call(_, atoms) | Expr::Primitive(_, atoms, _)
                    | Expr::Jump(_, atoms) => atoms.$iter().for_each(visit),
                    Expr::Apply(function, atoms) => {
                        visit(function);
                        atoms.$iter().for_each(visit);
                    }
                    _ => self.$nodes(|node| node.$node_atoms().$iter().for_each(&mut visit)),
                }
            }

            /// The variables and labels that the root of this expression binds.
            pub fn $binders(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Var)) {
                match self {
                    Expr::Let(var, ..) | Expr::Bind(var, ..) => visit(var),
                    Expr::Cycle(nodes, _) => nodes.$iter().for_each(|(var, _)| visit(var)),
                    Expr::Case(case) => case.arms.$iter().flat_map(|arm| arm.fields.$iter()).for_each(visit),
                    Expr::Join(join) => {
                        visit(&$($mut)? join.label);
                        join.parameters.$iter().for_each(visit);
                    }
                    _ => {}
                }
            }
        }
    };
}

traversals!(children, atoms, atoms, nodes, binders, iter);
traversals!(children_mut, atoms_mut, atoms_mut, nodes_mut, binders_mut, iter_mut, mut);

impl Expr {
    /// Stands where an expression has been taken out.
    pub const HOLE: Expr = Expr::Atom(Atom::Int(0));

    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::HOLE)
    }

    pub fn var(var: Var) -> Expr {
        Expr::Atom(Atom::Var(var))
    }

    pub fn bind(var: Var, first: Expr, then: Expr) -> Expr {
        Expr::Bind(var, Box::new(first), Box::new(then))
    }

    /// This expression without the steps counted before it.
    pub fn past_steps(&self) -> &Expr {
        match self {
            Expr::Step(_, body) => body.past_steps(),
            _ => self,
        }
    }

    /// This expression without the nodes that are built before it.
    pub fn past_nodes(&self) -> &Expr {
        match self {
            Expr::Let(.., body) | Expr::Step(_, body) => body.past_nodes(),
            _ => self,
        }
    }

    /// Visits this expression and all below it, parents first.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        self.children(|child| child.walk(visit));
    }

    /// Visits this expression and all below it, children first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.children_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Visits the expressions whose value is this one's. It passes over jumps and failures.
    pub fn tails_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Expr::Let(.., body) | Expr::Cycle(_, body) | Expr::Bind(.., body) => body.tails_mut(visit),
            Expr::Force(..) | Expr::Step(..) | Expr::Case(_) | Expr::Join(_) | Expr::Choice(..) => {
                self.children_mut(|child| child.tails_mut(visit))
            }
            Expr::Jump(..) | Expr::Fail(_) => {}
            _ => visit(self),
        }
    }

    /// The variables and labels that the root of this expression uses.
    pub fn uses(&self, mut visit: impl FnMut(Var)) {
        match self {
            Expr::Force(var, ..) | Expr::Jump(var, _) => visit(*var),
            Expr::Case(case) => visit(case.inductive),
            _ => {}
        }
        self.atoms(|atom| atom.var().into_iter().for_each(&mut visit));
    }

    pub fn mentions(&self, var: Var) -> bool {
        let mut found = false;
        self.uses(|used| found |= used == var);
        self.children(|child| found = found || child.mentions(var));
        found
    }

    /// Whether it makes a choice or a variable by itself.
    pub fn searches(&self) -> bool {
        let mut found = false;
        self.walk(&mut |expr| {
            found |= matches!(expr, Expr::Choice(..));
            expr.nodes(|node| found |= matches!(node, Node::Free));
        });
        found
    }

    /// The variables used here and bound elsewhere, in the order of their first use.
    pub fn free_variables(&self) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        let mut free = Vec::new();
        self.walk(&mut |expr| {
            expr.binders(|var| {
                seen.insert(*var);
            });
            expr.uses(|var| {
                if seen.insert(var) {
                    free.push(var);
                }
            });
        });
        free
    }

    /// Renames every variable and label, where it is bound and where it is used.
    pub fn rename(&mut self, new: &mut impl FnMut(Var) -> Var) {
        self.binders_mut(|var| *var = new(*var));
        self.atoms_mut(|atom| {
            if let Atom::Var(var) = atom {
                *var = new(*var);
            }
        });
        match self {
            Expr::Force(var, ..) | Expr::Jump(var, _) => *var = new(*var),
            Expr::Case(case) => case.inductive = new(case.inductive),
            _ => {}
        }
        self.children_mut(|child| child.rename(new));
    }

    /// Renumbers it as the body of a function of its free variables. Gives those, and the number of all variables.
    pub fn close(&mut self) -> (Vec<Atom>, u32) {
        let free = self.free_variables();
        let mut numbers: FxHashMap<Var, Var> = free.iter().copied().zip((0..).map(Var)).collect();
        self.rename(&mut |var| {
            let next = Var(numbers.len() as u32);
            *numbers.entry(var).or_insert(next)
        });
        (free.into_iter().map(Atom::Var).collect(), numbers.len() as u32)
    }

    /// A measure of the code that this expression becomes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |expr| {
            size += match expr {
                Expr::Step(..) | Expr::Join(_) => 0,
                Expr::Case(case) => case.arms.len(),
                Expr::Cycle(nodes, _) => nodes.len(),
                _ => 1,
            }
        });
        size
    }
}

impl Function {
    /// How often each variable and label is used.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.variables as usize];
        self.body.walk(&mut |expr| expr.uses(|var| uses[var.index()] += 1));
        uses
    }
}

impl Program<'_> {
    /// The functions that an expression calls, and those that it [holds](Self::held).
    pub fn references(&self, body: &Expr, seen: &mut FxHashSet<Atom>, visit: &mut impl FnMut(FunId)) {
        body.walk(&mut |expr| {
            if let Expr::Head(function, _) | Expr::Call(function, _) = expr {
                visit(*function);
            }
        });
        self.held(body, seen, visit);
    }

    /// The functions that an expression holds in closures and static nodes. Of the static nodes, it looks only into
    /// those not yet `seen`.
    pub fn held(&self, body: &Expr, seen: &mut FxHashSet<Atom>, visit: &mut impl FnMut(FunId)) {
        let mut statics = Vec::new();
        body.walk(&mut |expr| {
            expr.nodes(|node| {
                if let Node::Closure(function, _) = node {
                    visit(*function);
                }
            });
            expr.atoms(|atom| statics.extend(matches!(atom, Atom::Static(_)).then_some(*atom)));
        });
        while let Some(atom) = statics.pop() {
            let Atom::Static(id) = atom else { continue };
            if self.statics.is_data(id) || !seen.insert(atom) {
                continue;
            }
            match &self.statics[id] {
                Static::Big(_) => {}
                Static::Constructor(_, atoms) => statics.extend(atoms),
                Static::Closure(function, atoms) => {
                    visit(*function);
                    statics.extend(atoms);
                }
                Static::Shared(function) => visit(*function),
            }
        }
    }

    /// The functions that the goal reaches, in groups that refer to each other, callees first.
    pub fn components(&self) -> Vec<Component> {
        let mut graph = DiGraph::<FunId, ()>::new();
        let mut nodes: Vec<Option<NodeIndex>> = vec![None; self.functions.len()];
        nodes[self.entry.index()] = Some(graph.add_node(self.entry));
        let mut next = 0;
        while next < graph.node_count() {
            let caller = NodeIndex::new(next);
            self.references(&self[graph[caller]].body, &mut FxHashSet::default(), &mut |function| {
                let callee = *nodes[function.index()].get_or_insert_with(|| graph.add_node(function));
                graph.add_edge(caller, callee, ());
            });
            next += 1;
        }
        let component = |members: Vec<NodeIndex>| Component {
            recursive: members.len() > 1 || graph.contains_edge(members[0], members[0]),
            functions: members.into_iter().map(|node| graph[node]).collect(),
        };
        petgraph::algo::tarjan_scc(&graph).into_iter().map(component).collect()
    }

    /// The functions that this one reaches by way of those that are `open`, itself included.
    pub fn reached_from(&self, root: FunId, is_open: impl Fn(FunId) -> bool) -> Vec<FunId> {
        let (mut reached, mut statics) = (vec![root], FxHashSet::default());
        let mut seen = FxHashSet::from_iter([root]);
        let mut next = 0;
        while let Some(&id) = reached.get(next) {
            self.references(&self[id].body, &mut statics, &mut |callee| {
                reached.extend((is_open(callee) && seen.insert(callee)).then_some(callee));
            });
            next += 1;
        }
        reached
    }

    /// The functions that the goal reaches, callees first.
    pub fn reachable(&self) -> Vec<FunId> {
        self.components().into_iter().flat_map(|component| component.functions).collect()
    }
}

pub struct Component {
    pub functions: Vec<FunId>,
    pub recursive: bool,
}
