//! Routines, and the means to write them.
//!
//! A routine is machine-level code that may still call and choose, with its registers surviving both, and
//! that allocates without looking at the heap's limit.

use super::smallness::Smallness;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// A block with more instructions than this ends at the next safe point.
const LONG_BLOCK: usize = 100;

#[derive(Debug)]
pub struct Routine {
    pub name: String,
    pub symbol: Option<&'static str>,
    pub descriptor: Option<u64>,
    pub native: Option<Kind>,
    /// The register with the node that this routine evaluates and will update.
    pub updates: Option<Register>,
    /// The code of an underflow frame, if a choice point may protect the newest frame.
    pub underflow: Option<CodeId>,
    /// Whether its size matters more than its speed.
    pub is_compact: bool,
    /// Whether it may well return to an underflow frame.
    pub may_underflow: bool,
    pub registers: Vec<Kind>,
    pub parameters: Vec<Register>,
    /// It starts with the first. No other is the head of a loop that allocates, unless room was made ahead.
    pub blocks: Vec<Block<Transfer>>,
    /// For each block that needs the heap checked beforehand, how many words it allocates.
    pub allocates: Vec<Option<u64>>,
    /// For each block, the words of the nodes that it builds itself.
    pub builds: Vec<u64>,
    /// The blocks at whose start only values are live, so that the collector could run there.
    pub safe: FxHashSet<BlockId>,
    /// The site in the descriptors of its frames, and by block, of those that have one of their own.
    pub site: u64,
    pub sites: FxHashMap<BlockId, u64>,
}

#[derive(Clone, Debug)]
pub enum Transfer {
    /// Here a jump may have any number of arguments.
    Exit(Exit),
    Call {
        target: Operand,
        arguments: Vec<Operand>,
        results: Vec<Register>,
        next: BlockId,
    },
    /// Goes on with `first`, and with `second` when that has failed.
    Choose {
        first: BlockId,
        second: BlockId,
        /// Where the search counts its turns, the register that the choice point holds first.
        turns: Option<Register>,
    },
}

impl Routine {
    /// The site of the frame that the block pushes, as a part of its descriptor.
    pub fn site_of(&self, block: BlockId) -> u64 {
        self.sites.get(&block).unwrap_or(&self.site) << flc_runtime::layout::DESCRIPTOR_DETAIL_SHIFT
    }
}

pub struct Builder {
    pub routine: Routine,
    pub smallness: Smallness,
    current: BlockId,
}

impl Builder {
    pub const START: BlockId = BlockId(0);

    pub fn new(name: String, underflow: Option<CodeId>) -> Builder {
        let routine = Routine {
            name,
            symbol: None,
            descriptor: None,
            native: None,
            updates: None,
            underflow,
            is_compact: false,
            may_underflow: true,
            registers: vec![Kind::Word; 2],
            parameters: Vec::new(),
            blocks: Vec::new(),
            allocates: Vec::new(),
            builds: Vec::new(),
            safe: FxHashSet::default(),
            site: 0,
            sites: FxHashMap::default(),
        };
        let mut builder = Builder { routine, smallness: Smallness::default(), current: Builder::START };
        builder.block();
        builder
    }

    /// All routines of a program are held at once, so none keeps spare room.
    pub fn finish(self) -> Routine {
        let mut routine = self.routine;
        self.smallness.drop_repeated_tests(&mut routine);
        routine.blocks.iter_mut().for_each(|block| block.instructions.shrink_to_fit());
        routine.blocks.shrink_to_fit();
        routine.allocates.shrink_to_fit();
        routine.builds.shrink_to_fit();
        routine
    }

    pub fn register(&mut self, kind: Kind) -> Register {
        self.routine.registers.push(kind);
        Register(self.routine.registers.len() as u32 - 1)
    }

    pub fn parameter(&mut self, kind: Kind) -> Register {
        let register = self.register(kind);
        self.routine.parameters.push(register);
        register
    }

    pub fn kind(&self, operand: Operand) -> Kind {
        operand.kind(&self.routine.registers)
    }

    pub fn block(&mut self) -> BlockId {
        self.routine.blocks.push(Block { instructions: Vec::new(), exit: Transfer::Exit(Exit::Unreachable) });
        self.routine.allocates.push(None);
        self.routine.builds.push(0);
        BlockId(self.routine.blocks.len() as u32 - 1)
    }

    pub fn current(&self) -> BlockId {
        self.current
    }

    /// Makes this the block that is written to.
    pub fn enter(&mut self, block: BlockId) {
        self.current = block;
    }

    /// Goes on in a new block, which others may go to as well.
    pub fn label(&mut self) -> BlockId {
        let block = self.block();
        self.goto(block);
        self.enter(block);
        block
    }

    /// Notes that only values are live here, so that a long piece of code may be cut.
    pub fn safe_point(&mut self) {
        let block = match self.routine.blocks[self.current.index()].instructions.len() {
            0 => self.current,
            1..=LONG_BLOCK => return,
            _ => self.label(),
        };
        self.routine.safe.insert(block);
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.routine.blocks[self.current.index()].instructions.push(instruction);
    }

    fn compute(&mut self, kind: Kind, instruction: impl FnOnce(Register) -> Instruction) -> Register {
        let result = self.register(kind);
        self.emit(instruction(result));
        result
    }

    pub fn assign(&mut self, register: Register, value: impl Into<Operand>) {
        self.emit(Instruction::Move(register, value.into()));
    }

    pub fn copy(&mut self, value: impl Into<Operand>) -> Register {
        let value = value.into();
        self.compute(self.kind(value), |result| Instruction::Move(result, value))
    }

    /// Assigns all the registers at once, so that a value may be one of them.
    pub fn assign_all(&mut self, registers: &[Register], values: &[Operand]) {
        let copies: Vec<Register> = values.iter().map(|value| self.copy(*value)).collect();
        registers.iter().zip(copies).for_each(|(register, copy)| self.assign(*register, copy));
    }

    pub fn unary(&mut self, operation: Unary, value: impl Into<Operand>) -> Register {
        let kind = if operation == Unary::Truncate { Kind::Word } else { Kind::Float };
        self.compute(kind, |result| Instruction::Unary(result, operation, value.into()))
    }

    pub fn binary(
        &mut self,
        operation: Binary,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) -> Register {
        let left = left.into();
        self.compute(self.kind(left), |result| Instruction::Binary(result, operation, left, right.into()))
    }

    pub fn add(&mut self, left: impl Into<Operand>, right: impl Into<Operand>) -> Register {
        self.binary(Binary::Add, left, right)
    }

    pub fn and(&mut self, left: impl Into<Operand>, right: impl Into<Operand>) -> Register {
        self.binary(Binary::And, left, right)
    }

    pub fn shift_left(&mut self, value: impl Into<Operand>, bits: u64) -> Register {
        self.binary(Binary::ShiftLeft, value, bits)
    }

    pub fn shift_right(&mut self, value: impl Into<Operand>, bits: u64) -> Register {
        self.binary(Binary::ShiftRight, value, bits)
    }

    pub fn advance(&mut self, register: Register, bytes: impl Into<Operand>) {
        self.emit(Instruction::Binary(register, Binary::Add, register.into(), bytes.into()));
    }

    /// The operation on words. It leaves for `overflowed` if the result does not fit.
    pub fn checked(
        &mut self,
        operation: Binary,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
        overflowed: BlockId,
    ) -> Register {
        let (result, overflow) = (self.register(Kind::Word), self.register(Kind::Flag));
        self.emit(Instruction::Checked {
            result,
            overflow,
            operation,
            left: left.into(),
            right: right.into(),
        });
        self.leave_if(overflow, overflowed, Odds::Unlikely);
        result
    }

    pub fn compare(
        &mut self,
        relation: Relation,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) -> Register {
        self.compute(Kind::Flag, |result| Instruction::Compare(result, relation, left.into(), right.into()))
    }

    pub fn equal(&mut self, left: impl Into<Operand>, right: impl Into<Operand>) -> Register {
        self.compare(Relation::Equal, left, right)
    }

    /// Whether the bits under the mask are these.
    pub fn has_bits(&mut self, value: impl Into<Operand>, mask: u64, bits: u64) -> Register {
        let masked = self.and(value, mask);
        self.equal(masked, bits)
    }

    pub fn select(
        &mut self,
        flag: Register,
        then: impl Into<Operand>,
        otherwise: impl Into<Operand>,
    ) -> Register {
        let then = then.into();
        self.compute(self.kind(then), |result| Instruction::Select(result, flag, then, otherwise.into()))
    }

    /// If the latest instruction has chosen between two constants for this register, its flag and the two.
    pub fn selection(&self, register: Operand) -> Option<(Register, i64, i64)> {
        match *self.routine.blocks[self.current.index()].instructions.last()? {
            Instruction::Select(result, flag, Operand::Word(then), Operand::Word(otherwise)) => {
                (register == result.into()).then_some((flag, then, otherwise))
            }
            _ => None,
        }
    }

    pub fn load_as(&mut self, kind: Kind, address: Address) -> Register {
        self.compute(kind, |result| Instruction::Load(result, address))
    }

    pub fn load(&mut self, address: Address) -> Register {
        self.load_as(Kind::Word, address)
    }

    pub fn store(&mut self, address: Address, value: impl Into<Operand>) {
        self.emit(Instruction::Store(address, value.into()));
    }

    pub fn get(&mut self, global: &'static str) -> Register {
        self.load(Address::global(global))
    }

    pub fn set(&mut self, global: &'static str, value: impl Into<Operand>) {
        self.store(Address::global(global), value);
    }

    pub fn spend(&mut self, global: &'static str, amount: i64) -> Register {
        self.compute(Kind::Flag, |is_spent| Instruction::Spend(is_spent, global, amount))
    }

    pub fn foreign(
        &mut self,
        result: Option<Kind>,
        symbol: &str,
        arguments: &[Operand],
        rare: bool,
    ) -> Option<Register> {
        let result = result.map(|kind| self.register(kind));
        self.emit(Instruction::Foreign {
            result,
            symbol: symbol.into(),
            arguments: arguments.to_vec(),
            rare,
        });
        result
    }

    /// Calls a C function that has a result.
    pub fn function(&mut self, result: Kind, symbol: &str, arguments: &[Operand], rare: bool) -> Register {
        self.foreign(Some(result), symbol, arguments, rare).expect("a result was asked for")
    }

    /// Notes that this block allocates so many words. With none, it calls C code that allocates, and the
    /// collector must get its chance.
    pub fn reserve(&mut self, words: u64) {
        *self.routine.allocates[self.current.index()].get_or_insert(0) += words;
    }

    /// Starts the blocks of a loop that makes no call. Gives the block before them.
    pub fn start_loop(&mut self) -> BlockId {
        let before = self.label();
        self.label();
        before
    }

    /// Makes room ahead of a loop for so many rounds, since the collector must not run within it.
    pub fn end_loop(&mut self, before: BlockId, rounds: u64) {
        let words: u64 = self.routine.allocates[before.index()..].iter_mut().filter_map(Option::take).sum();
        self.routine.allocates[before.index()] = Some(rounds * words);
        for block in before.0 + 1..self.routine.blocks.len() as u32 {
            self.routine.safe.remove(&BlockId(block));
        }
        self.smallness.detours.retain(|block| *block < before);
        self.label();
    }

    /// A pointer with this tag to a new node, for the caller to fill.
    pub fn allocate(&mut self, words: usize, tag: u64) -> Register {
        self.reserve(words as u64);
        self.routine.builds[self.current.index()] += words as u64;
        let pointer = self.add(Register::HEAP, tag);
        self.advance(Register::HEAP, 8 * words as i64);
        pointer
    }

    pub fn fill(&mut self, pointer: Register, tag: u64, words: &[Operand]) {
        for (index, word) in words.iter().enumerate() {
            self.store(Address::node(pointer, tag, index), *word);
        }
    }

    pub fn node(&mut self, tag: u64, words: &[Operand]) -> Register {
        let pointer = self.allocate(words.len(), tag);
        self.fill(pointer, tag, words);
        pointer
    }

    pub fn push(&mut self, frame: &[Operand]) {
        self.leave_protected();
        self.push_here(frame);
    }

    /// From here on no choice point protects the newest frame.
    pub fn leave_protected(&mut self) {
        if self.routine.underflow.is_some() {
            self.emit(Instruction::Unprotect);
        }
    }

    /// If a choice point protects the newest frame, the next goes above that choice point, on an underflow frame that
    /// leads back.
    pub(super) fn unprotect(&mut self) {
        if let Some(underflow) = self.routine.underflow {
            let choice = self.get("flc_choice");
            let is_protected = self.compare(Relation::Greater, Register::STACK, choice);
            let free = self.branch(is_protected, Odds::Even);
            let [top, beyond] = [0, 1].map(|word| self.load(Address::frame(Register::STACK, word)));
            let leads_on = self.equal(top, underflow);
            let protected = self.select(leads_on, beyond, Register::STACK);
            self.assign(Register::STACK, choice);
            self.push_here(&[underflow.into(), protected.into()]);
            self.rejoin(free);
        }
    }

    pub fn push_here(&mut self, frame: &[Operand]) {
        self.advance(Register::STACK, -8 * frame.len() as i64);
        for (index, word) in frame.iter().enumerate() {
            self.store(Address::frame(Register::STACK, index as i64), *word);
        }
    }

    pub fn transfer(&mut self, transfer: Transfer) {
        self.routine.blocks[self.current.index()].exit = transfer;
    }

    pub fn exit(&mut self, exit: Exit) {
        self.transfer(Transfer::Exit(exit));
    }

    pub fn goto(&mut self, block: BlockId) {
        self.exit(Exit::Goto(block));
    }

    /// Leaves for `target` if the flag is set, and otherwise goes on in a new block.
    pub fn leave_if(&mut self, flag: Register, target: BlockId, odds: Odds) {
        let otherwise = self.block();
        self.exit(Exit::If { flag, then: target, otherwise, odds });
        self.enter(otherwise);
    }

    /// Goes on in a new block if the flag is set. Gives the block for when it is not.
    pub fn branch(&mut self, flag: Register, odds: Odds) -> BlockId {
        let (then, otherwise) = (self.block(), self.block());
        self.exit(Exit::If { flag, then, otherwise, odds });
        self.enter(then);
        otherwise
    }

    /// Goes on in this block, from here too.
    pub fn rejoin(&mut self, block: BlockId) {
        self.goto(block);
        self.enter(block);
    }

    pub fn jump(&mut self, target: impl Into<Operand>, arguments: &[Operand]) {
        self.exit(Exit::Jump(target.into(), arguments.to_vec()));
    }

    /// Gives the results to the newest frame.
    pub fn give(&mut self, results: &[Operand]) {
        let code = self.load(Address::frame(Register::STACK, 0));
        // After a choice it is often an underflow frame, and a test is cheaper than the jump to that.
        if let Some(underflow) = self.routine.underflow.filter(|_| self.routine.may_underflow) {
            let leads_on = self.equal(code, underflow);
            let done = self.branch(leads_on, Odds::Even);
            self.emit(Instruction::Load(Register::STACK, Address::frame(Register::STACK, 1)));
            self.emit(Instruction::Load(code, Address::frame(Register::STACK, 0)));
            self.rejoin(done);
        }
        self.jump(code, results);
    }

    pub fn call(&mut self, target: impl Into<Operand>, arguments: &[Operand], results: &[Register]) {
        let next = self.block();
        self.transfer(Transfer::Call {
            target: target.into(),
            arguments: arguments.to_vec(),
            results: results.to_vec(),
            next,
        });
        self.enter(next);
    }

    /// Goes on with the first alternative, in a new block. Gives the block for the second.
    pub fn choose(&mut self, turns: Option<Register>) -> BlockId {
        let (first, second) = (self.block(), self.block());
        self.transfer(Transfer::Choose { first, second, turns });
        self.enter(first);
        second
    }
}
