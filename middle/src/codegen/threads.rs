//! The code that starts, resumes and ends threads. `threads.c` sets them aside.

use super::data::constant;
use super::emitter::{Emitter, Then};
use super::glue::Glue;
use crate::machine::{Address, Binary, Instruction, Odds, Register, Relation};
use crate::object::ConId;
use flc_runtime::layout::*;

impl Emitter<'_, '_> {
    pub fn spawn(&mut self) {
        let ([node], done) = (self.parameters(), self.glue(Glue::ThreadDone));
        self.code.push(&[done]);
        self.evaluate_last(node.into(), true, Then::Give);
    }

    pub fn thread_done(&mut self) {
        self.describe(0, KIND_PLAIN);
        self.code.advance(Register::STACK, 8i64);
        self.give_unit();
    }

    pub fn deliver(&mut self) {
        let node = self.pop_single();
        self.evaluate_last(node.into(), self.all.features.logic, Then::Give);
    }

    /// Tells the runtime if threads wait for this untagged node, which is about to be updated.
    pub fn make_ready(&mut self, node: Register) {
        let (header, awaited) = (self.code.load(Address::node(node, 0, 0)), self.glue(Glue::AwaitedHole));
        let is_awaited = self.code.equal(header, awaited);
        let otherwise = self.code.branch(is_awaited, Odds::Unlikely);
        self.code.foreign(None, "flc_make_ready", &[node.into()], true);
        self.code.rejoin(otherwise);
    }

    /// Runs a list of threads, the last first since that has waited longest, and then gives the result.
    pub fn wake(&mut self) {
        let [waiting, result] = self.parameters();
        let [deliver, later, done] =
            [Glue::Deliver, Glue::RunThread, Glue::ThreadDone].map(|glue| self.glue(glue));
        self.code.push(&[deliver, result.into()]);
        let next = self.code.label();
        let [thread, others] = [1, 2].map(|word| self.code.load(Address::node(waiting, TAG_FIRST, word)));
        let has_others = self.code.compare(Relation::Unequal, others, constant(ConId::NIL));
        let last = self.code.branch(has_others, Odds::Even);
        self.code.push_here(&[later, thread.into()]);
        self.code.assign(waiting, others);
        self.code.goto(next);
        self.code.enter(last);
        self.code.push_here(&[done]);
        self.put_back(thread);
    }

    pub fn run_thread(&mut self) {
        let (thread, done) = (self.pop_single(), self.glue(Glue::ThreadDone));
        self.code.push(&[done]);
        self.put_back(thread);
    }

    /// Pushes the thread's frames but the newest, and evaluates the node that this one would deliver.
    fn put_back(&mut self, thread: Register) {
        self.code.store(Address::DEPENDENT, 1i64);
        let header = self.code.load(Address::node(thread, TAG_FIRST, 0));
        let words = self.code.shift_right(header, RAW_WORDS_SHIFT);
        let bytes = self.code.shift_left(words, 3);
        let (place, newest) = (self.code.add(thread, bytes), self.code.add(thread, 16i64));
        let to = self.code.copy(Register::STACK);
        self.code.emit(Instruction::Binary(Register::STACK, Binary::Subtract, to.into(), bytes.into()));
        self.code.advance(Register::STACK, 16i64);
        let has_frames = self.code.compare(Relation::Greater, place, newest);
        let copied = self.code.branch(has_frames, Odds::Even);
        // Up to three words too many are copied. They are the node's own, and land beyond the top of the stack.
        let next = self.code.label();
        for back in 0..4 {
            let word = self
                .code
                .load(Address { offset: -8 * back - TAG_FIRST as i64, ..Address::node(place, 0, 0) });
            self.code.store(Address::frame(to, -1 - back), word);
        }
        self.code.advance(place, -32i64);
        self.code.advance(to, -32i64);
        let more = self.code.compare(Relation::Greater, place, newest);
        self.code.leave_if(more, next, Odds::Even);
        self.code.rejoin(copied);
        let awaited = self.code.load(Address::node(thread, TAG_FIRST, 2));
        self.evaluate_last(awaited.into(), true, Then::Give);
    }
}
