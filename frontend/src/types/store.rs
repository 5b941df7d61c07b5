//! Types under inference, as nodes in one store, and unification over them.
//!
//! An unknown has the level of the outermost binding whose type mentions it, so generalisation never
//! looks at the environment. A failed unification changes nothing.

use crate::resolved::{Program, TypeId, TypeVariableId};
use std::cell::Cell;

/// How many nodes the work on one expression or constraint may look at. A few lines of Curry can have a
/// type of astronomical size.
const FUEL: u32 = 1_000_000;

/// The depth of nested bindings: 0 outside every definition, 1 inside a top-level one.
pub type Level = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

impl Ty {
    /// The type of something faulty. It unifies with every type, so that one fault gives one message.
    pub const ERROR: Ty = Ty(0);

    pub const fn constructor(id: TypeId) -> Ty {
        Ty(1 + id.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// A type still to be found. The rank keeps chains of links short.
    Unknown {
        level: Level,
        rank: u32,
    },
    Link(Ty),
    /// A quantified variable, which equals only itself. It has a name if the user wrote it.
    Rigid {
        level: Level,
        name: Option<TypeVariableId>,
    },
    Constructor(TypeId),
    Apply(Ty, Ty),
    /// Only messages look at what was written.
    Synonym {
        written: Ty,
        meaning: Ty,
    },
    Error,
}

/// The root of a type, seen through links and synonyms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Unknown(Ty),
    Rigid(Ty),
    Constructor(TypeId),
    Apply(Ty, Ty),
    Error,
}

/// Why two types do not unify.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    /// These parts of them differ.
    Different(Ty, Ty),
    /// An unknown would have to equal a type that contains it.
    Infinite,
    /// The rigid variable would be part of the type of something bound outside its signature.
    Escape(Ty),
}

#[derive(Debug)]
pub struct Store {
    nodes: Vec<Node>,
    first_variable: u32,
    /// The nodes that the unification under way has overwritten.
    trail: Vec<(Ty, Node)>,
    /// Once this has run out, every type looks like [`Ty::ERROR`].
    fuel: Cell<u32>,
    /// The level of new unknowns.
    pub level: Level,
}

impl Store {
    /// Starts with a node for each type constructor and each type variable of the program.
    pub fn new(program: &Program) -> Store {
        let mut nodes = vec![Node::Error];
        nodes.extend((0..program.types.len() as u32).map(|id| Node::Constructor(TypeId(id))));
        let first_variable = nodes.len() as u32;
        let rigid = |id| Node::Rigid { level: 1, name: Some(TypeVariableId(id)) };
        nodes.extend((0..program.type_variables.len() as u32).map(rigid));
        Store { nodes, first_variable, trail: Vec::new(), fuel: Cell::new(FUEL), level: 0 }
    }

    /// Allows a new piece of work, unless an earlier one was too much.
    pub fn refuel(&self) {
        if !self.is_exhausted() {
            self.fuel.set(FUEL);
        }
    }

    pub fn exhaust(&self) {
        self.fuel.set(0);
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel.get() == 0
    }

    // Building types.

    fn add(&mut self, node: Node) -> Ty {
        self.nodes.push(node);
        Ty(self.nodes.len() as u32 - 1)
    }

    pub fn fresh(&mut self) -> Ty {
        self.add(Node::Unknown { level: self.level, rank: 0 })
    }

    pub fn fresh_many(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn variable(&self, id: TypeVariableId) -> Ty {
        Ty(self.first_variable + id.0)
    }

    pub fn variables(&self, ids: &[TypeVariableId]) -> Vec<Ty> {
        ids.iter().map(|&id| self.variable(id)).collect()
    }

    pub fn apply(&mut self, head: Ty, arguments: &[Ty]) -> Ty {
        arguments.iter().fold(head, |function, &argument| self.add(Node::Apply(function, argument)))
    }

    pub fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        let arrow = Ty::constructor(TypeId::FUNCTION);
        parameters.iter().rfold(result, |result, &parameter| self.apply(arrow, &[parameter, result]))
    }

    pub fn list(&mut self, element: Ty) -> Ty {
        self.apply(Ty::constructor(TypeId::LIST), &[element])
    }

    pub fn synonym(&mut self, written: Ty, meaning: Ty) -> Ty {
        self.add(Node::Synonym { written, meaning })
    }

    /// Replaces each of the rigid `variables` by the type at its position in `types`.
    pub fn substitute(&mut self, ty: Ty, variables: &[Ty], types: &[Ty]) -> Ty {
        let ty = self.follow(ty);
        let (node, left, right): (fn(Ty, Ty) -> Node, _, _) = match self.spend(ty) {
            Node::Apply(function, argument) => (Node::Apply, function, argument),
            Node::Synonym { written, meaning } => {
                (|written, meaning| Node::Synonym { written, meaning }, written, meaning)
            }
            Node::Rigid { .. } => return variables.iter().position(|&v| v == ty).map_or(ty, |at| types[at]),
            _ => return ty,
        };
        let new = (self.substitute(left, variables, types), self.substitute(right, variables, types));
        if new == (left, right) { ty } else { self.add(node(new.0, new.1)) }
    }

    // Looking at types.

    pub fn node(&self, ty: Ty) -> Node {
        self.nodes[ty.0 as usize]
    }

    fn spend(&self, ty: Ty) -> Node {
        if self.is_exhausted() {
            return Node::Error;
        }
        self.fuel.set(self.fuel.get() - 1);
        self.node(ty)
    }

    /// The end of the chain of links.
    pub fn follow(&self, mut ty: Ty) -> Ty {
        while let Node::Link(next) = self.node(ty) {
            ty = next;
        }
        ty
    }

    pub fn view(&self, mut ty: Ty) -> View {
        loop {
            match self.spend(ty) {
                Node::Link(next) | Node::Synonym { meaning: next, .. } => ty = next,
                Node::Unknown { .. } => return View::Unknown(ty),
                Node::Rigid { .. } => return View::Rigid(ty),
                Node::Constructor(id) => return View::Constructor(id),
                Node::Apply(function, argument) => return View::Apply(function, argument),
                Node::Error => return View::Error,
            }
        }
    }

    /// What is left of a type without its arguments.
    pub fn head(&self, ty: Ty) -> View {
        match self.view(ty) {
            View::Apply(function, _) => self.head(function),
            head => head,
        }
    }

    pub fn head_constructor(&self, ty: Ty) -> Option<TypeId> {
        match self.head(ty) {
            View::Constructor(id) => Some(id),
            _ => None,
        }
    }

    pub fn arguments(&self, mut ty: Ty) -> Vec<Ty> {
        let mut arguments = Vec::new();
        while let View::Apply(function, argument) = self.view(ty) {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        arguments
    }

    /// The parameter and result of what is known to be a function type.
    pub fn as_function(&self, ty: Ty) -> Option<(Ty, Ty)> {
        let View::Apply(partial, result) = self.view(ty) else { return None };
        let View::Apply(arrow, parameter) = self.view(partial) else { return None };
        (self.view(arrow) == View::Constructor(TypeId::FUNCTION)).then_some((parameter, result))
    }

    /// The number of arrows along the right edge of a type.
    pub fn arity(&self, ty: Ty) -> usize {
        std::iter::successors(self.as_function(ty), |&(_, result)| self.as_function(result)).count()
    }

    /// Whether one of the variables and constructors in a type, tried left to right, passes the test.
    pub fn any_leaf(&self, ty: Ty, test: &mut impl FnMut(View) -> bool) -> bool {
        match self.view(ty) {
            View::Apply(function, argument) => self.any_leaf(function, test) || self.any_leaf(argument, test),
            leaf => test(leaf),
        }
    }

    /// Every occurrence of a variable or constructor, left to right.
    pub fn leaves(&self, types: &[Ty]) -> Vec<View> {
        let mut leaves = Vec::new();
        for &ty in types {
            self.any_leaf(ty, &mut |leaf| {
                leaves.push(leaf);
                false
            });
        }
        leaves
    }

    /// Every occurrence of an unknown that belongs to a binding inside the current level.
    pub fn inner_unknowns(&self, types: &[Ty]) -> Vec<Ty> {
        let inner = |leaf| match leaf {
            View::Unknown(unknown) if self.is_inner(unknown) => Some(unknown),
            _ => None,
        };
        self.leaves(types).into_iter().filter_map(inner).collect()
    }

    /// Every occurrence of a rigid variable.
    pub fn rigid_variables(&self, types: &[Ty]) -> Vec<Ty> {
        let rigid = |leaf| if let View::Rigid(variable) = leaf { Some(variable) } else { None };
        self.leaves(types).into_iter().filter_map(rigid).collect()
    }

    pub fn has_error(&self, types: &[Ty]) -> bool {
        types.iter().any(|&ty| self.any_leaf(ty, &mut |leaf| leaf == View::Error))
    }

    pub fn is_inner(&self, variable: Ty) -> bool {
        matches!(self.node(variable), Node::Unknown { level, .. } | Node::Rigid { level, .. } if level > self.level)
    }

    pub fn equal(&self, left: Ty, right: Ty) -> bool {
        match (self.view(left), self.view(right)) {
            (left, right) if left == right => true,
            (View::Apply(f, x), View::Apply(g, y)) => self.equal(f, g) && self.equal(x, y),
            _ => false,
        }
    }

    pub fn all_equal(&self, left: &[Ty], right: &[Ty]) -> bool {
        left.iter().zip(right).all(|(&left, &right)| self.equal(left, right))
    }

    /// The types for `variables` that make `patterns` equal to `types`, binding no unknown. A variable
    /// that is not in the patterns stands for itself.
    pub fn matching(&self, variables: &[Ty], patterns: &[Ty], types: &[Ty]) -> Option<Vec<Ty>> {
        let mut found = vec![None; variables.len()];
        let matched = patterns.iter().zip(types).all(|(&p, &ty)| self.matches(variables, &mut found, p, ty));
        matched.then(|| found.iter().zip(variables).map(|(ty, &variable)| ty.unwrap_or(variable)).collect())
    }

    fn matches(&self, variables: &[Ty], found: &mut [Option<Ty>], pattern: Ty, ty: Ty) -> bool {
        match (self.view(pattern), self.view(ty)) {
            (View::Rigid(variable), _) => match variables.iter().position(|&v| v == variable) {
                Some(at) => {
                    *found[at].get_or_insert(ty) == ty || found[at].is_some_and(|t| self.equal(t, ty))
                }
                None => self.equal(pattern, ty),
            },
            (View::Apply(f, x), View::Apply(g, y)) => {
                self.matches(variables, found, f, g) && self.matches(variables, found, x, y)
            }
            (pattern, ty) => pattern == ty,
        }
    }

    // Changing types.

    /// Moves an unknown or rigid variable to another level.
    pub fn set_level(&mut self, variable: Ty, new: Level) {
        if let Node::Unknown { level, .. } | Node::Rigid { level, .. } = &mut self.nodes[variable.0 as usize]
        {
            *level = new;
        }
    }

    /// Turns an unknown into a quantified variable.
    pub fn quantify(&mut self, unknown: Ty) {
        self.nodes[unknown.0 as usize] = Node::Rigid { level: self.level + 1, name: None };
    }

    /// Settles an unknown on a type without variables.
    pub fn settle(&mut self, unknown: Ty, ty: Ty) {
        self.nodes[unknown.0 as usize] = Node::Link(ty);
    }

    /// The parameter and result of a type that is, or can become, a function type.
    pub fn split_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        self.as_function(ty).or_else(|| {
            let (parameter, result) = (self.fresh(), self.fresh());
            let function = self.function(&[parameter], result);
            self.unify(ty, function).ok().map(|()| (parameter, result))
        })
    }

    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let outcome = self.unify_parts(left, right);
        if outcome.is_err() {
            while let Some((ty, node)) = self.trail.pop() {
                self.nodes[ty.0 as usize] = node;
            }
        }
        self.trail.clear();
        outcome
    }

    fn unify_parts(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        match (self.view(left), self.view(right)) {
            (left, right) if left == right => Ok(()),
            (View::Unknown(left), View::Unknown(right)) => {
                self.merge(left, right);
                Ok(())
            }
            (View::Unknown(unknown), _) => self.bind(unknown, right),
            (_, View::Unknown(unknown)) => self.bind(unknown, left),
            (View::Apply(f, x), View::Apply(g, y)) => {
                let whole = |clash| match clash {
                    Clash::Different(a, b) if (a, b) == (f, g) => Clash::Different(left, right),
                    clash => clash,
                };
                self.unify_parts(f, g).map_err(whole)?;
                self.unify_parts(x, y)
            }
            (View::Error, View::Apply(f, x)) | (View::Apply(f, x), View::Error) => {
                self.unify_parts(f, Ty::ERROR)?;
                self.unify_parts(x, Ty::ERROR)
            }
            (View::Error, _) | (_, View::Error) => Ok(()),
            _ => Err(Clash::Different(left, right)),
        }
    }

    fn overwrite(&mut self, ty: Ty, node: Node) {
        let old = std::mem::replace(&mut self.nodes[ty.0 as usize], node);
        self.trail.push((ty, old));
    }

    fn level_and_rank(&self, unknown: Ty) -> (Level, u32) {
        match self.node(unknown) {
            Node::Unknown { level, rank } => (level, rank),
            node => unreachable!("{node:?} is not an unknown"),
        }
    }

    fn merge(&mut self, left: Ty, right: Ty) {
        let ((left_level, left_rank), (right_level, right_rank)) =
            (self.level_and_rank(left), self.level_and_rank(right));
        let (child, root) = if left_rank <= right_rank { (left, right) } else { (right, left) };
        let rank = left_rank.max(right_rank) + u32::from(left_rank == right_rank);
        self.overwrite(child, Node::Link(root));
        self.overwrite(root, Node::Unknown { level: left_level.min(right_level), rank });
    }

    fn bind(&mut self, unknown: Ty, ty: Ty) -> Result<(), Clash> {
        let (level, _) = self.level_and_rank(unknown);
        self.adopt(unknown, level, ty)?;
        self.overwrite(unknown, Node::Link(self.follow(ty)));
        Ok(())
    }

    /// Checks that a type may be part of an unknown, and brings it out to that one's level.
    fn adopt(&mut self, unknown: Ty, outer: Level, part: Ty) -> Result<(), Clash> {
        match self.view(part) {
            View::Unknown(other) if other == unknown => Err(Clash::Infinite),
            View::Unknown(variable) | View::Rigid(variable) => match self.node(variable) {
                Node::Rigid { level, .. } if level > outer => Err(Clash::Escape(variable)),
                Node::Unknown { level, rank } if level > outer => {
                    self.overwrite(variable, Node::Unknown { level: outer, rank });
                    Ok(())
                }
                _ => Ok(()),
            },
            View::Apply(function, argument) => {
                self.adopt(unknown, outer, function)?;
                self.adopt(unknown, outer, argument)
            }
            View::Constructor(_) | View::Error => Ok(()),
        }
    }
}
