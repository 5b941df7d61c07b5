//! What is known of a value where code is written, and where it is kept.

use crate::machine::{Kind, Operand};
use crate::object::{ConId, Effects};

/// So many fields of a result can be given in registers.
pub const MOST_RESULTS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No value gets here.
    Never,
    /// An integer that fits a word.
    Small,
    /// A float; passed unboxed.
    Float,
    /// A constructor with fields of these shapes, none a product; passed as its fields.
    Product(ConId, Vec<Shape>),
    /// Constructor-rooted.
    Evaluated,
    /// Perhaps unevaluated. As a result: perhaps an unbound variable.
    Lazy,
}

impl Shape {
    pub fn of_result(effects: Effects) -> Shape {
        if effects.contains(Effects::FREE) { Shape::Lazy } else { Shape::Evaluated }
    }

    pub fn join(&self, other: &Shape) -> Shape {
        match (self, other) {
            (Shape::Never, shape) | (shape, Shape::Never) => shape.clone(),
            (Shape::Product(con, left), Shape::Product(same, right)) if con == same => {
                Shape::Product(*con, left.iter().zip(right).map(|(left, right)| left.join(right)).collect())
            }
            (Shape::Lazy, _) | (_, Shape::Lazy) => Shape::Lazy,
            _ if self == other => self.clone(),
            _ => Shape::Evaluated,
        }
    }

    /// The shape for a place that has room for one word.
    pub fn single(self) -> Shape {
        if matches!(self, Shape::Product(..)) { Shape::Evaluated } else { self }
    }

    /// The registers that a value of this shape is passed in.
    pub fn kinds(&self) -> Vec<Kind> {
        match self {
            Shape::Float => vec![Kind::Float],
            Shape::Product(_, fields) => fields.iter().flat_map(Shape::kinds).collect(),
            _ => vec![Kind::Word],
        }
    }

    pub fn is_boxed(&self) -> bool {
        !matches!(self, Shape::Float | Shape::Product(..))
    }

    /// Whether values of both shapes are passed alike.
    pub fn agrees_with(&self, other: &Shape) -> bool {
        self.is_boxed() == other.is_boxed() && self.kinds() == other.kinds()
    }

    /// The place of a value of this shape that was passed in the next of these operands.
    pub fn place(&self, operands: &mut impl Iterator<Item = Operand>) -> Place {
        match self {
            Shape::Product(con, fields) => {
                Place::Product(*con, fields.iter().map(|it| it.place(operands)).collect())
            }
            Shape::Float => Place::Float(operands.next().expect("an operand for each kind")),
            _ => Place::Word(operands.next().expect("an operand for each kind"), self.clone()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// A value. If its shape is `Float`, it points to the boxed float.
    Word(Operand, Shape),
    Float(Operand),
    /// A constructor that has not been built, and may never be.
    Product(ConId, Vec<Place>),
}

impl Place {
    pub const NEVER: Place = Place::Word(Operand::Word(0), Shape::Never);

    pub fn lazy(operand: impl Into<Operand>) -> Place {
        Place::Word(operand.into(), Shape::Lazy)
    }

    pub fn evaluated(operand: impl Into<Operand>) -> Place {
        Place::Word(operand.into(), Shape::Evaluated)
    }

    pub fn small(operand: impl Into<Operand>) -> Place {
        Place::Word(operand.into(), Shape::Small)
    }

    pub fn shape(&self) -> Shape {
        match self {
            Place::Word(_, shape) => shape.clone(),
            Place::Float(_) => Shape::Float,
            Place::Product(con, fields) => {
                Shape::Product(*con, fields.iter().map(|it| it.shape().single()).collect())
            }
        }
    }

    pub fn is_lazy(&self) -> bool {
        matches!(self, Place::Word(_, Shape::Lazy))
    }

    pub fn is_small(&self) -> bool {
        matches!(self, Place::Word(_, Shape::Small | Shape::Never))
    }
}
