//! What `flc profile` adds to the finished routines. The runtime's `profile/sampler.c` reads it.
//!
//! Each piece of code notes where the stack stands, so that a sample can walk it. Allocation and choices are counted
//! exactly, in two words for each account. C code is charged to the account that `flc_account` points to.

use super::glue::{Control, Glue};
use super::{Entry, Lowering};
use crate::blame::owners::module_of;
use crate::machine::*;
use flc_runtime::layout::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

const BYTES: i64 = 0;
const CHOICES: i64 = 8;

#[derive(Default)]
pub struct Profile {
    accounts: Vec<Account>,
    numbers: FxHashMap<Account, usize>,
    pieces: Vec<(CodeId, usize)>,
}

impl Lowering<'_> {
    fn account(&self, entry: Entry) -> Account {
        let Some(id) = entry.function() else {
            return match entry {
                Entry::Glue(Glue::Collect) => Account::Collector,
                Entry::Glue(Glue::Variable) => Account::Runtime(Account::VARIABLES),
                Entry::Glue(Glue::Fail | Glue::Underflow | Glue::Narrow | Glue::Bind) => {
                    Account::Runtime("search")
                }
                Entry::Glue(Glue::Control(Control::Tried | Control::TryEvaluate)) => {
                    Account::Runtime("handlers")
                }
                Entry::Glue(Glue::Control(_)) if self.features.logic => Account::Runtime("search"),
                _ => Account::Runtime("evaluation"),
            };
        };
        let program = self.program;
        let name = |site| {
            format!("{}.{}", module_of(program, program.operation(site)), program.operation(site).whole)
        };
        let user = self
            .owners
            .of_function(id)
            .map(|site| (name(site), program.operation(site).origin.place.clone()));
        match (user, program[id].site.filter(|site| program.operation(*site).origin.in_library).map(name)) {
            (None, None) => Account::Runtime("evaluation"),
            (user, library) => Account::Code { user, library },
        }
    }
}

impl Profile {
    fn number(&mut self, account: Account) -> usize {
        let is_full = self.accounts.len() + 1 >= PROFILE_ACCOUNTS as usize;
        let account =
            if is_full && !self.numbers.contains_key(&account) { Account::Runtime("other") } else { account };
        *self.numbers.entry(account).or_insert_with_key(|account| {
            self.accounts.push(account.clone());
            self.accounts.len() - 1
        })
    }

    pub fn instrument(&mut self, all: &Lowering, entry: Entry, id: CodeId, routine: &mut Routine) {
        let number = self.number(all.account(entry));
        self.pieces.push((id, number));
        let mut resumes = vec![false; routine.blocks.len()];
        resumes[0] = true;
        for block in &routine.blocks {
            if let Transfer::Call { next, .. } | Transfer::Choose { second: next, .. } = block.exit {
                resumes[next.index()] = true;
            }
        }
        let Routine { blocks, registers, allocates, builds, native: None, .. } = routine else { return };
        let mut register = || {
            registers.push(Kind::Word);
            Register(registers.len() as u32 - 1)
        };
        // Narrowing is charged to the function that asks for it.
        let narrowing = [Glue::Narrow, Glue::EvaluateOrNarrow].map(Entry::Glue);
        let is_narrowing = narrowing.contains(&entry);
        let narrows = |operand| {
            narrowing.iter().any(|it| all.ids.get(it).is_some_and(|id| operand == Operand::Code(*id)))
        };
        for (index, Block { instructions, exit }) in blocks.iter_mut().enumerate() {
            let (counters, current) = (register(), Address::global("flc_account"));
            let own = Instruction::Binary(
                counters,
                Binary::Add,
                Operand::Global("flc_accounts"),
                (16 * number as u64).into(),
            );
            let mut before = vec![if is_narrowing { Instruction::Load(counters, current) } else { own }];
            if resumes[index] {
                // In the region of the stack, it comes before any frame is overwritten.
                let address = Address { region: Region::Stack, ..Address::global("flc_sampled_stack") };
                before.push(Instruction::Store(address, Register::STACK.into()));
            }
            let mut leaves = instructions.iter().any(|it| matches!(it, Instruction::Foreign { .. }));
            instructions
                .iter()
                .for_each(|instruction| instruction.operands(|operand| leaves |= narrows(operand)));
            exit.operands(|operand| leaves |= narrows(operand));
            if leaves && !is_narrowing {
                before.push(Instruction::Store(current, counters.into()));
            }
            let (start, amount, count) = (register(), register(), register());
            let add = |offset, amount: Operand| {
                let address = Address { region: Region::Globals, base: counters.into(), offset };
                let sum = Instruction::Binary(count, Binary::Add, count.into(), amount);
                [Instruction::Load(count, address), sum, Instruction::Store(address, count.into())]
            };
            match allocates[index] {
                // It reserves room for the widest constructor.
                Some(1..) if is_narrowing => {
                    before.push(Instruction::Move(start, Register::HEAP.into()));
                    instructions.push(Instruction::Binary(
                        amount,
                        Binary::Subtract,
                        Register::HEAP.into(),
                        start.into(),
                    ));
                    instructions.extend(add(BYTES, amount.into()));
                }
                _ if builds[index] > 0 => before.extend(add(BYTES, (8 * builds[index]).into())),
                _ => {}
            }
            if matches!(exit, Transfer::Choose { .. }) {
                before.extend(add(CHOICES, Operand::Word(1)));
            }
            instructions.splice(0..0, before);
        }
    }

    /// The further pieces of the latest routine.
    pub fn add_pieces(&mut self, ids: Range<usize>) {
        let number = self.pieces[self.pieces.len() - 1].1;
        self.pieces.extend(ids.map(|id| (CodeId(id as u32), number)));
    }

    /// Lists the addresses of all code among the static words, and gives the table that says where. Two routines that
    /// never run come last, and mark the start of the direct code's stubs and the end of all code.
    pub fn finish(
        mut self,
        codes: &mut Vec<Option<Code>>,
        direct: &mut Vec<Direct>,
        statics: &mut Vec<Operand>,
    ) -> (Legend, (&'static str, Vec<u8>)) {
        let [stubs, end] = [!direct.is_empty(), false].map(|is_direct| {
            let (id, mut mark) = (CodeId(codes.len() as u32), Builder::new("flc.mark".into(), None));
            codes.push(None);
            mark.jump(id, &[]);
            match is_direct {
                true => direct.push(Direct::new(id, mark.routine)),
                false => split(mark.routine, id, id, codes),
            }
            id
        });
        let shared = self.number(Account::Runtime("evaluation"));
        self.pieces.push((stubs, shared));
        let table =
            [statics.len(), self.pieces.len() + 1].into_iter().flat_map(|it| (it as u64).to_le_bytes());
        statics.extend(self.pieces.iter().map(|(id, _)| *id).chain([end]).map(Operand::Code));
        let pieces = self.pieces.into_iter().map(|(_, account)| account).collect();
        (Legend { accounts: self.accounts, pieces }, ("flc_pieces", table.collect()))
    }
}
