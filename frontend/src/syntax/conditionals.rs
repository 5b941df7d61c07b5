//! The extension `CPP`: conditionals over names that stand for numbers. Nothing is replaced in the code.

use super::{blank_out, span_of};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{i64 as number, space0};
use nom::combinator::{all_consuming, opt};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use rustc_hash::FxHashMap;

/// flc means by a program what PAKCS 3.10 does, so it takes the branches written for that system.
const PREDEFINED: [(&str, i64); 2] = [("__FLC__", 1), ("__PAKCS__", 310)];
const MAX_CONDITION_LENGTH: usize = 1000;

type Definitions<'a> = FxHashMap<&'a str, i64>;

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    span: Span,
    /// Whether the lines of the present branch are kept.
    keeps: bool,
    /// Whether the later branches are all left out.
    is_settled: bool,
}

/// The text with spaces in the place of the directives and of the branches not taken.
pub fn select(file: FileId, text: &str) -> Result<String, Box<Diagnostic>> {
    let mut code = String::with_capacity(text.len());
    let mut definitions: Definitions = PREDEFINED.into_iter().collect();
    let mut open: Vec<Conditional> = Vec::new();
    for line in text.split_inclusive('\n') {
        let keeps = open.last().is_none_or(|conditional| conditional.keeps);
        let Some((directive, argument)) = directive(line) else {
            if keeps {
                code.push_str(line)
            } else {
                blank_out(line, &mut code)
            }
            continue;
        };
        blank_out(line, &mut code);
        let span = span_of(file, text, line.trim());
        let malformed = || {
            Diagnostic::error(span, format!("this `#{directive}` cannot be read")).note(
                "a name stands for a number, and a condition is made of names, numbers, `defined(NAME)`, \
                 comparisons, `!`, `&&` and `||`",
            )
        };
        let holds = || test(directive, argument, &definitions);
        let unopened = || Diagnostic::error(span, format!("`#{directive}` without `#if`"));
        match directive {
            "if" | "ifdef" | "ifndef" => {
                let taken = keeps && holds().ok_or_else(malformed)?;
                open.push(Conditional { span, keeps: taken, is_settled: taken || !keeps });
            }
            "elif" | "else" => {
                let conditional = open.last_mut().ok_or_else(unopened)?;
                conditional.keeps = !conditional.is_settled && holds().ok_or_else(malformed)?;
                conditional.is_settled |= conditional.keeps;
            }
            "endif" => _ = open.pop().ok_or_else(unopened)?,
            _ if !keeps => {}
            "define" => {
                let (name, value) = whole((name, opt(number)), argument).ok_or_else(malformed)?;
                definitions.insert(name, value.unwrap_or(1));
            }
            "undef" => _ = definitions.remove(argument),
            _ => return Err(Diagnostic::error(span, format!("`#{directive}` is not supported")).into()),
        }
    }
    match open.pop() {
        Some(conditional) => {
            Err(Diagnostic::error(conditional.span, "this conditional has no `#endif`").into())
        }
        None => Ok(code),
    }
}

/// The directive on this line, and what follows it.
pub fn directive(line: &str) -> Option<(&str, &str)> {
    const DIRECTIVES: [&str; 10] =
        ["if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include", "error"];
    let (rest, word) = name(line.trim_start().strip_prefix('#')?).ok()?;
    let argument = rest.split_once("--").map_or(rest, |(before_comment, _)| before_comment);
    DIRECTIVES.contains(&word).then_some((word, argument.trim()))
}

fn test(directive: &str, argument: &str, definitions: &Definitions) -> Option<bool> {
    match directive {
        "else" => Some(true),
        "ifdef" => Some(definitions.contains_key(whole(name, argument)?)),
        "ifndef" => Some(!definitions.contains_key(whole(name, argument)?)),
        _ if argument.len() > MAX_CONDITION_LENGTH => None,
        _ => whole(|input| condition(input, definitions), argument),
    }
}

type Mismatch<'a> = nom::error::Error<&'a str>;

fn whole<'a, T>(parser: impl Parser<&'a str, Output = T, Error = Mismatch<'a>>, input: &'a str) -> Option<T> {
    all_consuming(parser).parse(input).ok().map(|(_, result)| result)
}

fn condition<'a>(input: &'a str, definitions: &Definitions) -> IResult<&'a str, bool> {
    let all = separated_list1(symbol("&&"), |input| comparison(input, definitions));
    let any = separated_list1(symbol("||"), all.map(|results| !results.contains(&false)));
    any.map(|results| results.contains(&true)).parse(input)
}

fn comparison<'a>(input: &'a str, definitions: &Definitions) -> IResult<&'a str, bool> {
    let value = |input| value(input, definitions);
    let relation = alt(["==", "!=", "/=", "<=", ">=", "<", ">"].map(symbol));
    let (input, (left, rest)) = (value, opt((relation, value))).parse(input)?;
    let holds = match rest {
        None => left != 0,
        Some(("==", right)) => left == right,
        Some(("<=", right)) => left <= right,
        Some((">=", right)) => left >= right,
        Some(("<", right)) => left < right,
        Some((">", right)) => left > right,
        Some((_, right)) => left != right,
    };
    Ok((input, holds))
}

fn value<'a>(input: &'a str, definitions: &Definitions) -> IResult<&'a str, i64> {
    let defined = preceded(symbol("defined"), alt((delimited(symbol("("), name, symbol(")")), name)));
    alt((
        delimited(space0, number, space0),
        defined.map(|name| i64::from(definitions.contains_key(name))),
        name.map(|name| definitions.get(name).copied().unwrap_or(0)),
        preceded(symbol("!"), |input| value(input, definitions)).map(|value| i64::from(value == 0)),
        delimited(symbol("("), |input| condition(input, definitions), symbol(")")).map(i64::from),
    ))
    .parse(input)
}

fn name(input: &str) -> IResult<&str, &str> {
    delimited(space0, take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_'), space0).parse(input)
}

fn symbol<'a>(text: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Mismatch<'a>> {
    delimited(space0, tag(text), space0)
}
