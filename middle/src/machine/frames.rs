//! Cuts a routine into pieces of code that never return.
//!
//! A call pushes a frame with exactly the registers that are live afterwards, and a new piece pops it. A
//! choice pushes a choice point likewise. Blocks that several pieces lead to are copied into each while they
//! are small, and otherwise become a piece too. A piece that allocates checks the heap once, at its start,
//! where nothing is live but its parameters and the stack.

use super::liveness::{live_registers, postorder};
use super::*;
use flc_runtime::layout::*;
use rustc_hash::FxHashMap;

/// How many instructions may be added by copying the code after one merge.
const COPY_BUDGET: usize = 120;
/// A piece with more instructions than this ends where it can: LLVM's time grows faster than a function's size.
const LONG_PIECE: usize = 1200;

pub fn descriptor(words: usize, floats: usize, kind: u64) -> u64 {
    words as u64 | (floats as u64) << DESCRIPTOR_FLOATS_SHIFT | kind << DESCRIPTOR_KIND_SHIFT
}

/// What the collector is told in `flc_request`: how many arguments are live, and the words wanted beyond the slack.
pub fn request(values: usize, beyond: u64) -> u64 {
    values as u64 | beyond << 20
}

/// Puts the routine's first piece at `id`, and the others at the end of `codes`. A piece that finds the
/// heap full goes to `collect`.
pub fn split(mut routine: Routine, id: CodeId, collect: CodeId, codes: &mut Vec<Option<Code>>) {
    let order = postorder(&routine);
    let live = live_registers(&mut routine, &order);
    let starts_piece = piece_starts(&routine, &order, &live);
    assert!(starts_piece.iter().zip(&live).all(|(starts, live)| !starts || !has_flag(&routine, live)));
    let mut splitter = Splitter {
        starts_piece,
        routine,
        live,
        collect,
        codes,
        ids: FxHashMap::default(),
        pending: Vec::new(),
    };
    splitter.ids.insert(Piece::Block(Builder::START), id);
    splitter.pending.push(Piece::Block(Builder::START));
    let mut pieces = Vec::new();
    while let Some(piece) = splitter.pending.pop() {
        pieces.push((splitter.ids[&piece], splitter.piece(piece)));
    }
    let registers: Arc<[Kind]> = splitter.routine.registers.into();
    for (id, code) in pieces {
        codes[id.index()] = Some(Code { registers: registers.clone(), ..code });
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Block(BlockId),
    /// What follows the call that ends this block.
    Return(BlockId),
    /// The second alternative of the choice that ends this block.
    Alternative(BlockId),
}

/// The successors that belong to the same piece, unless they start one.
fn local_successors(transfer: &Transfer) -> Vec<BlockId> {
    match transfer {
        Transfer::Exit(exit) => exit.successors(),
        Transfer::Call { .. } => Vec::new(),
        Transfer::Choose { first, .. } => vec![*first],
    }
}

fn piece_starts(routine: &Routine, postorder: &[BlockId], live: &[Vec<Register>]) -> Vec<bool> {
    let mut starts = vec![false; routine.blocks.len()];
    starts[0] = true;
    let mut owners: Vec<Vec<Piece>> = vec![Vec::new(); routine.blocks.len()];
    let mut inherited = vec![1; routine.blocks.len()];
    for &block in postorder {
        match &routine.blocks[block.index()].exit {
            Transfer::Call { next, .. } => {
                let landing = &routine.blocks[next.index()];
                let next = match landing.exit {
                    Transfer::Exit(Exit::Goto(merge)) if landing.instructions.is_empty() => merge,
                    _ => *next,
                };
                owners[next.index()].push(Piece::Return(block));
            }
            Transfer::Choose { second, .. } => owners[second.index()].push(Piece::Alternative(block)),
            Transfer::Exit(_) => {}
        }
    }
    let mut sizes: FxHashMap<Piece, usize> = FxHashMap::default();
    for &block in postorder.iter().rev() {
        let mut mine = std::mem::take(&mut owners[block.index()]);
        let merges = mine.len() > inherited[block.index()] && !has_flag(routine, &live[block.index()]);
        let is_cut = routine.native.is_none()
            && routine.safe.contains(&block)
            && mine.iter().any(|piece| sizes.get(piece).is_some_and(|size| *size > LONG_PIECE));
        if starts[block.index()]
            || is_cut
            || merges && exceeds(routine, block, COPY_BUDGET / (mine.len() - 1))
        {
            starts[block.index()] = true;
            mine = vec![Piece::Block(block)];
        }
        for piece in &mine {
            *sizes.entry(*piece).or_default() += 1 + routine.blocks[block.index()].instructions.len();
        }
        for next in local_successors(&routine.blocks[block.index()].exit) {
            let theirs = &mut owners[next.index()];
            let new: Vec<Piece> = mine.iter().filter(|piece| !theirs.contains(piece)).copied().collect();
            theirs.extend(new);
            inherited[next.index()] = inherited[next.index()].max(mine.len());
        }
    }
    starts
}

/// A flag cannot be passed from one piece to another.
fn has_flag(routine: &Routine, registers: &[Register]) -> bool {
    registers.iter().any(|register| routine.registers[register.index()] == Kind::Flag)
}

/// Whether more than so many instructions follow from this block on, before any call.
fn exceeds(routine: &Routine, block: BlockId, budget: usize) -> bool {
    let mut seen = vec![Builder::START, block];
    let mut pending = vec![block];
    let mut size = 0;
    while let Some(block) = pending.pop() {
        let block = &routine.blocks[block.index()];
        size += block.instructions.len() + if matches!(block.exit, Transfer::Exit(_)) { 1 } else { 6 };
        if size > budget {
            return true;
        }
        for next in local_successors(&block.exit) {
            if !seen.contains(&next) {
                seen.push(next);
                pending.push(next);
            }
        }
    }
    false
}

struct Splitter<'s> {
    routine: Routine,
    live: Vec<Vec<Register>>,
    starts_piece: Vec<bool>,
    collect: CodeId,
    codes: &'s mut Vec<Option<Code>>,
    ids: FxHashMap<Piece, CodeId>,
    pending: Vec<Piece>,
}

/// A piece while it is written. It numbers its blocks afresh, and borrows the routine's registers.
struct Writer {
    code: Builder,
    blocks: FxHashMap<BlockId, BlockId>,
    pending: Vec<BlockId>,
}

impl Splitter<'_> {
    fn id(&mut self, piece: Piece) -> CodeId {
        *self.ids.entry(piece).or_insert_with(|| {
            self.pending.push(piece);
            self.codes.push(None);
            CodeId(self.codes.len() as u32 - 1)
        })
    }

    fn parameters(&self, block: BlockId) -> Vec<Register> {
        if block == Builder::START {
            self.routine.parameters.clone()
        } else {
            self.live[block.index()].clone()
        }
    }

    /// The registers in the frame that the block pushes: values, then floats. Older registers lie deeper, so
    /// that one which survives several calls tends to keep its slot.
    fn saved(&self, block: BlockId, code: &Builder) -> Vec<Register> {
        let mut saved: Vec<Register> = match &self.routine.blocks[block.index()].exit {
            Transfer::Call { results, next, .. } => {
                let live = self.live[next.index()].iter().rev().copied();
                let others = live.filter(|register| {
                    !results.contains(register) && Some(*register) != self.routine.updates
                });
                self.routine.updates.into_iter().chain(others).collect()
            }
            Transfer::Choose { second, turns, .. } => {
                let live = self.live[second.index()].iter().rev().copied();
                turns.iter().copied().chain(live.filter(|register| Some(*register) != *turns)).collect()
            }
            Transfer::Exit(_) => unreachable!("only calls and choices push frames"),
        };
        saved.sort_by_key(|register| code.kind((*register).into()) == Kind::Float);
        saved
    }

    fn piece(&mut self, piece: Piece) -> Code {
        let id = self.ids[&piece];
        let is_first = piece == Piece::Block(Builder::START);
        let name = if is_first {
            self.routine.name.clone()
        } else {
            format!("{}.{}", self.routine.name, self.ids.len() - self.pending.len() - 1)
        };
        let mut writer = Writer {
            code: Builder::new(name, self.routine.underflow),
            blocks: FxHashMap::default(),
            pending: Vec::new(),
        };
        std::mem::swap(&mut writer.code.routine.registers, &mut self.routine.registers);
        let check = writer.code.block();
        let body = writer.code.block();
        writer.code.enter(body);

        let mut descriptor = self.routine.descriptor.filter(|_| is_first);
        let parameters = match piece {
            Piece::Block(block) => {
                writer.blocks.insert(block, check);
                self.block(block, &mut writer);
                self.parameters(block)
            }
            Piece::Return(block) | Piece::Alternative(block) => {
                let (results, next, state, kind) = match &self.routine.blocks[block.index()].exit {
                    Transfer::Call { results, next, .. } => (
                        results.clone(),
                        *next,
                        0,
                        if self.routine.updates.is_some() { KIND_UPDATE } else { KIND_PLAIN },
                    ),
                    Transfer::Choose { second, .. } => {
                        (Vec::new(), *second, CHOICE_WORDS as usize, KIND_CHOICE)
                    }
                    Transfer::Exit(_) => unreachable!("only calls and choices push frames"),
                };
                let saved = self.saved(block, &writer.code);
                let floats = saved.iter().filter(|it| writer.code.kind((**it).into()) == Kind::Float).count();
                let counts_turns = matches!(
                    self.routine.blocks[block.index()].exit,
                    Transfer::Choose { turns: Some(_), .. }
                );
                let detail =
                    self.routine.site_of(block) | if counts_turns { DESCRIPTOR_COUNTS_TURNS } else { 0 };
                descriptor = Some(self::descriptor(state + saved.len(), floats, kind) | detail);
                for (slot, register) in (1 + state as i64..).zip(&saved) {
                    writer.code.emit(Instruction::Load(*register, Address::frame(Register::STACK, slot)));
                }
                if kind == KIND_CHOICE {
                    writer.code.emit(Instruction::Load(
                        Register::STACK,
                        Address::frame(Register::STACK, state as i64),
                    ));
                } else {
                    writer.code.advance(Register::STACK, 8 * (1 + saved.len()) as i64);
                }
                let next = writer.local(next);
                writer.code.goto(next);
                results
            }
        };
        while let Some(block) = writer.pending.pop() {
            writer.code.enter(writer.blocks[&block]);
            if self.starts_piece[block.index()] {
                let arguments: Vec<Operand> = self.parameters(block).into_iter().map(Operand::from).collect();
                let target = self.id(Piece::Block(block));
                jump(&mut writer.code, target.into(), &arguments, self.routine.native);
            } else {
                self.block(block, &mut writer);
            }
        }

        let code = &mut writer.code;
        code.enter(Builder::START);
        let (in_registers, in_memory) = convention(code, parameters.iter().copied(), self.routine.native);
        in_memory.into_iter().for_each(|(register, address)| code.emit(Instruction::Load(register, address)));
        code.rejoin(check);
        self.check_heap(code, id, &parameters);
        code.goto(body);

        let Routine { name, registers, blocks, .. } = writer.code.routine;
        self.routine.registers = registers;
        let flatten = |Block { instructions, exit }| match exit {
            Transfer::Exit(exit) => Block { instructions, exit },
            _ => unreachable!("a piece neither calls nor chooses"),
        };
        Code {
            name,
            symbol: self.routine.symbol.filter(|_| is_first),
            descriptor,
            line: None,
            native: self.routine.native,
            registers: Arc::default(),
            parameters: in_registers,
            blocks: blocks.into_iter().map(flatten).collect(),
        }
    }

    /// If the heap is full, the collector runs and then starts the piece again.
    fn check_heap(&self, code: &mut Builder, id: CodeId, parameters: &[Register]) {
        let Some(words) = code.routine.allocates.iter().flatten().copied().reduce(|a, b| a + b) else {
            return;
        };
        let beyond = words.saturating_sub(HEAP_SLACK);
        let top = if beyond == 0 { Register::HEAP } else { code.add(Register::HEAP, 8 * beyond) };
        let limit = code.get("flc_heap_limit");
        let full = code.compare(Relation::Greater, top, limit);
        let room = code.branch(full, Odds::Unlikely);
        let arguments: Vec<Operand> = parameters.iter().map(|register| (*register).into()).collect();
        let values = arguments.iter().filter(|argument| code.kind(**argument) == Kind::Word).count();
        code.set("flc_resume", id);
        code.set("flc_request", request(values, beyond));
        jump(code, self.collect.into(), &arguments, None);
        code.enter(room);
    }

    fn block(&mut self, block: BlockId, writer: &mut Writer) {
        let Block { instructions, exit } = self.routine.blocks[block.index()].clone();
        for instruction in instructions {
            match instruction {
                Instruction::Unprotect => writer.code.unprotect(),
                _ => writer.code.emit(instruction),
            }
        }
        if let Some(words) = self.routine.allocates[block.index()] {
            writer.code.reserve(words);
        }
        match exit {
            Transfer::Exit(Exit::Jump(target, arguments)) => jump(&mut writer.code, target, &arguments, None),
            Transfer::Exit(exit) => {
                let exit = exit.retarget(|next| writer.local(next));
                writer.code.exit(exit);
            }
            Transfer::Call { target, arguments, .. } => {
                let mut frame = vec![self.id(Piece::Return(block)).into()];
                frame.extend(self.saved(block, &writer.code).into_iter().map(Operand::from));
                writer.code.unprotect();
                writer.code.push_here(&frame);
                jump(&mut writer.code, target, &arguments, None);
            }
            Transfer::Choose { first, .. } => {
                let alternative = self.id(Piece::Alternative(block));
                let saved = self.saved(block, &writer.code);
                push_choice(&mut writer.code, alternative, saved);
                let first = writer.local(first);
                writer.code.goto(first);
            }
        }
    }
}

/// The stack pointer stays where it is: the frames from there on are now protected.
fn push_choice(code: &mut Builder, alternative: CodeId, saved: Vec<Register>) {
    let parent = code.copy(Register::STACK);
    let [older, trail, boundary] =
        ["flc_choice", "flc_trail_top", "flc_boundary"].map(|global| code.get(global));
    let is_protected = code.compare(Relation::Greater, parent, older);
    let top = code.select(is_protected, older, parent);
    code.assign(Register::STACK, top);
    let words = [older, trail, boundary, parent].into_iter().chain(saved).map(Operand::from);
    code.push_here(&[alternative.into()].into_iter().chain(words).collect::<Vec<_>>());
    code.set("flc_choice", Register::STACK);
    code.set("flc_boundary", Register::HEAP);
    code.store(Address::DEPENDENT, 1u64);
    code.assign(Register::STACK, parent);
}

impl Writer {
    fn local(&mut self, block: BlockId) -> BlockId {
        *self.blocks.entry(block).or_insert_with(|| {
            self.pending.push(block);
            self.code.block()
        })
    }
}

/// Sorts arguments or parameters into those that travel in registers and those that have a place in memory.
fn convention<T: Copy + Into<Operand>>(
    code: &Builder,
    all: impl Iterator<Item = T>,
    native: Option<Kind>,
) -> (Vec<T>, Vec<(T, Address)>) {
    let (mut in_registers, mut in_memory) = (Vec::new(), Vec::new());
    let (mut values, mut floats) = (0, 0);
    for item in all {
        let (count, limit, memory) = match code.kind(item.into()) {
            Kind::Float => (&mut floats, FLOAT_REGISTERS, "flc_float_arguments"),
            _ => (&mut values, VALUE_REGISTERS, "flc_arguments"),
        };
        if *count < limit as usize || native.is_some() {
            in_registers.push(item);
        } else {
            in_memory.push((item, Address::element(memory, *count)));
        }
        *count += 1;
    }
    (in_registers, in_memory)
}

fn jump(code: &mut Builder, target: Operand, arguments: &[Operand], native: Option<Kind>) {
    let (in_registers, in_memory) = convention(code, arguments.iter().copied(), native);
    in_memory.into_iter().for_each(|(argument, address)| code.store(address, argument));
    code.jump(target, &in_registers);
}
