//! Machine-level code: what the back end translates, instruction by instruction.
//!
//! A piece of [`Code`] never returns. It gets the heap pointer, the stack pointer and its parameters in
//! registers, and ends by jumping to another piece. Frames, heap checks and tags are all explicit.

mod builder;
mod direct;
mod frames;
mod liveness;
mod smallness;

pub(crate) use builder::Builder;
pub use builder::{Routine, Transfer};
pub use direct::{Direct, MOST_FOREIGN_ARGUMENTS};
pub(crate) use frames::split;
pub use frames::{descriptor, request};

use std::sync::Arc;

index!(
    /// An index into [`Program::codes`].
    CodeId
);
index!(
    /// A register of one piece of code. It may be assigned any number of times.
    Register
);
index!(
    /// An index into [`Code::blocks`].
    BlockId
);

impl Register {
    /// The next free word of the heap, which grows upwards.
    pub const HEAP: Register = Register(0);
    /// The newest frame of the stack, which grows downwards.
    pub const STACK: Register = Register(1);
}

#[derive(Debug)]
pub struct Program {
    /// What LLVM translates. Those that nothing reaches are absent, and so are the direct ones.
    pub codes: Vec<Option<Code>>,
    pub direct: Vec<Direct>,
    /// Where the runtime's `main` enters.
    pub start: CodeId,
    /// Where code goes that finds the heap full.
    pub collect: CodeId,
    /// In a program with choice points, the code of an underflow frame.
    pub underflow: Option<CodeId>,
    /// The code that gives the value of the node in its first argument. If there is a second, it resolves a variable.
    pub evaluators: Vec<CodeId>,
    /// The most floats that any piece takes in registers.
    pub float_registers: usize,
    /// The static nodes: `flc_statics`.
    pub statics: Vec<Operand>,
    /// The constants that the runtime reads, by symbol.
    pub tables: Vec<(&'static str, Vec<u8>)>,
    /// The folder that the files of [`Code::line`] are relative to.
    pub folder: String,
    /// What the numbers in its profile stand for, if it writes one.
    pub legend: Option<Legend>,
}

#[derive(Clone, Debug, Default)]
pub struct Legend {
    pub accounts: Vec<Account>,
    /// The account of each piece of code, in the order in which the profile lists their addresses.
    pub pieces: Vec<usize>,
}

impl Account {
    /// The part of the runtime that the code of a free variable belongs to.
    pub const VARIABLES: &str = "variables";
}

/// What a profile charges time, allocation and choices to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Account {
    Collector,
    /// A part of the runtime.
    Runtime(&'static str),
    /// A function of the user's with its `FILE:LINE:COLUMN`, one of the library, or the second as used by the first.
    Code {
        user: Option<(String, Arc<str>)>,
        library: Option<String>,
    },
}

#[derive(Debug)]
pub struct Code {
    pub name: String,
    /// The name under which the runtime knows it.
    pub symbol: Option<&'static str>,
    /// For the code of a node or frame, the word that stands before it.
    pub descriptor: Option<u64>,
    /// Under `--debug`, the file and the line that it comes from.
    pub line: Option<(Arc<str>, u32)>,
    /// A plain function on the native stack, which ends with [`Exit::Return`] and has this kind of result.
    pub native: Option<Kind>,
    pub registers: Arc<[Kind]>,
    pub parameters: Vec<Register>,
    /// It starts with the first.
    pub blocks: Vec<Block<Exit>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Float,
    /// The outcome of a comparison. It lasts only until the next call.
    Flag,
}

#[derive(Clone, Debug)]
pub struct Block<E> {
    pub instructions: Vec<Instruction>,
    pub exit: E,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Register(Register),
    Word(i64),
    /// The bits of a double.
    Float(u64),
    Code(CodeId),
    /// So many bytes into the static nodes, a tag included.
    Static(u64),
    /// The address of a variable of the runtime.
    Global(&'static str),
}

/// Memory of different regions never overlaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Heap,
    Stack,
    Trail,
    Globals,
}

#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub region: Region,
    pub base: Operand,
    /// In bytes.
    pub offset: i64,
}

#[derive(Clone, Debug)]
pub enum Instruction {
    Move(Register, Operand),
    Unary(Register, Unary, Operand),
    Binary(Register, Binary, Operand, Operand),
    /// An `Add`, `Subtract` or `Multiply` of words, and whether it overflowed.
    Checked {
        result: Register,
        overflow: Register,
        operation: Binary,
        left: Operand,
        right: Operand,
    },
    Compare(Register, Relation, Operand, Operand),
    /// The first operand if the flag is set, else the second.
    Select(Register, Register, Operand, Operand),
    Load(Register, Address),
    Store(Address, Operand),
    /// Takes so much from a variable of the runtime, and tells whether that has become negative.
    Spend(Register, &'static str, i64),
    /// If a choice point protects the newest frame, pushes an underflow frame above that. It is only in routines.
    Unprotect,
    /// Calls a C function. Around a `rare` call, registers need not be saved.
    Foreign {
        result: Option<Register>,
        symbol: Arc<str>,
        arguments: Vec<Operand>,
        rare: bool,
    },
    /// How far the native stack has grown, downwards.
    NativeStack(Register),
    /// Calls a [native](Code::native) function.
    Native {
        result: Register,
        function: CodeId,
        arguments: Vec<Operand>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Absolute,
    SquareRoot,
    ToFloat,
    /// From a float to a word, towards zero.
    Truncate,
}

/// The first four are also for floats. Words are signed, and `Divide` rounds towards zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    ShiftLeft,
    ShiftRight,
}

pub use crate::object::Comparison as Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Odds {
    Even,
    /// The flag is nearly always set.
    Likely,
    Unlikely,
}

#[derive(Clone, Debug)]
pub enum Exit {
    Goto(BlockId),
    If {
        flag: Register,
        then: BlockId,
        otherwise: BlockId,
        odds: Odds,
    },
    Switch {
        value: Operand,
        cases: Vec<(i64, BlockId)>,
        otherwise: BlockId,
    },
    /// Goes on with the code at this address. The arguments all fit in registers.
    Jump(Operand, Vec<Operand>),
    Return(Operand),
    Unreachable,
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl From<i64> for Operand {
    fn from(word: i64) -> Operand {
        Operand::Word(word)
    }
}

impl From<u64> for Operand {
    fn from(word: u64) -> Operand {
        Operand::Word(word as i64)
    }
}

impl From<CodeId> for Operand {
    fn from(code: CodeId) -> Operand {
        Operand::Code(code)
    }
}

impl Operand {
    pub fn kind(self, registers: &[Kind]) -> Kind {
        match self {
            Operand::Register(register) => registers[register.index()],
            Operand::Float(_) => Kind::Float,
            _ => Kind::Word,
        }
    }
}

impl Address {
    pub const DEPENDENCE: &str = "flc_dependence";
    /// The runtime's `flc_dependent`.
    pub const DEPENDENT: Address = Address::element(Address::DEPENDENCE, 1);

    /// A word of the node that a pointer with this tag points to; the header is word 0.
    pub fn node(pointer: impl Into<Operand>, tag: u64, word: usize) -> Address {
        Address { region: Region::Heap, base: pointer.into(), offset: 8 * word as i64 - tag as i64 }
    }

    pub fn frame(frame: impl Into<Operand>, word: i64) -> Address {
        Address { region: Region::Stack, base: frame.into(), offset: 8 * word }
    }

    pub fn global(symbol: &'static str) -> Address {
        Address::element(symbol, 0)
    }

    pub const fn element(symbol: &'static str, index: usize) -> Address {
        Address { region: Region::Globals, base: Operand::Global(symbol), offset: 8 * index as i64 }
    }
}

impl Instruction {
    pub fn operands(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Instruction::Move(_, operand) | Instruction::Unary(_, _, operand) => visit(*operand),
            Instruction::Binary(_, _, left, right)
            | Instruction::Compare(_, _, left, right)
            | Instruction::Checked { left, right, .. } => [*left, *right].into_iter().for_each(visit),
            Instruction::Select(_, flag, left, right) => {
                [(*flag).into(), *left, *right].into_iter().for_each(visit)
            }
            Instruction::NativeStack(_) | Instruction::Spend(..) | Instruction::Unprotect => {}
            Instruction::Load(_, address) => visit(address.base),
            Instruction::Store(address, value) => [address.base, *value].into_iter().for_each(visit),
            Instruction::Foreign { arguments, .. } => arguments.iter().copied().for_each(visit),
            Instruction::Native { function, arguments, .. } => {
                arguments.iter().copied().chain([Operand::Code(*function)]).for_each(visit)
            }
        }
    }

    /// Those that it reads, and those that it sets.
    pub fn registers(&self, mut visit: impl FnMut(Register)) {
        self.operands(|operand| {
            if let Operand::Register(register) = operand {
                visit(register)
            }
        });
        self.results(visit);
    }

    pub fn results(&self, mut visit: impl FnMut(Register)) {
        match self {
            Instruction::Move(result, _)
            | Instruction::Unary(result, ..)
            | Instruction::Binary(result, ..)
            | Instruction::Compare(result, ..)
            | Instruction::Select(result, ..)
            | Instruction::Load(result, _)
            | Instruction::NativeStack(result)
            | Instruction::Spend(result, ..)
            | Instruction::Native { result, .. } => visit(*result),
            Instruction::Checked { result, overflow, .. } => [*result, *overflow].into_iter().for_each(visit),
            Instruction::Foreign { result, .. } => result.iter().copied().for_each(visit),
            Instruction::Store(..) | Instruction::Unprotect => {}
        }
    }
}

impl Exit {
    pub fn operands(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Exit::If { flag, .. } => visit((*flag).into()),
            Exit::Switch { value, .. } | Exit::Return(value) => visit(*value),
            Exit::Jump(target, arguments) => arguments.iter().chain([target]).copied().for_each(visit),
            Exit::Goto(_) | Exit::Unreachable => {}
        }
    }

    pub fn successors(&self) -> Vec<BlockId> {
        let mut successors = Vec::new();
        self.clone().retarget(|block| {
            successors.push(block);
            block
        });
        successors
    }

    fn retarget(mut self, mut new: impl FnMut(BlockId) -> BlockId) -> Exit {
        match &mut self {
            Exit::Goto(next) => *next = new(*next),
            Exit::If { then, otherwise, .. } => (*then, *otherwise) = (new(*then), new(*otherwise)),
            Exit::Switch { cases, otherwise, .. } => cases
                .iter_mut()
                .map(|(_, block)| block)
                .chain([otherwise])
                .for_each(|block| *block = new(*block)),
            Exit::Jump(..) | Exit::Return(_) | Exit::Unreachable => {}
        }
        self
    }
}

impl Program {
    /// The name by which other object files know a piece of code.
    pub fn symbol(&self, id: CodeId) -> String {
        let code = self.codes[id.index()].as_ref().expect("code that something reaches is present");
        // To a linker, `@` starts the version of a symbol.
        let name = || format!("{}#{}", code.name.replace(|it: char| it.is_control() || it == '@', "_"), id.0);
        code.symbol.map_or_else(name, String::from)
    }
}

impl Code {
    pub fn float_parameters(&self) -> usize {
        self.parameters.iter().filter(|parameter| self.registers[parameter.index()] == Kind::Float).count()
    }

    pub fn operands(&self, mut visit: impl FnMut(Operand)) {
        for block in &self.blocks {
            block.instructions.iter().for_each(|instruction| instruction.operands(&mut visit));
            block.exit.operands(&mut visit);
        }
    }
}
