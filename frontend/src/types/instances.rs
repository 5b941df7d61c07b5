//! Instance declarations: the table in which constraints are looked up, the conditions under which the
//! look-up ends and has one answer, and the checking of methods.

use super::Checker;
use super::mismatch::{Because, Expected};
use super::scheme::Predicate;
use super::solve::Reason;
use super::store::{Store, Ty, View};
use crate::core;
use crate::diagnostic::Diagnostic;
use crate::resolved::{self, ClassId, InstanceId, MethodId, Module, Program, TypeId};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The module of the library whose instances give way to any other that matches.
const FALLBACK_MODULE: &str = "Flc.Fallback";

/// For all `variables`: given `context`, `head`.
#[derive(Clone, Debug)]
pub struct Instance {
    pub id: InstanceId,
    pub variables: Vec<Ty>,
    pub context: Vec<Predicate>,
    pub head: Predicate,
}

/// The sound instances of the modules checked so far.
pub struct Instances {
    by_id: FxHashMap<InstanceId, Arc<Instance>>,
    by_class: Vec<Vec<InstanceId>>,
    /// By the constructor at the head of the first type, if it has one.
    by_head: FxHashMap<(ClassId, Option<TypeId>), Vec<InstanceId>>,
    /// Whether any class of the program has a functional dependency.
    pub has_dependencies: bool,
}

impl Instances {
    pub fn new(program: &Program) -> Instances {
        Instances {
            by_id: FxHashMap::default(),
            by_class: vec![Vec::new(); program.classes.len()],
            by_head: FxHashMap::default(),
            has_dependencies: program.classes.iter().any(|class| !class.dependencies.is_empty()),
        }
    }

    pub fn get(&self, id: InstanceId) -> Option<Arc<Instance>> {
        self.by_id.get(&id).cloned()
    }

    pub fn of_class(&self, class: ClassId) -> impl Iterator<Item = &Arc<Instance>> {
        self.by_class[class.index()].iter().map(|id| &self.by_id[id])
    }

    pub fn with_head(&self, class: ClassId, head: Option<TypeId>) -> impl Iterator<Item = &Arc<Instance>> {
        self.by_head.get(&(class, head)).into_iter().flatten().map(|id| &self.by_id[id])
    }

    /// The instances of a constraint's class, less some that cannot agree with it at these positions.
    pub fn near(&self, predicate: &Predicate, positions: &[usize], store: &Store) -> Vec<Arc<Instance>> {
        let class = predicate.class;
        match first_head(predicate, store).filter(|_| positions.contains(&0)) {
            None => self.of_class(class).cloned().collect(),
            head => self.with_head(class, head).chain(self.with_head(class, None)).cloned().collect(),
        }
    }

    pub fn set_context(&mut self, id: InstanceId, context: Vec<Predicate>) {
        if let Some(instance) = self.by_id.get_mut(&id) {
            Arc::make_mut(instance).context = context;
        }
    }

    fn insert(&mut self, instance: Instance, store: &Store) {
        let class = instance.head.class;
        self.by_class[class.index()].push(instance.id);
        self.by_head.entry((class, first_head(&instance.head, store))).or_default().push(instance.id);
        self.by_id.insert(instance.id, Arc::new(instance));
    }
}

fn first_head(predicate: &Predicate, store: &Store) -> Option<TypeId> {
    store.head_constructor(*predicate.types.first()?)
}

impl<'p> Checker<'p> {
    /// The instances whose heads match a constraint, each with the types for its variables.
    pub(super) fn matching_instances(&self, predicate: &Predicate) -> Vec<(Arc<Instance>, Vec<Ty>)> {
        let head = first_head(predicate, &self.store);
        let heads = head.map(Some).into_iter().chain([None]);
        let matching = |instance: &Arc<Instance>| {
            let types = self.store.matching(&instance.variables, &instance.head.types, &predicate.types)?;
            Some((instance.clone(), types))
        };
        let candidates = heads.flat_map(|head| self.instances.with_head(predicate.class, head));
        let mut found: Vec<_> = candidates.filter_map(matching).collect();
        if found.len() > 1 {
            found.retain(|(instance, _)| !self.is_fallback(instance));
        }
        found
    }

    fn is_fallback(&self, instance: &Instance) -> bool {
        let module = &self.program[self.program[instance.id].module];
        module.in_library && &*module.name == FALLBACK_MODULE
    }

    pub(super) fn declare_instances(&mut self, module: &Module) {
        for &id in &module.instances {
            self.declaration(self.program[id].span, |checker| checker.declare_instance(id));
        }
    }

    fn declare_instance(&mut self, id: InstanceId) {
        let written = &self.program[id];
        let types = self.translate_arguments(&self.program[written.class].parameters, &written.types);
        let mut instance = Instance {
            id,
            variables: self.store.variables(&written.variables),
            head: Predicate { class: written.class, types },
            context: self.translate_context(&written.context),
        };
        if self.store.has_error(&instance.head.types) {
            return;
        }
        if let Some(error) = self.fault_in_head(&instance) {
            return self.report(error);
        }
        for (needed, constraint) in instance.context.iter_mut().zip(&written.context) {
            if let Some(why) = self.why_not_smaller(needed, &instance.head) {
                let error =
                    Diagnostic::error(constraint.span, "the search for this instance might never end");
                self.report(error.label(why));
                needed.types.fill(Ty::ERROR);
            }
        }
        self.instances.insert(instance, &self.store);
    }

    fn fault_in_head(&mut self, instance: &Instance) -> Option<Diagnostic> {
        let (head, span) = (&instance.head, self.program[instance.id].span);
        let is_same = |other: &Instance| {
            !self.is_fallback(other)
                && self.store.matching(&instance.variables, &head.types, &other.head.types).is_some()
        };
        if let Some((other, _)) = self.matching_instances(head).iter().find(|(other, _)| is_same(other)) {
            let title =
                format!("there are two instances for `{}`", self.printer(&head.types).predicate(head));
            let other = self.program[other.id].span;
            let (first, second) =
                if other.file == span.file && other > span { (span, other) } else { (other, span) };
            return Some(Diagnostic::error(second, title).label("the second").also(first, "the first"));
        }
        self.fault_in_coverage(head, span).or_else(|| self.fault_in_consistency(instance, span))
    }

    /// Why a constraint cannot be in the context of an instance: it must be smaller than the head.
    pub(super) fn why_not_smaller(&self, needed: &Predicate, head: &Predicate) -> Option<String> {
        let (inner, outer) = (self.store.leaves(&needed.types), self.store.leaves(&head.types));
        if inner.contains(&View::Error) {
            return None;
        }
        let times = |leaves: &[View], leaf: View| leaves.iter().filter(|&&other| other == leaf).count();
        let frequent = inner.iter().find_map(|&leaf| match leaf {
            View::Rigid(variable) if times(&inner, leaf) > times(&outer, leaf) => Some(variable),
            _ => None,
        });
        if frequent.is_none() && inner.len() < outer.len() {
            return None;
        }
        let printer = self.printer(&[&head.types[..], &needed.types].concat());
        let (needed, head) = (printer.predicate(needed), printer.predicate(head));
        Some(match frequent {
            Some(variable) => {
                format!("`{}` occurs more often in `{needed}` than in `{head}`", printer.ty(variable))
            }
            None => format!("`{needed}` is no smaller than `{head}`"),
        })
    }

    /// The types that a functional dependency determines may have no variables of their own.
    fn fault_in_coverage(&self, head: &Predicate, span: Span) -> Option<Diagnostic> {
        let class = &self.program[head.class];
        for dependency in &class.dependencies {
            let variables = |positions| self.store.rigid_variables(&head.select(positions));
            let known: FxHashSet<Ty> = variables(&dependency.from).into_iter().collect();
            if let Some(&open) = variables(&dependency.to).iter().find(|variable| !known.contains(variable)) {
                let name = self.printer(&head.types).ty(open);
                let title = format!("this instance breaks a functional dependency of `{}`", class.name);
                return Some(
                    Diagnostic::error(span, title)
                        .label(format!("`{name}` does not occur in the types that should determine it")),
                );
            }
        }
        None
    }

    /// Two instances that can agree on one side of a functional dependency must then agree on the other.
    fn fault_in_consistency(&mut self, instance: &Instance, span: Span) -> Option<Diagnostic> {
        let class = &self.program[instance.head.class];
        for dependency in &class.dependencies {
            for other in self.instances.near(&instance.head, &dependency.from, &self.store) {
                self.store.refuel();
                let [new, old] = [instance, &other].map(|instance| {
                    let types = self.store.fresh_many(instance.variables.len());
                    instance.head.substitute(&mut self.store, &instance.variables, &types)
                });
                if self.equate(&new.select(&dependency.from), &old.select(&dependency.from)).is_some()
                    && !self.store.all_equal(&new.select(&dependency.to), &old.select(&dependency.to))
                {
                    let title = format!("two instances break a functional dependency of `{}`", class.name);
                    return Some(
                        Diagnostic::error(span, title)
                            .label("this instance determines one type")
                            .also(self.program[other.id].span, "and this one another"),
                    );
                }
            }
        }
        None
    }

    pub(super) fn check_default_methods(&mut self, class: ClassId) {
        for &id in &self.program[class].methods {
            let method = &self.program[id];
            let Some(function) = &method.default else { continue };
            let scheme = self.declarations.methods[id.index()].clone();
            let expected = Expected::new(scheme.body, Because::Signature(method.signature.span));
            let checked = self.declaration(function.span, |checker| {
                checker.function_under(&scheme.context, &method.name, function, expected)
            });
            self.core.defaults.insert(id, checked);
        }
    }

    pub(super) fn check_instance(&mut self, id: InstanceId) {
        let Some(instance) = self.instances.get(id) else { return };
        let written = &self.program[id];
        let errors = self.errors.len();
        let dictionaries = self.assume(&instance.context);
        let (_, superclasses) = self.declaration(written.span, |checker| {
            checker.under(&[], |checker| {
                let superclasses = checker.superclasses(&instance.head).into_iter();
                superclasses.map(|needed| checker.want(needed, written.span, Reason::Superclass)).collect()
            })
        });
        if written.derived.is_some() && self.errors.len() == errors {
            self.check_derived_fields(&instance);
        }
        let mut methods = Vec::with_capacity(written.methods.len());
        for (method, function) in &written.methods {
            // The user has not written derived methods, and their faults only repeat the instance's.
            if written.derived.is_none() || self.errors.len() == errors {
                methods.push((*method, self.check_instance_method(&instance, *method, function)));
            }
        }
        self.givens.clear();
        self.core.instances[id.index()] = core::Instance { dictionaries, superclasses, methods };
    }

    fn check_instance_method(
        &mut self,
        instance: &Instance,
        id: MethodId,
        function: &'p resolved::Function,
    ) -> core::Function {
        let method = &self.program[id];
        let scheme = self.declarations.methods[id.index()].clone();
        let (parameters, types) = (&scheme.context[0].types, &instance.head.types);
        self.declaration(function.span, |checker| {
            let own = scheme.context[1..].iter();
            let context: Vec<_> =
                own.map(|own| own.substitute(&mut checker.store, parameters, types)).collect();
            let ty = checker.store.substitute(scheme.body, parameters, types);
            checker.function_under(
                &context,
                &method.name,
                function,
                Expected::new(ty, Because::Method(id, ty)),
            )
        })
    }
}
