//! Two calls in a row become a function, where the first only hands its value to the second while many others wait.
//!
//! What follows a choice runs once for each alternative, and copies its frame at each call, since the old one is protected.
//! The waiting values now stay in one frame, and only a small one is copied.

use crate::object::*;

const MANY_WAITING: usize = 8;

pub fn pair_calls(program: &mut Program) {
    let mut searching = program.reachable();
    searching.retain(|id| program[*id].body.searches());
    for id in searching {
        let mut whole = program[id].body.take();
        whole.rewrite(&mut |expr| {
            let Expr::Bind(value, first, then) = expr else { return };
            let Expr::Bind(result, second, rest) = &mut **then else { return };
            if !matches!((&**first, &**second), (Expr::Call(..), Expr::Call(..))) {
                return;
            }
            let waiting = rest.free_variables();
            if waiting.len() >= MANY_WAITING && !waiting.contains(value) {
                let mut body = Expr::bind(*value, first.take(), second.take());
                let (arguments, variables) = body.close();
                let pair = Function::new(format!("{}.pair", program[id].name).into(), arguments.len());
                let pair = program.add(Function { site: program[id].site, variables, body, ..pair });
                *expr = Expr::bind(*result, Expr::Call(pair, arguments), rest.take());
            }
        });
        program[id].body = whole;
    }
}
