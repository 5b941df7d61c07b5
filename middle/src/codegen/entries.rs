//! The ways into a function: by a call, by evaluating a node, and by applying a closure.

use super::data::wanted;
use super::emitter::{Emitter, Scope, Then};
use super::glue::{Age, Glue};
use super::shape::{Place, Shape};
use super::thunks::selected_field;
use super::{Entry, Lowering, Signature};
use crate::machine::{Address, Kind, Odds, Operand, Register, Relation, descriptor};
use crate::object::*;
use flc_runtime::layout::*;

/// A thunk holds a copy of a function up to this size. It can then update its node without a frame for that.
const THUNK_COPY: usize = 16;

impl Entry {
    pub fn function(self) -> Option<FunId> {
        match self {
            Entry::Function(id)
            | Entry::Thunk(id)
            | Entry::Root(id)
            | Entry::Closure(id, _)
            | Entry::Twin(id) => Some(id),
            Entry::Glue(_) => None,
        }
    }

    pub fn name(self, all: &Lowering) -> String {
        let symbol = |id| all.owners.symbol(all.program, id);
        match self {
            Entry::Function(id) => symbol(id),
            Entry::Thunk(id) => symbol(id) + ".node",
            Entry::Root(id) => symbol(id) + ".root",
            Entry::Closure(id, held) => format!("{}.closure{held}", symbol(id)),
            Entry::Twin(id) => symbol(id) + ".native",
            Entry::Glue(glue) => glue.name(),
        }
    }
}

/// The positions of a thunk's arguments in the order of its words: values before floats.
pub fn payload_order(shapes: &[Shape]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..shapes.len()).collect();
    order.sort_by_key(|position| shapes[*position] == Shape::Float);
    order
}

impl<'p> Emitter<'_, 'p> {
    pub fn entry(&mut self) {
        match self.entry {
            Entry::Function(id) => {
                let shapes = self.shapes(Signature::Parameters(id));
                let (registers, places) = self.receive(&shapes);
                self.code.routine.parameters = registers;
                self.spend_fuel();
                if self.spends(id) {
                    self.bound_attempts();
                }
                if self.all.twins.contains(&id) {
                    self.try_twin(id, &places);
                }
                self.body(id, places, Then::Result(id));
            }
            Entry::Thunk(id) => self.thunk(id),
            Entry::Root(id) => {
                let node = self.code.parameter(Kind::Word);
                let arity = self.all.program[id].arity;
                let arguments = (1..=arity)
                    .map(|word| Place::lazy(self.code.load(Address::node(node, TAG_LAZY, word))))
                    .collect();
                self.call(id, arguments, Then::Give);
            }
            Entry::Closure(id, held) => self.closure(id, held),
            Entry::Twin(id) => self.twin(id),
            Entry::Glue(glue) => self.write_glue(glue),
        }
    }

    /// Writes the function's body here, on these arguments.
    pub fn body(&mut self, id: FunId, arguments: Vec<Place>, then: Then) {
        self.within(self.inner_scope(id, arguments), then);
    }

    pub fn inner_scope(&self, id: FunId, arguments: Vec<Place>) -> Scope<'p> {
        let mut scope = Scope::new(self.all.program, id, arguments, self.scope.depth + 1);
        scope.has_stack = self.scope.has_stack;
        scope
    }

    /// Gives the scope back.
    pub fn within(&mut self, scope: Scope<'p>, then: Then) -> Scope<'p> {
        let program = self.all.program;
        let outer = std::mem::replace(&mut self.scope, scope);
        self.enter_call();
        if program.matches_root {
            self.inspect();
        }
        self.expr(&program[self.scope.function].body, then);
        std::mem::replace(&mut self.scope, outer)
    }

    /// Whether a thunk should go on with a copy of this function, rather than call it.
    pub fn copies_into_thunk(&self, id: FunId) -> bool {
        let is_own = self.entry == Entry::Thunk(id);
        self.all.optimises()
            && !self.all.twins.contains(&id)
            && match self.scope.depth {
                0 => {
                    !self.all.called.contains(&id) && !self.calls_itself(id)
                        || self.all.program[id].body.size() <= THUNK_COPY
                }
                1 => !is_own && self.all.program[id].body.size() <= THUNK_COPY,
                _ => false,
            }
    }

    fn calls_itself(&self, id: FunId) -> bool {
        fn calls(expr: &Expr, id: FunId) -> bool {
            let mut found = matches!(expr, Expr::Call(callee, _) if *callee == id);
            match expr {
                Expr::Let(.., body) | Expr::Cycle(_, body) => found = calls(body, id),
                _ => expr.children(|child| found = found || calls(child, id)),
            }
            found
        }
        calls(&self.all.program[id].body, id)
    }

    /// Takes the arguments out of the node and makes it a black hole, which holds on to nothing.
    fn thunk(&mut self, id: FunId) {
        let node = self.code.parameter(Kind::Word);
        let shapes = self.shapes(Signature::Payload(id));
        let floats = shapes.iter().filter(|shape| **shape == Shape::Float).count();
        let (layout, detail) = match selected_field(self.all.program, &self.all.program[id]) {
            Some(field) => (descriptor(1, 0, KIND_SELECTOR), field as u64),
            None => (descriptor(shapes.len(), floats, KIND_PLAIN), self.deterministic_values(id, &shapes)),
        };
        self.code.routine.descriptor = Some(layout | self.flags(id) | detail << DESCRIPTOR_DETAIL_SHIFT);
        if self.spends(id) {
            self.bound_attempts_at(node);
        }
        let is_sure = self.all.is_sure(id);
        if self.all.features.logic && !is_sure {
            self.trail_entered(node);
        }
        let (registers, arguments) = self.receive(&shapes);
        for (word, position) in (1..).zip(payload_order(&shapes)) {
            self.code.emit(crate::machine::Instruction::Load(
                registers[position],
                Address::node(node, TAG_LAZY, word),
            ));
        }
        let black_hole = self.glue(if is_sure { Glue::SureHole } else { Glue::BlackHole });
        self.code.store(Address::node(node, TAG_LAZY, 0), black_hole);
        let node = self.code.add(node, TAG_FIRST);
        self.code.routine.updates = Some(node);
        self.spend_fuel();
        self.call(id, arguments, Then::Update(node));
    }

    /// What a search may take for granted about the function's thunks.
    fn flags(&self, id: FunId) -> u64 {
        let effects = self.all.flow.of_result(id);
        let flags = [
            (DESCRIPTOR_CALL, true),
            (DESCRIPTOR_DETERMINISTIC, effects.is_deterministic()),
            (DESCRIPTOR_TOTAL, effects.is_settled()),
        ];
        flags.iter().filter(|(_, holds)| *holds && self.all.features.nests).map(|(flag, _)| flag).sum()
    }

    /// A bit for each of the first words of the function's thunks in which no choice or variable can be met.
    fn deterministic_values(&self, id: FunId, shapes: &[Shape]) -> u64 {
        let is_deterministic = |position: usize| {
            self.all.features.nests && self.all.flow.of_parts(id, Var(position as u32)).is_deterministic()
        };
        let bits = payload_order(shapes).into_iter().zip(0..NODE_DETAIL_BITS);
        bits.map(|(position, bit)| u64::from(is_deterministic(position)) << bit).sum()
    }

    /// Overwrites a node with its value, and gives that to the newest frame. One comparison finds both the
    /// nodes that the collector must hear of and those that backtracking must.
    pub fn update(&mut self, node: Register, value: Operand, age: Age) {
        if self.is_compact() {
            let update = self.glue(Glue::UpdateNode(age));
            return self.code.jump(update, &[value, node.into()]);
        }
        let boundary = self.code.get(age.limit());
        let is_old = self.code.compare(Relation::Less, node, boundary);
        let young = self.code.branch(is_old, if age == Age::Boundary { Odds::Even } else { Odds::Unlikely });
        let update_old = self.glue(Glue::UpdateOld(age));
        self.code.jump(update_old, &[value, node.into()]);
        self.code.enter(young);
        self.code.fill(node, TAG_FIRST, &[HEADER_INDIRECTION.into(), value]);
        self.code.give(&[value]);
    }

    fn closure(&mut self, id: FunId, held: usize) {
        let function = &self.all.program[id];
        let closure = self.code.parameter(Kind::Word);
        let given: Vec<Register> =
            (0..wanted(function, held)).map(|_| self.code.parameter(Kind::Word)).collect();
        let mut arguments: Vec<Register> =
            (0..held).map(|at| self.code.load(Address::node(closure, TAG_FIRST, 2 + at))).collect();
        arguments.extend(given);
        if arguments.len() == function.arity {
            return self.call(id, arguments.into_iter().map(Place::lazy).collect(), Then::Give);
        }
        let mut words = self.all.closure_head(id, arguments.len()).to_vec();
        words.extend(arguments.into_iter().map(Operand::from));
        let fuller = self.code.node(TAG_FIRST, &words);
        self.code.give(&[fuller.into()]);
    }
}
