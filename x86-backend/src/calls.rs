//! Calls and heap checks. The frames are those of `machine/frames.rs`, but a return goes on within the routine.

use crate::assembler::Symbol;
use crate::encoding::Cell;
use crate::stubs::{Frame, Stub, check_heap};
use crate::values::{HEAP, Location, SCRATCH, STACK, State, Value};
use crate::writer::Writer;
use flc_middle::machine::*;
use flc_runtime::layout::*;

/// From so many values on, a stub that moves them is shorter than the moves.
const MANY_SAVED: usize = 2;

impl Writer<'_> {
    /// At a point where nothing is live but the stack and so many arguments.
    pub fn check_heap(&mut self, block: BlockId, arguments: usize) {
        if let Some(words) = self.direct.allocates[block.index()] {
            check_heap(&mut self.code, self.stubs, words, arguments, !self.direct.routine.is_compact);
        }
    }

    /// The call at the end of a block.
    pub fn call(
        &mut self,
        block: BlockId,
        target: Operand,
        arguments: &[Operand],
        results: &[Register],
        next: BlockId,
    ) {
        let routine = &self.direct.routine;
        self.site = routine.site_of(block);
        let others = self.direct.live[next.index()].iter().rev().copied();
        let others =
            others.filter(|register| !results.contains(register) && Some(*register) != routine.updates);
        let kept: Vec<Register> = routine.updates.into_iter().chain(others).collect();
        let is_modest = self.direct.allocates[next.index()].is_none_or(|words| words <= HEAP_SLACK);
        self.flag = None;
        if !routine.is_compact || !is_modest {
            return self.call_in_line(target, arguments, results, next, &kept);
        }
        self.detach_from(HEAP);
        for &register in &kept {
            if self.state.value(register).base.is_some() && self.state.value(register).location().is_none() {
                self.settle(register);
            }
        }
        let mut saved: Vec<Location> =
            kept.iter().filter_map(|it| self.state.value(*it).location()).collect();
        let updated = routine.updates.and_then(|node| self.state.value(node).location());
        saved.sort_by_key(|location| (Some(*location) != updated, *location));
        saved.dedup();
        let frame = Frame { saved, updates: updated.is_some() };
        // The frames of a shared stub name no site.
        if !routine.sites.contains_key(&block) && self.evaluate(target, arguments, results, &frame) {
            self.goto(next);
        } else if frame.saved.len() >= MANY_SAVED {
            self.call_by_stubs(target, arguments, results, next, &kept, frame);
        } else {
            self.call_in_line(target, arguments, results, next, &kept);
        }
    }

    /// If the call evaluates a node in a register, leaves all of it to one stub, which restores every location.
    fn evaluate(
        &mut self,
        target: Operand,
        arguments: &[Operand],
        results: &[Register],
        frame: &Frame,
    ) -> bool {
        let (Operand::Code(evaluator), &[result]) = (target, results) else { return false };
        if !self.program.evaluators.contains(&evaluator) || arguments[0] != result.into() {
            return false;
        }
        let Some(Location::Gpr(node)) = self.state.value(result).location() else { return false };
        if frame.saved.contains(&Location::Gpr(node)) {
            return false;
        }
        self.catch_up(Register::HEAP);
        self.catch_up(Register::STACK);
        let operand = arguments.get(1).map(|operand| self.code.load(SCRATCH, self.state.value(*operand)));
        let resolves = operand.map(|()| evaluator);
        self.stubs.call(&mut self.code, Stub::Evaluate { node, resolves, frame: frame.clone() });
        true
    }

    fn call_by_stubs(
        &mut self,
        target: Operand,
        arguments: &[Operand],
        results: &[Register],
        next: BlockId,
        kept: &[Register],
        frame: Frame,
    ) {
        let (back, words) = (self.code.label(), frame.saved.len());
        self.detach_from(STACK);
        self.catch_up(Register::STACK);
        self.stubs.call(&mut self.code, Stub::Save(frame.saved.clone()));
        self.code.set(Cell::at(STACK, 0), Symbol::Label(back).into());
        self.jump(target, arguments);
        self.code.bytes(&(descriptor(words, 0, frame.kind()) | self.site).to_le_bytes());
        self.code.place(back);
        let checks = self.direct.allocates[next.index()].is_some();
        self.stubs.call(&mut self.code, Stub::Restore { results: results.len(), words, checks });
        self.come_back(results, kept, |value| {
            let word = frame.saved.iter().position(|saved| Some(*saved) == value.location());
            word.map_or(value, |word| Location::argument(results.len() + word).into())
        });
        self.goto(next);
    }

    fn call_in_line(
        &mut self,
        target: Operand,
        arguments: &[Operand],
        results: &[Register],
        next: BlockId,
        kept: &[Register],
    ) {
        if self.direct.routine.underflow.is_some() {
            self.unprotect();
        }
        let mut saved: Vec<Value> = Vec::new();
        for value in kept.iter().map(|register| self.state.value(*register)) {
            if value.base.is_some() && !saved.contains(&value) {
                saved.push(value);
            }
        }
        let (back, bytes) = (self.code.label(), 8 * (1 + saved.len() as i64));
        let top = self.state.value(Register::STACK).moved(-bytes);
        for (word, value) in (0..).zip([Symbol::Label(back).into()].iter().chain(&saved)) {
            self.code.store(Cell::at(STACK, top.plus.offset + 8 * word), *value);
        }
        self.state.set(Register::STACK, top);
        self.jump(target, arguments);
        let kind = if self.direct.routine.updates.is_some() { KIND_UPDATE } else { KIND_PLAIN };
        self.code.bytes(&(descriptor(saved.len(), 0, kind) | self.site).to_le_bytes());
        self.code.place(back);
        self.check_heap(next, results.len());
        self.come_back(results, kept, |value| {
            let word = saved.iter().position(|saved| *saved == value);
            word.map_or(value, |word| Location::Frame(1 + word as u32).into())
        });
        self.state.set(Register::STACK, Value::from(STACK).moved(bytes));
        self.goto(next);
    }

    /// The state after a return. `now` tells where a value is that was kept.
    fn come_back(&mut self, results: &[Register], kept: &[Register], now: impl Fn(Value) -> Value) {
        let before = std::mem::replace(&mut self.state, State::entered(results));
        self.state.0.extend(kept.iter().map(|register| (*register, now(before.value(*register)))));
    }
}
