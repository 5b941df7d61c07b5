//! The statements of `do` blocks and list comprehensions.

use super::Checker;
use super::mismatch::{Because, Expected};
use super::solve::Reason;
use super::store::Ty;
use crate::core;
use crate::resolved::{Expression, Pattern, Statement, TypeId};
use crate::source::Span;

impl<'p> Checker<'p> {
    pub(super) fn qualifier(&mut self, statement: &'p Statement) -> core::Statement {
        match statement {
            Statement::Expression(condition) => core::Statement::Expression(self.condition(condition)),
            Statement::Let(bindings) => core::Statement::Let(self.bindings(bindings)),
            Statement::Bind(pattern, source) => {
                let (pattern, source) =
                    self.draw(pattern, source, Ty::constructor(TypeId::LIST), Because::Generator);
                core::Statement::Bind(pattern, source, None)
            }
        }
    }

    /// `pattern <- source`, where the source is a `container` of something.
    fn draw(
        &mut self,
        pattern: &'p Pattern,
        source: &'p Expression,
        container: Ty,
        because: Because<'p>,
    ) -> (core::Pattern, core::Expression) {
        let element = self.store.fresh();
        let ty = self.store.apply(container, &[element]);
        let checked = self.check(source, Expected::new(ty, because));
        (self.pattern(pattern, Expected::new(element, Because::Drawn(source.span))), checked)
    }

    pub(super) fn do_block(
        &mut self,
        span: Span,
        statements: &'p [Statement],
        last: &'p Expression,
        expected: Expected<'p>,
    ) -> core::Expression {
        if statements.iter().all(|statement| matches!(statement, Statement::Let(_))) {
            let statements: Vec<_> = statements.iter().map(|statement| self.qualifier(statement)).collect();
            return statements.into_iter().rfold(
                self.check(last, expected),
                |body, statement| match statement {
                    core::Statement::Let(bindings) => core::Expression::Let(bindings, Box::new(body)),
                    _ => body,
                },
            );
        }
        let (monad, result) = (self.store.fresh(), self.store.fresh());
        let found = self.store.apply(monad, &[result]);
        let keyword = Span { end: span.end.min(span.start + "do".len() as u32), ..span };
        self.composite(keyword, found, expected, |checker| {
            let dictionary = checker.want_standard(checker.standard.monad, monad, keyword, Reason::Do);
            let statements = statements.iter().map(|statement| checker.statement(statement, monad)).collect();
            let fits = checker.store.equal(found, expected.ty);
            let last =
                checker.check(last, if fits { expected } else { Expected::new(found, Because::Statement) });
            core::Expression::Do(dictionary, statements, Box::new(last))
        })
    }

    fn statement(&mut self, statement: &'p Statement, monad: Ty) -> core::Statement {
        match statement {
            Statement::Let(bindings) => core::Statement::Let(self.bindings(bindings)),
            Statement::Expression(action) => {
                let result = self.store.fresh();
                let ty = self.store.apply(monad, &[result]);
                core::Statement::Expression(self.check(action, Expected::new(ty, Because::Statement)))
            }
            Statement::Bind(pattern, action) => {
                let (checked, action) = self.draw(pattern, action, monad, Because::Statement);
                let fail = self.is_refutable(pattern).then(|| {
                    self.want_standard(
                        self.standard.monad_fail,
                        monad,
                        pattern.span,
                        Reason::RefutablePattern,
                    )
                });
                core::Statement::Bind(checked, action, fail)
            }
        }
    }
}
