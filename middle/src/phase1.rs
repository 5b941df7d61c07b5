//! The first phase of the transformation: `H` is applied only to expressions whose root is known.
//!
//! The paper replaces each rule that applies `H` to a variable by one rule for every operation of that
//! variable's sort. All those rules differ only in the operation, so the object code keeps them as one: a
//! jump through the header of the node, which selects the same rule and matches no root a second time.

use crate::object::Program;

pub fn phase1(program: &mut Program) {
    program.matches_root = false;
}
