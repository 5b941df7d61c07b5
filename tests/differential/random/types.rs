//! The types of random programs, and the patterns of types in `forms/`.

use std::collections::BTreeMap;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// `Int`, `Float`, `Char`, `Bool`, `()` or a declared type.
    Named(String),
    /// Only in a form.
    Variable(char),
    List(Box<Type>),
    Maybe(Box<Type>),
    Action(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
}

pub type Substitution = BTreeMap<char, Type>;

impl Type {
    pub fn named(name: &str) -> Type {
        Type::Named(name.into())
    }

    pub fn function(parameters: &[Type], result: &Type) -> Type {
        parameters.iter().rfold(result.clone(), |to, from| Type::Function(from.clone().into(), to.into()))
    }

    pub fn parse(text: &str) -> Type {
        let text = text.trim();
        let part = |text: &str| Box::new(Type::parse(text));
        if let Some((from, to)) = split_outside_brackets(text, "->") {
            Type::Function(part(from), part(to))
        } else if let Some((first, second)) = split_outside_brackets(text, ",") {
            Type::Pair(part(first), part(second))
        } else if let Some(inner) = text.strip_prefix("Maybe ") {
            Type::Maybe(part(inner))
        } else if let Some(inner) = text.strip_prefix("IO ") {
            Type::Action(part(inner))
        } else {
            match text.chars().next().expect("a type") {
                '(' if text != "()" => Type::parse(&text[1..text.len() - 1]),
                '[' => Type::List(part(&text[1..text.len() - 1])),
                letter @ 'a'..='z' => Type::Variable(letter),
                _ => Type::named(text),
            }
        }
    }

    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Named(_) | Type::Variable(_) => vec![],
            Type::List(inner) | Type::Maybe(inner) | Type::Action(inner) => vec![inner],
            Type::Pair(first, second) | Type::Function(first, second) => vec![first, second],
        }
    }

    pub fn holds_function(&self) -> bool {
        matches!(self, Type::Function(..) | Type::Action(_))
            || self.parts().into_iter().any(Type::holds_function)
    }

    pub fn may_stand_for(&self, variable: char) -> bool {
        match variable {
            'd' | 'e' | 'p' => !self.holds_function(),
            'n' => matches!(self, Type::Named(name) if name == "Int" || name == "Float"),
            _ => true,
        }
    }

    /// Whether this pattern has `target` as an instance, under an extension of the substitution.
    pub fn matches(&self, target: &Type, known: &mut Substitution) -> bool {
        match self {
            Type::Named(_) => self == target,
            Type::Variable(variable) => {
                target.may_stand_for(*variable) && known.entry(*variable).or_insert(target.clone()) == target
            }
            _ => {
                std::mem::discriminant(self) == std::mem::discriminant(target)
                    && self.parts().iter().zip(target.parts()).all(|(part, other)| part.matches(other, known))
            }
        }
    }

    pub fn substitute(&self, value_of: &mut dyn FnMut(char) -> Type) -> Type {
        let mut part = |part: &Type| Box::new(part.substitute(value_of));
        match self {
            Type::Named(_) => self.clone(),
            Type::List(inner) => Type::List(part(inner)),
            Type::Maybe(inner) => Type::Maybe(part(inner)),
            Type::Action(inner) => Type::Action(part(inner)),
            Type::Pair(first, second) => Type::Pair(part(first), part(second)),
            Type::Function(from, to) => Type::Function(part(from), part(to)),
            Type::Variable(variable) => value_of(*variable),
        }
    }

    /// The types of the arguments that take a function of this type to `result`.
    pub fn arguments_for(&self, result: &Type) -> Option<Vec<Type>> {
        match self {
            _ if self == result => Some(Vec::new()),
            Type::Function(from, to) => Some([vec![(**from).clone()], to.arguments_for(result)?].concat()),
            _ => None,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Named(name) => write!(out, "{name}"),
            Type::Variable(variable) => write!(out, "{variable}"),
            Type::List(inner) => write!(out, "[{inner}]"),
            Type::Maybe(inner) => write!(out, "(Maybe {inner})"),
            Type::Action(inner) => write!(out, "(IO {inner})"),
            Type::Pair(first, second) => write!(out, "({first}, {second})"),
            Type::Function(from, to) => write!(out, "({from} -> {to})"),
        }
    }
}

fn split_outside_brackets<'t>(text: &'t str, separator: &str) -> Option<(&'t str, &'t str)> {
    let mut depth = 0;
    text.char_indices().find_map(|(at, character)| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        Some((&text[..at], text[at..].strip_prefix(separator).filter(|_| depth == 0)?))
    })
}
