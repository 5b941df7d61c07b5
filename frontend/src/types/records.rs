//! The construction and update of records.

use super::Checker;
use super::mismatch::{Because, Expected};
use super::solve::Reason;
use super::store::Ty;
use crate::core;
use crate::resolved::{ConstructorId, Expression, FieldId};
use crate::source::Span;

impl<'p> Checker<'p> {
    pub(super) fn record(
        &mut self,
        span: Span,
        id: ConstructorId,
        fields: &'p [Option<Expression>],
        expected: Expected<'p>,
    ) -> core::Expression {
        let program = self.program;
        let (arguments, result) = self.constructor_parts(id);
        let label = |position: usize| {
            program[id].labels().get(position).map_or(&*program[id].name, |&field| &program[field].name)
        };
        self.composite(span, result, expected, |checker| {
            let check = |(position, (field, ty)): (usize, (&'p Option<Expression>, Ty))| {
                if field.is_none() {
                    checker.want_data(ty, span, Reason::OmittedField(label(position)));
                }
                Some(checker.check(field.as_ref()?, Expected::new(ty, Because::Field(label(position)))))
            };
            core::Expression::Record(id, fields.iter().zip(arguments).enumerate().map(check).collect())
        })
    }

    /// An update may change the type's parameters, as far as only the updated fields mention them.
    pub(super) fn update(
        &mut self,
        span: Span,
        record: &'p Expression,
        fields: &'p [(FieldId, Expression)],
        expected: Expected<'p>,
    ) -> core::Expression {
        let program = self.program;
        let first = &program[fields[0].0];
        let parameters = self.store.variables(&program[first.data_type].parameters);
        let [old, new] = [(); 2].map(|()| self.store.fresh_many(parameters.len()));
        for &(constructor, _) in &first.positions {
            let labels = program[constructor].labels();
            if !parameters.is_empty() && fields.iter().all(|(field, _)| labels.contains(field)) {
                let is_kept = |position: &usize| fields.iter().all(|(field, _)| *field != labels[*position]);
                let kept: Vec<usize> = (0..labels.len()).filter(is_kept).collect();
                let [before, after] = [&old, &new].map(|types| {
                    let arguments = self.constructor_arguments(constructor, types);
                    kept.iter().map(|&position| arguments[position]).collect::<Vec<_>>()
                });
                self.equate(&before, &after);
            }
        }
        let [before, after] =
            [&old, &new].map(|types| self.store.apply(Ty::constructor(first.data_type), types));
        self.composite(span, after, expected, |checker| {
            let record = checker.check(record, Expected::new(before, Because::Updated(&first.name)));
            let check = |(field, value): &'p (FieldId, Expression)| {
                let (constructor, position) = program[*field].positions[0];
                let declared = checker.declarations.arguments[constructor.index()][position];
                let ty = checker.store.substitute(declared, &parameters, &new);
                (*field, checker.check(value, Expected::new(ty, Because::Field(&program[*field].name))))
            };
            core::Expression::Update(Box::new(record), fields.iter().map(check).collect())
        })
    }
}
