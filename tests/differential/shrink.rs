//! A module with a fault in, a small one that still has a fault out.

use super::module::{Fault, Module};

pub fn shrink(module: Module, fault: Fault) -> (Module, Fault) {
    let mut smallest = Smallest { module, fault };
    smallest.drop_programs();
    for program in 0..smallest.module.programs.len() {
        while smallest.simplify(program) {}
    }
    (smallest.module, smallest.fault)
}

struct Smallest {
    module: Module,
    fault: Fault,
}

impl Smallest {
    /// Takes the candidate if the same program goes wrong in it.
    fn consider(&mut self, candidate: Module) -> bool {
        let Ok(mut meanings) = candidate.meanings() else { return false };
        for (meaning, program) in meanings.iter_mut().zip(&candidate.programs) {
            meaning.take_if(|_| self.fault.seed != Some(program.seed));
        }
        let faults = candidate.faults(&meanings, &self.fault.builds);
        let found = faults.into_iter().find(|fault| fault.seed == self.fault.seed);
        found.map(|fault| *self = Smallest { module: candidate, fault }).is_some()
    }

    fn drop_programs(&mut self) {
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
            count /= 2;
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
