//! The code of `unifyAtOnce` and `isAtom`. Variables and constants are dealt with in line, and nodes by `terms.c`.

use super::data::{constant, small};
use super::emitter::Emitter;
use super::glue::Glue;
use super::shape::Place;
use crate::machine::{Address, BlockId, Kind, Odds, Operand, Relation};
use crate::object::{ConId, Primitive};
use flc_runtime::layout::*;

const UNIFIED: i64 = 0;
const CLASH: i64 = 1;
const LEFT_IS_AWAITED: i64 = 4;

impl Emitter<'_, '_> {
    /// Both operands have been evaluated, the left one first.
    pub fn unify_at_once(&mut self, left: Operand, right: Operand) -> Place {
        let [general, binds, done] = [(); 3].map(|()| self.code.block());
        let (result, variable, term) =
            (self.code.copy(small(UNIFIED)), self.code.copy(left), self.code.copy(right));
        self.leave_if_pointer(right, general);
        let is_lazy = self.code.has_bits(left, TAG_MASK, TAG_LAZY);
        let rooted = self.code.branch(is_lazy, Odds::Even);
        let same = self.code.equal(left, right);
        self.code.leave_if(same, done, Odds::Unlikely);
        // Evaluating the right operand may have bound it.
        let (header, unbound) = (self.code.load(Address::node(left, TAG_LAZY, 0)), self.glue(Glue::Variable));
        let is_bound = self.code.compare(Relation::Unequal, header, unbound);
        self.code.leave_if(is_bound, general, Odds::Unlikely);
        self.code.goto(binds);

        self.code.enter(rooted);
        self.leave_if_pointer(left, general);
        let same = self.code.equal(left, right);
        self.code.leave_if(same, done, Odds::Even);
        self.code.assign_all(&[variable, term], &[right, left]);
        let is_variable = self.code.has_bits(right, TAG_MASK, TAG_LAZY);
        self.code.leave_if(is_variable, binds, Odds::Even);
        self.code.assign(result, small(CLASH));
        self.code.goto(done);

        self.code.enter(binds);
        if self.all.features.threads {
            let waiting = self.code.load(Address::node(variable, TAG_LAZY, 1));
            let is_awaited = self.code.compare(Relation::Unequal, waiting, constant(ConId::NIL));
            let alone = self.code.branch(is_awaited, Odds::Even);
            let is_left = self.code.equal(variable, left);
            let progress = self.code.select(is_left, small(LEFT_IS_AWAITED), small(Primitive::UNFINISHED));
            self.code.assign(result, progress);
            self.code.goto(done);
            self.code.enter(alone);
        }
        self.overwrite(variable, term.into());
        self.code.goto(done);

        self.code.enter(general);
        let progress = self.code.function(Kind::Word, "flc_unify_at_once", &[left, right], false);
        self.code.assign(result, progress);
        self.code.rejoin(done);
        Place::small(result)
    }

    /// A number in a node does not count as an atom here, nor does a thunk of any kind.
    pub fn is_atom(&mut self, node: Operand) -> Place {
        let [rooted, done] = [(); 2].map(|()| self.code.block());
        let (node, result) = (self.code.copy(node), self.code.copy(constant(ConId::FALSE)));
        let (code, variable) = (self.find_code(node, rooted), self.glue(Glue::Variable));
        let is_thunk = self.code.compare(Relation::Unequal, code, variable);
        self.code.leave_if(is_thunk, done, Odds::Even);
        self.code.rejoin(rooted);
        self.leave_if_pointer(node.into(), done);
        self.code.assign(result, constant(ConId::TRUE));
        self.code.rejoin(done);
        Place::evaluated(result)
    }

    /// Leaves if the value points to a constructor or a number.
    pub fn leave_if_pointer(&mut self, value: Operand, target: BlockId) {
        let below_first = self.code.add(value, -(TAG_FIRST as i64));
        let is_pointer = self.code.has_bits(below_first, TAG_MASK & !(TAG_LATER - TAG_FIRST), 0);
        self.code.leave_if(is_pointer, target, Odds::Even);
    }
}
