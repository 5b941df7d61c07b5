//! The table of built-in operations. An `external` of the library that is not named here is a C function.

use super::{Demand, Number, Program, Site};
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
    CharToInt,
    IntToChar,
    ConstructorIndex,
    FieldCount,
    /// Evaluates the field that it selects.
    FieldAt,
    /// The paper's `N`.
    Normalise,
    Ground,
    IsVariable,
    SameVariable,
    SameRoot,
    Bind,
    Skeleton,
    Occurrence,
    UnifyAtOnce,
    Spawn,
    StartSearch,
    ResumeSearch,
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

/// A primitive written in C, called as `runtime-c/c/node.h` describes.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub symbol: String,
    pub parameters: Vec<Parameter>,
    pub result: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Lazy,
    Evaluated,
    Float,
    World,
}

impl Foreign {
    pub fn new(name: &str, parameters: &[Sort], result: Sort) -> Foreign {
        let parameter = |sort: &Sort| match sort {
            Sort::Any => Parameter::Lazy,
            Sort::Float => Parameter::Float,
            Sort::World => Parameter::World,
            _ => Parameter::Evaluated,
        };
        Foreign {
            symbol: format!("flc_{name}"),
            parameters: parameters.iter().map(parameter).collect(),
            result,
        }
    }

    /// As the library declares it.
    pub fn name(&self) -> &str {
        &self.symbol["flc_".len()..]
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

    pub fn named(name: &str) -> Option<Primitive> {
        use Arithmetic::*;
        use Primitive::*;
        Some(match name {
            "plusInt" => Int(Add),
            "minusInt" => Int(Subtract),
            "timesInt" => Int(Multiply),
            "divInt" => Int(Div),
            "modInt" => Int(Mod),
            "quotInt" => Int(Quot),
            "remInt" => Int(Rem),
            "plusFloat" => Float(Add),
            "minusFloat" => Float(Subtract),
            "timesFloat" => Float(Multiply),
            "divFloat" => Float(Quot),
            "absInt" => AbsInt,
            "negateFloat" => NegateFloat,
            "absFloat" => AbsFloat,
            "sqrtFloat" => SqrtFloat,
            "intToFloat" => IntToFloat,
            "charToInt" => CharToInt,
            "intToChar" => IntToChar,
            "constructorIndex" => ConstructorIndex,
            "fieldCount" => FieldCount,
            "fieldAt" => FieldAt,
            "normalise" => Normalise,
            "ground" => Ground,
            "isVariable" => IsVariable,
            "sameVariable" => SameVariable,
            "sameRoot" => SameRoot,
            "bind" => Bind,
            "skeleton" => Skeleton,
            "unifyAtOnce" => UnifyAtOnce,
            "occurrence" => Occurrence,
            "spawn" => Spawn,
            "startSearch" => StartSearch,
            "resumeSearch" => ResumeSearch,
            "raise" => Raise,
            "tryEvaluate" => TryEvaluate,
            "snapshot" => Snapshot,
            _ => return Primitive::comparison_named(name),
        })
    }

    fn comparison_named(name: &str) -> Option<Primitive> {
        let (relation, sort) = name.split_at_checked(2)?;
        let comparison = match relation {
            "eq" => Comparison::Equal,
            "ne" => Comparison::Unequal,
            "lt" => Comparison::Less,
            "le" => Comparison::AtMost,
            "gt" => Comparison::Greater,
            "ge" => Comparison::AtLeast,
            _ => return None,
        };
        match sort {
            "Int" => Some(Primitive::CompareInt(comparison)),
            "Char" => Some(Primitive::CompareChar(comparison)),
            "Float" => Some(Primitive::CompareFloat(comparison)),
            _ => None,
        }
    }

    /// Curry defines `x >= y` as `y <= x`, so its right operand is evaluated, and chooses, first.
    pub fn converse_of_at_least(self) -> Option<Primitive> {
        match self {
            Primitive::CompareInt(Comparison::AtLeast) => Some(Primitive::CompareInt(Comparison::AtMost)),
            Primitive::CompareChar(Comparison::AtLeast) => Some(Primitive::CompareChar(Comparison::AtMost)),
            Primitive::CompareFloat(Comparison::AtLeast) => Some(Primitive::CompareFloat(Comparison::AtMost)),
            _ => None,
        }
    }

    /// How far the argument at this position is evaluated before the primitive runs.
    pub fn demand(self, position: usize, site: Site, program: &Program) -> Option<Demand> {
        use Primitive::*;
        let waiting = |number| Some(Demand { number, waits: Some(site) });
        match (self, position) {
            (Int(_) | AbsInt | CompareInt(_) | CompareChar(_) | IntToFloat | CharToInt | IntToChar, _) => {
                waiting(Some(Number::Int))
            }
            (Float(_) | CompareFloat(_) | NegateFloat | AbsFloat | SqrtFloat, _) => {
                waiting(Some(Number::Float))
            }
            (FieldAt, 1) => waiting(Some(Number::Int)),
            (
                ConstructorIndex | FieldAt | SameRoot | Skeleton | Ground | Raise | Snapshot | ResumeSearch,
                _,
            )
            | (StartSearch, 1) => waiting(None),
            (FieldCount | Normalise | IsVariable | SameVariable | Occurrence | UnifyAtOnce, _)
            | (Bind, 0) => Some(Demand::HEAD),
            (Bind | Spawn | StartSearch | TryEvaluate, _) => None,
            (Foreign(id), _) => match program.foreigns[id as usize].parameters[position] {
                Parameter::Lazy => None,
                Parameter::Float => waiting(Some(Number::Float)),
                Parameter::Evaluated | Parameter::World => waiting(None),
            },
        }
    }

    /// Whether, on these arguments once evaluated, it is a few instructions that always give a value.
    pub fn is_total(self, arguments: &[super::Atom]) -> bool {
        use Primitive::*;
        match self {
            Int(arithmetic) => !arithmetic.divides() || matches!(arguments[1], super::Atom::Int(n) if n != 0),
            CompareInt(_) | CompareChar(_) | CompareFloat(_) | Float(_) | NegateFloat | AbsFloat
            | SqrtFloat | AbsInt | IntToFloat | CharToInt | IntToChar | ConstructorIndex => true,
            _ => false,
        }
    }
}
