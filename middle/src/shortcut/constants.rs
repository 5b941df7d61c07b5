//! Shared constants: section 7's "a single node can be shared by the entire computation".
//!
//! In Curry an operation without arguments is called anew at each use. Where it is deterministic, one evaluation
//! can serve them all.

use super::{Optimiser, Round};
use crate::analysis::Flow;
use crate::object::*;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sharing {
    /// It has arguments, or runs at most once anyway.
    #[default]
    Needless,
    Possible,
    /// It may choose, as far as is known.
    Forbidden,
}

impl Optimiser<'_, '_> {
    pub fn find_constants(&mut self, reachable: &[FunId], flow: &Flow) {
        // An operation without arguments has no permission for effects, unless it can forge one.
        let mut forges = false;
        for id in reachable {
            self.program[*id].body.walk(&mut |expr| {
                if let Expr::Primitive(Primitive::Foreign(id), ..) = expr {
                    forges |= self.program.foreigns[*id as usize].acts_unasked();
                }
                expr.atoms(|atom| {
                    forges |=
                        matches!(atom, Atom::Constant(con) if self.program.constructor(*con).name == "Unsafe")
                })
            });
        }
        // One that has only lost its parameters is not shared: that could keep alive what the program lets go.
        for id in reachable.iter().filter(|id| self.program[**id].arity == 0 && self.round < Round::Tidy) {
            let effects = flow.of_result(*id) - if forges { Effects::empty() } else { Effects::IO };
            self.infos[id.index()].sharing =
                if effects.is_deterministic() { Sharing::Possible } else { Sharing::Forbidden };
        }
        let mut runs_once = vec![self.program.entry];
        while let Some(id) = runs_once.pop() {
            self.infos[id.index()].sharing = Sharing::Needless;
            self.program[id].body.walk(&mut |expr| {
                if let Expr::Call(callee, _) = expr {
                    runs_once.extend(self.infos[callee.index()].called_once.then_some(*callee));
                }
            });
        }
    }

    /// Whether a call must stay one, because the operation may yet turn out to be a constant worth sharing.
    pub fn may_be_shared(&self, id: FunId) -> bool {
        match self.info(id).sharing {
            Sharing::Needless => false,
            Sharing::Possible => true,
            Sharing::Forbidden => self.round < Round::Last,
        }
    }

    /// Whether all that the function does is to put a closure together.
    pub fn builds_closure(&self, id: FunId) -> bool {
        let (mut expr, mut closure) = (self.program[id].body.past_steps(), None);
        while let Expr::Let(var, node, body) = expr {
            closure = matches!(node, Node::Closure(..)).then_some(*var);
            expr = body.past_steps();
        }
        closure.is_some_and(|var| *expr == Expr::var(var))
    }
}
