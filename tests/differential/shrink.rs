//! A module with a fault in, a small one that still has a fault out.

use super::Fault;
use super::judges::Court;
use super::module::Module;

/// Unless `thoroughly`, it only tries the program on its own.
pub fn shrink(module: Module, fault: Fault, thoroughly: bool) -> (Module, Fault) {
    let mut smallest = Smallest { module, fault };
    smallest.drop_programs(thoroughly);
    for program in (0..smallest.module.programs.len()).filter(|_| thoroughly) {
        while smallest.simplify(program) {}
    }
    (smallest.module, smallest.fault)
}

struct Smallest {
    module: Module,
    fault: Fault,
}

impl Smallest {
    /// Takes the candidate if the same program fails the same trial in it.
    fn consider(&mut self, candidate: Module) -> bool {
        let Fault { seed, trial, .. } = self.fault;
        let description = match (Court::new(&candidate, seed).judge(trial), seed) {
            (Ok(mut verdicts), Some(seed)) => verdicts.remove(&seed).and_then(Result::err),
            (Err(complaint), None) => {
                Some(complaint).filter(|it| it.lines().next() == self.fault.description.lines().next())
            }
            _ => None,
        };
        description
            .map(|description| {
                *self = Smallest { module: candidate, fault: Fault { seed, trial, description } }
            })
            .is_some()
    }

    fn drop_programs(&mut self, thoroughly: bool) {
        let mut count = self.module.programs.len();
        while count > 0 && self.module.programs.len() > 1 {
            let mut start = 0;
            while start < self.module.programs.len() {
                let mut candidate = self.module.clone();
                let end = candidate.programs.len().min(start + count);
                candidate
                    .programs
                    .extract_if(start..end, |it| Some(it.seed) != self.fault.seed)
                    .for_each(drop);
                let is_smaller = (1..self.module.programs.len()).contains(&candidate.programs.len());
                if !(is_smaller && self.consider(candidate)) {
                    start = end;
                }
            }
            count = if thoroughly { count / 2 } else { 0 };
        }
    }

    /// Tries to replace each piece of a program once, and tells whether any could be.
    fn simplify(&mut self, program: usize) -> bool {
        let (mut position, mut progress) = (0, false);
        while let Some(piece) = self.module.programs[program].declarations.all().get(position) {
            progress |= piece.smaller().into_iter().any(|smaller| {
                let mut candidate = self.module.clone();
                *candidate.programs[program].declarations.at(position) = smaller;
                self.consider(candidate)
            });
            position += 1;
        }
        progress
    }
}
