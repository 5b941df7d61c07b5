//! Plain native functions, for recursion on numbers alone.
//!
//! Such a function gets a twin that keeps to the processor's own stack, calls and returns, and knows every number
//! to be small. The twin is pure, so it may give up at any point: at an overflow, a failure, or the end of its
//! stack. The general code then starts again from the same arguments, and the twin is not tried any more.

use super::emitter::{Emitter, Then};
use super::shape::{Place, Shape};
use super::speculation::is_cheap;
use super::{Entry, Signature};
use crate::machine::{Address, BlockId, Builder, Exit, Instruction, Kind, Odds, Operand, Register, Relation};
use crate::object::*;
use flc_runtime::layout::*;
use rustc_hash::FxHashSet;

/// A twin takes in a callee up to this size, itself too, so that one call does the work of several levels.
const LARGEST_UNFOLDED: usize = 24;
const DEEPEST_UNFOLDED: usize = 2;

/// The functions whose general code tries a twin: those that are numeric and recursive.
pub fn with_twins(program: &Program) -> FxHashSet<FunId> {
    let (mut possible, mut tried) = (FxHashSet::default(), FxHashSet::default());
    for Component { functions, recursive } in program.components() {
        possible.extend(functions.iter().copied());
        if !functions.iter().all(|id| is_numeric(program, &program[*id].body, &possible)) {
            functions.iter().for_each(|id| _ = possible.remove(id));
        } else if recursive {
            tried.extend(functions);
        }
    }
    tried
}

fn is_numeric(program: &Program, expr: &Expr, possible: &FxHashSet<FunId>) -> bool {
    let mut numeric = match expr {
        Expr::Call(callee, _) => possible.contains(callee),
        Expr::Primitive(primitive, arguments, _) => {
            matches!(primitive, Primitive::Int(_)) || primitive.is_total(arguments)
        }
        Expr::Let(_, Node::Thunk(thunk), _) => {
            matches!(&*thunk.body, Expr::Call(callee, _) if is_cheap(&program[*callee], false))
        }
        Expr::Case(case) => case
            .arms
            .iter()
            .all(|arm| arm.fields.is_empty() && !matches!(arm.label, Label::Literal(Atom::Static(_)))),
        Expr::Atom(_) | Expr::Bind(..) | Expr::Force(..) | Expr::Join(_) | Expr::Jump(..) | Expr::Fail(_) => {
            true
        }
        _ => false,
    };
    expr.atoms(|atom| numeric &= !matches!(atom, Atom::Static(_)));
    expr.children(|child| numeric = numeric && is_numeric(program, child, possible));
    numeric
}

fn is_base_case(expr: &Expr) -> bool {
    matches!(expr, Expr::Atom(_) | Expr::Primitive(..))
}

/// Whether the body starts with one test, and some outcome of that is a result at once.
fn has_base_case(mut body: &Expr) -> bool {
    while let Expr::Force(_, _, rest) = body {
        body = rest;
    }
    if let Expr::Bind(_, test, rest) = body
        && matches!(**test, Expr::Primitive(..))
    {
        body = rest;
    }
    matches!(body, Expr::Case(case) if case.arms.len() <= 3 && case.arms.iter().any(|arm| is_base_case(&arm.body)))
}

/// In a twin, a value that is no float is an immediate word.
fn narrowed(shape: &Shape) -> Shape {
    if *shape == Shape::Float { Shape::Float } else { Shape::Small }
}

impl<'p> Emitter<'_, 'p> {
    fn twin_shapes(&mut self, signature: Signature) -> Vec<Shape> {
        self.shapes(signature).iter().map(narrowed).collect()
    }

    /// A twin that gives up returns 0, which is no value, or else a NaN.
    fn call_twin(&mut self, function: FunId, arguments: Vec<Operand>, gave_up: BlockId) -> Place {
        let shape = self.twin_shapes(Signature::Result(function)).swap_remove(0);
        let (registers, mut places) = self.receive(std::slice::from_ref(&shape));
        let (result, function) = (registers[0], self.all.code(Entry::Twin(function)));
        self.code.emit(Instruction::Native { result, function, arguments });
        let is_none = match shape {
            Shape::Float => self.code.compare(Relation::Unequal, result, result),
            _ => self.code.equal(result, 0i64),
        };
        self.code.leave_if(is_none, gave_up, Odds::Unlikely);
        places.swap_remove(0)
    }

    /// The start of a function's general code.
    pub fn try_twin(&mut self, function: FunId, arguments: &[Place]) {
        let (general, gave_up) = (self.code.block(), self.code.block());
        let switch = Address::node(self.all.record(Entry::Twin(function)), 0, 0);
        let is_off = self.code.load(switch);
        let is_off = self.code.compare(Relation::Unequal, is_off, 0i64);
        self.code.leave_if(is_off, general, Odds::Unlikely);
        for argument in arguments {
            if let Place::Word(word, Shape::Lazy | Shape::Evaluated) = argument {
                let is_small = self.code.has_bits(*word, 1, 1);
                let fits = self.code.block();
                self.code.leave_if(is_small, fits, Odds::Likely);
                let tag = self.code.and(*word, TAG_MASK);
                let is_pointer = self.code.compare(Relation::Unequal, tag, TAG_IMMEDIATE);
                self.code.leave_if(is_pointer, general, Odds::Even);
                self.code.rejoin(fits);
            }
        }
        let shapes = self.twin_shapes(Signature::Parameters(function));
        let operands = self.pass_all(arguments, &shapes);
        let result = match (
            self.call_twin(function, operands, gave_up),
            self.shapes(Signature::Result(function)).swap_remove(0),
        ) {
            (_, Shape::Product(..)) => unreachable!("a numeric function builds no constructor"),
            (Place::Word(word, _), shape) => Place::Word(word, shape),
            (float, _) => float,
        };
        self.finish(result, Then::Result(function));
        self.code.enter(gave_up);
        self.leave_if_spent(general, 0);
        self.code.store(switch, 1i64);
        self.code.rejoin(general);
    }

    pub fn twin(&mut self, function: FunId) {
        let shapes = self.twin_shapes(Signature::Parameters(function));
        let (registers, places) = self.receive(&shapes);
        let kind = self.twin_shapes(Signature::Result(function))[0].kinds()[0];
        self.code.routine.parameters = registers;
        self.code.routine.native = Some(kind);
        let give_up = self.code.block();
        self.gives_up = Some(give_up);
        if self.all.attempted.contains(&function) {
            self.leave_if_spent(give_up, 1);
        }
        self.body(function, places, Then::Twin);
        self.code.enter(give_up);
        self.code.exit(Exit::Return(if kind == Kind::Float {
            Operand::Float(f64::NAN.to_bits())
        } else {
            Operand::Word(0)
        }));
    }

    /// In a twin, gives up here. What follows is written but never reached.
    pub fn give_up(&mut self) -> bool {
        let Some(give_up) = self.gives_up else { return false };
        self.code.goto(give_up);
        let unreached = self.code.block();
        self.code.enter(unreached);
        true
    }

    pub fn return_from_twin(&mut self, place: &Place) {
        let result = if self.code.routine.native == Some(Kind::Float) {
            self.unboxed(place)
        } else {
            self.boxed(place)
        };
        self.code.exit(Exit::Return(result));
    }

    pub fn call_from_twin(&mut self, function: FunId, arguments: &[Place], give_up: BlockId, then: Then) {
        let shapes = self.twin_shapes(Signature::Parameters(function));
        let operands = self.pass_all(arguments, &shapes);
        if self.entry == Entry::Twin(function) && then == Then::Twin {
            let parameters: Vec<Register> = self.code.routine.parameters.clone();
            self.code.assign_all(&parameters, &operands);
            return self.code.goto(Builder::START);
        }
        let body = &self.all.program[function].body;
        if self.scope.depth <= DEEPEST_UNFOLDED
            && self.scope.peels.is_none()
            && then != Then::Twin
            && body.size() <= LARGEST_UNFOLDED
        {
            return self.body(function, arguments.to_vec(), then);
        }
        if self.scope.peels.is_none() && then != Then::Twin && has_base_case(body) {
            let mut scope = self.inner_scope(function, arguments.to_vec());
            scope.peels = Some(arguments.to_vec());
            self.within(scope, then);
            return;
        }
        if !std::mem::replace(&mut self.scope.has_stack, true) {
            let (depth, limit) = (self.code.register(Kind::Word), self.code.get("flc_native_limit"));
            self.code.emit(Instruction::NativeStack(depth));
            let is_deep = self.code.compare(Relation::Less, depth, limit);
            self.code.leave_if(is_deep, give_up, Odds::Unlikely);
        }
        let kind = self.twin_shapes(Signature::Result(function))[0].kinds()[0];
        if then == Then::Twin && self.code.routine.native == Some(kind) {
            let (result, function) = (self.code.register(kind), self.all.code(Entry::Twin(function)));
            self.code.emit(Instruction::Native { result, function, arguments: operands });
            return self.code.exit(Exit::Return(result.into()));
        }
        let result = self.call_twin(function, operands, give_up);
        self.finish(result, then);
    }

    /// The arm of a branch. Most calls of a recursion end in its base case, so a twin makes the first test of its
    /// callee itself, and calls only for the arms that go on.
    pub fn arm(&mut self, body: &'p Expr, then: Then) {
        match self.scope.peels.clone() {
            Some(arguments) if !is_base_case(body) => self.call(self.scope.function, arguments, then),
            _ => self.expr(body, then),
        }
    }
}
