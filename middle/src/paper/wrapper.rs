//! Sets apart the code that starts a program: the goal's own rule, and what prints or performs its value.
//!
//! That code is no part of the computation of the goal, so it makes no steps and adds nothing to the counters.
//! It gets copies of its own of the operations that it uses, since the program may use them too.

use crate::object::*;
use rustc_hash::FxHashMap;

pub fn set_apart(program: &mut Program) {
    let goal = program.goal();
    let originals = program.reached_from(program.entry, |id| id != goal);
    let mut copies: FxHashMap<FunId, FunId> =
        originals.into_iter().map(|id| (id, program.add(program[id].clone()))).collect();
    copies.insert(goal, goal);
    program.entry = copies[&program.entry];
    program.wrapper = copies.values().copied().collect();
    for &id in copies.values() {
        program[id].body.rewrite(&mut |expr| match expr {
            Expr::Step(_, body) => *expr = body.take(),
            _ if id == goal => {}
            Expr::Head(function, _) | Expr::Call(function, _) => *function = copies[function],
            _ => expr.nodes_mut(|node| {
                if let Node::Closure(function, _) = node {
                    *function = copies[function];
                }
            }),
        });
    }
}
