//! Expressions, and with them patterns.

use super::declarations::{body, declarations};
use super::names::{operator, prefix_name, unqualified};
use super::types::signature;
use super::{after, commas, enclosed, parenthesised, separated, tuple_size};
use crate::diagnostic::Diagnostic;
use crate::resolved::CaseKind;
use crate::source::Span;
use crate::syntax::layout::{
    Input, Mismatch, Parse, Parsed, block, braced, deeper, nested, refuse, reserved,
};
use crate::syntax::token::Kind;
use crate::syntax::token::Reserved::{self, *};
use crate::syntax::tree::{Body, Chain, Expression, ExpressionKind, Identifier, Operand, Statement};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::preceded;

/// How many operators one expression may have outside brackets.
const MAX_OPERATORS: usize = 200_000;

pub fn expression(input: Input) -> Parsed<Expression> {
    let (input, untyped) = chain(input)?;
    annotated(input, untyped)
}

/// The expression, with `:: TYPE` if that follows.
fn annotated(input: Input, untyped: Expression) -> Parsed<Expression> {
    let (input, signature) = opt(after(DoubleColon, signature)).parse(input)?;
    let Some(signature) = signature else { return Ok((input, untyped)) };
    let span = untyped.span.to(signature.span);
    Ok((input, Expression { span, kind: ExpressionKind::Typed(Box::new(untyped), Box::new(signature)) }))
}

/// An expression without a type annotation.
pub fn chain(input: Input) -> Parsed<Expression> {
    let (input, chain) = operators(input)?;
    match operator(input) {
        Ok((rest, _)) => Err(nom::Err::Failure(Mismatch::Expected(rest, "an expression"))),
        Err(_) => Ok((input, chain.into_expression())),
    }
}

/// Operands and operators in turn. The operator that ends a section is left unread.
fn operators(start: Input) -> Parsed<Chain> {
    let (mut input, first) = nested(start, operand)?;
    let mut rest = Vec::new();
    while let (after_operator, Some(operator)) = opt(operator).parse(input)?
        && !after_operator.sees(RightParenthesis)
    {
        if rest.len() == MAX_OPERATORS {
            let title = format!("this expression has more than the limit of {MAX_OPERATORS} operators");
            return refuse(Diagnostic::error(start.token().span, title));
        }
        let (after_operand, operand) = nested(after_operator, cut(operand))?;
        rest.push((operator, operand));
        input = after_operand;
    }
    Ok((input, Chain { first: Box::new(first), rest }))
}

fn is_minus(input: Input) -> bool {
    matches!(input.peek(), Kind::Symbol(None, name) if &**name == "-")
}

fn operand(input: Input) -> Parsed<Operand> {
    if is_minus(input) {
        let minus = Some(input.token().span);
        return cut(unsigned).map(|expression| Operand { minus, expression }).parse(input.advance());
    }
    unsigned.map(|expression| Operand { minus: None, expression }).parse(input)
}

fn unsigned(start: Input) -> Parsed<Expression> {
    let rest = start.advance();
    let (input, kind) = match start.peek() {
        Kind::Reserved(Backslash) => cut(lambda).parse(rest)?,
        Kind::Reserved(Let) => cut((declarations, after_aligned(In)))
            .map(|(declarations, result)| ExpressionKind::Let(declarations, result))
            .parse(rest)?,
        Kind::Reserved(If) => cut((boxed, after_aligned(Then), after_aligned(Else)))
            .map(|(condition, yes, no)| ExpressionKind::If(condition, yes, no))
            .parse(rest)?,
        Kind::Reserved(Case) => case(rest, CaseKind::Rigid)?,
        Kind::Reserved(Fcase) => case(rest, CaseKind::Flexible)?,
        Kind::Reserved(Do) => do_block(rest, start.token().span)?,
        _ => {
            let (input, (function, arguments)) = (atom, many0(atom)).parse(start)?;
            if arguments.is_empty() {
                return Ok((input, function));
            }
            (input, ExpressionKind::Apply(Box::new(function), arguments))
        }
    };
    Ok((input, Expression { span: input.since(start), kind }))
}

fn boxed(input: Input) -> Parsed<Box<Expression>> {
    expression.map(Box::new).parse(input)
}

/// A keyword, which may line up with the statement that it continues, and an expression.
fn after_aligned<'a>(keyword: Reserved) -> impl Parse<'a, Box<Expression>> {
    move |input: Input<'a>| {
        let aligned = input.allow_aligned();
        after(keyword, boxed).parse(if aligned.sees(keyword) { aligned } else { input })
    }
}

fn lambda(input: Input) -> Parsed<ExpressionKind> {
    let (input, patterns) = many0(atom).parse(input)?;
    if patterns.is_empty() {
        return input.expected("a pattern");
    }
    let (input, result) = after(RightArrow, boxed).parse(input)?;
    Ok((input, ExpressionKind::Lambda(patterns, result)))
}

fn case(input: Input, kind: CaseKind) -> Parsed<ExpressionKind> {
    let alternatives = preceded(reserved(Of), |input| block(input, alternative));
    let (input, (subject, alternatives)) = cut((boxed, alternatives)).parse(input)?;
    if alternatives.is_empty() {
        return Err(nom::Err::Failure(Mismatch::Expected(input, "an alternative")));
    }
    Ok((input, ExpressionKind::Case(kind, subject, alternatives)))
}

fn alternative(input: Input) -> Parsed<(Expression, Body)> {
    (chain, |input| body(input, RightArrow)).parse(input)
}

fn do_block(input: Input, keyword: Span) -> Parsed<ExpressionKind> {
    let (input, mut statements) = block(input, statement)?;
    let span = match statements.pop() {
        Some(Statement::Expression(last)) => {
            return Ok((input, ExpressionKind::Do(statements, Box::new(last))));
        }
        Some(Statement::Bind(pattern, action)) => pattern.span.to(action.span),
        Some(Statement::Let(_)) => keyword,
        None => return Err(nom::Err::Failure(Mismatch::Expected(input, "a statement"))),
    };
    let error = Diagnostic::error(span, "the last statement of `do` must be an expression");
    refuse(error.help("add one, such as `return ()`, in line with the other statements"))
}

fn statement(start: Input) -> Parsed<Statement> {
    if start.sees(Let) {
        let (input, (declarations, result)) =
            (declarations, opt(after_aligned(In))).parse(start.advance())?;
        let Some(result) = result else { return Ok((input, Statement::Let(declarations))) };
        let kind = ExpressionKind::Let(declarations, result);
        return Ok((input, Statement::Expression(Expression { span: input.since(start), kind })));
    }
    (expression, opt(after(LeftArrow, expression)))
        .map(|(first, source)| match source {
            Some(source) => Statement::Bind(first, source),
            None => Statement::Expression(first),
        })
        .parse(start)
}

/// What can be an argument without parentheses.
fn atom(start: Input) -> Parsed<Expression> {
    let inner = |input| nested(input, cut(atom).map(Box::new));
    let (input, kind) = match (prefix_name(start), start.peek()) {
        (Ok((input, name)), _) if input.sees(At) => {
            let (input, pattern) = inner(input.advance())?;
            (input, ExpressionKind::As(unqualified(name)?, pattern))
        }
        (Ok((input, name)), _) => (input, ExpressionKind::Name(name)),
        (_, Kind::Literal(literal)) => (start.advance(), ExpressionKind::Literal(literal.clone())),
        (_, Kind::Reserved(Underscore)) => (start.advance(), ExpressionKind::Underscore),
        (_, Kind::Reserved(Tilde)) => inner.map(ExpressionKind::Lazy).parse(start.advance())?,
        (_, Kind::Reserved(LeftParenthesis)) => parenthesised(inside_parentheses).parse(start)?,
        (_, Kind::Reserved(LeftBracket)) => {
            enclosed(LeftBracket, inside_brackets, RightBracket).parse(start)?
        }
        _ => return start.expected("an expression"),
    };
    with_fields(input, Expression { span: input.since(start), kind })
}

/// The expression with each `{ label = value }` that follows it.
fn with_fields(mut input: Input, mut record: Expression) -> Parsed<Expression> {
    while input.sees(LeftBrace) {
        let (rest, fields) = braced(input, commas(field))?;
        let span = record.span.to(rest.since(input));
        record = Expression { span, kind: ExpressionKind::Record(Box::new(record), fields) };
        input = deeper(rest)?;
    }
    Ok((input, record))
}

fn field(input: Input) -> Parsed<(Identifier, Expression)> {
    (prefix_name, cut(after(Equals, expression))).parse(input)
}

fn inside_parentheses(input: Input) -> Parsed<ExpressionKind> {
    if input.sees(Comma) || input.sees(RightParenthesis) {
        return tuple_size.map(ExpressionKind::TupleConstructor).parse(input);
    }
    if !is_minus(input)
        && let (input, Some((operator, chain))) = opt((operator, cut(operators))).parse(input)?
    {
        return Ok((input, ExpressionKind::RightSection(Box::new(operator), chain)));
    }
    let (input, (chain, operator)) = (operators, opt(operator)).parse(input)?;
    if let Some(operator) = operator {
        return Ok((input, ExpressionKind::LeftSection(chain, Box::new(operator))));
    }
    let (input, first) = annotated(input, chain.into_expression())?;
    let (input, mut parts) = many0(after(Comma, expression)).parse(input)?;
    if parts.is_empty() {
        return Ok((input, ExpressionKind::Parenthesised(Box::new(first))));
    }
    parts.insert(0, first);
    Ok((input, ExpressionKind::Tuple(parts)))
}

fn inside_brackets(input: Input) -> Parsed<ExpressionKind> {
    let (input, mut elements) = commas(expression).parse(input)?;
    match (input.peek(), elements.len()) {
        (Kind::Reserved(Bar), 1) => {
            let (input, qualifiers) = after(Bar, separated(Comma, statement)).parse(input)?;
            Ok((input, ExpressionKind::Comprehension(Box::new(elements.remove(0)), qualifiers)))
        }
        (Kind::Reserved(DoubleDot), 1 | 2) => {
            let (input, to) = opt(boxed).parse(input.advance())?;
            let from = Box::new(elements.remove(0));
            Ok((input, ExpressionKind::Sequence { from, then: elements.pop().map(Box::new), to }))
        }
        _ => Ok((input, ExpressionKind::List(elements))),
    }
}
