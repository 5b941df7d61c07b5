//! The code of attempts: evaluations ahead of their time, which `attempts.c` can abandon.
//!
//! The outermost attempt gets `flc_patience` for fuel, and every call that could be part of a loop within it takes some.
//! Outside of attempts there is more fuel than any run can spend.

use super::Entry;
use super::data::constant;
use super::emitter::{Emitter, Then};
use super::glue::{Control, Glue};
use crate::machine::{Address, BlockId, Builder, Kind, Odds, Operand, Register, Relation};
use crate::object::{ConId, Effects, Expr, FunId};

impl Emitter<'_, '_> {
    /// Attempts a new thunk of the function, unless the runtime has said to pass over some more.
    /// One that could be on the trail is not attempted.
    pub fn attempt(&mut self, function: FunId, node: Register) {
        if self.all.features.logic && !self.all.is_sure(function) {
            return;
        }
        let (record, done) = (self.all.record(Entry::Thunk(function)), self.code.block());
        let to_skip = self.code.load(Address::node(record, 0, 0));
        let skips = self.code.compare(Relation::Unequal, to_skip, 0i64);
        let now = self.code.branch(skips, Odds::Unlikely);
        self.code.advance(to_skip, -1i64);
        self.code.store(Address::node(record, 0, 0), to_skip);
        self.code.goto(done);
        self.code.enter(now);
        let attempt = self.glue(Glue::Attempt);
        self.code.call(attempt, &[node.into(), record], &[]);
        self.code.rejoin(done);
    }

    /// Only the frame of the outermost attempt holds its record.
    pub fn start_attempt(&mut self) {
        let [node, record] = self.parameters();
        self.code.set("flc_record", record);
        let (fuel, patience) = (self.code.get("flc_fuel"), self.code.get("flc_patience"));
        let is_outermost = self.code.compare(Relation::Greater, fuel, patience);
        let fuel = self.code.select(is_outermost, patience, fuel);
        self.code.set("flc_fuel", fuel);
        let (end, record) =
            (self.glue(Glue::Attempted), self.code.select(is_outermost, record, constant(ConId::UNIT)));
        self.code.push(&[end, record.into()]);
        self.evaluate_last(node.into(), false, Then::Give);
    }

    pub fn end_attempt(&mut self) {
        let (record, fuel) = (self.pop_single(), self.code.get("flc_fuel"));
        let is_inner = self.code.equal(record, constant(ConId::UNIT));
        let fuel = self.code.select(is_inner, fuel, i64::MAX);
        self.code.set("flc_fuel", fuel);
        self.give_unit();
    }

    /// The product of two integers that need not be small. Attempts are abandoned before one that would be long.
    pub fn bounded_product(&mut self, left: Operand, right: Operand) -> Register {
        let again = self.code.label();
        let product = self.code.function(Kind::Word, "flc_integer_multiply_if_needed", &[left, right], true);
        let is_refused = self.code.equal(product, 0i64);
        let computed = self.code.branch(is_refused, Odds::Unlikely);
        let abandon = self.glue(Glue::Control(Control::Abandon));
        self.code.call(abandon, &[constant(ConId::UNIT).into()], &[]);
        self.code.goto(again);
        self.code.enter(computed);
        product
    }

    /// A failure during an attempt only ends that.
    pub fn fail_attempt(&mut self) {
        let (fuel, patience) = (self.code.get("flc_fuel"), self.code.get("flc_patience"));
        let is_attempting = self.code.compare(Relation::AtMost, fuel, patience);
        let otherwise = self.code.branch(is_attempting, Odds::Unlikely);
        let abandon = self.glue(Glue::Control(Control::FailAttempt));
        self.code.jump(abandon, &[]);
        self.code.enter(otherwise);
    }

    /// Whether an attempt could call the function, and be kept there for long.
    pub fn may_loop(&self, function: FunId) -> bool {
        let effects = self.all.flow.of_call(function);
        self.all.attempted.contains(&function)
            && effects.contains(Effects::LOOP)
            && !effects.intersects(Effects::CHOICE | Effects::IO)
    }

    /// Whether besides it is one of those that a loop must pass through: it is recursive, or applies a closure.
    pub fn spends(&self, function: FunId) -> bool {
        let mut applies = false;
        self.all.program[function].body.walk(&mut |expr| applies |= matches!(expr, Expr::Apply(..)));
        self.may_loop(function) && (applies || self.all.flow.is_recursive(function))
    }

    /// In a program with attempts, takes so much fuel, and leaves if there is none left.
    pub fn leave_if_spent(&mut self, target: BlockId, taken: i64) {
        if self.all.features.attempts {
            let is_spent = self.code.spend("flc_fuel", taken);
            self.code.leave_if(is_spent, target, Odds::Unlikely);
        }
    }

    /// The start of a routine that could be part of a loop. If it is abandoned here, it will start again.
    pub fn bound_attempts(&mut self) {
        self.when_spent(|this| {
            let abandon = this.glue(Glue::Control(Control::Abandon));
            this.code.call(abandon, &[constant(ConId::UNIT).into()], &[]);
            this.code.goto(Builder::START);
        });
    }

    /// The same for the code of a thunk, which something else may evaluate in the meantime.
    pub fn bound_attempts_at(&mut self, node: Register) {
        self.when_spent(|this| {
            let abandon = this.glue(Glue::Control(Control::Abandon));
            this.code.jump(abandon, &[node.into()]);
        });
    }

    fn when_spent(&mut self, write: impl FnOnce(&mut Self)) {
        if self.all.features.attempts {
            let spent = self.code.block();
            self.leave_if_spent(spent, 1);
            let enough = self.code.current();
            self.code.enter(spent);
            write(self);
            self.code.enter(enough);
        }
    }
}
