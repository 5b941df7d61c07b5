//! The built-in operations. [The table](super::table) has their names, and says what each needs and does.

use super::{ConId, Demand, Effects, Number, Program, Site, table};
use flc_frontend::rules::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Int(Arithmetic),
    /// Compares two integers.
    CompareInt(Comparison),
    CompareChar(Comparison),
    CompareFloat(Comparison),
    /// Of these, `Quot` is the division.
    Float(Arithmetic),
    AbsInt,
    NegateFloat,
    AbsFloat,
    SqrtFloat,
    IntToFloat,
    /// The integer next to a float, which must be small enough.
    Whole(Rounding),
    CharToInt,
    IntToChar,
    ConstructorIndex,
    /// The same for a type whose constructors have no fields, and start with this one.
    Position(ConId),
    FieldCount,
    /// Evaluates the field that it selects.
    FieldAt,
    /// The paper's `N`.
    Normalise,
    Ground,
    IsVariable,
    SameVariable,
    IsAtom,
    SameRoot,
    Bind,
    Skeleton,
    Occurrence,
    UnifyAtOnce,
    Spawn,
    StartSearch,
    StartTree,
    ResumeSearch,
    /// An argument as a set's function gets it, in a list of one.
    GuardArgument,
    AsDemanded,
    /// Makes a variable stand in for one outside a set.
    WatchVariable,
    Raise,
    TryEvaluate,
    /// A mutable cell as it is now, to be matched at once.
    Snapshot,
    /// An index into [`Program::foreigns`].
    Foreign(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    TowardsZero,
    Down,
    Up,
    /// A half goes away from zero.
    ToNearest,
}

/// How far an argument is evaluated before its primitive runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// Not at all. It may become a part of the result, or be stored.
    Lazy,
    /// To a constructor or an unbound variable.
    Head,
    /// To a constructor. An unbound variable is waited for, as by all below but `Normal`.
    Rooted,
    /// To an integer or a character.
    Int,
    /// To a float, which C gets as a double.
    Float,
    /// All its parts, from left to right, to constructors and unbound variables.
    Normal,
    /// All its parts, to constructors.
    Ground,
    /// It is the permission for an effect, which C does not get.
    World,
}

/// A primitive written in C, called as `runtime-c/c/node.h` describes.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub symbol: String,
    pub arguments: Vec<Argument>,
    pub effects: Effects,
    pub gives_double: bool,
    /// Whether the table has a row for it.
    pub is_declared: bool,
}

impl Argument {
    pub fn is_deep(self) -> bool {
        matches!(self, Argument::Normal | Argument::Ground)
    }
}

impl Foreign {
    /// An undeclared one, such as each of a user's, gets ground arguments and may do anything with them.
    pub fn new(name: &str, parameters: &[Sort], result: Sort) -> Foreign {
        let cautious = |sort: &Sort| if *sort == Sort::World { Argument::World } else { Argument::Ground };
        let row = table::row_in_c(name);
        let (arguments, effects) = match row {
            Some((arguments, effects)) => (arguments.to_vec(), effects),
            None => (parameters.iter().map(cautious).collect(), table::ANYTHING - Effects::CHOICE),
        };
        assert_eq!(arguments.len(), parameters.len(), "the row of `{name}` does not fit its type");
        let is_declared = row.is_some();
        let gives_double = is_declared && result == Sort::Float;
        Foreign { symbol: format!("flc_{name}"), arguments, effects, gives_double, is_declared }
    }

    /// As R names it.
    pub fn name(&self) -> &str {
        &self.symbol["flc_".len()..]
    }

    /// Whether the library calls it only where its own code gives up.
    pub fn is_rare(&self) -> bool {
        self.is_declared && table::RARE.contains(&self.name())
    }

    /// Whether it may act although nothing gives it a `World`.
    pub fn acts_unasked(&self) -> bool {
        !self.is_declared && !self.arguments.contains(&Argument::World)
    }

    /// Whether the argument at this position, or a part of it, may be in the result or be stored.
    pub fn may_hold(&self, position: usize) -> bool {
        !self.is_declared || matches!(self.arguments[position], Argument::Lazy | Argument::Normal)
    }
}

impl Arithmetic {
    pub fn divides(self) -> bool {
        !matches!(self, Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply)
    }
}

impl Comparison {
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::AtMost => left <= right,
            Comparison::Greater => left > right,
            Comparison::AtLeast => left >= right,
        }
    }
}

impl Primitive {
    /// What `UnifyAtOnce` gives at the paper's levels, where every step of a unification is to be seen.
    pub const UNFINISHED: i64 = 3;

    /// Curry defines `x >= y` as `y <= x`, so its right operand is evaluated, and chooses, first.
    pub fn converse_of_at_least(self) -> Option<Primitive> {
        match self {
            Primitive::CompareInt(Comparison::AtLeast) => Some(Primitive::CompareInt(Comparison::AtMost)),
            Primitive::CompareChar(Comparison::AtLeast) => Some(Primitive::CompareChar(Comparison::AtMost)),
            Primitive::CompareFloat(Comparison::AtLeast) => Some(Primitive::CompareFloat(Comparison::AtMost)),
            _ => None,
        }
    }

    /// How far the root of the argument at this position is evaluated before the primitive runs.
    pub fn demand(self, position: usize, site: Site, program: &Program) -> Option<Demand> {
        let waiting = |number| Some(Demand { number, waits: Some(site) });
        match self.row(program).0[position] {
            Argument::Lazy => None,
            Argument::Head | Argument::Normal => Some(Demand::HEAD),
            Argument::Int => waiting(Some(Number::Int)),
            Argument::Float => waiting(Some(Number::Float)),
            Argument::Rooted | Argument::Ground | Argument::World => waiting(None),
        }
    }

    /// The primitive that evaluates all parts of the argument at this position, if another must do that.
    pub fn preparation(self, position: usize, program: &Program) -> Option<Primitive> {
        match self.row(program).0[position] {
            Argument::Normal => Some(Primitive::Normalise),
            Argument::Ground => Some(Primitive::Ground),
            _ => None,
        }
        .filter(|preparation| *preparation != self)
    }

    /// Whether, on these arguments once evaluated, it is a few instructions that always give a value.
    pub fn is_total(self, arguments: &[super::Atom]) -> bool {
        use Primitive::*;
        match self {
            Int(arithmetic) => !arithmetic.divides() || matches!(arguments[1], super::Atom::Int(n) if n != 0),
            CompareInt(_) | CompareChar(_) | CompareFloat(_) | Float(_) | NegateFloat | AbsFloat
            | SqrtFloat | AbsInt | IntToFloat | Whole(_) | CharToInt | IntToChar | ConstructorIndex
            | Position(_) => true,
            _ => false,
        }
    }
}
