//! Lines 05 to 15 of Figure 1: the right-hand side of a rule, as the code that builds it.
//!
//! Every node is built, innermost first, and `H` is applied to the root unless that is a constructor. Strings
//! and long constant terms are the exception: they are static data, and only count as built.

use crate::compile::{Auxiliary, Compiler};
use crate::object::*;
use flc_frontend::rules::{self, Definition, OpId, Rule, Symbol, Term};
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;

/// A constant term with more nodes than this is static data at every level.
const LONG_CONSTANT: u32 = 64;

pub struct Contractum<'c, 'r> {
    compiler: &'c mut Compiler<'r>,
    function: &'c mut Function,
    site: Site,
    variables: FxHashMap<rules::Var, Atom>,
    nodes: Vec<(Var, Node)>,
    constants: u32,
    /// Whether a node may refer to one that comes later in `nodes`.
    has_let: bool,
}

impl<'c, 'r> Contractum<'c, 'r> {
    pub fn build(
        compiler: &'c mut Compiler<'r>,
        function: &'c mut Function,
        rule: &Rule,
        bindings: &[(rules::Var, Var)],
        site: Site,
    ) -> Expr {
        let variables = bindings.iter().map(|&(name, node)| (name, Atom::Var(node))).collect();
        let mut this = Contractum {
            compiler,
            function,
            site,
            variables,
            nodes: Vec::new(),
            constants: 0,
            has_let: false,
        };
        let root = this.root(&rule.right);
        let step = Step { shortcut: false, constants: this.constants };
        let groups = if this.has_let {
            in_dependency_order(this.nodes)
        } else {
            this.nodes.into_iter().map(Group::One).collect()
        };
        let body = groups.into_iter().rev().fold(root, |body, group| match group {
            Group::One((var, node)) => Expr::Let(var, node, Box::new(body)),
            Group::Cycle(nodes) => Expr::Cycle(nodes, Box::new(body)),
        });
        Expr::Step(step, Box::new(body))
    }

    fn root(&mut self, term: &Term) -> Expr {
        match term {
            Term::Let(bindings, body) => {
                self.bindings(bindings);
                self.root(body)
            }
            _ if self.is_failure(term) => Expr::Fail(self.site),
            _ => match self.operation_rooted(term) {
                Some((function, arguments)) => Expr::Head(function, arguments),
                None => Expr::Atom(self.atom(term)),
            },
        }
    }

    /// `failed` counts as a failure of the operation that says it.
    fn is_failure(&self, term: &Term) -> bool {
        let is_failed = |op: OpId| {
            let definition = &self.compiler.program.rules.operations[op.index()].definition;
            matches!(definition, Definition::External { name, .. } if name == "failed")
        };
        matches!(term, Term::Fail) || matches!(term, Term::Operation(op, _) if is_failed(*op))
    }

    fn operation_rooted(&mut self, term: &Term) -> Option<(FunId, Vec<Atom>)> {
        match term {
            _ if self.is_failure(term) => {
                Some((self.compiler.auxiliary(Auxiliary::Fail(self.site)), Vec::new()))
            }
            Term::Operation(op, arguments) => Some((FunId(op.0), self.atoms(arguments))),
            Term::Apply(function, arguments) => {
                let mut atoms = vec![self.atom(function)];
                atoms.extend(self.atoms(arguments));
                Some((self.compiler.auxiliary(Auxiliary::Apply(arguments.len())), atoms))
            }
            _ => None,
        }
    }

    fn atoms(&mut self, terms: &[Term]) -> Vec<Atom> {
        terms.iter().map(|term| self.atom(term)).collect()
    }

    fn atom(&mut self, term: &Term) -> Atom {
        let node = match term {
            Term::Var(name) => return self.variables[name],
            Term::Let(bindings, body) => {
                self.bindings(bindings);
                return self.atom(body);
            }
            _ if is_static(term) => return self.constant(term),
            Term::Constructor(con, arguments) => Node::Constructor(*con, self.atoms(arguments)),
            Term::Partial(Symbol::Operation(op), arguments) => {
                Node::Closure(FunId(op.0), self.atoms(arguments))
            }
            Term::Partial(Symbol::Constructor(con), arguments) => {
                Node::Closure(self.compiler.auxiliary(Auxiliary::Construct(*con)), self.atoms(arguments))
            }
            Term::Free => Node::Free,
            _ => {
                let (function, arguments) =
                    self.operation_rooted(term).expect("every other term is rooted so");
                Node::thunk(Expr::Call(function, arguments))
            }
        };
        let var = self.function.fresh();
        self.nodes.push((var, node));
        Atom::Var(var)
    }

    fn constant(&mut self, term: &Term) -> Atom {
        self.constants += 1;
        match term {
            Term::Literal(literal) => self.compiler.program.statics.literal(literal),
            Term::Constructor(con, arguments) if arguments.is_empty() => Atom::Constant(*con),
            Term::Constructor(con, arguments) => {
                let atoms = arguments.iter().map(|argument| self.constant(argument)).collect();
                self.compiler.program.statics.intern(Static::Constructor(*con, atoms))
            }
            Term::String(text) => {
                self.constants += 2 * text.len() as u32;
                text.iter().rev().fold(Atom::Constant(ConId::NIL), |tail, code| {
                    self.compiler
                        .program
                        .statics
                        .intern(Static::Constructor(ConId::CONS, vec![Atom::Char(*code), tail]))
                })
            }
            _ => unreachable!("a constant term holds only literals and constructors"),
        }
    }

    /// Each name gets a variable before any term is built, since the terms may refer to all of them.
    fn bindings(&mut self, bindings: &[(rules::Var, Term)]) {
        self.has_let = true;
        let vars: Vec<Var> = bindings.iter().map(|_| self.function.fresh()).collect();
        self.variables.extend(bindings.iter().zip(&vars).map(|((name, _), var)| (*name, Atom::Var(*var))));
        for ((name, term), var) in bindings.iter().zip(vars) {
            let built = self.nodes.len();
            let atom = self.atom(term);
            if !matches!(term, Term::Let(..)) && self.nodes.len() > built {
                self.nodes.last_mut().expect("a node was built").0 = var;
            } else if atom != Atom::Var(var)
                && !self.nodes.iter().any(|(_, node)| refers_to(node, var))
                && self.is_unaliased(var, *name)
            {
                self.variables.insert(*name, atom);
            } else {
                let identity = self.compiler.auxiliary(Auxiliary::Identity);
                self.nodes.push((var, Node::thunk(Expr::Call(identity, vec![atom]))));
            }
        }
    }

    /// Whether no other name has come to stand for the variable of this one.
    fn is_unaliased(&self, var: Var, name: rules::Var) -> bool {
        self.variables.iter().all(|(other, atom)| *other == name || *atom != Atom::Var(var))
    }
}

fn is_static(term: &Term) -> bool {
    /// The number of nodes, if all are constant. A list is walked along its spine.
    fn constant_size(mut term: &Term) -> Option<u32> {
        let mut size = 1;
        while let Term::Constructor(_, arguments) = term
            && let Some((last, others)) = arguments.split_last()
        {
            size += 1 + others.iter().map(constant_size).sum::<Option<u32>>()?;
            term = last;
        }
        matches!(term, Term::Literal(_) | Term::String(_) | Term::Constructor(..)).then_some(size)
    }
    constant_size(term).is_some_and(|size| size == 1 || size > LONG_CONSTANT)
}

fn references(node: &Node) -> impl Iterator<Item = Var> {
    let atoms = match node {
        Node::Thunk(Thunk { body, .. }) => match &**body {
            Expr::Call(_, atoms) => atoms,
            _ => unreachable!("in C_R a thunk is a call"),
        },
        _ => node.atoms(),
    };
    atoms.iter().filter_map(|atom| atom.var())
}

fn refers_to(node: &Node, var: Var) -> bool {
    references(node).any(|other| other == var)
}

enum Group {
    One((Var, Node)),
    Cycle(Vec<(Var, Node)>),
}

fn in_dependency_order(nodes: Vec<(Var, Node)>) -> Vec<Group> {
    let mut graph = DiGraphMap::<Var, (), rustc_hash::FxBuildHasher>::new();
    for (var, _) in &nodes {
        graph.add_node(*var);
    }
    for (var, node) in &nodes {
        for other in references(node) {
            if graph.contains_node(other) {
                graph.add_edge(*var, other, ());
            }
        }
    }
    let mut nodes: FxHashMap<Var, Node> = nodes.into_iter().collect();
    let mut take = |var: Var| nodes.remove_entry(&var).expect("each node is in one component");
    let group = |members: Vec<Var>| match members[..] {
        [var] if !graph.contains_edge(var, var) => Group::One(take(var)),
        _ => Group::Cycle(members.into_iter().map(&mut take).collect()),
    };
    petgraph::algo::tarjan_scc(&graph).into_iter().map(group).collect()
}
