//! Associates chains of operators by their fixities, into applications.

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::resolved::{Associativity, Entity, Fixity};
use crate::source::Span;
use crate::syntax::tree::{Chain, Expression, ExpressionKind, Identifier, Operand};
use std::cmp::Ordering;

const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

/// An operator that waits for the end of its right operand.
struct Pending {
    operator: Identifier,
    fixity: Fixity,
    /// Absent for a minus sign.
    left: Option<Expression>,
}

impl Pending {
    fn apply(self, right: Expression) -> Expression {
        let Some(left) = self.left else {
            let span = self.operator.span.to(right.span);
            return Expression { span, kind: ExpressionKind::Negate(Box::new(right)) };
        };
        let span = left.span.to(right.span);
        let operator = Expression { span: self.operator.span, kind: ExpressionKind::Name(self.operator) };
        Expression { span, kind: ExpressionKind::Apply(Box::new(operator), vec![left, right]) }
    }
}

/// Whether in `x first y second z` the operand `y` belongs to `first`, if the fixities settle that.
fn groups_left(first: Fixity, second: Fixity) -> Option<bool> {
    match (first.precedence.cmp(&second.precedence), first.associativity, second.associativity) {
        (Ordering::Greater, ..) | (Ordering::Equal, Associativity::Left, Associativity::Left) => Some(true),
        (Ordering::Less, ..) | (Ordering::Equal, Associativity::Right, Associativity::Right) => Some(false),
        _ => None,
    }
}

fn describe(Fixity { associativity, precedence }: Fixity) -> String {
    let keyword = match associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::None => "infix",
    };
    format!("{keyword} {precedence}")
}

fn minus_sign(span: Span) -> Identifier {
    Identifier { qualifier: None, name: "-".into(), span }
}

impl Resolver<'_> {
    pub fn associate(&mut self, Chain { first, rest }: Chain) -> Expression {
        let mut pending = Vec::new();
        let mut operand = self.signed(*first, &mut pending);
        for (operator, next) in rest {
            let fixity = self.fixity(&operator);
            while let Some(tighter) = pending.pop_if(|before| self.binds_first(before, &operator, fixity)) {
                operand = tighter.apply(operand);
            }
            pending.push(Pending { operator, fixity, left: Some(operand) });
            operand = self.signed(next, &mut pending);
        }
        pending.into_iter().rev().fold(operand, |right, operator| operator.apply(right))
    }

    fn signed(&mut self, Operand { minus, expression }: Operand, pending: &mut Vec<Pending>) -> Expression {
        let Some(minus) = minus else { return expression };
        if let Some(before) = pending.last().filter(|before| before.fixity.precedence >= NEGATION.precedence)
        {
            let title = format!("a minus sign cannot follow `{}`", before.operator);
            let error = Diagnostic::error(minus.to(expression.span), title);
            self.report(error.help("put the negative operand in parentheses"));
        }
        pending.push(Pending { operator: minus_sign(minus), fixity: NEGATION, left: None });
        expression
    }

    fn binds_first(&mut self, before: &Pending, operator: &Identifier, fixity: Fixity) -> bool {
        groups_left(before.fixity, fixity).unwrap_or_else(|| {
            let title = match before.operator.name == operator.name && before.left.is_some() {
                true => format!("`{operator}` cannot be chained without parentheses"),
                false => {
                    format!("`{}` and `{operator}` cannot be mixed without parentheses", before.operator)
                }
            };
            let error = Diagnostic::error(operator.span, title).label(describe(fixity));
            self.report(error.also(before.operator.span, describe(before.fixity)));
            true
        })
    }

    /// The operand of a section. Each of its operators must bind before that of the section does.
    pub fn section_operand(&mut self, operator: &Identifier, chain: Chain, is_left: bool) -> Expression {
        let fixity = self.fixity(operator);
        let sign = chain.first.minus.map(|span| (minus_sign(span), NEGATION));
        let inner = chain.rest.iter().map(|(inner, _)| (inner.clone(), self.fixity(inner)));
        let binds_first = |inner: Fixity| match is_left {
            true => groups_left(inner, fixity) == Some(true),
            false => groups_left(fixity, inner) == Some(false),
        };
        if let Some((looser, looser_fixity)) = sign.into_iter().chain(inner).find(|it| !binds_first(it.1)) {
            let title = format!("the operand of this section of `{operator}` needs parentheses");
            let error = Diagnostic::error(operator.span, title).label(describe(fixity));
            self.report(error.also(looser.span, describe(looser_fixity)));
        }
        self.associate(chain)
    }

    fn fixity(&self, operator: &Identifier) -> Fixity {
        let declared = match self.find_local(operator) {
            Some(local) => self.locals.facts(local).fixity,
            None => self.find_entity(operator).and_then(|meaning| match meaning.first {
                Entity::Constructor(id) => Some(self.program[id].fixity),
                Entity::Global(global) => self.fixities.get(&global).copied(),
            }),
        };
        declared.unwrap_or(Fixity::DEFAULT)
    }
}
