//! The registers whose contents a routine may still read, at the start of each block.

use super::*;
use std::collections::BTreeSet;

impl Transfer {
    /// The likelier comes first.
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Transfer::Exit(Exit::If { then, otherwise, odds: Odds::Unlikely, .. }) => vec![*otherwise, *then],
            Transfer::Exit(exit) => exit.successors(),
            Transfer::Call { next, .. } => vec![*next],
            Transfer::Choose { first, second, .. } => vec![*first, *second],
        }
    }

    pub fn operands(&self, visit: impl FnMut(Operand)) {
        match self {
            Transfer::Exit(exit) => exit.operands(visit),
            Transfer::Call { target, arguments, .. } => {
                arguments.iter().chain([target]).copied().for_each(visit)
            }
            Transfer::Choose { .. } => {}
        }
    }
}

/// The blocks that the routine can reach, each after those that it leads to, loops aside.
pub fn postorder(routine: &Routine) -> Vec<BlockId> {
    let mut order = Vec::new();
    let mut seen = vec![false; routine.blocks.len()];
    let mut path = vec![(Builder::START, routine.blocks[0].exit.successors())];
    seen[0] = true;
    while let Some((block, successors)) = path.last_mut() {
        match successors.pop() {
            Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
            Some(next) => path.push((next, routine.blocks[next.index()].exit.successors())),
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order
}

/// These blocks, and those that follow before the routine starts again.
pub fn reached_from(blocks: &[Block<Transfer>], mut pending: Vec<BlockId>) -> BTreeSet<BlockId> {
    let mut reached = BTreeSet::new();
    while let Some(block) = pending.pop() {
        if block != Builder::START && reached.insert(block) {
            pending.extend(blocks[block.index()].exit.successors());
        }
    }
    reached
}

/// They come in ascending order. The heap and stack pointers are always live, and are left out. A result that nothing
/// reads keeps no operand alive, unless computing it has an effect; such instructions are removed.
pub fn live_registers(routine: &mut Routine, postorder: &[BlockId]) -> Vec<Vec<Register>> {
    let mut live = vec![Vec::new(); routine.blocks.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in postorder {
            let mut before = live_before(&routine.blocks[block.index()], &live, routine.updates, |_| {});
            // The collector takes every parameter for a root.
            if *block == Builder::START {
                routine.parameters.iter().for_each(|parameter| read(&mut before, (*parameter).into()));
            }
            changed |= before.len() != live[block.index()].len();
            live[block.index()] = before;
        }
    }
    for block in postorder {
        let (block, mut needed) = (&mut routine.blocks[block.index()], Vec::new());
        live_before(block, &live, routine.updates, |is_needed| needed.push(is_needed));
        block.instructions.retain(|_| needed.pop() == Some(true));
    }
    live
}

fn read(set: &mut Vec<Register>, operand: Operand) {
    if let Operand::Register(register) = operand
        && register > Register::STACK
        && let Err(place) = set.binary_search(&register)
    {
        set.insert(place, register);
    }
}

/// `note` hears of each instruction, from the last, whether it is needed.
fn live_before(
    block: &Block<Transfer>,
    live: &[Vec<Register>],
    updates: Option<Register>,
    mut note: impl FnMut(bool),
) -> Vec<Register> {
    let mut set: Vec<Register> =
        block.exit.successors().iter().flat_map(|next| &live[next.index()]).copied().collect();
    set.sort();
    set.dedup();
    if let Transfer::Call { results, .. } = &block.exit {
        set.retain(|register| !results.contains(register));
        updates.into_iter().for_each(|node| read(&mut set, node.into()));
    }
    block.exit.operands(|operand| read(&mut set, operand));
    for instruction in block.instructions.iter().rev() {
        use Instruction::*;
        let mut needed =
            matches!(instruction, Store(..) | Spend(..) | Unprotect | Foreign { .. } | Native { .. });
        instruction.results(|result| {
            needed |=
                set.binary_search(&result).map(|place| set.remove(place)).is_ok() || result <= Register::STACK
        });
        if needed {
            instruction.operands(|operand| read(&mut set, operand));
        }
        note(needed);
    }
    set
}
