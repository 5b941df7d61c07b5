//! Makes one branch of `if isVariable x then a else case x of ..`, with an arm for an unbound `x`.
//!
//! The function then names `x` only once, as any consumer does, and can be fused with what produces `x`.

use crate::analysis::Flow;
use crate::object::*;

pub fn join_tests(function: &mut Function) {
    let uses = function.uses();
    let mut body = function.body.take();
    body.rewrite(&mut |expr| {
        let Expr::Bind(flag, test, rest) = expr else { return };
        let (Expr::Primitive(Primitive::IsVariable, subject, _), Expr::Case(branch)) = (&**test, &mut **rest)
        else {
            return;
        };
        let (&[Atom::Var(subject)], [unbound, rooted]) = (&subject[..], &mut branch.arms[..]) else { return };
        let is_match = matches!(rooted.body.past_steps(), Expr::Case(case)
            if case.inductive == subject && case.unbound_arm().is_none());
        if branch.inductive != *flag
            || uses[flag.index()] > 1
            || unbound.label != Label::Constructor(ConId::TRUE)
            || !is_match
        {
            return;
        }
        let (mut case, variable, mut body) =
            (steps_into_arms(rooted.body.take()), function.fresh(), unbound.body.take());
        body.rename(&mut |var| if var == subject { variable } else { var });
        case.arms.push(Arm { label: Label::Unbound, fields: vec![variable], body });
        *expr = Expr::Case(case);
    });
    function.body = body;
}

/// Drops the tests for an unbound variable where there can be none.
pub fn drop_idle_tests(program: &mut Program, flow: &Flow) {
    for id in program.reachable() {
        let is_rooted = |var: Var| !flow.of_variable(id, var).contains(Effects::FREE);
        program[id].body.rewrite(&mut |expr| match expr {
            Expr::Case(case) if is_rooted(case.inductive) => case.arms.truncate(case.rooted_arms().len()),
            Expr::Primitive(Primitive::IsVariable, subject, _) => {
                if let Some(var) = subject[0].var().filter(|var| is_rooted(*var)) {
                    *expr = Expr::Force(var, Demand::HEAD, Box::new(Expr::Atom(Atom::boolean(false))));
                }
            }
            _ => {}
        });
    }
}

fn steps_into_arms(expr: Expr) -> Box<Case> {
    match expr {
        Expr::Step(step, rest) => {
            let mut case = steps_into_arms(*rest);
            case.arms.iter_mut().for_each(|arm| arm.body = Expr::Step(step, Box::new(arm.body.take())));
            case
        }
        Expr::Case(case) => case,
        _ => unreachable!("a branch was found past the steps"),
    }
}
