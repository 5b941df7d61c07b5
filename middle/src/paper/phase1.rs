//! The first phase of the transformation: `H` is applied only to expressions whose root is known.
//!
//! The paper replaces each rule that applies `H` to a variable by one rule for every operation of that
//! variable's sort. All those rules differ only in the operation, so the object code keeps them as one: a
//! jump through the header of the node, which selects the same rule and matches no root a second time.
//! [`Operations`] tells which rules that one stands for.

use crate::object::{FunId, Program};
use flc_frontend::rules::Sort;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub fn phase1(program: &mut Program) {
    program.matches_root = false;
}

/// The operations that may stand at the root of what a variable matches.
pub struct Operations {
    results: Vec<(FunId, Sort)>,
    fitting: FxHashMap<Sort, Rc<[FunId]>>,
}

impl Operations {
    pub fn new(program: &Program, reachable: &[FunId]) -> Operations {
        let result = |id: FunId| program.rules.operations.get(id.index()).map_or(Sort::Any, |it| it.result);
        Operations {
            results: reachable.iter().map(|id| (*id, result(*id))).collect(),
            fitting: FxHashMap::default(),
        }
    }

    /// A polymorphic operation fits every sort, and every operation fits a polymorphic variable.
    pub fn of_sort(&mut self, sort: Sort) -> Rc<[FunId]> {
        let fits = |result: Sort| result == sort || result == Sort::Any || sort == Sort::Any;
        let find = || self.results.iter().filter(|(_, result)| fits(*result)).map(|(id, _)| *id).collect();
        self.fitting.entry(sort).or_insert_with(find).clone()
    }
}
