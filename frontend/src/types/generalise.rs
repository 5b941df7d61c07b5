//! What becomes of the constraints that arise inside a binding. Under a signature they must follow from
//! its context; without one they become the context. The rest move outwards, and at the top level they
//! are defaulted or reported.

use super::Checker;
use super::defaulting::Policy;
use super::scheme::{Predicate, Scheme};
use super::solve::Wanted;
use super::store::{Store, Ty, View};
use crate::core::{Evidence, EvidenceId};
use rustc_hash::FxHashSet;

/// Where the constraints and number patterns of a binding start.
pub struct Mark {
    wanted: usize,
    number_patterns: usize,
}

impl<'p> Checker<'p> {
    /// Goes inside a binding.
    pub(super) fn enter(&mut self) -> Mark {
        self.store.level += 1;
        Mark { wanted: self.wanted.len(), number_patterns: self.number_patterns.len() }
    }

    /// Comes out of a binding, with the constraints from inside that cannot be solved yet.
    pub(super) fn leave(&mut self, mark: &Mark) -> Vec<Wanted<'p>> {
        let wanted = self.wanted.split_off(mark.wanted);
        let residue = self.simplify(wanted);
        self.store.level -= 1;
        if self.store.level == 0 { self.default_number_patterns(residue) } else { residue }
    }

    /// Checks something inside a binding with a written context, and gives the dictionary parameters.
    pub(super) fn under<T>(
        &mut self,
        context: &[Predicate],
        check: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<EvidenceId>, T) {
        let givens = self.givens.len();
        let dictionaries = self.assume(context);
        let mark = self.enter();
        let result = check(self);
        let mut stuck = self.leave(&mark);
        if self.store.level == 0 {
            stuck = self.apply_defaults(stuck, &FxHashSet::default(), Policy::Program);
        } else {
            let store = &self.store;
            let can_move = |wanted: &mut Wanted| {
                !store
                    .rigid_variables(&wanted.predicate.types)
                    .iter()
                    .any(|&variable| store.is_inner(variable))
            };
            self.wanted.extend(stuck.extract_if(.., can_move));
        }
        self.report_unsolved(stuck);
        self.givens.truncate(givens);
        (dictionaries, result)
    }

    /// Comes out of a group of functions with these types. Gives their schemes, which share one context,
    /// and the dictionary parameters for that.
    pub(super) fn generalise(&mut self, mark: &Mark, types: &[Ty]) -> (Vec<Scheme>, Vec<EvidenceId>) {
        let mut residue = self.leave(mark);
        let is_top_level = self.store.level == 0;
        self.keep_number_patterns_monomorphic(mark);
        let mut generic = self.generic_variables(types, &residue);
        if is_top_level {
            residue = self.apply_defaults(residue, &generic, Policy::Program);
            generic = self.generic_variables(types, &residue);
        }

        let (mut quantified, mut stuck) = (Vec::new(), Vec::new());
        for wanted in residue {
            self.store.refuel();
            let unknowns = self.store.inner_unknowns(&wanted.predicate.types);
            let generic_count = unknowns.iter().filter(|unknown| generic.contains(unknown)).count();
            if generic_count == 0 && !is_top_level {
                self.wanted.push(wanted);
            } else if generic_count > 0 && generic_count == unknowns.len() && self.may_hold(&wanted.predicate)
            {
                quantified.push(wanted);
            } else {
                stuck.push(wanted);
            }
        }
        let context = self.minimise(quantified.iter().map(|wanted| &wanted.predicate));
        let dictionaries = self.abstract_over(&context, &quantified);
        let schemes = types.iter().map(|&ty| self.scheme_over(&context, ty)).collect();
        for &variable in &generic {
            self.store.quantify(variable);
        }
        if is_top_level {
            self.require_flexible_contexts(&quantified);
        }
        self.report_unsolved(stuck);
        (schemes, dictionaries)
    }

    /// A number pattern has one type, `Int` or `Float`, unless a signature says otherwise.
    fn keep_number_patterns_monomorphic(&mut self, mark: &Mark) {
        for index in mark.number_patterns..self.number_patterns.len() {
            if let View::Unknown(unknown) = self.store.view(self.number_patterns[index])
                && self.store.is_inner(unknown)
            {
                self.store.set_level(unknown, self.store.level);
            }
        }
    }

    /// The unknowns that each use of a function chooses anew.
    fn generic_variables(&mut self, types: &[Ty], residue: &[Wanted]) -> FxHashSet<Ty> {
        let mut generic = FxHashSet::default();
        for &ty in types {
            self.store.refuel();
            generic.extend(self.store.inner_unknowns(&[ty]));
        }
        self.add_dependent_variables(
            residue.iter().map(|wanted| &wanted.predicate),
            &mut generic,
            Store::inner_unknowns,
        );
        generic
    }

    /// Whether a constraint makes sense in a context. `Num [a]` is a mistake unless there is such an instance.
    fn may_hold(&self, predicate: &Predicate) -> bool {
        let [ty] = predicate.types[..] else { return true };
        let Some(head) = self.store.head_constructor(ty) else { return true };
        self.instances.with_head(predicate.class, Some(head)).next().is_some()
    }

    /// Proves constraints from the dictionary parameters of a context that implies them.
    fn abstract_over(&mut self, context: &[Predicate], quantified: &[Wanted]) -> Vec<EvidenceId> {
        let givens = self.givens.len();
        let dictionaries = self.assume(context);
        for wanted in quantified {
            self.store.refuel();
            if let Some(given) = self.given(&wanted.predicate) {
                self.prove(wanted.evidence, Evidence::Same(given));
            }
        }
        self.givens.truncate(givens);
        dictionaries
    }

    fn scheme_over(&self, context: &[Predicate], body: Ty) -> Scheme {
        self.store.refuel();
        let mut variables = self.store.inner_unknowns(&[body]);
        variables.extend(context.iter().flat_map(|predicate| self.store.inner_unknowns(&predicate.types)));
        let mut seen = FxHashSet::default();
        variables.retain(|&variable| seen.insert(variable));
        Scheme { variables, context: context.to_vec(), body }
    }
}
