//! The goal: it is inferred like a definition, and then all of its constraints are defaulted.

use super::Checker;
use super::defaulting::Policy;
use super::display;
use super::scheme::{Binder, export};
use super::solve::Wanted;
use super::store::Ty;
use crate::core;
use crate::resolved::{Goal, LocalId};
use rustc_hash::FxHashSet;

impl<'p> Checker<'p> {
    /// Gives the goal's type as it is before defaulting, unless it has none.
    pub(super) fn check_goal(&mut self, goal: &'p Goal) -> Option<String> {
        self.declaration(goal.expression.span, |checker| {
            let mark = checker.enter();
            let bindings = checker.bindings(&goal.bindings);
            let (expression, ty) = checker.infer(&goal.expression);
            let residue = checker.leave(&mark);
            let general = checker.show_general(ty, &residue);
            let stuck = checker.apply_defaults(residue, &FxHashSet::default(), Policy::Goal);
            // A goal that uses a faulty definition tells nothing new.
            if checker.errors.is_empty() {
                checker.report_unsolved(stuck);
            }
            let variables = goal.variables.iter().map(|&id| (id, checker.variable_type(id))).collect();
            let result = export(&checker.store, &[], ty);
            checker.core.goal = Some(core::Goal { expression, bindings, variables, result });
            general
        })
    }

    fn variable_type(&self, id: LocalId) -> core::Type {
        let ty = if let Binder::Monomorphic(ty) = self.locals[id.index()] { ty } else { Ty::ERROR };
        export(&self.store, &[], ty)
    }

    fn show_general(&mut self, ty: Ty, residue: &[Wanted]) -> Option<String> {
        self.store.refuel();
        let own: FxHashSet<Ty> = self.store.inner_unknowns(&[ty]).into_iter().collect();
        let mut context = self.minimise(residue.iter().map(|wanted| &wanted.predicate));
        context
            .retain(|predicate| self.store.inner_unknowns(&predicate.types).iter().any(|v| own.contains(v)));
        let is_sound = !self.has_clashed && !self.store.has_error(&[ty]);
        is_sound.then(|| display::qualified(self.program, &self.store, &context, ty))
    }
}
