//! The second phase of the transformation, the paper's τ: `H(f(..))` becomes `H_f(..)`.
//!
//! Afterwards no `Head` is left. A rule whose contractum had an operation at its root no longer builds that
//! node, and its step is a shortcut step.

use crate::object::{Expr, Program};

pub fn phase2(program: &mut Program) {
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| {
            let Expr::Step(step, contractum) = expr else { return };
            contractum.tails_mut(&mut |root| {
                if let Expr::Head(operation, arguments) = root {
                    *root = Expr::Call(*operation, std::mem::take(arguments));
                    step.shortcut = true;
                }
            });
        });
    }
}
