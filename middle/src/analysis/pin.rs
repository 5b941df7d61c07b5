//! Marks the thunks that must be built ahead of choices.
//!
//! A deterministic thunk that is older than a choice point is evaluated once, for all branches. Moved to where
//! it is used, past the choice, it would be evaluated in each.

use crate::analysis::Flow;
use crate::object::*;

/// With `cautious`, a thunk is pinned even if it seems to choose itself: before functions are specialised, most
/// that call a closure seem to.
pub fn pin_shared_work(program: &mut Program, flow: &Flow, cautious: bool) {
    if !flow.searches {
        return;
    }
    for id in program.reachable() {
        let chooses = flow.of_result(id).contains(Effects::CHOICE);
        program[id].body.rewrite(&mut |expr| {
            if let Expr::Let(var, Node::Thunk(thunk), _) = expr {
                let effects = flow.of_variable(id, *var);
                let is_costly = flow.of_parts(id, *var).contains(Effects::LOOP);
                thunk.pinned = chooses && is_costly && (cautious || !effects.contains(Effects::CHOICE));
            }
        });
    }
}
