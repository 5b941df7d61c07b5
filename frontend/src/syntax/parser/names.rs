//! Names and operators, in each of their spellings.

use super::after;
use crate::diagnostic::Diagnostic;
use crate::syntax::layout::{Input, Mismatch, Parse, Parsed, refuse, reserved};
use crate::syntax::token::{Kind, Reserved::*};
use crate::syntax::tree::Identifier;
use nom::Parser;
use nom::sequence::terminated;

pub fn word(input: Input) -> Parsed<Identifier> {
    let Kind::Word(qualifier, name) = input.peek() else { return input.expected("a name") };
    Ok((
        input.advance(),
        Identifier { qualifier: qualifier.clone(), name: name.clone(), span: input.token().span },
    ))
}

fn symbol(input: Input) -> Parsed<Identifier> {
    let Kind::Symbol(qualifier, name) = input.peek() else { return input.expected("an operator") };
    Ok((
        input.advance(),
        Identifier { qualifier: qualifier.clone(), name: name.clone(), span: input.token().span },
    ))
}

/// `f` or `(+)`.
pub fn prefix_name(input: Input) -> Parsed<Identifier> {
    if input.sees(LeftParenthesis)
        && let Ok((rest, name)) = terminated(symbol, reserved(RightParenthesis)).parse(input.advance())
    {
        return Ok((rest, Identifier { span: rest.since(input), ..name }));
    }
    word(input)
}

/// `+` or a name in backquotes.
pub fn operator(input: Input) -> Parsed<Identifier> {
    if !input.sees(Backquote) {
        return symbol(input);
    }
    let (rest, name) = after(Backquote, terminated(word, reserved(Backquote))).parse(input)?;
    Ok((rest, Identifier { span: rest.since(input), ..name }))
}

/// A name where it is defined.
pub fn binder<'a>(name: fn(Input<'a>) -> Parsed<'a, Identifier>) -> impl Parse<'a, Identifier> + Copy {
    move |input| {
        let (input, name) = name(input)?;
        Ok((input, unqualified(name)?))
    }
}

pub fn unqualified<'a>(name: Identifier) -> Result<Identifier, nom::Err<Mismatch<'a>>> {
    match name.qualifier {
        None => Ok(name),
        Some(_) => refuse(Diagnostic::error(name.span, format!("`{name}` cannot be qualified here"))),
    }
}

/// The parameter of a type.
pub fn word_or_underscore(input: Input) -> Parsed<Identifier> {
    match reserved(Underscore)(input) {
        Ok((input, span)) => Ok((input, Identifier { qualifier: None, name: "_".into(), span })),
        Err(_) => word(input),
    }
}

pub fn module_name(input: Input) -> Parsed<Identifier> {
    let (input, name) = word(input).or_else(|_| input.expected("the name of a module"))?;
    Ok((input, Identifier { qualifier: None, name: name.to_string().into(), span: name.span }))
}

/// A word with a meaning in one place only, such as `hiding`.
pub fn special_word<'a>(wanted: &'static str) -> impl Parse<'a, ()> {
    move |input: Input<'a>| match input.peek() {
        Kind::Word(None, name) if **name == *wanted => Ok((input.advance(), ())),
        _ => input.expected(wanted),
    }
}
