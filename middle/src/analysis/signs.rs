//! Whether an integer may be zero or negative. A division that cannot raise an error lets more be evaluated early.
//! And whether it may be a product, which is costly to multiply again.

use crate::object::{Arithmetic, Atom, Comparison, Effects, Primitive};

pub fn of_integer(value: i64) -> Effects {
    match value {
        0 => Effects::ZERO,
        ..0 => Effects::NEGATIVE,
        _ => Effects::empty(),
    }
}

/// The signs of the integers in a primitive's result.
pub fn of_primitive(primitive: Primitive, arguments: &[Atom], signs: impl Fn(Atom) -> Effects) -> Effects {
    use {Arithmetic::*, Primitive::*};
    let sign = |position: usize| signs(arguments[position]) & Effects::SIGNS;
    let negative = |position: usize| sign(position) & Effects::NEGATIVE;
    match (primitive, arguments) {
        (Int(Subtract), [_, Atom::Int(1)]) | (Int(Add), [_, Atom::Int(-1)]) if sign(0).is_empty() => {
            Effects::ZERO
        }
        (Int(Add), _) if (negative(0) | negative(1)).is_empty() => sign(0) & sign(1),
        (Int(Multiply), _) => sign(0) | sign(1),
        (Int(Div | Quot), _) => Effects::ZERO | negative(0) | negative(1),
        (Int(Mod), _) => Effects::ZERO | negative(1),
        (Int(Rem), _) => Effects::ZERO | negative(0),
        (AbsInt, _) => sign(0) & Effects::ZERO,
        (CompareInt(_) | CompareChar(_) | CompareFloat(_) | Float(_), _) => Effects::empty(),
        _ => Effects::SIGNS,
    }
}

/// [`Effects::PRODUCT`], if the primitive's result may be one.
pub fn product(primitive: Primitive, arguments: &[Atom], numbers: impl Fn(Atom) -> Effects) -> Effects {
    use {Arithmetic::*, Primitive::*};
    let of = |position: usize| numbers(arguments[position]) & Effects::PRODUCT;
    match primitive {
        Int(Multiply) => Effects::PRODUCT,
        Int(Add | Subtract) => of(0) | of(1),
        Int(Div | Quot) | AbsInt => of(0),
        Int(Mod | Rem) => of(1),
        _ => Effects::empty(),
    }
}

/// A comparison of a variable with a constant.
#[derive(Clone, Copy)]
pub struct Test {
    pub subject: Atom,
    comparison: Comparison,
    constant: i64,
    subject_is_left: bool,
}

impl Test {
    pub fn of(primitive: Primitive, arguments: &[Atom]) -> Option<Test> {
        let Primitive::CompareInt(comparison) = primitive else { return None };
        match *arguments {
            [subject, Atom::Int(constant)] => {
                Some(Test { subject, comparison, constant, subject_is_left: true })
            }
            [Atom::Int(constant), subject] => {
                Some(Test { subject, comparison, constant, subject_is_left: false })
            }
            _ => None,
        }
    }

    /// The signs that the subject cannot have after this outcome.
    pub fn excludes(self, outcome: bool) -> Effects {
        let Test { comparison, constant, .. } = self;
        let holds = |value: i64| match self.subject_is_left {
            true => comparison.holds(value, constant),
            false => comparison.holds(constant, value),
        };
        // One of these stands for each run of integers that have the same sign and the same outcome.
        let samples = [constant - 1, constant, constant + 1, -1, 0];
        let possible = samples.into_iter().filter(|value| holds(*value) == outcome);
        possible.fold(Effects::SIGNS, |excluded, value| excluded - of_integer(value))
    }
}
