//! A recursion that builds a list, or a path of a tree, runs some rounds ahead of the demand.
//!
//! It is [speculation](super::speculation) in a loop. Where a round would put the thunk of the next into a constructor,
//! it leaves a *hole* there, and the next round fills that. A round that meets a node which is not evaluated, or
//! anything else that it cannot do at once, fills the hole with its own thunk. So a stretch of a list takes one thunk
//! and one update, and its cells lie side by side. The collector cannot run meanwhile.

mod plan;

use super::Signature;
use super::data::constant;
use super::emitter::{Emitter, MergeId, Then};
use super::shape::{Place, Shape};
use super::speculation::Speculation;
use crate::machine::{Address, BlockId, Odds, Operand, Region, Register, Relation};
use crate::object::*;
use crate::passes::Part;
use flc_runtime::layout::TAG_LAZY;
use plan::{Plan, Tail, is_possible};
use std::rc::Rc;

/// So many rounds may be done in vain, and their nodes held for nothing.
const ROUNDS: u64 = 16;

pub struct Loop<'p> {
    plan: Plan<'p>,
    /// One for each function of the plan.
    states: Vec<State>,
    /// The addresses of the words that the round at hand is to fill: one, or one for each field of a tuple.
    holes: Vec<Register>,
    rounds_left: Register,
    done: MergeId,
}

struct State {
    start: BlockId,
    /// It builds the thunk.
    lazily: BlockId,
    shapes: Vec<Shape>,
    registers: Vec<Register>,
    arguments: Vec<Place>,
}

fn word_at(address: impl Into<Operand>) -> Address {
    Address { region: Region::Heap, base: address.into(), offset: 0 }
}

impl<'p> Emitter<'_, 'p> {
    /// The place of the thunk that this `Let` builds, if its recursion can run ahead from here.
    pub fn run_ahead(&mut self, expr: &'p Expr, arguments: &[Atom]) -> Option<Place> {
        let host = self.scope.function;
        let is_wanted = self.all.does(Part::Ahead) && !self.is_compact() && !self.all.options.stats;
        if !is_wanted || self.scope.speculation.is_some() || self.gives_up.is_some() {
            return None;
        }
        let plan = self.all.plan(host, expr)?;
        let count = plan.selectors.as_ref().map_or(1, |(_, selectors)| selectors.len());
        let firsts: Vec<Address> =
            (0..count).map(|at| Address::node(Operand::Global("flc_ahead"), 0, at)).collect();
        let holes = firsts.iter().map(|first| self.code.add(first.base, first.offset)).collect();
        let rounds_left = self.code.copy(ROUNDS);
        let arguments = self.places(arguments);

        let before = self.code.start_loop();
        let states = plan.functions.iter().map(|function| self.state(*function)).collect();
        let all = Rc::new(Loop { plan, states, holes, rounds_left, done: self.open_merge() });
        self.enter_state(&all, 0, &arguments);
        for (&function, state) in all.plan.functions.iter().zip(&all.states) {
            let mut scope = self.inner_scope(function, state.arguments.clone());
            let source = &self.all.program[function];
            scope.speculation = Some(Speculation::in_loop(all.clone(), state.lazily, source, host));
            self.path(state.start, |this| _ = this.within(scope, Then::Merge(all.done)));
            self.path(state.lazily, |this| this.leave_thunk(&all, function, &state.arguments));
        }
        self.close_merge(all.done);
        self.code.end_loop(before, ROUNDS + 1);

        let mut fields: Vec<Place> =
            firsts.into_iter().map(|first| Place::lazy(self.code.load(first))).collect();
        Some(match all.plan.selectors {
            Some((con, _)) => Place::Product(con, fields),
            None => fields.swap_remove(0),
        })
    }

    fn state(&mut self, function: FunId) -> State {
        let shapes = self.shapes(Signature::Payload(function));
        let (registers, arguments) = self.receive(&shapes);
        State { start: self.code.block(), lazily: self.code.block(), shapes, registers, arguments }
    }

    /// If this widens the shapes, the routine is about to be written again.
    fn enter_state(&mut self, all: &Loop, index: usize, arguments: &[Place]) {
        let (state, function) = (&all.states[index], all.plan.functions[index]);
        self.admit(Signature::Payload(function), arguments.iter().map(|place| place.shape().single()));
        let operands = self.pass_all(arguments, &state.shapes);
        self.code.assign_all(&state.registers, &operands);
        let current = all.plan.functions.iter().position(|it| *it == self.scope.function);
        if self.scope.speculation.is_some() && current >= Some(index) {
            self.code.advance(all.rounds_left, -1i64);
            let is_over = self.code.compare(Relation::AtMost, all.rounds_left, 0i64);
            self.code.leave_if(is_over, state.lazily, Odds::Unlikely);
        }
        self.code.goto(state.start);
    }

    fn leave_thunk(&mut self, all: &Loop, function: FunId, arguments: &[Place]) {
        let thunk = self.thunk_of(function, arguments);
        let values = match &all.plan.selectors {
            Some((_, selectors)) => {
                selectors.iter().map(|it| self.thunk_of(*it, std::slice::from_ref(&thunk))).collect()
            }
            None => vec![thunk],
        };
        self.last_round(all, &values);
    }

    fn thunk_of(&mut self, function: FunId, arguments: &[Place]) -> Place {
        let mut words = self.thunk_words(function, arguments);
        words.resize(words.len().max(2), constant(ConId::UNIT).into());
        Place::lazy(self.code.node(TAG_LAZY, &words))
    }

    fn last_round(&mut self, all: &Loop, values: &[Place]) {
        for (hole, value) in all.holes.iter().zip(values) {
            let word = self.boxed(value);
            self.code.store(word_at(*hole), word);
        }
        self.arrive(all.done, Vec::new());
    }

    /// In a round of a loop, writes the expression if it ends the round, and tells whether it does.
    pub fn ends_round(&mut self, expr: &'p Expr, then: Then) -> bool {
        let Some(all) = self.scope.speculation.as_ref().and_then(|it| it.ahead.clone()) else { return false };
        if then != Then::Merge(all.done) {
            return false;
        }
        let state_of = |function| all.plan.functions.iter().position(|it| *it == function);
        match expr {
            _ if !is_possible(expr) => self.end_speculation(),
            Expr::Call(callee, arguments) => match state_of(self.all.originals.function(*callee)) {
                Some(index) => {
                    let arguments = self.places(arguments);
                    self.enter_state(&all, index, &arguments)
                }
                None => self.end_speculation(),
            },
            Expr::Let(var, ..) if let Some(tail) = all.plan.tails.get(&(self.scope.function, *var)) => {
                let arguments = self.places(tail.arguments);
                self.leave_holes(&all, tail);
                self.enter_state(&all, state_of(tail.callee).expect("the plan has it"), &arguments);
            }
            Expr::Atom(atom) if all.plan.selectors.is_some() => match self.open_place(*atom) {
                Place::Product(_, fields) => self.last_round(&all, &fields),
                _ => self.end_speculation(),
            },
            Expr::Atom(_) | Expr::Primitive(..) => {
                let value = self.value_of(|this, then| this.expr(expr, then));
                self.last_round(&all, &[value]);
            }
            _ => return false,
        }
        true
    }

    /// Builds the nodes of a round, puts them into its holes, and notes the next ones.
    fn leave_holes(&mut self, all: &Loop, tail: &Tail<'p>) {
        let (nodes, results) = match tail.nodes.split_last() {
            Some(((_, tuple), others)) if all.plan.selectors.is_some() => (others, tuple.atoms()),
            _ => (&tail.nodes[..], std::slice::from_ref(&tail.result)),
        };
        let hole_of = |atom: &Atom| tail.holes.iter().position(|hole| Atom::Var(*hole) == *atom);
        let mut next = vec![Operand::Word(0); tail.holes.len()];
        tail.holes.iter().for_each(|hole| self.scope.define(*hole, Place::lazy(constant(ConId::UNIT))));
        for (var, node) in nodes {
            let place = match node {
                Node::Constructor(con, fields) => {
                    let place = self.build(node);
                    for (field, hole) in (1..).zip(fields).filter_map(|(at, it)| Some((at, hole_of(it)?))) {
                        let address = Address::node(self.boxed(&place), self.all.tag(*con), field);
                        next[hole] = self.code.add(address.base, address.offset).into();
                    }
                    place
                }
                _ => self.node(node),
            };
            self.scope.define(*var, place);
        }
        for (hole, result) in all.holes.iter().zip(results) {
            if let Some(same) = hole_of(result) {
                next[same] = (*hole).into();
            } else {
                let word = self.word(*result);
                self.code.store(word_at(*hole), word);
            }
        }
        self.code.assign_all(&all.holes, &next);
    }
}
