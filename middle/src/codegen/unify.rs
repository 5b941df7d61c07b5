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
        let [general, same, done] = [(); 3].map(|()| self.code.block());
        let result = self.code.register(Kind::Word);
        let give = |this: &mut Self, progress: i64| {
            this.code.assign(result, small(progress));
            this.code.goto(done);
        };
        let bind = |this: &mut Self, variable: Operand, term: Operand, if_awaited: i64| {
            let variable = this.code.copy(variable);
            if this.all.features.threads {
                let waiting = this.code.load(Address::node(variable, TAG_LAZY, 1));
                let is_awaited = this.code.compare(Relation::Unequal, waiting, constant(ConId::NIL));
                let alone = this.code.branch(is_awaited, Odds::Even);
                give(this, if_awaited);
                this.code.enter(alone);
            }
            this.overwrite(variable, term);
            this.code.goto(same);
        };
        self.leave_if_pointer(right, general);
        let is_same = self.code.equal(left, right);
        self.code.leave_if(is_same, same, Odds::Even);
        let is_lazy = self.code.has_bits(left, TAG_MASK, TAG_LAZY);
        let rooted = self.code.branch(is_lazy, Odds::Even);
        // Evaluating the right operand may have bound it.
        let (header, unbound) = (self.code.load(Address::node(left, TAG_LAZY, 0)), self.glue(Glue::Variable));
        let is_bound = self.code.compare(Relation::Unequal, header, unbound);
        self.code.leave_if(is_bound, general, Odds::Unlikely);
        bind(self, left, right, LEFT_IS_AWAITED);

        self.code.enter(rooted);
        let is_variable = self.code.has_bits(right, TAG_MASK, TAG_LAZY);
        let differ = self.code.branch(is_variable, Odds::Even);
        self.leave_if_pointer(left, general);
        bind(self, right, left, Primitive::UNFINISHED);
        self.code.enter(differ);
        give(self, CLASH);
        self.code.enter(same);
        give(self, UNIFIED);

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
