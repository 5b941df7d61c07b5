//! Types, contexts and signatures. A context is read as a type until `=>` shows what it is.

use super::names::word_or_underscore;
use super::{after, enclosed, parenthesised, separated, tuple_size};
use crate::diagnostic::Diagnostic;
use crate::syntax::layout::{Input, Mismatch, Parsed, nested, refuse};
use crate::syntax::token::Kind;
use crate::syntax::token::Reserved::{
    Comma, DoubleArrow, LeftBracket, LeftParenthesis, RightArrow, RightBracket, RightParenthesis,
};
use crate::syntax::tree::{Constraint, Signature, Type, TypeHead};
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;

pub fn signature(start: Input) -> Parsed<Signature> {
    let (input, (first, second)) =
        (type_expression, opt(after(DoubleArrow, type_expression))).parse(start)?;
    let (context, body) = match second {
        Some(body) => (context(first)?, body),
        None => (Vec::new(), first),
    };
    Ok((input, Signature { span: input.since(start), context, body }))
}

fn context<'a>(written: Type) -> Result<Vec<Constraint>, nom::Err<Mismatch<'a>>> {
    match written.head {
        TypeHead::Tuple(size) if size == written.arguments.len() => {
            written.arguments.into_iter().map(constraint).collect()
        }
        _ => Ok(vec![constraint(written)?]),
    }
}

pub fn constraint<'a>(written: Type) -> Result<Constraint, nom::Err<Mismatch<'a>>> {
    match written.head {
        TypeHead::Name(class) => Ok(Constraint { span: written.span, class, types: written.arguments }),
        _ => refuse(Diagnostic::error(written.span, "expected a class and its types, as in `Eq a`")),
    }
}

pub fn type_expression(start: Input) -> Parsed<Type> {
    let (input, (argument, result)) = nested(start, (application, opt(after(RightArrow, type_expression))))?;
    let function = |arguments| Type { span: input.since(start), head: TypeHead::Function, arguments };
    Ok((input, if let Some(result) = result { function(vec![argument, result]) } else { argument }))
}

pub fn application(start: Input) -> Parsed<Type> {
    let (input, (mut applied, arguments)) = (atom, many0(atom)).parse(start)?;
    if !arguments.is_empty() {
        applied.span = input.since(start);
        applied.arguments.extend(arguments);
    }
    Ok((input, applied))
}

pub fn atom(start: Input) -> Parsed<Type> {
    let (input, (head, arguments)) = match start.peek() {
        Kind::Reserved(LeftParenthesis) => parenthesised(inside_parentheses).parse(start)?,
        Kind::Reserved(LeftBracket) => enclosed(LeftBracket, opt(type_expression), RightBracket)
            .map(|element| (TypeHead::List, Vec::from_iter(element)))
            .parse(start)?,
        _ => {
            let (input, name) = word_or_underscore(start).or_else(|_| start.expected("a type"))?;
            (input, (TypeHead::Name(name), Vec::new()))
        }
    };
    Ok((input, Type { span: input.since(start), head, arguments }))
}

fn inside_parentheses(input: Input) -> Parsed<(TypeHead, Vec<Type>)> {
    if input.sees(RightArrow) {
        return Ok((input.advance(), (TypeHead::Function, Vec::new())));
    }
    if input.sees(Comma) || input.sees(RightParenthesis) {
        return tuple_size.map(|size| (TypeHead::Tuple(size), Vec::new())).parse(input);
    }
    let (input, parts) = separated(Comma, type_expression).parse(input)?;
    match <[Type; 1]>::try_from(parts) {
        Ok([only]) => Ok((input, (only.head, only.arguments))),
        Err(parts) => Ok((input, (TypeHead::Tuple(parts.len()), parts))),
    }
}
