//! Finds two rules of a function that match the same arguments.
//!
//! Rules are told apart at the place where most of them have a constructor. Only a rule with a variable
//! there is compared with each of the others.

use crate::diagnostic::Diagnostic;
use crate::lower::Exceptions;
use crate::resolved::{ConstructorId, Function, Literal, Pattern, PatternKind};
use crate::source::Span;
use num_bigint::BigInt;
use std::collections::BTreeMap;

pub fn warning(name: &str, function: &Function, exceptions: &Exceptions) -> Option<Diagnostic> {
    if function.rules.len() < 2 {
        return None;
    }
    let shapes: Vec<_> = function.rules.iter().map(|rule| shapes(&rule.patterns)).collect();
    let rows = shapes
        .iter()
        .enumerate()
        .filter_map(|(rule, shapes)| Some((function.rules[rule].span, shapes.as_ref()?.iter().collect())));
    let (earlier, later) = overlapping(rows.collect(), exceptions)?;
    let warning = Diagnostic::warning(later, format!("two rules of `{name}` overlap"))
        .also(earlier, "this rule can match the same arguments")
        .note("every rule that matches gives a value; `case` and guards take only the first match");
    Some(warning)
}

/// What a pattern asks of its argument.
enum Shape<'a> {
    Any,
    Rooted(Root<'a>, Vec<Shape<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Root<'a> {
    Constructor(ConstructorId),
    Int(&'a BigInt),
    Float(u64),
    Char(u32),
}

/// Gives `None` for patterns that call a function: what they match is not known.
fn shapes(patterns: &[Pattern]) -> Option<Vec<Shape<'_>>> {
    patterns.iter().map(shape).collect()
}

fn shape(pattern: &Pattern) -> Option<Shape<'_>> {
    let leaf = |root| Shape::Rooted(root, Vec::new());
    Some(match &pattern.kind {
        PatternKind::Wildcard
        | PatternKind::Variable(_)
        | PatternKind::Repeated(_)
        | PatternKind::Lazy(_) => Shape::Any,
        PatternKind::Literal(Literal::Int(number)) => leaf(Root::Int(number)),
        PatternKind::Literal(Literal::Float(number)) => leaf(Root::Float(number.to_bits())),
        PatternKind::Literal(Literal::Char(code)) => leaf(Root::Char(*code)),
        PatternKind::Literal(Literal::String(codes)) => {
            list(codes.iter().map(|&code| leaf(Root::Char(code))))
        }
        PatternKind::Constructor(id, arguments) => Shape::Rooted(Root::Constructor(*id), shapes(arguments)?),
        PatternKind::List(elements) => list(shapes(elements)?.into_iter()),
        PatternKind::As(_, inner) => shape(inner)?,
        PatternKind::Call(..) => return None,
    })
}

fn list<'a>(elements: impl DoubleEndedIterator<Item = Shape<'a>>) -> Shape<'a> {
    let nil = Shape::Rooted(Root::Constructor(ConstructorId::NIL), Vec::new());
    elements
        .rfold(nil, |rest, first| Shape::Rooted(Root::Constructor(ConstructorId::CONS), vec![first, rest]))
}

/// A rule's left-hand side, and the parts of its patterns that have not been inspected.
type Row<'a> = (Span, Vec<&'a Shape<'a>>);

fn overlapping(rows: Vec<Row>, exceptions: &Exceptions) -> Option<(Span, Span)> {
    let [(_, first), _, ..] = &rows[..] else { return None };
    let is_open = |(_, row): &Row, column: usize| !matches!(row.get(column), Some(Shape::Rooted(..)));
    let open_rows = |&column: &usize| rows.iter().filter(|row| is_open(row, column)).count();
    let column = (0..first.len()).min_by_key(open_rows).unwrap_or(0);
    let meeting = |(one, left): &Row, (other, right): &Row| {
        let (earlier, later) = (*one.min(other), *one.max(other));
        let meet = one != other && left.iter().zip(right).all(|(left, right)| unifiable(left, right));
        (meet && !exceptions.separates(earlier, later)).then_some((earlier, later))
    };
    let mut open = rows.iter().filter(|row| is_open(row, column));
    if let Some(pair) = open.find_map(|open| rows.iter().find_map(|row| meeting(open, row))) {
        return Some(pair);
    }
    let mut by_root: BTreeMap<Root, Vec<Row>> = BTreeMap::new();
    for (rule, mut row) in rows {
        if let Some(Shape::Rooted(root, arguments)) = row.get(column).copied() {
            row.swap_remove(column);
            row.extend(arguments);
            by_root.entry(*root).or_default().push((rule, row));
        }
    }
    by_root.into_values().filter_map(|rows| overlapping(rows, exceptions)).min()
}

fn unifiable(left: &Shape, right: &Shape) -> bool {
    match (left, right) {
        (Shape::Rooted(root, arguments), Shape::Rooted(other_root, others)) => {
            root == other_root && arguments.iter().zip(others).all(|(left, right)| unifiable(left, right))
        }
        _ => true,
    }
}
