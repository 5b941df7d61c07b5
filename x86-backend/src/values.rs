//! Where the registers of a routine are, and how to move many values at once.
//!
//! A copy or a sum with a constant takes no instruction: the register is noted to be a location plus that constant.
//! So a pointer to a new node is computed where it is used, and the heap pointer advances once for many nodes.

use crate::assembler::{Assembler, Symbol};
use crate::encoding::Gpr::*;
use crate::encoding::{Cell, Constant, Gpr};
use flc_middle::machine::{Operand, Register};
use flc_runtime::layout::VALUE_REGISTERS;

// These three follow LLVM's convention `preserve_none`. An offset from `R12` takes a byte more than one from `R13`.
pub const STACK: Gpr = R12;
pub const HEAP: Gpr = R13;
const ARGUMENTS: [Gpr; VALUE_REGISTERS as usize] = [R14, R15, Rdi, Rsi, Rdx, Rcx, R8, R9, R11];

/// Those that hold no argument, and are given out first.
const SPARE: [Gpr; 2] = [Rbx, Rbp];
/// These hold nothing from one instruction of a routine to the next.
pub const SCRATCH: Gpr = Rax;
pub const OTHER_SCRATCH: Gpr = R10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Location {
    Gpr(Gpr),
    /// An index into `flc_arguments`, which also takes what finds no register.
    Spilled(u32),
    /// A word of the frame that has just been returned to.
    Frame(u32),
}

impl Location {
    pub fn argument(index: usize) -> Location {
        ARGUMENTS.get(index).map_or(Location::Spilled(index as u32), |gpr| Location::Gpr(*gpr))
    }

    pub fn cell(self) -> Cell {
        match self {
            Location::Gpr(gpr) => Cell::Gpr(gpr),
            Location::Spilled(index) => Cell::global("flc_arguments", 8 * i64::from(index)),
            Location::Frame(word) => Cell::at(STACK, 8 * i64::from(word)),
        }
    }

    /// The one that must not change before this has been read.
    fn anchor(self) -> Location {
        if matches!(self, Location::Frame(_)) { Location::Gpr(STACK) } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    pub base: Option<Location>,
    pub plus: Constant,
}

impl Value {
    /// The location that holds just this value.
    pub fn location(self) -> Option<Location> {
        self.base.filter(|_| self.plus == 0.into())
    }

    pub fn number(self) -> Option<i64> {
        (self.base.is_none() && self.plus.symbol.is_none()).then_some(self.plus.offset)
    }

    /// It wraps, since a path that is never taken may read a field of a large number.
    pub fn moved(self, bytes: i64) -> Value {
        Value { plus: Constant { offset: self.plus.offset.wrapping_add(bytes), ..self.plus }, ..self }
    }

    /// The sum, if it takes no instruction. It keeps well within what one can hold, so that more may be added.
    pub fn added(self, other: Value) -> Option<Value> {
        let offset =
            self.plus.offset.checked_add(other.plus.offset).filter(|sum| sum.unsigned_abs() < 1 << 29)?;
        let has_two =
            self.base.and(other.base).is_some() || self.plus.symbol.and(other.plus.symbol).is_some();
        let plus = Constant { symbol: self.plus.symbol.or(other.plus.symbol), offset };
        (!has_two).then_some(Value { base: self.base.or(other.base), plus })
    }
}

impl From<Location> for Value {
    fn from(location: Location) -> Value {
        Value { base: Some(location), plus: 0.into() }
    }
}

impl From<Gpr> for Value {
    fn from(gpr: Gpr) -> Value {
        Location::Gpr(gpr).into()
    }
}

impl From<Constant> for Value {
    fn from(plus: Constant) -> Value {
        Value { base: None, plus }
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Value {
        Constant::from(symbol).into()
    }
}

/// The values of the live registers, at one point of a routine.
#[derive(Clone)]
pub struct State(pub Vec<(Register, Value)>);

impl State {
    /// At a point that is jumped to with these parameters.
    pub fn entered(parameters: &[Register]) -> State {
        let pointers = [(Register::HEAP, HEAP.into()), (Register::STACK, STACK.into())];
        let given = parameters.iter().enumerate().map(|(index, it)| (*it, Location::argument(index).into()));
        State(pointers.into_iter().chain(given).collect())
    }

    pub fn find(&self, register: Register) -> Option<Value> {
        self.0.iter().find(|(other, _)| *other == register).map(|(_, value)| *value)
    }

    pub fn value(&self, operand: impl Into<Operand>) -> Value {
        match operand.into() {
            Operand::Register(register) => self.find(register).expect("a register is set before it is read"),
            Operand::Word(word) => Constant::from(word).into(),
            Operand::Code(id) => Symbol::Code(id).into(),
            Operand::Static(offset) => Value::from(Symbol::Global("flc_statics")).moved(offset as i64),
            Operand::Global(name) => Symbol::Global(name).into(),
            Operand::Float(_) => unreachable!("a routine with floats is left to LLVM"),
        }
    }

    pub fn set(&mut self, register: Register, value: Value) {
        match self.0.iter_mut().find(|(other, _)| *other == register) {
            Some(entry) => entry.1 = value,
            None => self.0.push((register, value)),
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(Register) -> bool) {
        self.0.retain(|(register, _)| *register <= Register::STACK || keeps(*register));
    }

    /// The first of the wishes that is free, or else any location that is.
    pub fn free(&self, wishes: impl IntoIterator<Item = Option<Location>>) -> Location {
        let (mut taken, mut spilled) = (1 << HEAP as u8 | 1 << STACK as u8, Vec::new());
        for (_, value) in &self.0 {
            match value.base {
                Some(Location::Gpr(gpr)) => taken |= 1 << gpr as u8,
                Some(Location::Spilled(index)) => spilled.push(index),
                _ => {}
            }
        }
        let others = SPARE.into_iter().chain(ARGUMENTS.into_iter().rev()).map(Location::Gpr);
        let is_free =
            |location: &Location| matches!(location, Location::Gpr(gpr) if taken >> *gpr as u8 & 1 == 0u32);
        wishes.into_iter().flatten().chain(others).find(is_free).unwrap_or_else(|| {
            spilled.sort_unstable();
            let first = VALUE_REGISTERS as u32;
            Location::Spilled(spilled.into_iter().fold(first, |free, index| free + u32::from(index == free)))
        })
    }
}

/// None of these changes the flags.
impl Assembler {
    pub fn load(&mut self, to: Gpr, value: Value) {
        match value.base {
            None => self.set(to, value.plus),
            Some(Location::Gpr(base)) => self.sum(to, base, value.plus),
            Some(memory) => {
                self.read(to, memory.cell());
                self.sum(to, to, value.plus);
            }
        }
    }

    /// A register with the value: its own, or else the given one.
    pub fn in_gpr(&mut self, value: Value, scratch: Gpr) -> Gpr {
        if let Some(Location::Gpr(gpr)) = value.location() {
            return gpr;
        }
        self.load(scratch, value);
        scratch
    }

    pub fn in_cell(&mut self, value: Value, scratch: Gpr) -> Cell {
        value.location().map_or_else(|| self.in_gpr(value, scratch).into(), Location::cell)
    }

    /// It may use [`SCRATCH`].
    pub fn store(&mut self, to: Cell, value: Value) {
        match to {
            Cell::Gpr(gpr) => self.load(gpr, value),
            _ if value.base.is_none() && value.plus.is_narrow() => self.set(to, value.plus),
            _ => {
                let gpr = self.in_gpr(value, SCRATCH);
                self.write(to, gpr);
            }
        }
    }

    /// The memory at this address.
    pub fn memory(&mut self, address: Value, scratch: Gpr) -> Cell {
        Cell::Memory(address.base.map(|base| self.in_gpr(base.into(), scratch)), address.plus)
    }

    /// Gives each location its value, as if all at once.
    pub fn shuffle(&mut self, mut moves: Vec<(Location, Value)>) {
        moves.retain(|(to, value)| value.location() != Some(*to));
        while let Some(&(last, _)) = moves.last() {
            let others = moves.iter().filter_map(|(to, value)| value.base.filter(|base| base != to));
            let mut read: Vec<Location> = others.map(Location::anchor).collect();
            read.sort_unstable();
            let ready: Vec<_> = moves.extract_if(.., |(to, _)| read.binary_search(to).is_err()).collect();
            ready.iter().for_each(|(to, value)| self.store(to.cell(), *value));
            if ready.is_empty() {
                // What is left are cycles. One is opened, and is then done before the next.
                self.read(OTHER_SCRATCH, last.cell());
                for (_, value) in moves.iter_mut().filter(|(_, value)| value.base == Some(last)) {
                    value.base = Some(Location::Gpr(OTHER_SCRATCH));
                }
            }
        }
    }
}
