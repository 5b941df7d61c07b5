//! Unification at a known type: what `Flc.Logic` does for any term, written out for the type's constructors.
//!
//! ```text
//! unify@List x y = if isVariable x then unify x y else case x of
//!   []       -> if isVariable y then bindAtom y x else case y of [] -> True
//!   x1 : x2  -> if isVariable y then unifyVariable y x else case y of
//!                 y1 : y2 -> unifyLeaf x1 y1 &> unify@List x2 y2
//! ```
//!
//! That is an ordinary consumer of `x`, so the optimiser can fuse it with the function that makes `x`. If a part
//! of a unification may have to wait, the parts are not joined by `&>`: each but the last is begun in a thread,
//! unless it is seen to need none.

use super::Lowering;
use super::dictionaries::{Dictionary, Provider, Shape};
use super::operations::{constant, let_in, patterns_of, rule, terms_of};
use super::specialise::Source;
use crate::resolved::{ConstructorId, Global, TypeId, ValueId};
use crate::rules::{ConId, Matching, OpId, Rule, Term, Var};

/// For a type with more constructors, the code would cost more than it gains.
const MOST_CONSTRUCTORS: usize = 24;
/// The same for writing out the threads of a constructor's fields.
const MOST_FIELDS_IN_LINE: usize = 12;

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

/// The `Data` dictionary of a field, and that field on either side.
type Part = (Dictionary, [Var; 2]);

/// Functions of `Flc.Logic`, and what takes their place if a part of a unification may have to wait.
const IF_PARTS_WAIT: [(&str, &str); 2] = [("andThen", "alongside"), ("unifyFar", "unifyFarAlongside")];
/// The same, if a functional pattern may hold a variable of its argument.
const IF_PATTERNS_SHARE: [(&str, &str); 2] = [("bindPattern", "bindShared"), ("narrowTo", "narrowShared")];

impl Lowering<'_> {
    fn parts_wait(&self) -> bool {
        self.findings.as_ref().is_some_and(|findings| findings.parts_wait)
    }

    fn patterns_share(&self) -> bool {
        self.findings.as_ref().is_some_and(|findings| findings.patterns_share)
    }

    /// The function that this program needs in place of one of the library's unification.
    pub(super) fn variant(&self, value: ValueId) -> ValueId {
        let variants = [(self.parts_wait(), IF_PARTS_WAIT), (self.patterns_share(), IF_PATTERNS_SHARE)];
        let mut needed =
            variants.into_iter().filter(|(is_needed, _)| *is_needed).flat_map(|(_, pairs)| pairs);
        let name = needed.find(|(plain, _)| self.is_known(Global::Value(value), plain)).map(|(_, name)| name);
        match name.map(|name| self.resolved.known.values[name]) {
            Some(Global::Value(variant)) => variant,
            _ => value,
        }
    }

    /// The conjunction of some unifications.
    pub(super) fn all_unified(&mut self, unifications: Vec<Term>) -> Option<Term> {
        let join = if self.parts_wait() { "alongside" } else { "&&" };
        unifications.into_iter().rev().reduce(|rest, first| self.library(join, vec![first, rest]))
    }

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

    /// Applies `=:=`.
    pub(super) fn strict_unification(&mut self, data: Dictionary, operands: Vec<Term>) -> Term {
        match self.is_atomic(data) {
            true => self.library("unifyAtom", operands),
            false => self.unification(Unification::Strict, data, operands),
        }
    }

    /// Whether no value of the type has fields. The dictionary of `()` also stands for any type.
    pub(super) fn is_atomic(&self, data: Dictionary) -> bool {
        let &Shape::Built(Provider::Data(data_type), _) = self.dictionaries.shape(data) else { return false };
        let constructors = self.resolved[data_type].constructors();
        data_type != TypeId::UNIT && constructors.iter().all(|&it| self.resolved[it].arguments.is_empty())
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
        let general = if kind == Unification::Lazy { kind.leaf() } else { kind.generic() };
        let general = self.library(general, terms_of(&operands));
        let right = self.unless_variable(operands[0], general, rules);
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
        let parts: Vec<Part> = (0..fields.len()).map(|at| (fields[at], [these[at], those[at]])).collect();
        let mut all = self
            .all_parts(kind, self.resolved[constructor].data_type, &parts)
            .unwrap_or(constant(ConId::TRUE));
        if kind == Unification::Lazy && fields.len() > 1 {
            let repeats = self.library("repeatsVariable", terms_of(&operands[..1]));
            self.linearity.note_test(&repeats);
            let (test, general) = (self.part("if", 1), self.library(kind.generic(), terms_of(&operands)));
            all = self.branch(test, repeats, general, Some(all));
        }
        let same = rule(vec![self.matching(constructor, &those)], all);
        let [x, y] = operands;
        let binding = match kind {
            Unification::Lazy => self.library(kind.generic(), terms_of(&operands)),
            _ if fields.is_empty() => self.library("bindAtom", terms_of(&[y, x])),
            _ => self.library("unifyVariable", terms_of(&[y, x])),
        };
        let right = self.unless_variable(y, binding, vec![same]);
        rule(vec![self.matching(constructor, &these)], right)
    }

    fn all_parts(&mut self, kind: Unification, data_type: TypeId, parts: &[Part]) -> Option<Term> {
        let each: Vec<Term> =
            parts.iter().map(|(data, it)| self.unification(kind, *data, terms_of(it))).collect();
        let mut each = each.into_iter().zip(parts).rev();
        let (mut all, _) = each.next()?;
        for (count, (first, &(data, operands))) in each.enumerate() {
            if !self.parts_wait() || parts.len() > MOST_FIELDS_IN_LINE {
                all = self.library(if self.parts_wait() { "alongside" } else { "cond" }, vec![first, all]);
                continue;
            }
            let rest = if count == 0 { all } else { self.outline("fields", all) };
            all = self.alongside(first, &rest);
            // A second look at a field of the same type would keep it from being fused with what makes it.
            if !matches!(self.dictionaries.shape(data), Shape::Built(Provider::Data(it), _) if *it == data_type)
            {
                let is_lazy = kind == Unification::Lazy && !self.patterns_share();
                let test = if is_lazy { "matchesAtOnce" } else { "areAtoms" };
                let [test, at_once] = [test, kind.leaf()].map(|name| self.library(name, terms_of(&operands)));
                let (operation, in_turn) = (self.part("if", 1), self.library("cond", vec![at_once, rest]));
                all = self.branch(operation, test, in_turn, Some(all));
            }
        }
        Some(all)
    }

    /// `Flc.Logic.alongside` written out, so that `rest` is called and needs no node.
    fn alongside(&mut self, first: Term, rest: &Term) -> Term {
        let (done, operation) = (self.operations.variable("done"), self.part("if", 1));
        let begun = self.library("begin", vec![first]);
        let [waits, awaited] =
            ["isVariable", "awaitThread"].map(|name| self.library(name, terms_of(&[done])));
        let both = self.library("seq", vec![rest.clone(), awaited]);
        let_in(vec![(done, begun)], self.branch(operation, waits, both, Some(rest.clone())))
    }

    /// Matches one of the operands by these rules, unless it is unbound.
    fn unless_variable(&mut self, subject: Var, if_unbound: Term, rules: Vec<Rule>) -> Term {
        let (test, case) = (self.part("if", 1), self.part("case", 1));
        self.operations.define(case, Matching::Every, rules);
        let is_variable = self.library("isVariable", terms_of(&[subject]));
        self.branch(test, is_variable, if_unbound, Some(Term::call(case, terms_of(&[subject]))))
    }
}
