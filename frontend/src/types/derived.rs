//! The contexts of derived instances: the least that gives the class for every constructor's arguments,
//! and the superclasses for the type itself.

use super::instances::Instance;
use super::scheme::Predicate;
use super::solve::Reason;
use super::{Checker, until_stable};
use crate::resolved::{InstanceId, Module, TypeId};
use rustc_hash::FxHashMap;

impl Checker<'_> {
    /// Each group of types must come after those it uses.
    pub(super) fn infer_derived_contexts(&mut self, module: &Module, type_groups: &[Vec<TypeId>]) {
        let mut derived: FxHashMap<TypeId, Vec<InstanceId>> = FxHashMap::default();
        for &id in &module.instances {
            if let Some(data_type) = self.program[id].derived {
                derived.entry(data_type).or_default().push(id);
            }
        }
        for group in type_groups {
            let instances: Vec<_> = group.iter().filter_map(|id| derived.remove(id)).flatten().collect();
            let errors = self.errors.len();
            self.declaration(self.program[group[0]].span, |checker| {
                until_stable(instances, |id| checker.extend_context(id));
            });
            // Each is found again, once, when the instance is checked against its context.
            self.errors.truncate(errors);
        }
    }

    /// Adds what is missing from an instance's context, and tells whether anything was.
    fn extend_context(&mut self, id: InstanceId) -> bool {
        let Some(instance) = self.instances.get(id) else { return false };
        self.want_for_fields(&instance);
        for superclass in self.superclasses(&instance.head) {
            self.want(superclass, self.program[id].span, Reason::Superclass);
        }
        self.assume(&instance.context);
        let wanted = std::mem::take(&mut self.wanted);
        let mut missing = self.simplify(wanted);
        self.givens.clear();
        missing.retain(|wanted| {
            wanted.predicate.is_on_variables(&self.store)
                && self.why_not_smaller(&wanted.predicate, &instance.head).is_none()
        });
        let context =
            self.minimise(instance.context.iter().chain(missing.iter().map(|wanted| &wanted.predicate)));
        self.instances.set_context(id, context);
        !missing.is_empty()
    }

    /// Reports each argument of a constructor for which the instance's context does not give the class.
    pub(super) fn check_derived_fields(&mut self, instance: &Instance) {
        self.under(&[], |checker| checker.want_for_fields(instance));
    }

    fn want_for_fields(&mut self, instance: &Instance) {
        let program = self.program;
        let Some(data_type) = program[instance.id].derived else { return };
        for &constructor in program[data_type].constructors() {
            for (position, written) in program[constructor].arguments.iter().enumerate() {
                let types = vec![self.declarations.arguments[constructor.index()][position]];
                self.want(Predicate { class: instance.head.class, types }, written.span, Reason::Deriving);
            }
        }
    }
}
