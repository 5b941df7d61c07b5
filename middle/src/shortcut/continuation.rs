//! What the simplifier has still to do with a value, and how several branches come to share that.
//!
//! No code is copied but a branch on the value, whose arms are only jumps to join points. A branch that ends in a
//! known constructor then jumps straight to its arm, and the constructor is not built.

use super::simplify::{Binding, Built, Simplifier};
use super::with_nodes;
use crate::object::*;
use std::rc::Rc;

/// A branch with more arms than this is not copied.
const MOST_ARMS: usize = 8;

pub enum Continuation {
    Return,
    /// Name the value, and go on with this input.
    Bind(Var, Expr, Box<Continuation>),
}

/// A continuation that may be used many times: a few instructions of input on the variable, or nothing.
pub type Shared = Option<Rc<(Var, Expr)>>;

/// A join point whose body is still input.
struct Pending {
    label: Var,
    parameters: Vec<Var>,
    body: Expr,
    then: Continuation,
}

/// A join point whose body, still input, takes the place of the jumps to it.
#[derive(Clone)]
pub struct Inlined {
    parameters: Vec<Var>,
    body: Expr,
    then: Shared,
    /// Otherwise there is only one jump.
    is_copied: bool,
}

impl Continuation {
    pub fn bind(var: Var, body: Expr, then: Continuation) -> Continuation {
        if body == Expr::var(var) { then } else { Continuation::Bind(var, body, Box::new(then)) }
    }

    /// The input that takes the value first.
    pub fn first_use(&self) -> Option<(Var, &Expr)> {
        let Continuation::Bind(var, body, _) = self else { return None };
        let mut first = body;
        while let Expr::Bind(_, inner, _) | Expr::Step(_, inner) | Expr::Let(_, _, inner) = first {
            first = inner;
        }
        Some((*var, first))
    }

    pub fn applies(&self) -> bool {
        matches!(self.first_use(), Some((var, Expr::Apply(function, ..))) if *function == Atom::Var(var))
    }

    pub fn inspects(&self) -> bool {
        matches!(self.first_use(), Some((var, Expr::Case(case))) if case.inductive == var)
    }
}

impl Simplifier<'_, '_, '_> {
    /// Goes on after some output that has been found to be a call or a primitive.
    pub fn deliver(&mut self, value: Expr, then: Continuation) -> Expr {
        let Continuation::Bind(var, body, then) = then else { return value };
        let is_rooted = matches!(&value, Expr::Primitive(primitive, ..) if *primitive != Primitive::FieldAt);
        self.learn_evaluated(Atom::Var(var), is_rooted);
        match self.expr(body, *then) {
            body if body == Expr::var(var) => value,
            body => Expr::bind(var, value, body),
        }
    }

    /// Simplifies branches, which `follow` the shared continuation that they are given.
    pub fn with_shared(
        &mut self,
        then: Continuation,
        branches: impl FnOnce(&mut Self, &Shared) -> Expr,
    ) -> Expr {
        let (mut built, mut joins) = (Vec::new(), Vec::new());
        let shared = self.share(then, &mut built, &mut joins);
        let scope = self.branch(|this| branches(this, &shared));
        let joined = joins.into_iter().rev().fold(scope, |scope, join| self.define(join, scope));
        with_nodes(built, joined)
    }

    pub fn follow(&mut self, input: Expr, then: &Shared) -> Expr {
        let then = self.instance(then);
        self.expr(input, then)
    }

    fn instance(&mut self, shared: &Shared) -> Continuation {
        let Some((var, body)) = shared.as_deref() else { return Continuation::Return };
        let (parameters, body) = self.copy(&[*var], body);
        Continuation::bind(parameters[0], body, Continuation::Return)
    }

    /// A copy of some input, with new variables for these too.
    fn copy(&mut self, parameters: &[Var], input: &Expr) -> (Vec<Var>, Expr) {
        let new: Vec<Var> = parameters.iter().map(|_| self.function.fresh()).collect();
        let mut copy = self.function.copy(input);
        copy.rename(&mut |var| parameters.iter().position(|it| *it == var).map_or(var, |at| new[at]));
        self.count(&copy);
        (new, copy)
    }

    /// Later join points in `joins` may jump to earlier ones.
    fn share(&mut self, then: Continuation, built: &mut Built, joins: &mut Vec<Pending>) -> Shared {
        let Continuation::Bind(var, mut body, then) = then else { return None };
        let mut then = *then;
        while let Expr::Bind(inner, first, rest) = body {
            (body, then) = (*first, Continuation::bind(inner, *rest, then));
        }
        let is_only_use = self.uses(var) == 1;
        let template = match body {
            Expr::Jump(label, _) if self.is_repeatable(label) => body,
            Expr::Fail(_) => body,
            Expr::Apply(function, ..) if function == Atom::Var(var) && is_only_use => {
                match self.share(then, built, joins).as_deref() {
                    Some((result, rest)) => Expr::bind(*result, body, rest.clone()),
                    None => body,
                }
            }
            Expr::Case(mut case) if case.inductive == var && is_only_use && case.arms.len() <= MOST_ARMS => {
                let then = self.share(then, built, joins);
                let arms = case.arms.iter_mut().map(|arm| (&mut arm.fields[..], &mut arm.body));
                for (fields, body) in arms.chain(case.others.iter_mut().map(|others| (&mut [][..], others))) {
                    if !matches!(body, Expr::Fail(_)) {
                        let then = self.instance(&then);
                        *body = self.jump_to(fields, body.take(), then, joins);
                    }
                }
                Expr::Case(case)
            }
            _ => {
                let mut value = [var];
                let jump = self.jump_to(&mut value, body, then, joins);
                return Some(Rc::new((value[0], jump)));
            }
        };
        self.settle(&template, built);
        Some(Rc::new((var, template)))
    }

    /// Makes the body a join point on the variables that it uses, which are replaced by new ones for the jump.
    fn jump_to(
        &mut self,
        variables: &mut [Var],
        body: Expr,
        then: Continuation,
        joins: &mut Vec<Pending>,
    ) -> Expr {
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for var in variables {
            let old = std::mem::replace(var, self.fresh());
            if self.uses(old) > 0 {
                parameters.push(old);
                arguments.push(Atom::Var(*var));
            }
        }
        let label = self.fresh();
        joins.push(Pending { label, parameters, body, then });
        Expr::Jump(label, arguments)
    }

    fn define(&mut self, Pending { label, parameters, body, then }: Pending, scope: Expr) -> Expr {
        if !matches!(self.variables[label.index()].binding, Binding::Reached) {
            return scope;
        }
        let body = self.branch(|this| this.expr(body, then));
        Expr::Join(Box::new(Join { label, parameters, body, scope }))
    }

    /// Whether a jump to the label may be copied. It may not if it is to be replaced by the one copy of a body.
    fn is_repeatable(&self, label: Var) -> bool {
        !matches!(&self.variables[label.index()].binding, Binding::Inlined(join) if !join.is_copied)
    }

    /// Whether a join point with this body is replaced by a copy at every jump.
    fn is_tiny(&self, body: &Expr) -> bool {
        match body {
            Expr::Jump(label, _) => self.is_repeatable(*label),
            _ => matches!(body, Expr::Atom(_) | Expr::Fail(_)),
        }
    }

    pub fn join(&mut self, Join { label, parameters, body, scope }: Join, then: Continuation) -> Expr {
        self.with_shared(then, |this, then| {
            let is_tiny = this.is_tiny(&body);
            if this.uses(label) > 1 && !is_tiny {
                let scope = this.branch(|this| this.follow(scope, then));
                let then = this.instance(then);
                return this.define(Pending { label, parameters, body, then }, scope);
            }
            let mut built = Vec::new();
            if is_tiny {
                this.settle(&body, &mut built);
            }
            this.variables[label.index()].binding = Binding::Inlined(Box::new(Inlined {
                parameters,
                body,
                then: then.clone(),
                is_copied: is_tiny,
            }));
            let scope = this.follow(scope, then);
            with_nodes(built, scope)
        })
    }

    pub fn jump(&mut self, label: Var, arguments: &[Atom]) -> Expr {
        let binding = std::mem::replace(&mut self.variables[label.index()].binding, Binding::Reached);
        let Binding::Inlined(join) = binding else {
            let mut built = Vec::new();
            let arguments = self.escape_all(arguments, &mut built);
            return with_nodes(built, Expr::Jump(label, arguments));
        };
        let then = self.instance(&join.then);
        let (parameters, body) = if join.is_copied {
            let copy = self.copy(&join.parameters, &join.body);
            self.variables[label.index()].binding = Binding::Inlined(join);
            copy
        } else {
            (join.parameters, join.body)
        };
        self.with_arguments(&parameters, arguments, body, then)
    }
}
