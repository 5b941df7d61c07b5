//! The routines that are not cut into pieces for LLVM, but written as they are by flc's own back end.

use super::liveness::{live_registers, postorder, reached_from};
use super::*;

/// So many arguments of a C function travel in registers.
pub const MOST_FOREIGN_ARGUMENTS: usize = 6;

#[derive(Debug)]
pub struct Direct {
    pub id: CodeId,
    pub routine: Routine,
    /// The blocks that can be reached, each after one that leads to it, and the likelier first.
    pub order: Vec<BlockId>,
    /// For each block, the registers that are live at its start, in ascending order.
    pub live: Vec<Vec<Register>>,
    /// For each block, the most words that are allocated from its start until a call, if the heap is to be checked.
    pub allocates: Vec<Option<u64>>,
}

impl Routine {
    /// How many instructions it has, if one of them divides.
    pub(crate) fn size_if_dividing(&self) -> Option<usize> {
        let instructions = || self.blocks.iter().flat_map(|block| &block.instructions);
        let divides =
            |it: &Instruction| matches!(it, Instruction::Binary(_, Binary::Divide | Binary::Remainder, ..));
        instructions().any(divides).then(|| instructions().count())
    }

    /// Whether it gets by without floats, choices and the native stack.
    pub(crate) fn can_be_direct(&self) -> bool {
        let is_simple = |instruction: &Instruction| {
            let mut has_float = false;
            instruction.operands(|operand| has_float |= matches!(operand, Operand::Float(_)));
            !has_float
                && match instruction {
                    Instruction::Native { .. } => false,
                    Instruction::Foreign { arguments, .. } => arguments.len() <= MOST_FOREIGN_ARGUMENTS,
                    _ => true,
                }
        };
        self.native.is_none()
            && !self.registers.contains(&Kind::Float)
            && self.blocks.iter().all(|block| {
                let mut is_plain = !matches!(block.exit, Transfer::Choose { .. });
                block.exit.operands(|operand| is_plain &= !matches!(operand, Operand::Float(_)));
                is_plain && block.instructions.iter().all(is_simple)
            })
    }
}

impl Direct {
    pub(crate) fn new(id: CodeId, mut routine: Routine) -> Direct {
        let order = postorder(&routine);
        let mut live = live_registers(&mut routine, &order);
        live.iter_mut().for_each(Vec::shrink_to_fit);
        skip_empty_blocks(&mut routine, &order);
        join_blocks(&mut routine);
        let allocates = allocation(&routine, &postorder(&routine));
        let mut direct = Direct { id, routine, order: Vec::new(), live, allocates };
        direct.loop_past_check();
        direct.order = postorder(&direct.routine).into_iter().rev().collect();
        direct
    }

    /// Where only big integers take room, a round that has made none starts the next without a look at the heap.
    fn loop_past_check(&mut self) {
        let Routine { blocks, allocates, sites, .. } = &mut self.routine;
        if self.allocates[0] != Some(0) || allocates[0].is_some() {
            return;
        }
        let allocating = (0..blocks.len() as u32).map(BlockId).filter(|it| allocates[it.index()].is_some());
        let (after_allocating, past_check) =
            (reached_from(blocks, allocating.collect()), BlockId(blocks.len() as u32));
        for (id, block) in (0..).map(BlockId).zip(blocks.iter_mut()) {
            if let Transfer::Exit(exit) = &mut block.exit
                && !after_allocating.contains(&id)
            {
                *exit = exit.clone().retarget(|next| if next == Builder::START { past_check } else { next });
            }
        }
        let start = Block { instructions: Vec::new(), exit: Transfer::Exit(Exit::Goto(past_check)) };
        let first = std::mem::replace(&mut blocks[0], start);
        blocks.push(first);
        sites.extend(sites.get(&Builder::START).map(|site| (past_check, *site)));
        self.live.push(self.live[0].clone());
        self.allocates.push(None);
    }

    pub(crate) fn operands(&self, mut visit: impl FnMut(Operand)) {
        for block in self.order.iter().map(|block| &self.routine.blocks[block.index()]) {
            block.instructions.iter().for_each(|instruction| instruction.operands(&mut visit));
            block.exit.operands(&mut visit);
        }
    }
}

/// A jump to a block that only branches makes that branch itself. So a flag that two paths set needs no register,
/// and a path that sets a constant goes straight to its case.
fn skip_empty_blocks(routine: &mut Routine, postorder: &[BlockId]) {
    for &block in postorder {
        let only_exit = |block: BlockId| match &routine.blocks[block.index()] {
            _ if block == Builder::START || routine.allocates[block.index()].is_some() => None,
            Block { instructions, exit: Transfer::Exit(exit) } if instructions.is_empty() => Some(exit),
            _ => None,
        };
        let past = |block| if let Some(Exit::Goto(next)) = only_exit(block) { *next } else { block };
        let mut exit = routine.blocks[block.index()].exit.clone();
        match &mut exit {
            Transfer::Exit(own) => {
                *own = own.clone().retarget(past);
                let following = if let Exit::Goto(next) = *own { only_exit(next) } else { None };
                match (following, routine.blocks[block.index()].instructions.last()) {
                    (Some(branch @ Exit::If { .. }), _) => *own = branch.clone(),
                    (
                        Some(Exit::Switch { value, cases, otherwise }),
                        Some(Instruction::Move(register, Operand::Word(key))),
                    ) if *value == (*register).into() => {
                        *own = Exit::Goto(
                            cases.iter().find(|case| case.0 == *key).map_or(*otherwise, |case| case.1),
                        )
                    }
                    _ => {}
                }
            }
            Transfer::Call { next, .. } => *next = past(*next),
            Transfer::Choose { .. } => {}
        }
        routine.blocks[block.index()].exit = exit;
    }
}

/// A block that only one jump leads to becomes a part of the block before. The processor's flags then last into it.
fn join_blocks(routine: &mut Routine) {
    let (order, mut ways_in) = (postorder(routine), vec![0; routine.blocks.len()]);
    let ways = order.iter().flat_map(|block| routine.blocks[block.index()].exit.successors());
    ways.chain([Builder::START]).for_each(|next| ways_in[next.index()] += 1);
    for block in order.into_iter().rev() {
        while let Transfer::Exit(Exit::Goto(next)) = routine.blocks[block.index()].exit
            && ways_in[next.index()] == 1
        {
            let gone = Block { instructions: Vec::new(), exit: Transfer::Exit(Exit::Unreachable) };
            let Block { instructions, exit } = std::mem::replace(&mut routine.blocks[next.index()], gone);
            routine.blocks[block.index()].instructions.extend(instructions);
            routine.blocks[block.index()].exit = exit;
            if let Some(words) = routine.allocates[next.index()] {
                *routine.allocates[block.index()].get_or_insert(0) += words;
            }
            routine.sites.extend(routine.sites.get(&next).map(|site| (block, *site)));
        }
    }
}

fn allocation(routine: &Routine, postorder: &[BlockId]) -> Vec<Option<u64>> {
    let mut allocates = vec![None; routine.blocks.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in postorder {
            let Block { exit, .. } = &routine.blocks[block.index()];
            let next = if let Transfer::Exit(exit) = exit { exit.successors() } else { Vec::new() };
            let later =
                next.into_iter().filter(|next| *next != Builder::START).map(|next| allocates[next.index()]);
            let words = later
                .max()
                .flatten()
                .into_iter()
                .chain(routine.allocates[block.index()])
                .reduce(|a, b| a + b);
            changed |= std::mem::replace(&mut allocates[block.index()], words) != words;
        }
    }
    allocates
}
