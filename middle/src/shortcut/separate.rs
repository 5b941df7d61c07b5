//! A copy of a function for its deterministic callers, where others give it choices or variables.
//!
//! The flow analysis joins all that reaches a parameter. Without this, one search whose values are appended would make
//! every `++` of the program seem to choose, and with it all that is made of one.

use crate::analysis::{Copies, Flow};
use crate::object::*;

pub fn separate_from_search(program: &mut Program) {
    let flow = Flow::of(program);
    let gets_choices = |id: &FunId| program[*id].parameters().any(|var| flow.of_parts(*id, var).may_choose());
    let reachable = program.reachable();
    let shared: Vec<FunId> = reachable.iter().copied().filter(gets_choices).collect();
    if shared.is_empty() {
        return;
    }
    let copies: Copies = shared.iter().map(|&id| (id, program.add(program[id].clone()))).collect();
    let flow = Flow::with_copies(program, &copies);
    for id in reachable.into_iter().chain(shared.iter().map(|id| copies[id])) {
        program[id].body.rewrite(&mut |expr| {
            let gets_none = !flow.choosing_calls.contains(&std::ptr::from_ref(expr));
            // A copy that chooses by itself is no better than the original.
            if let Expr::Call(callee, _) = expr
                && let Some(&copy) =
                    copies.get(callee).filter(|copy| gets_none && !flow.of_result(**copy).may_choose())
            {
                *callee = copy;
            }
        });
    }
}
