//! `H` on a variable: evaluating a node that may already have been, or may be an unbound variable.

use super::Entry;
use super::emitter::{Counter, Emitter, Then};
use super::glue::{Age, Glue};
use super::shape::{Place, Shape};
use crate::machine::{Address, BlockId, Exit, Instruction, Kind, Odds, Operand, Register, Relation};
use crate::object::*;
use flc_runtime::layout::*;

/// What to do about an unbound variable.
#[derive(Clone, Copy)]
pub enum Unbound {
    /// There can be none.
    Impossible,
    /// It is a result like any other.
    Accept,
    /// This glue gets the variable and the operand, and returns once it is bound.
    Resolve(Glue, Operand),
}

impl Emitter<'_, '_> {
    /// Counts the match of one label.
    pub fn inspect(&mut self) {
        self.scope.inspected = self.scope.inspected.map(|labels| labels + 1);
        self.count(Counter::Matches, 1);
    }

    /// Counts the match of an inductive argument. If that is operation-rooted, the paper's rules evaluate it
    /// and then match all labels so far again.
    pub fn inspect_argument(&mut self, atom: Atom) {
        if !self.all.options.stats || self.scope.speculation.is_some() {
            return;
        }
        let place = self.place(atom);
        if self.all.optimises() {
            return self.count(Counter::Matches, place.is_lazy().into());
        }
        self.inspect();
        if let (Some(labels), Place::Word(word, Shape::Lazy)) = (self.scope.inspected, place) {
            let (node, done) = (self.code.copy(word), self.code.block());
            self.find_code(node, done);
            self.count(Counter::Matches, labels);
            self.code.rejoin(done);
        }
    }

    pub fn force(&mut self, atom: Atom, demand: Demand) -> Place {
        let unbound = match demand.waits {
            _ if !self.may_be_free(atom) => Unbound::Impossible,
            Some(site) => Unbound::Resolve(Glue::Wait, self.site(site)),
            None => Unbound::Accept,
        };
        self.force_with(atom, demand.number, unbound)
    }

    /// Evaluates the atom, and from here on knows it to be evaluated.
    pub fn force_with(&mut self, atom: Atom, number: Option<Number>, unbound: Unbound) -> Place {
        if self.scope.speculation.is_some() && self.gives_up.is_none() {
            return self.require_evaluated(atom, number);
        }
        let before = self.place(atom);
        let evaluated = if number == Some(Number::Float) { Shape::Float } else { Shape::Evaluated };
        let place = match before {
            Place::Word(word, Shape::Lazy) => {
                let register = match word {
                    Operand::Register(register) => register,
                    _ => self.code.copy(word),
                };
                self.evaluate(register, unbound);
                Place::Word(
                    register.into(),
                    if matches!(unbound, Unbound::Accept) { Shape::Lazy } else { evaluated },
                )
            }
            Place::Word(word, Shape::Evaluated) => Place::Word(word, evaluated),
            _ => return before,
        };
        if place != before
            && let Some(var) = self.scope.variable(atom)
        {
            self.scope.learn(var, place.clone());
        }
        place
    }

    /// Follows indirections from the node in the register. Leaves for `done` with a constructor-rooted value
    /// there, and otherwise gives the code that evaluates the node.
    pub fn find_code(&mut self, node: Register, done: BlockId) -> Register {
        let is_lazy = self.code.has_bits(node, TAG_MASK, TAG_LAZY);
        let again = self.code.block();
        self.code.exit(Exit::If { flag: is_lazy, then: again, otherwise: done, odds: Odds::Unlikely });
        self.code.enter(again);
        let header = self.code.load(Address::node(node, TAG_LAZY, 0));
        let is_indirection = self.code.has_bits(header, HEADER_INDIRECTION, HEADER_INDIRECTION);
        let is_code = self.code.branch(is_indirection, Odds::Even);
        if self.all.features.logic && !self.meets_no_choice() {
            // The two headers differ by a word, so this sets the flag or the idle word before it, without a branch.
            let base = self.code.add(Address::DEPENDENT.base, header).into();
            let offset = Address::DEPENDENT.offset - HEADER_DEPENDENT as i64;
            self.code.store(Address { base, offset, ..Address::DEPENDENT }, 1i64);
        }
        let result = self.code.load(Address::node(node, TAG_LAZY, 1));
        self.code.assign(node, result);
        let is_lazy = self.code.has_bits(node, TAG_MASK, TAG_LAZY);
        self.code.exit(Exit::If { flag: is_lazy, then: again, otherwise: done, odds: Odds::Unlikely });
        self.code.enter(is_code);
        header
    }

    /// Whether the body at hand evaluates nothing that depends on a choice.
    pub fn meets_no_choice(&self) -> bool {
        let function = self.scope.speculation.as_ref().map_or(self.scope.function, |it| it.host);
        !matches!(self.entry, Entry::Glue(_)) && self.all.is_sure(function)
    }

    /// Follows indirections, and leaves for `done` if they lead to a value without an evaluation. What a sure thunk
    /// builds outlives the branch, so code that it may run stops at an indirection that backtracking may undo.
    pub fn peek(&mut self, node: Register, done: BlockId) {
        if !self.meets_no_choice() {
            self.find_code(node, done);
            return;
        }
        let again = self.code.label();
        let is_lazy = self.code.has_bits(node, TAG_MASK, TAG_LAZY);
        let lazy = self.code.block();
        self.code.exit(Exit::If { flag: is_lazy, then: lazy, otherwise: done, odds: Odds::Unlikely });
        self.code.enter(lazy);
        let header = self.code.load(Address::node(node, TAG_LAZY, 0));
        let is_lasting = self.code.equal(header, HEADER_INDIRECTION);
        let other = self.code.branch(is_lasting, Odds::Even);
        let result = self.code.load(Address::node(node, TAG_LAZY, 1));
        self.code.assign(node, result);
        self.code.goto(again);
        self.code.enter(other);
    }

    fn leave_if_variable(&mut self, code: Register, target: BlockId) {
        let variable = self.glue(Glue::Variable);
        let is_variable = self.code.equal(code, variable);
        self.code.leave_if(is_variable, target, Odds::Even);
    }

    /// Replaces the node in the register by its value.
    pub fn evaluate(&mut self, node: Register, unbound: Unbound) {
        if self.is_compact() {
            return self.evaluate_by_glue(node, unbound);
        }
        let (start, done) = (self.code.label(), self.code.block());
        let code = self.find_code(node, done);
        if let Unbound::Resolve(glue, operand) = unbound {
            let (variable, resolve) = (self.glue(Glue::Variable), self.glue(glue));
            let is_variable = self.code.equal(code, variable);
            let target = self.code.select(is_variable, resolve, code);
            self.code.call(target, &[node.into(), operand], &[node]);
            self.code.goto(start);
        } else {
            if matches!(unbound, Unbound::Accept) {
                self.leave_if_variable(code, done);
            }
            self.code.call(code, &[node.into()], &[node]);
            self.code.goto(done);
        }
        self.code.enter(done);
    }

    fn evaluate_by_glue(&mut self, node: Register, unbound: Unbound) {
        let (evaluator, operand) = match unbound {
            Unbound::Resolve(Glue::Wait, site) => (Glue::EvaluateOrWait, Some(site)),
            Unbound::Resolve(_, instances) => (Glue::EvaluateOrNarrow, Some(instances)),
            _ => (Glue::Evaluate, None),
        };
        let (evaluator, is_lazy) = (self.glue(evaluator), self.code.has_bits(node, TAG_MASK, TAG_LAZY));
        let done = self.code.branch(is_lazy, Odds::Even);
        self.code.call(evaluator, &[node.into()].into_iter().chain(operand).collect::<Vec<_>>(), &[node]);
        self.code.rejoin(done);
    }

    /// Enters an unevaluated node. If its value is only wanted to update a young node, that one is made to point to
    /// it and its frame goes. So a loop through collapsing rules needs no more stack with each round.
    pub fn enter_last(&mut self) {
        let [node] = self.parameters();
        let top = self.code.load(Address::frame(Register::STACK, 0));
        let (limit, updates) = (self.code.register(Kind::Word), self.code.block());
        for &age in &[Age::Generation, Age::Boundary][..1 + usize::from(self.all.features.logic)] {
            let update = self.glue(Glue::Update(age));
            let is_this = self.code.equal(top, update);
            let other = self.code.branch(is_this, Odds::Even);
            self.code.emit(Instruction::Load(limit, Address::global(age.limit())));
            self.code.goto(updates);
            self.code.enter(other);
        }
        let enter = self.code.label();
        self.code.enter(updates);
        let waiting = self.code.load(Address::frame(Register::STACK, 1));
        let is_old = self.code.compare(Relation::Less, waiting, limit);
        self.code.leave_if(is_old, enter, Odds::Even);
        let tagged = self.code.add(node, TAG_FIRST);
        let is_itself = self.code.equal(waiting, tagged);
        self.code.leave_if(is_itself, enter, Odds::Unlikely);
        self.code.fill(waiting, TAG_FIRST, &[HEADER_INDIRECTION.into(), node.into()]);
        self.code.advance(Register::STACK, 16i64);
        self.code.rejoin(enter);
        self.code.leave_protected();
        let code = self.code.load(Address::node(node, TAG_LAZY, 0));
        self.code.jump(code, &[node.into()]);
    }

    /// Evaluates a node as the last thing on a path.
    pub fn evaluate_last(&mut self, node: Operand, may_be_free: bool, then: Then) {
        let shape = if may_be_free { Shape::Lazy } else { Shape::Evaluated };
        if self.is_compact() {
            let evaluate = self.glue(Glue::Evaluate);
            return self.invoke(evaluate, &[node], shape, then);
        }
        let (node, done) = (self.code.copy(node), self.code.block());
        let code = self.find_code(node, done);
        if may_be_free {
            self.leave_if_variable(code, done);
        }
        let enter = self.glue(Glue::EnterLast);
        self.invoke(enter, &[node.into()], shape.clone(), then);
        self.code.enter(done);
        self.finish(Place::Word(node.into(), shape), then);
    }
}
