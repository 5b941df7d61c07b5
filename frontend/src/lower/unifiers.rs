//! Unification at a known type: what `Flc.Logic` does for any term, written out for the type's constructors.
//!
//! ```text
//! unify@List x y = if isVariable x then unify x y else case x of
//!   []       -> if isVariable y then unify x y else case y of [] -> True
//!   x1 : x2  -> if isVariable y then unify x y else case y of
//!                 y1 : y2 -> unifyLeaf x1 y1 &> unify@List x2 y2
//! ```
//!
//! That is an ordinary consumer of `x`, so the optimiser can fuse it with the function that makes `x`.

use super::Lowering;
use super::dictionaries::{Dictionary, Provider, Shape};
use super::operations::{constant, patterns_of, rule, terms_of};
use super::specialise::Source;
use crate::resolved::{ConstructorId, TypeId};
use crate::rules::{ConId, Matching, OpId, Rule, Term, Var};

/// For a type with more constructors, the code would cost more than it gains.
const MOST_CONSTRUCTORS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unification {
    /// `=:=`.
    Strict,
    /// That of functional patterns.
    Lazy,
}

impl Unification {
    /// The library's function for any two terms.
    pub fn generic(self) -> &'static str {
        if self == Unification::Strict { "unify" } else { "unifyLazily" }
    }

    /// The same, with a first test that is worth inlining where a term is likely a variable or a constant.
    fn leaf(self) -> &'static str {
        if self == Unification::Strict { "unifyLeaf" } else { "unifyLeafLazily" }
    }
}

impl Lowering<'_> {
    /// Applies the unification for the type of a `Data` dictionary.
    pub(super) fn unification(&mut self, kind: Unification, data: Dictionary, operands: Vec<Term>) -> Term {
        match self.dictionaries.shape(data).clone() {
            Shape::Built(Provider::Data(data_type), context) if self.has_unifier(data_type) => {
                let unifier = self.call(Source::Unifier(data_type, kind), &context);
                self.apply(unifier, operands)
            }
            _ => self.library(kind.leaf(), operands),
        }
    }

    fn has_unifier(&self, data_type: TypeId) -> bool {
        let constructors = self.resolved[data_type].constructors();
        constructors.len() <= MOST_CONSTRUCTORS
            && constructors
                .iter()
                .any(|&it| !self.resolved[it].arguments.is_empty() && !self.types.is_erased(it))
    }

    pub(super) fn define_unifier(
        &mut self,
        operation: OpId,
        data_type: TypeId,
        kind: Unification,
        context: &[Dictionary],
    ) {
        let operands = ["x", "y"].map(|name| self.operations.variable(name));
        let constructors = self.resolved[data_type].constructors().iter();
        let rules = constructors.map(|&it| self.unify_with(it, kind, operands, context)).collect();
        let right = self.unless_variable(operands[0], rules, kind, operands);
        self.operations.define(operation, Matching::Every, vec![rule(patterns_of(&operands), right)]);
    }

    /// The rule for one constructor of the left operand.
    fn unify_with(
        &mut self,
        constructor: ConstructorId,
        kind: Unification,
        operands: [Var; 2],
        context: &[Dictionary],
    ) -> Rule {
        let fields = self.field_dictionaries(constructor, context);
        let [these, those] = ["x", "y"].map(|name| self.operations.variables(name, fields.len()));
        let unify = |at: usize| self.unification(kind, fields[at], terms_of(&[these[at], those[at]]));
        let each: Vec<Term> = (0..fields.len()).map(unify).collect();
        let all = each.into_iter().rev().reduce(|rest, first| self.library("cond", vec![first, rest]));
        let mut all = all.unwrap_or(constant(ConId::TRUE));
        if kind == Unification::Lazy && fields.len() > 1 {
            let repeats = self.library("repeatsVariable", terms_of(&operands[..1]));
            self.linearity.note_test(&repeats);
            let (test, general) = (self.part("if", 1), self.library(kind.generic(), terms_of(&operands)));
            all = self.branch(test, repeats, general, Some(all));
        }
        let same = rule(vec![self.matching(constructor, &those)], all);
        let right = self.unless_variable(operands[1], vec![same], kind, operands);
        rule(vec![self.matching(constructor, &these)], right)
    }

    /// Matches one of the operands by these rules, or leaves both to the library if it is unbound.
    fn unless_variable(
        &mut self,
        subject: Var,
        rules: Vec<Rule>,
        kind: Unification,
        operands: [Var; 2],
    ) -> Term {
        let (test, case) = (self.part("if", 1), self.part("case", 1));
        self.operations.define(case, Matching::Every, rules);
        let is_variable = self.library("isVariable", terms_of(&[subject]));
        let is_pattern = kind == Unification::Lazy && subject == operands[0];
        let general =
            self.library(if is_pattern { kind.leaf() } else { kind.generic() }, terms_of(&operands));
        self.branch(test, is_variable, general, Some(Term::Operation(case, terms_of(&[subject]))))
    }
}
