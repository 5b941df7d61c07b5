//! Defaulting: types are chosen for the unknowns that have constraints and that nothing else fixes.

use super::Checker;
use super::kinds::STAR;
use super::scheme::Predicate;
use super::solve::Wanted;
use super::store::{Ty, View};
use crate::diagnostic::Diagnostic;
use crate::resolved::{ClassId, Module, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// Numbers that have only classes of the library, and what has only `Data`.
    Program,
    /// Every number, and whatever has only classes of the library.
    Goal,
}

/// What a set of constraints asks of one unknown.
#[derive(Default)]
struct Demands {
    /// The classes that are applied to the unknown alone.
    classes: Vec<ClassId>,
    /// Whether it is in a constraint of any other form.
    is_entangled: bool,
}

impl<'p> Checker<'p> {
    pub(super) fn declare_defaults(&mut self, module: &Module) {
        let Some(written) = &module.defaults else {
            self.declarations.defaults = vec![self.standard.int, self.standard.float];
            return;
        };
        self.declarations.defaults.clear();
        for written in written {
            let ty = self.declaration(written.span, |checker| checker.translate(written, STAR));
            let is_number = self.standard.num.is_some_and(|num| self.has_instance(num, ty));
            if (is_number && self.store.rigid_variables(&[ty]).is_empty()) || self.store.has_error(&[ty]) {
                self.declarations.defaults.push(ty);
            } else {
                let title = format!("`{}` cannot be a default type", self.printer(&[ty]).ty(ty));
                let label = "expected a type without variables that is an instance of `Num`";
                self.report(Diagnostic::error(written.span, title).label(label));
            }
        }
    }

    /// Makes `Int` or `Float` of the types of number patterns that are still open.
    pub(super) fn default_number_patterns(&mut self, residue: Vec<Wanted<'p>>) -> Vec<Wanted<'p>> {
        let patterns = std::mem::take(&mut self.number_patterns);
        if patterns.is_empty() || residue.is_empty() {
            return residue;
        }
        let demands = self.demands(&residue);
        let (int, float) = (self.standard.int, self.standard.float);
        for ty in patterns {
            self.store.refuel();
            if let View::Unknown(unknown) = self.store.view(ty) {
                let choice = demands.get(&unknown).and_then(|demands| self.first_fit(&[int, float], demands));
                self.store.settle(unknown, choice.unwrap_or(int));
            }
        }
        self.simplify(residue)
    }

    /// Defaults the unknowns that are not `generic`, and gives the constraints that remain.
    pub(super) fn apply_defaults(
        &mut self,
        mut residue: Vec<Wanted<'p>>,
        generic: &FxHashSet<Ty>,
        policy: Policy,
    ) -> Vec<Wanted<'p>> {
        loop {
            let mut choices = Vec::new();
            for (unknown, demands) in self.demands(&residue) {
                if !generic.contains(&unknown) {
                    let candidates = self.candidates(unknown, &demands, policy);
                    choices.extend(
                        self.first_fit(&candidates, &demands).map(|ty| (unknown, ty, demands.is_entangled)),
                    );
                }
            }
            if choices.is_empty() {
                return residue;
            }
            // Settling the others first may tell more about those in constraints such as `Show (m a)`.
            if choices.iter().any(|&(.., is_entangled)| !is_entangled) {
                choices.retain(|&(.., is_entangled)| !is_entangled);
            }
            for (unknown, ty, _) in choices {
                self.store.settle(unknown, ty);
            }
            residue = self.simplify(residue);
        }
    }

    fn demands(&self, residue: &[Wanted]) -> FxHashMap<Ty, Demands> {
        let mut all: FxHashMap<Ty, Demands> = FxHashMap::default();
        for Wanted { predicate, .. } in residue {
            self.store.refuel();
            let is_alone =
                matches!(predicate.types[..], [ty] if matches!(self.store.view(ty), View::Unknown(_)));
            for leaf in self.store.leaves(&predicate.types) {
                let View::Unknown(unknown) = leaf else { continue };
                let demands = all.entry(unknown).or_default();
                if !is_alone {
                    demands.is_entangled = true;
                } else if !demands.classes.contains(&predicate.class) {
                    demands.classes.push(predicate.class);
                }
            }
        }
        all
    }

    fn candidates(&mut self, unknown: Ty, demands: &Demands, policy: Policy) -> Vec<Ty> {
        self.store.refuel();
        let (program, classes) = (self.program, &demands.classes);
        let is_number = classes.iter().any(|&class| {
            let implied = self.with_superclasses(&Predicate { class, types: vec![unknown] });
            implied.iter().any(|predicate| Some(predicate.class) == self.standard.num)
        });
        let is_standard = classes.iter().all(|&class| program[program[class].module].in_library);
        let (unit, standard) = (Ty::constructor(TypeId::UNIT), &self.standard);
        match policy {
            _ if classes.is_empty() => Vec::new(),
            Policy::Program if demands.is_entangled || !is_standard => Vec::new(),
            _ if is_number => self.declarations.defaults.clone(),
            Policy::Program if classes.iter().all(|&class| Some(class) == standard.data) => vec![unit],
            Policy::Goal if is_standard => {
                vec![unit, standard.int, standard.io, Ty::constructor(TypeId::LIST)]
            }
            _ => Vec::new(),
        }
    }

    fn first_fit(&self, candidates: &[Ty], demands: &Demands) -> Option<Ty> {
        candidates
            .iter()
            .copied()
            .find(|&ty| demands.classes.iter().all(|&class| self.has_instance(class, ty)))
    }
}
