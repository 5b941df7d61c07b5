//! Patterns are checked against the type of what they match, and give their variables types.

use super::Checker;
use super::mismatch::{Because, Expected};
use super::scheme::Binder;
use super::solve::Reason;
use super::store::Ty;
use crate::core;
use crate::resolved::{Expression, Literal, LocalId, Pattern, PatternKind};
use crate::source::Span;

impl<'p> Checker<'p> {
    pub(super) fn patterns(
        &mut self,
        patterns: &'p [Pattern],
        types: &[Ty],
        because: Because<'p>,
    ) -> Vec<core::Pattern> {
        patterns
            .iter()
            .zip(types)
            .map(|(pattern, &ty)| self.pattern(pattern, Expected::new(ty, because)))
            .collect()
    }

    pub(super) fn pattern(&mut self, pattern: &'p Pattern, expected: Expected<'p>) -> core::Pattern {
        self.pattern_within(pattern, expected, false)
    }

    /// Inside a functional pattern, variables are free variables and numbers are expressions.
    fn pattern_within(
        &mut self,
        pattern: &'p Pattern,
        expected: Expected<'p>,
        is_functional: bool,
    ) -> core::Pattern {
        self.store.refuel();
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Wildcard => core::Pattern::Wildcard,
            PatternKind::Variable(id) => {
                self.declare_variable(*id, expected);
                if is_functional {
                    self.want_data(expected.ty, span, Reason::FunctionalPattern);
                }
                core::Pattern::Variable(*id)
            }
            PatternKind::Repeated(id) => self.repeated(*id, span, expected),
            PatternKind::Literal(literal) => self.literal_pattern(literal, span, expected, is_functional),
            PatternKind::Constructor(id, arguments) => {
                let (types, result) = self.constructor_parts(*id);
                self.composite(span, result, expected, |checker| {
                    core::Pattern::Constructor(*id, checker.subpatterns(arguments, &types, is_functional))
                })
            }
            PatternKind::List(elements) => self.list(span, expected, |checker, element| {
                let check = |each| checker.pattern_within(each, element, is_functional);
                core::Pattern::List(elements.iter().map(check).collect())
            }),
            PatternKind::As(id, inner) => {
                let expected = self.declare_variable(*id, expected);
                core::Pattern::As(*id, Box::new(self.pattern_within(inner, expected, is_functional)))
            }
            PatternKind::Lazy(inner) => {
                core::Pattern::Lazy(Box::new(self.pattern_within(inner, expected, is_functional)))
            }
            PatternKind::Call(function, arguments) => self.call(span, function, arguments, expected),
        }
    }

    fn subpatterns(
        &mut self,
        patterns: &'p [Pattern],
        types: &[Ty],
        is_functional: bool,
    ) -> Vec<core::Pattern> {
        let check = |(pattern, &ty)| {
            self.pattern_within(pattern, Expected::new(ty, Because::Inferred), is_functional)
        };
        patterns.iter().zip(types).map(check).collect()
    }

    fn repeated(&mut self, id: LocalId, span: Span, expected: Expected<'p>) -> core::Pattern {
        let Binder::Monomorphic(ty) = self.locals[id.index()] else {
            return core::Pattern::Repeated(id, self.evidence(core::Evidence::Absent));
        };
        self.expect(span, ty, expected);
        core::Pattern::Repeated(id, self.want_data(ty, span, Reason::RepeatedVariable))
    }

    fn literal_pattern(
        &mut self,
        literal: &Literal,
        span: Span,
        expected: Expected<'p>,
        is_functional: bool,
    ) -> core::Pattern {
        let (literal, dictionary) = self.literal(literal, span, expected, Reason::NumberPattern);
        let Some(number) = dictionary else { return core::Pattern::Literal(literal) };
        let equality = if is_functional {
            self.evidence(core::Evidence::Absent)
        } else {
            self.number_patterns.push(expected.ty);
            self.want_standard(self.standard.eq, expected.ty, span, Reason::NumberPattern)
        };
        core::Pattern::Number(literal, number, equality)
    }

    fn call(
        &mut self,
        span: Span,
        function: &'p Expression,
        arguments: &'p [Pattern],
        expected: Expected<'p>,
    ) -> core::Pattern {
        let (callee, ty) = self.infer(function);
        let (parameters, result) = self.parameters(ty, arguments.len(), |checker, takes| {
            checker.too_many_arguments(function, ty, takes, arguments.len())
        });
        let data = self.want_data(result, span, Reason::FunctionalPattern);
        self.composite(span, result, expected, |checker| {
            core::Pattern::Call(Box::new(callee), checker.subpatterns(arguments, &parameters, true), data)
        })
    }

    /// Whether there are values that the pattern does not match.
    pub(super) fn is_refutable(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Lazy(_) => false,
            PatternKind::As(_, inner) => self.is_refutable(inner),
            PatternKind::Constructor(id, arguments) => {
                self.program[self.program[*id].data_type].constructors().len() > 1
                    || arguments.iter().any(|argument| self.is_refutable(argument))
            }
            PatternKind::Repeated(_)
            | PatternKind::Literal(_)
            | PatternKind::List(_)
            | PatternKind::Call(..) => true,
        }
    }
}
