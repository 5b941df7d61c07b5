//! Branches that only number the constructors of a type, or compare two, as derived instances do, read that number off
//! the node.

use crate::analysis::Flow;
use crate::object::*;

/// With fewer arms, the branch is as quick.
const MANY_ARMS: usize = 4;

pub fn read_positions(program: &mut Program, flow: &Flow) {
    for id in program.reachable() {
        let mut body = program[id].body.take();
        body.rewrite(&mut |expr| {
            let Expr::Case(case) = expr else { return };
            let gives_position = |arm: &Arm| {
                matches!((arm.label, &arm.body), (Label::Constructor(con), Expr::Atom(Atom::Int(number)))
                    if *number == i64::from(program.position(con)))
            };
            if case.arms.len() >= MANY_ARMS
                && case.arms.iter().all(gives_position)
                && case.others.is_none()
                && !case.is_partial(program)
                && !flow.of_variable(id, case.inductive).contains(Effects::FREE)
            {
                let primitive = match case.arms[0].label {
                    Label::Constructor(con) if case.arms.iter().all(|arm| arm.fields.is_empty()) => {
                        Primitive::Position(program.siblings(con)[0])
                    }
                    _ => Primitive::ConstructorIndex,
                };
                *expr = Expr::Primitive(primitive, vec![Atom::Var(case.inductive)], case.site);
            }
        });
        program[id].body = body;
    }
}

/// Two branches that only tell whether two constructors without fields are the same become one comparison, which a
/// processor predicts far better.
pub fn compare_positions(program: &mut Program, flow: &Flow) {
    for id in program.reachable() {
        let mut body = program[id].body.take();
        body.rewrite(&mut |expr| {
            let Expr::Case(case) = expr else { return };
            let is_rooted = |var| !flow.of_variable(id, var).contains(Effects::FREE);
            let Some((other, same, different)) = equality(program, case) else { return };
            let Label::Constructor(con) = case.arms[0].label else { return };
            if !is_rooted(case.inductive) || !is_rooted(other) {
                return;
            }
            let ([left, right, test], site) = ([(); 3].map(|()| program[id].fresh()), case.site);
            let position = |var| {
                Expr::Primitive(Primitive::Position(program.siblings(con)[0]), vec![Atom::Var(var)], site)
            };
            let arm = |con, body: &Expr| Arm {
                label: Label::Constructor(con),
                fields: Vec::new(),
                body: body.clone(),
            };
            let arms = vec![arm(ConId::TRUE, same), arm(ConId::FALSE, different)];
            let branch =
                Expr::Case(Box::new(Case { inductive: test, flexible: false, arms, others: None, site }));
            let operands = vec![Atom::Var(left), Atom::Var(right)];
            let compare = Expr::Primitive(Primitive::CompareInt(Comparison::Equal), operands, site);
            let rest = Expr::bind(right, position(other), Expr::bind(test, compare, branch));
            *expr = Expr::bind(left, position(case.inductive), rest);
        });
        program[id].body = body;
    }
}

/// If each arm branches on one other variable of the same type: that, and what follows if it is the same and if not.
fn equality<'c>(program: &Program, case: &'c Case) -> Option<(Var, &'c Expr, &'c Expr)> {
    let is_leaf = |body: &&Expr| matches!(body, Expr::Atom(_) | Expr::Jump(..));
    let outcome = |arm: &'c Arm| {
        let Expr::Case(inner) = &arm.body else { return None };
        let same =
            inner.arms.iter().find(|it| it.label == arm.label && it.fields.is_empty()).map(|it| &it.body);
        let others = inner.arms.iter().filter(|it| it.label != arm.label).map(|it| &it.body);
        let mut others = others.chain(&inner.others);
        let different =
            others.next().filter(|first| others.all(|it| it == *first) && !inner.is_partial(program));
        Some((inner.inductive, same.filter(is_leaf)?, different.filter(is_leaf)?))
    };
    let first = outcome(&case.arms[0]).filter(|_| case.others.is_none() && !case.is_partial(program))?;
    case.arms.iter().all(|arm| outcome(arm) == Some(first)).then_some(first)
}
