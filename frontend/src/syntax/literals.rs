//! Numbers, characters and strings, with every escape.

use crate::resolved::Literal;
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while1};
use nom::character::complete::{char, digit1, hex_digit1, none_of, oct_digit1, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use num_bigint::BigInt;

/// The names of the control characters, by code point.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS",
    "US", "SP",
];

/// What is wrong with a character or string, and the text at fault.
pub enum Fault<'a> {
    OpenString(&'a str),
    Character(&'a str),
    Escape(&'a str),
}

pub fn number(input: &str) -> IResult<&str, Literal> {
    let binary = take_while1(|c| matches!(c, '0' | '1'));
    let digits = alt((
        preceded(tag_no_case("0x"), hex_digit1).map(|digits| (digits, 16)),
        preceded(tag_no_case("0o"), oct_digit1).map(|digits| (digits, 8)),
        preceded(tag_no_case("0b"), binary).map(|digits| (digits, 2)),
        digit1.map(|digits| (digits, 10)),
    ));
    let integer =
        map_opt(digits, |(digits, radix): (&str, u32)| BigInt::parse_bytes(digits.as_bytes(), radix));
    alt((float.map(Literal::Float), integer.map(Literal::Int))).parse(input)
}

fn float(input: &str) -> IResult<&str, f64> {
    let exponent = || recognize((one_of("eE"), opt(one_of("+-")), digit1));
    let fraction = recognize((char('.'), digit1, opt(exponent())));
    map_opt(recognize((digit1, alt((fraction, exponent())))), |text: &str| text.parse().ok()).parse(input)
}

/// The input starts with `'`. A quote needs no backslash: `'''` is one.
pub fn character(input: &str) -> Result<(&str, Literal), Fault<'_>> {
    let inside = &input[1..];
    let (rest, code) = match inside.starts_with('\\') {
        true => escape(inside).map_err(|_| bad_escape(inside))?,
        false => plain(inside, "\n").map_err(|_| Fault::Character(&input[..1]))?,
    };
    let rest = rest.strip_prefix('\'').ok_or(Fault::Character(&input[..input.len() - rest.len()]))?;
    Ok((rest, Literal::Char(code)))
}

/// The input starts with `"`.
pub fn string(input: &str) -> Result<(&str, Literal), Fault<'_>> {
    let mut codes = Vec::new();
    let mut rest = &input[1..];
    loop {
        if let Ok((after, code)) = plain(rest, "\"\\\n").or_else(|_| escape(rest)) {
            codes.push(code);
            rest = after;
        } else if let Some(after) = rest.strip_prefix('"') {
            return Ok((after, Literal::String(codes.into())));
        } else if rest.starts_with('\\') {
            (rest, _) = gap(rest).map_err(|_| bad_escape(rest))?;
        } else {
            return Err(Fault::OpenString(&input[..input.len() - rest.len()]));
        }
    }
}

fn plain<'a>(input: &'a str, excluded: &str) -> IResult<&'a str, u32> {
    none_of(excluded).map(u32::from).parse(input)
}

/// `\&`, or white space between two backslashes: neither stands for a character.
fn gap(input: &str) -> IResult<&str, &str> {
    alt((tag("\\&"), delimited(char('\\'), take_while1(char::is_whitespace), char('\\')))).parse(input)
}

fn escape(input: &str) -> IResult<&str, u32> {
    let letter = one_of("abfnrtv\\\"'").map(|letter| match letter {
        'a' => 7,
        'b' => 8,
        't' => 9,
        'n' => 10,
        'v' => 11,
        'f' => 12,
        'r' => 13,
        itself => u32::from(itself),
    });
    let control = preceded(char('^'), satisfy(|c| ('@'..='_').contains(&c))).map(|c| u32::from(c) - 64);
    let digits = alt((
        preceded(one_of("xX"), hex_digit1).map(|digits| (digits, 16)),
        preceded(one_of("oO"), oct_digit1).map(|digits| (digits, 8)),
        digit1.map(|digits| (digits, 10)),
    ));
    let numeric = map_opt(digits, |(digits, radix)| {
        u32::from_str_radix(digits, radix).ok().filter(|&code| code <= u32::from(char::MAX))
    });
    preceded(char('\\'), alt((letter, control, numeric, tag("DEL").map(|_| 127), control_name))).parse(input)
}

/// `SOH` comes before `SO` in the table, so the longer name wins.
fn control_name(input: &str) -> IResult<&str, u32> {
    let found =
        CONTROL_NAMES.iter().zip(0..).find_map(|(name, code)| Some((input.strip_prefix(name)?, code)));
    found.map_or_else(|| nom::combinator::fail().parse(input), Ok)
}

fn bad_escape(input: &str) -> Fault<'_> {
    let mut after = input[1..].chars();
    after.next();
    let rest = after.as_str().trim_start_matches(|c: char| c.is_ascii_digit());
    Fault::Escape(input[..input.len() - rest.len()].trim_end())
}
