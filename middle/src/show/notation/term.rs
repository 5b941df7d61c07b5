//! Expressions over the symbols of R, `H`, `N` and the `H_f`.

use crate::object::Var;
use flc_frontend::rules::Literal;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub form: Form,
    pub parts: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Var(Var),
    Literal(Literal),
    /// A new free variable.
    Free,
    /// A constructor, an operation or a word of the notation. The parts are its arguments.
    Symbol(Arc<str>),
    /// `H(t)`.
    Head,
    /// `H_f(..)`.
    Call(Arc<str>),
    /// `eval(t)`: the `H_f` of whichever operation is at the root of `t`, if one is.
    Eval,
    /// The first part applied to the others.
    Apply,
    /// A primitive, which runs in place.
    Primitive(Arc<str>),
    /// `x@pattern`.
    As,
    /// The inductive variable of a branch.
    Boxed,
    /// What has taken the place of a variable, and so keeps its parentheses.
    Instance,
    /// Pairs of a name and what it stands for, then the body.
    Let,
    /// The subject, then pairs of a pattern and its result.
    Case {
        flexible: bool,
    },
    /// The values of the first part, then those of the second.
    Choice,
}

impl Form {
    pub fn of(self, parts: impl Into<Vec<Term>>) -> Term {
        Term { form: self, parts: parts.into() }
    }
}

impl Term {
    pub fn var(var: Var) -> Term {
        Form::Var(var).of([])
    }

    pub fn symbol(name: &str, arguments: impl Into<Vec<Term>>) -> Term {
        Form::Symbol(name.into()).of(arguments)
    }

    pub fn abort() -> Term {
        Term::symbol("abort", [])
    }

    /// `N(t)`.
    pub fn norm(self) -> Term {
        Term::symbol("N", [self])
    }

    pub fn with_definitions(self, definitions: Vec<(Term, Term)>) -> Term {
        if definitions.is_empty() {
            return self;
        }
        let pairs = definitions.into_iter().flat_map(|(name, meaning)| [name, meaning]);
        Form::Let.of(pairs.chain([self]).collect::<Vec<_>>())
    }

    /// Visits the occurrences of variables from left to right.
    pub fn each_variable(&self, visit: &mut impl FnMut(Var)) {
        match self.form {
            Form::Var(var) => visit(var),
            _ => self.parts.iter().for_each(|part| part.each_variable(visit)),
        }
    }

    /// Rebuilds the term, its parts first.
    pub fn map(self, change: &mut impl FnMut(Term) -> Term) -> Term {
        let parts = self.parts.into_iter().map(|part| part.map(change)).collect();
        change(Term { form: self.form, parts })
    }

    /// The paper's `t[u/v]`.
    pub fn substitute(self, var: Var, replacement: &Term) -> Term {
        self.map(&mut |term| if term.form == Form::Var(var) { replacement.clone() } else { term })
    }

    /// The paper's erasure: the expression of R that is left without `H`.
    pub fn erase(self) -> Term {
        self.map(&mut |mut term| match term.form {
            Form::Head | Form::Eval => term.parts.swap_remove(0),
            Form::Call(name) => Form::Symbol(name).of(term.parts),
            _ => term,
        })
    }
}
