//! Default rules: `f'default` applies when no other rule of `f` does.

use super::Lowering;
use super::clauses::Clause;
use super::operations::{constant, patterns_of, rule, terms_of};
use super::patterns::overlap;
use crate::core;
use crate::rules::{ConId, Literal, Matching, OpId, Pattern, Term, Var};
use rustc_hash::FxHashMap;
use std::slice::from_ref;

impl<'a> Lowering<'a> {
    pub(super) fn define_with_default(
        &mut self,
        operation: OpId,
        written: &'a [core::Rule],
        default: &'a core::Rule,
    ) {
        let mut rules = self.independent_rules(written, Self::expression);
        let default = self.independent_rule(&Clause::of(default));
        if written.iter().all(|rule| self.applies_on_match(rule))
            && are_disjoint(rules.iter().map(|rule| rule.left.iter().collect()).collect())
        {
            rules.push(default);
            return self.operations.define(operation, Matching::First, rules);
        }
        let tests = self.independent_rules(written, |_, _| constant(ConId::UNIT));
        let arguments = self.operations.variables("x", default.left.len());
        let [test, standard, default] = [("applies", tests), ("rules", rules), ("default", vec![default])]
            .map(|(kind, rules)| {
                let part = self.part(kind, arguments.len());
                self.operations.define(part, Matching::Every, rules);
                Term::Operation(part, terms_of(&arguments))
            });
        let right = self.if_solvable(&arguments, test, standard, default);
        self.operations.define(operation, Matching::Every, vec![rule(patterns_of(&arguments), right)]);
    }

    /// Whether constructor patterns alone decide that a rule applies.
    fn applies_on_match(&mut self, rule: &'a core::Rule) -> bool {
        !self.guards_can_fail(&rule.body) && rule.patterns.iter().all(|pattern| self.is_plain(pattern))
    }

    fn is_plain(&mut self, pattern: &core::Pattern) -> bool {
        use core::Pattern::{
            As, Call, Constructor, Lazy, List, Literal, Number, Repeated, Variable, Wildcard,
        };
        match pattern {
            Wildcard | Variable(_) | Literal(_) => true,
            Repeated(..) | Call(..) => false,
            Number(_, evidence, _) => {
                let dictionary = self.dictionary(*evidence);
                self.primitive_sort_of(dictionary).is_some()
            }
            As(_, inner) | Lazy(inner) => self.is_plain(inner),
            Constructor(_, inner) | List(inner) => inner.iter().all(|pattern| self.is_plain(pattern)),
        }
    }

    /// `yes` if a search finds a value for `test`, and else `no`. The arguments are evaluated before the
    /// search, so that their choices stay outside it.
    pub(super) fn if_solvable(&mut self, arguments: &[Var], test: Term, yes: Term, no: Term) -> Term {
        let operation = self.part("found", 1);
        let some =
            Pattern::Constructor(ConId::CONS, vec![self.operations.wildcard(), self.operations.wildcard()]);
        let none = Pattern::Constructor(ConId::NIL, Vec::new());
        self.operations.define(operation, Matching::Rigid, vec![rule(vec![some], yes), rule(vec![none], no)]);
        let search = Term::Operation(operation, vec![self.library("firstValue", vec![test])]);
        arguments.iter().rfold(search, |rest, &argument| {
            let evaluation = self.library("normalise", vec![Term::Var(argument)]);
            self.library("seq", vec![evaluation, rest])
        })
    }
}

/// Rows are told apart where all of them have a constructor or literal, and only what that leaves together
/// is compared in pairs.
fn are_disjoint(rows: Vec<Vec<&Pattern>>) -> bool {
    let [first, _, ..] = &rows[..] else { return true };
    let is_inductive = |&column: &usize| rows.iter().all(|row| root(row[column]).is_some());
    let Some(column) = (0..first.len()).find(is_inductive) else {
        let meet = |these: &[&Pattern], those: &[&Pattern]| {
            these.iter().zip(those).all(|(this, that)| overlap(from_ref(this), from_ref(that)))
        };
        return !rows
            .iter()
            .enumerate()
            .any(|(position, row)| rows[..position].iter().any(|other| meet(other, row)));
    };
    let mut groups: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for mut row in rows {
        let pattern = row.swap_remove(column);
        if let Pattern::Constructor(_, arguments) = pattern.without_names() {
            row.extend(arguments);
        }
        groups.entry(root(pattern)).or_default().push(row);
    }
    groups.into_values().all(are_disjoint)
}

#[derive(PartialEq, Eq, Hash)]
enum Root<'a> {
    Constructor(ConId),
    Literal(&'a Literal),
}

fn root(pattern: &Pattern) -> Option<Root<'_>> {
    match pattern.without_names() {
        Pattern::Constructor(constructor, _) => Some(Root::Constructor(*constructor)),
        Pattern::Literal(literal) => Some(Root::Literal(literal)),
        _ => None,
    }
}
