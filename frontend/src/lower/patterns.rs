//! Source patterns to linear constructor patterns.
//!
//! What those cannot say is left as obligations for the right-hand side: selections for lazy patterns,
//! comparisons for overloaded numbers, and unifications for functional patterns and repeated variables.

use super::Lowering;
use super::dictionaries::Dictionary;
use super::expressions::literal;
use super::operations::{constant, let_in, terms_of};
use super::unifiers::Unification;
use crate::core;
use crate::resolved::LocalId;
use crate::rules::{ConId, Literal, Pattern, Term, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// What remains to be done once the constructor patterns have matched.
#[derive(Default)]
pub struct Obligations {
    nodes: Vec<(Var, Term)>,
    /// Each is true or false.
    tests: Vec<Term>,
    /// Each is true or has no value.
    unifications: Vec<Term>,
    /// The parts of the arguments that the unifications read.
    unified: Vec<Var>,
}

impl Obligations {
    pub fn can_fail(&self) -> bool {
        !self.tests.is_empty() || !self.unifications.is_empty()
    }
}

/// The state while one left-hand side is lowered.
#[derive(Default)]
struct LeftSide<'a> {
    obligations: Obligations,
    bound: FxHashMap<LocalId, Var>,
    /// Each functional pattern, with the variable that stands in its place and its `Data` dictionary.
    calls: Vec<(Var, &'a core::Pattern, Dictionary)>,
    /// The free variables that watch a repeated variable of a functional pattern: see `Flc.Logic.noteUse`.
    watches: BTreeMap<LocalId, [Var; 2]>,
}

impl<'a> Lowering<'a> {
    pub(super) fn left_side(
        &mut self,
        patterns: impl IntoIterator<Item = &'a core::Pattern>,
    ) -> (Vec<Pattern>, Obligations) {
        let mut side = LeftSide::default();
        let patterns = patterns.into_iter().map(|pattern| self.pattern(pattern, &mut side)).collect();
        self.functional_patterns(&mut side);
        (patterns, side.obligations)
    }

    /// Meets the obligations, then goes on with `inside`. If they are not met the value is `fallback`.
    pub(super) fn discharge(
        &mut self,
        obligations: Obligations,
        fallback: Option<&Term>,
        inside: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let Obligations { nodes, tests, unifications, unified } = obligations;
        let mut term = inside(self);
        if let Some(unification) = self.all_unified(unifications) {
            let operation = self.part("match", 1);
            let trial = fallback.map(|fallback| (unification.clone(), fallback.clone()));
            term = self.branch(operation, unification, term, None);
            if let Some((trial, fallback)) = trial {
                term = self.if_solvable(&unified, trial, term, fallback);
            }
        }
        if let Some(test) = self.conjunction(tests) {
            let operation = self.part("match", 1);
            term = self.branch(operation, test, term, fallback.cloned());
        }
        let_in(nodes, term)
    }

    /// Whether the obligations are met and the guard holds.
    pub(super) fn all_met(&mut self, obligations: Obligations, guard: Term) -> Term {
        let Obligations { nodes, mut tests, unifications, .. } = obligations;
        tests.extend(self.all_unified(unifications));
        let_in(nodes, tests.into_iter().rfold(guard, |rest, first| self.library("&&", vec![first, rest])))
    }

    /// Binds the variables of a pattern to selections from one node, which the caller defines.
    pub(super) fn bind_lazily(&mut self, pattern: &'a core::Pattern, nodes: &mut Vec<(Var, Term)>) -> Var {
        let mut side = LeftSide::default();
        let whole = self.lazy_pattern(pattern, &mut side);
        nodes.append(&mut side.obligations.nodes);
        whole
    }

    fn lazy_pattern(&mut self, pattern: &'a core::Pattern, side: &mut LeftSide<'a>) -> Var {
        let outer_tests = std::mem::take(&mut side.obligations.tests);
        let pattern = self.pattern(pattern, side);
        let tests = std::mem::replace(&mut side.obligations.tests, outer_tests);
        match (&pattern, self.conjunction(tests)) {
            (&Pattern::Var(variable), None) => variable,
            (_, test) => self.select_all(&pattern, test, &mut side.obligations.nodes),
        }
    }

    fn pattern(&mut self, pattern: &'a core::Pattern, side: &mut LeftSide<'a>) -> Pattern {
        match *pattern {
            core::Pattern::Wildcard => self.operations.wildcard(),
            core::Pattern::Variable(local) => Pattern::Var(self.occurrence(local, None, side)),
            core::Pattern::Repeated(local, data) => Pattern::Var(self.occurrence(local, Some(data), side)),
            core::Pattern::Literal(ref written) => match literal(written) {
                Term::Literal(plain) => Pattern::Literal(plain),
                Term::String(codes) => {
                    list_pattern(codes.iter().map(|&code| Pattern::Literal(Literal::Char(code))))
                }
                _ => list_pattern([].into_iter()),
            },
            core::Pattern::Number(ref written, number, equality) => {
                let number = self.dictionary(number);
                match self.number(written, number) {
                    Term::Literal(plain) => Pattern::Literal(plain),
                    number => {
                        let (variable, equality) = (self.operations.variable("n"), self.dictionary(equality));
                        let test = self.overloaded("==", &[equality], vec![Term::Var(variable), number]);
                        side.obligations.tests.push(test);
                        Pattern::Var(variable)
                    }
                }
            }
            core::Pattern::Constructor(constructor, ref arguments) if self.types.is_erased(constructor) => {
                self.pattern(&arguments[0], side)
            }
            core::Pattern::Constructor(constructor, ref arguments) => {
                Pattern::Constructor(self.types.constructor(constructor), self.patterns(arguments, side))
            }
            core::Pattern::List(ref elements) => list_pattern(self.patterns(elements, side).into_iter()),
            core::Pattern::As(local, ref inner) => {
                Pattern::As(self.occurrence(local, None, side), Box::new(self.pattern(inner, side)))
            }
            core::Pattern::Lazy(ref inner) => Pattern::Var(self.lazy_pattern(inner, side)),
            core::Pattern::Call(_, _, data) => {
                let variable = self.operations.variable("argument");
                side.calls.push((variable, pattern, self.dictionary(data)));
                Pattern::Var(variable)
            }
        }
    }

    fn patterns(&mut self, patterns: &'a [core::Pattern], side: &mut LeftSide<'a>) -> Vec<Pattern> {
        patterns.iter().map(|pattern| self.pattern(pattern, side)).collect()
    }

    /// The first occurrence of a variable binds it, and a later one is unified with the first.
    fn occurrence(&mut self, local: LocalId, data: Option<core::EvidenceId>, side: &mut LeftSide) -> Var {
        let Some(&first) = side.bound.get(&local) else {
            let variable = self.bind(local);
            side.bound.insert(local, variable);
            return variable;
        };
        let again = self.operations.variable(self.resolved[local].name.clone());
        let data = match data {
            Some(evidence) => self.dictionary(evidence),
            None => self.dictionaries.absent(),
        };
        let unification = self.unification(Unification::Strict, data, terms_of(&[first, again]));
        side.obligations.unifications.push(unification);
        side.obligations.unified.extend([first, again]);
        again
    }

    /// Each functional pattern is evaluated against its argument. A variable that this meets more than
    /// once must then have a value, as after a strict unification.
    fn functional_patterns(&mut self, side: &mut LeftSide<'a>) {
        let calls = std::mem::take(&mut side.calls);
        let mut counts = BTreeMap::new();
        for (_, pattern, _) in &calls {
            count_variables(pattern, &mut counts);
        }
        for (local, count) in counts {
            let outside = side.bound.get(&local).copied();
            side.obligations.unified.extend(outside);
            if outside.is_none() {
                let variable = self.bind(local);
                self.marks.has_free_variables = true;
                side.bound.insert(local, variable);
                side.obligations.nodes.push((variable, Term::Free));
            }
            if count > 1 || outside.is_some() {
                let (mut once, twice) = (self.free("once"), self.free("twice"));
                if outside.is_some() {
                    once.1 = constant(ConId::UNIT);
                }
                side.watches.insert(local, [once.0, twice.0]);
                side.obligations.nodes.extend([once, twice]);
            }
        }
        let non_linear = std::mem::take(&mut side.obligations.unifications);
        for (argument, pattern, data) in calls {
            let position = side.obligations.unifications.len();
            let term = self.pattern_as_term(pattern, side);
            self.linearity.note_pattern(&term);
            let unification = self.unification(Unification::Lazy, data, vec![term, Term::Var(argument)]);
            side.obligations.unifications.insert(position, unification);
            side.obligations.unified.push(argument);
        }
        let matches = std::mem::take(&mut side.obligations.unifications);
        let mut steps = Vec::from_iter(self.all_unified(matches));
        for (local, &[_, twice]) in &side.watches {
            steps.push(self.library("strictIfRepeated", terms_of(&[twice, side.bound[local]])));
        }
        side.obligations.unifications = self.conjunction(steps).into_iter().chain(non_linear).collect();
    }

    fn pattern_as_term(&mut self, pattern: &'a core::Pattern, side: &mut LeftSide<'a>) -> Term {
        let mut terms = |this: &mut Self, patterns: &'a [core::Pattern]| -> Vec<Term> {
            patterns.iter().map(|pattern| this.pattern_as_term(pattern, side)).collect()
        };
        match *pattern {
            core::Pattern::Constructor(constructor, ref arguments) => {
                let arguments = terms(self, arguments);
                self.construct(constructor, arguments)
            }
            core::Pattern::List(ref elements) => {
                let elements = terms(self, elements);
                self.list(elements)
            }
            core::Pattern::Call(ref function, ref arguments, _) => {
                let (function, arguments) = (self.expression(function), terms(self, arguments));
                self.apply(function, arguments)
            }
            core::Pattern::Literal(ref written) => literal(written),
            core::Pattern::Number(ref written, number, _) => {
                let number = self.dictionary(number);
                self.number(written, number)
            }
            core::Pattern::Wildcard => {
                let (variable, free) = self.free("u");
                side.obligations.nodes.push((variable, free));
                Term::Var(variable)
            }
            core::Pattern::Variable(local) | core::Pattern::Repeated(local, _) => self.watched(local, side),
            core::Pattern::As(local, ref inner) => {
                let position = side.obligations.unifications.len();
                let operands = vec![self.pattern_as_term(inner, side), Term::Var(side.bound[&local])];
                let unification = self.library("unifyLazily", operands);
                side.obligations.unifications.insert(position, unification);
                self.watched(local, side)
            }
            core::Pattern::Lazy(ref inner) => self.pattern_as_term(inner, side),
        }
    }

    fn watched(&mut self, local: LocalId, side: &LeftSide) -> Term {
        let variable = Term::Var(side.bound[&local]);
        match side.watches.get(&local) {
            Some(&[once, twice]) => {
                self.library("noteUse", vec![Term::Var(once), Term::Var(twice), variable])
            }
            None => variable,
        }
    }
}

fn list_pattern(elements: impl DoubleEndedIterator<Item = Pattern>) -> Pattern {
    let nil = Pattern::Constructor(ConId::NIL, Vec::new());
    elements.rfold(nil, |rest, element| Pattern::Constructor(ConId::CONS, vec![element, rest]))
}

fn count_variables(pattern: &core::Pattern, counts: &mut BTreeMap<LocalId, usize>) {
    use core::Pattern::{As, Call, Constructor, Lazy, List, Repeated, Variable};
    if let Variable(local) | Repeated(local, _) | As(local, _) = pattern {
        *counts.entry(*local).or_default() += 1;
    }
    match pattern {
        As(_, inner) | Lazy(inner) => count_variables(inner, counts),
        Constructor(_, inner) | List(inner) | Call(_, inner, _) => {
            inner.iter().for_each(|pattern| count_variables(pattern, counts));
        }
        _ => {}
    }
}
