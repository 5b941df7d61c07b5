//! The code of depth-first search: choice points, the trail, binding and narrowing.
//!
//! A node below `flc_boundary` may be older than the newest choice point, so a change to it goes on the trail.
//! `docs/runtime.md` tells why a deterministic update is kept all the same.

use super::data::{constant, instance};
use super::emitter::{Counter, Emitter};
use super::glue::{Age, Control, Glue};
use super::shape::MOST_RESULTS;
use super::{Entry, Lowering};
use crate::machine::{
    Address, Binary, BlockId, Builder, Instruction, Odds, Operand, Region, Register, Relation,
};
use crate::object::{ConId, FunId};
use crate::options::Search;
use crate::passes::Part;
use flc_runtime::layout::*;

fn entry_word(entry: Register, word: i64) -> Address {
    Address { region: Region::Trail, base: entry.into(), offset: 8 * word }
}

impl Lowering<'_> {
    /// Whether the thunks of a function are sure to end alike in every branch, and never to be left half done but
    /// by their own failure or error. They then need no trail, which would keep their arguments alive. No choice point
    /// comes to protect the function's frames either, so it leaves it to its callers to unprotect the stack.
    pub fn is_sure(&self, function: FunId) -> bool {
        self.features.logic
            && self.does(Part::Sure)
            && self.search() != Search::Fair
            && self.flow.of_call(function).is_deterministic()
    }
}

impl Emitter<'_, '_> {
    /// Goes on with the first alternative of a new choice point. Gives the block for the second.
    pub fn choose(&mut self) -> BlockId {
        self.count(Counter::ChoicePoints, 1);
        self.disturb();
        let second = if self.all.search() == Search::Parallel {
            self.choose_watched()
        } else {
            self.code.choose(None)
        };
        if self.all.forks() {
            let (newest, deepest) = (self.code.get("flc_choice"), self.code.get("flc_deepest"));
            let ends_turn = self.code.compare(Relation::Less, newest, deepest);
            let otherwise = self.code.branch(ends_turn, Odds::Unlikely);
            self.give_way(Control::Fork);
            self.code.rejoin(otherwise);
        }
        second
    }

    /// Tells a half-read search that the computation outside it has chosen or bound something.
    fn disturb(&mut self) {
        if self.all.features.nests {
            self.code.set("flc_undisturbed", 0i64);
        }
    }

    fn give_way(&mut self, reason: Control) {
        let scheduler = self.glue(Glue::Control(reason));
        self.code.call(scheduler, &[], &[]);
        self.code.reserve(0);
    }

    /// A fair search lets another branch run every so many calls.
    pub fn spend_fuel(&mut self) {
        if self.all.search() == Search::Fair {
            let is_spent = self.code.spend("flc_fuel", 1);
            let enough = self.code.branch(is_spent, Odds::Unlikely);
            self.give_way(Control::Yield);
            self.code.rejoin(enough);
        }
    }

    /// Records the first two words of the untagged node.
    fn trail(&mut self, node: Register, flags: Option<Register>) {
        let entry = self.code.get("flc_trail_top");
        let flagged = flags.map_or(node, |flags| self.code.binary(Binary::Or, node, flags));
        self.code.store(entry_word(entry, 0), flagged);
        for word in 0..2 {
            let saved = self.code.load(Address::node(node, 0, word));
            self.code.store(entry_word(entry, 1 + word as i64), saved);
        }
        let top = self.code.add(entry, 8 * TRAIL_WORDS);
        self.code.set("flc_trail_top", top);
    }

    fn leave_without_choice(&mut self, target: BlockId) {
        let (newest, settled) = (self.code.get("flc_choice"), self.code.get("flc_settled_choice"));
        let is_settled = self.code.equal(newest, settled);
        self.code.leave_if(is_settled, target, Odds::Even);
    }

    /// For the node that this routine updates.
    pub fn age(&self) -> Age {
        let lasts = |id| self.all.is_sure(id) && self.all.flow.of_result(id).is_deterministic();
        match self.entry {
            Entry::Thunk(id) if self.all.features.logic && !lasts(id) => Age::Boundary,
            _ => Age::Generation,
        }
    }

    /// An old thunk may have to run again, and from here on its evaluation is watched for choices.
    pub fn trail_entered(&mut self, node: Register) {
        let boundary = self.code.get("flc_boundary");
        let is_old = self.code.compare(Relation::Less, node, boundary);
        let done = self.code.branch(is_old, Odds::Even);
        if self.is_compact() {
            self.code.foreign(None, "flc_trail_entered", &[node.into()], true);
            return self.code.rejoin(done);
        }
        self.leave_without_choice(done);
        let was_dependent = self.code.load(Address::DEPENDENT);
        self.trail(node, Some(was_dependent));
        self.code.store(Address::DEPENDENT, 0i64);
        self.code.rejoin(done);
    }

    pub fn update_old(&mut self, age: Age) {
        let [value, node] = self.parameters();
        let node = self.code.add(node, -(TAG_FIRST as i64));
        if age == Age::Boundary {
            if self.all.features.threads {
                self.make_ready(node);
            }
            let (settled, kept) = (self.code.block(), self.code.block());
            self.leave_without_choice(settled);
            let (header, sure) = (self.code.load(Address::node(node, 0, 0)), self.glue(Glue::SureHole));
            let is_sure = self.code.equal(header, sure);
            self.code.leave_if(is_sure, kept, Odds::Even);
            let dependent = self.code.load(Address::DEPENDENT);
            let is_deterministic = self.code.equal(dependent, 0i64);
            let undoable = self.code.branch(is_deterministic, Odds::Even);
            self.untrail(node);
            self.code.rejoin(kept);
            self.keep(value);
            self.code.goto(settled);
            self.code.enter(undoable);
            self.trail(node, None);
            self.code.fill(node, 0, &[HEADER_DEPENDENT.into(), value.into()]);
            self.code.give(&[value.into()]);
            self.code.enter(settled);
        }
        self.code.fill(node, 0, &[HEADER_INDIRECTION.into(), value.into()]);
        let young = self.code.get("flc_young");
        let is_tenured = self.code.compare(Relation::Less, node, young);
        let done = self.code.branch(is_tenured, Odds::Even);
        self.code.foreign(None, "flc_remember", &[node.into()], false);
        self.code.rejoin(done);
        self.code.give(&[value.into()]);
    }

    /// Takes the node's entry off the trail.
    fn untrail(&mut self, node: Register) {
        let top = self.code.get("flc_trail_top");
        let entry = self.code.add(top, -8 * TRAIL_WORDS as i64);
        let flagged = self.code.load(entry_word(entry, 0));
        let trailed = self.code.and(flagged, !TAG_MASK);
        let is_own = self.code.equal(trailed, node);
        let popped = self.code.branch(is_own, Odds::Even);
        self.code.set("flc_trail_top", entry);
        let was_dependent = self.code.and(flagged, TRAIL_WAS_DEPENDENT);
        self.code.store(Address::DEPENDENT, was_dependent);
        self.code.rejoin(popped);
    }

    /// The value outlives backtracking, so all that it may hold counts as old.
    fn keep(&mut self, value: Register) {
        let is_node = self.code.has_bits(value, 1, 0);
        let done = self.code.branch(is_node, Odds::Even);
        let is_immediate = self.code.has_bits(value, TAG_MASK, TAG_IMMEDIATE);
        self.code.leave_if(is_immediate, done, Odds::Even);
        self.code.set("flc_boundary", Register::HEAP);
        self.code.set("flc_floor", Register::HEAP);
        self.code.rejoin(done);
    }

    /// Binds an unbound variable for which no thread waits.
    pub fn overwrite(&mut self, variable: Register, value: Operand) {
        self.disturb();
        let (boundary, done) = (self.code.get("flc_boundary"), self.code.block());
        let is_old = self.code.compare(Relation::Less, variable, boundary);
        let young = self.code.branch(is_old, Odds::Even);
        self.trail(variable, None);
        self.code.store(Address::DEPENDENT, 1i64);
        self.code.fill(variable, 0, &[HEADER_DEPENDENT.into(), value]);
        self.code.goto(done);
        self.code.enter(young);
        self.code.fill(variable, 0, &[HEADER_INDIRECTION.into(), value]);
        self.code.rejoin(done);
    }

    /// Binds an unbound variable, lets the threads run that wait for it, and gives the result.
    pub fn bind(&mut self, variable: Register, value: Operand, result: Operand) {
        let waiting = self.code.load(Address::node(variable, 0, 1));
        self.overwrite(variable, value);
        if self.all.features.threads {
            let is_awaited = self.code.compare(Relation::Unequal, waiting, constant(ConId::NIL));
            let alone = self.code.branch(is_awaited, Odds::Unlikely);
            let wake = self.glue(Glue::Wake);
            self.code.jump(wake, &[waiting.into(), result]);
            self.code.enter(alone);
        }
        self.code.give(&[result]);
    }

    /// Binds a variable to each instance of a table in turn, and gives that.
    pub fn narrow(&mut self) {
        let [variable, entry] = self.parameters();
        let word = |this: &mut Self, index| this.code.load(Address::node(entry, 0, index));
        let chosen = self.code.block();
        let is_last = word(self, instance::IS_LAST);
        let is_last = self.code.equal(is_last, 1i64);
        self.code.leave_if(is_last, chosen, Odds::Even);
        self.mark_choice(None);
        let later = self.choose();
        self.code.goto(chosen);
        self.code.enter(later);
        self.code.advance(entry, 8 * instance::WORDS as i64);
        self.code.goto(Builder::START);

        self.code.enter(chosen);
        let (value, fields, built) =
            (word(self, instance::TEMPLATE), word(self, instance::FIELDS), self.code.block());
        let is_constant = self.code.equal(fields, 0i64);
        self.code.leave_if(is_constant, built, Odds::Even);
        let waits = self.code.compare(Relation::Less, fields, 0i64);
        let has_fields = self.code.branch(waits, Odds::Unlikely);
        let wait = self.glue(Glue::Wait);
        self.code.jump(wait, &[variable.into(), value.into()]);

        self.code.enter(has_fields);
        let widest =
            self.all.program.rules.constructors.iter().map(|con| con.fields.len()).max().unwrap_or(0);
        self.code.reserve(1 + 3 * widest as u64);
        let (slot, tag, bytes) =
            (self.code.copy(Register::HEAP), word(self, instance::TAG), self.code.shift_left(fields, 3));
        self.code.store(Address::node(slot, 0, 0), value);
        self.code.emit(Instruction::Binary(value, Binary::Add, slot.into(), tag.into()));
        let last_slot = self.code.add(slot, bytes);
        self.code.emit(Instruction::Binary(Register::HEAP, Binary::Add, last_slot.into(), Operand::Word(8)));
        let next = self.code.label();
        self.code.advance(slot, 8i64);
        let words = self.variable_words();
        let fresh = self.code.node(TAG_LAZY, &words);
        self.code.store(Address::node(slot, 0, 0), fresh);
        let more = self.code.compare(Relation::Less, slot, last_slot);
        self.code.leave_if(more, next, Odds::Even);
        self.code.rejoin(built);
        self.bind(variable, value.into(), value.into());
    }

    /// Undoes the trail down to the newest choice point, pops that, and goes on with its alternative. A handler
    /// does that by itself. The alternative gets the stack of the failure, which only the last one looks at.
    pub fn backtrack(&mut self) {
        let [site] = self.parameters();
        self.code.set("flc_failure", site);
        if self.all.features.attempts {
            self.fail_attempt();
        }
        if !self.all.features.logic {
            let exhausted = self.glue(Glue::Control(Control::Exhausted));
            return self.code.jump(exhausted, &[Register::STACK.into()]);
        }
        let choice = self.code.get("flc_choice");
        self.watch_failure(choice, site);
        if self.all.features.catches {
            let (code, handler) =
                (self.code.load(Address::frame(choice, 0)), self.glue(Glue::Control(Control::TryFailed)));
            let is_handler = self.code.equal(code, handler);
            let other = self.code.branch(is_handler, Odds::Unlikely);
            self.code.jump(handler, &[]);
            self.code.enter(other);
        }
        let failed = self.code.copy(Register::STACK);
        self.code.assign(Register::STACK, choice);
        let [code, older, mark, boundary] =
            [0, 1, 2, 3].map(|word| self.code.load(Address::frame(Register::STACK, word)));
        let entry = self.code.get("flc_trail_top");
        let next = self.code.label();
        let more = self.code.compare(Relation::Unequal, entry, mark);
        let undone = self.code.branch(more, Odds::Even);
        self.code.advance(entry, -8 * TRAIL_WORDS as i64);
        let [flagged, first, second] = [0, 1, 2].map(|word| self.code.load(entry_word(entry, word)));
        let node = self.code.and(flagged, !TAG_MASK);
        self.code.fill(node, 0, &[first.into(), second.into()]);
        self.code.goto(next);
        self.code.enter(undone);
        self.code.set("flc_trail_top", mark);
        self.code.set("flc_choice", older);
        let floor = self.code.get("flc_floor");
        let is_raised = self.code.compare(Relation::Greater, floor, boundary);
        let boundary = self.code.select(is_raised, floor, boundary);
        self.code.set("flc_boundary", boundary);
        self.code.store(Address::DEPENDENT, 1i64);
        self.code.jump(code, &[failed.into()]);
    }

    /// Returns to a frame that waits in the heap. Its node also holds the refill frame for the next.
    pub fn refill(&mut self) {
        let results = self.pass_through(MOST_RESULTS, MOST_RESULTS);
        let node = self.pop_single();
        let header = self.code.load(Address::node(node, TAG_FIRST, 0));
        let words = self.code.shift_right(header, RAW_WORDS_SHIFT);
        let bytes = self.code.shift_left(words, 3);
        let place = self.code.add(node, bytes);
        let last = self.code.load(Address::node(place, TAG_FIRST, 0));
        self.code.push(&[last.into()]);
        let next = self.code.label();
        self.code.advance(place, -8i64);
        let more = self.code.compare(Relation::Greater, place, node);
        let copied = self.code.branch(more, Odds::Even);
        let word = self.code.load(Address::node(place, TAG_FIRST, 0));
        self.code.push_here(&[word.into()]);
        self.code.goto(next);
        self.code.enter(copied);
        self.code.give(&results);
    }

    /// Returns to a frame that a choice point protects.
    pub fn underflow(&mut self) {
        self.describe(1, KIND_UNDERFLOW);
        let results = self.pass_through(MOST_RESULTS, MOST_RESULTS);
        self.code.emit(Instruction::Load(Register::STACK, Address::frame(Register::STACK, 1)));
        self.code.give(&results);
    }
}
