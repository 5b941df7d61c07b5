//! Tests an integer for being small only once on a path.
//!
//! After each operation the way of the big integers rejoins that of the small, where nothing is then known of any. So it
//! goes on in a copy of the routine instead, up to the next round. In the original, what has been tested stays small.

use super::liveness::reached_from;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// So many instructions may be copied for each test that is saved.
const COPIED_FOR_A_TEST: usize = 60;
const MOST_BLOCKS: usize = 400;

/// What the writer of a routine says of its integers.
#[derive(Default)]
pub struct Smallness {
    /// The blocks that end by leaving unless these are small.
    pub tests: FxHashMap<BlockId, Vec<Register>>,
    /// The registers that never hold anything else.
    pub results: FxHashSet<Register>,
    /// The blocks that leave an integer to C. Only values are live there, since the collector may come to run at their start.
    pub detours: Vec<BlockId>,
}

type Known = FxHashSet<Register>;

impl Smallness {
    pub(super) fn drop_repeated_tests(&self, routine: &mut Routine) {
        if self.tests.len() < 2 || routine.is_compact || routine.blocks.len() > MOST_BLOCKS {
            return;
        }
        let known = self.known_at_ends(routine);
        let mut tests: Vec<(BlockId, Vec<Register>)> = Vec::new();
        for (block, tested) in &self.tests {
            let Some(known) = &known[block.index()] else { continue };
            let left: Vec<Register> = tested.iter().copied().filter(|it| !known.contains(it)).collect();
            tests.extend((left.len() < tested.len()).then_some((*block, left)));
        }
        let copied = reached_from(&routine.blocks, self.detours.clone());
        let size: usize = copied.iter().map(|block| routine.blocks[block.index()].instructions.len()).sum();
        if size > COPIED_FOR_A_TEST * tests.iter().filter(|(_, left)| left.is_empty()).count() {
            return;
        }
        copy_for(routine, &self.detours, &copied);
        tests.sort();
        tests.into_iter().for_each(|(block, left)| test_only(routine, block, &left));
    }

    /// For each block that is reached without a detour, what is then small after its instructions.
    fn known_at_ends(&self, routine: &Routine) -> Vec<Option<Known>> {
        let mut at_start: Vec<Option<Known>> = vec![None; routine.blocks.len()];
        let mut at_end = at_start.clone();
        at_start[0] = Some(Known::default());
        let mut pending = vec![Builder::START];
        while let Some(id) = pending.pop() {
            let (block, mut known) =
                (&routine.blocks[id.index()], at_start[id.index()].clone().unwrap_or_default());
            block.instructions.iter().for_each(|instruction| self.follow(instruction, &mut known));
            at_end[id.index()] = Some(known.clone());
            if let Transfer::Call { results, .. } = &block.exit {
                known.retain(|register| !results.contains(register));
            }
            for (rank, next) in block.exit.successors().into_iter().enumerate() {
                let passed = self.tests.get(&id).filter(|_| rank == 0).into_iter().flatten();
                let mut known: Known = known.iter().chain(passed).copied().collect();
                let before = &mut at_start[next.index()];
                known.retain(|register| before.as_ref().is_none_or(|before| before.contains(register)));
                if !self.detours.contains(&next) && before.as_ref() != Some(&known) {
                    *before = Some(known);
                    pending.push(next);
                }
            }
        }
        at_end
    }

    fn follow(&self, instruction: &Instruction, known: &mut Known) {
        let is_small = |operand: &Operand| match operand {
            Operand::Register(register) => known.contains(register),
            other => matches!(other, Operand::Word(word) if word & 1 == 1),
        };
        let gives_small = match instruction {
            Instruction::Move(_, value) => is_small(value),
            Instruction::Select(_, _, then, otherwise) => is_small(then) && is_small(otherwise),
            _ => false,
        };
        instruction.results(|result| match gives_small || self.results.contains(&result) {
            true => _ = known.insert(result),
            false => _ = known.remove(&result),
        });
    }
}

/// Copies the blocks, and leads the ways into the detours there.
fn copy_for(routine: &mut Routine, detours: &[BlockId], copied: &BTreeSet<BlockId>) {
    let first = routine.blocks.len();
    let copies: FxHashMap<BlockId, BlockId> =
        copied.iter().copied().zip((first as u32..).map(BlockId)).collect();
    for block in copied {
        routine.blocks.push(routine.blocks[block.index()].clone());
        routine.allocates.push(routine.allocates[block.index()]);
        routine.builds.push(routine.builds[block.index()]);
        routine.safe.extend(routine.safe.contains(block).then_some(copies[block]));
        routine.sites.extend(routine.sites.get(block).map(|site| (copies[block], *site)));
    }
    for (index, block) in routine.blocks.iter_mut().enumerate() {
        let lead = |next: BlockId| match copies.get(&next) {
            Some(copy) if index >= first || detours.contains(&next) => *copy,
            _ => next,
        };
        match &mut block.exit {
            Transfer::Exit(exit) => *exit = exit.clone().retarget(lead),
            Transfer::Call { next, .. } => *next = lead(*next),
            Transfer::Choose { first, second, .. } => (*first, *second) = (lead(*first), lead(*second)),
        }
    }
}

/// Leaves of the block's test what concerns this one register, or nothing.
fn test_only(routine: &mut Routine, block: BlockId, left: &[Register]) {
    let Block { instructions, exit } = &mut routine.blocks[block.index()];
    match (left, &mut instructions[..]) {
        ([], _) => *exit = Transfer::Exit(Exit::Goto(exit.successors()[0])),
        ([register], [.., Instruction::Binary(_, Binary::And, tested, _), Instruction::Compare(..)]) => {
            *tested = (*register).into()
        }
        _ => {}
    }
}
