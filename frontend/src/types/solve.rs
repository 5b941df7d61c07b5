//! Constraint solving: wanted constraints go in, and those that no given constraint or instance
//! accounts for come out. Each of the others has its evidence afterwards.

use super::Checker;
use super::scheme::{Predicate, Scheme};
use super::store::{Store, Ty, View};
use crate::core::{Evidence, EvidenceId};
use crate::resolved::{ClassId, FunctionalDependency, TypeId};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// How many constraints an inferred context may have.
const MAX_CONTEXT: usize = 1000;

/// A constraint that some place in the program needs.
#[derive(Clone, Debug)]
pub struct Wanted<'p> {
    pub predicate: Predicate,
    pub evidence: EvidenceId,
    pub span: Span,
    pub reason: Reason<'p>,
    /// What the place itself needs, if this comes from the context of an instance for that.
    pub root: Option<Predicate>,
}

#[derive(Clone, Copy, Debug)]
pub enum Reason<'p> {
    Use(&'p str),
    Annotation,
    Number,
    NumberPattern,
    FreeVariable,
    OmittedField(&'p str),
    FunctionalPattern,
    RepeatedVariable,
    Do,
    RefutablePattern,
    Superclass,
    Deriving,
}

/// A constraint that holds at the current place.
#[derive(Clone, Debug)]
pub struct Given {
    pub predicate: Predicate,
    pub evidence: EvidenceId,
}

impl<'p> Checker<'p> {
    pub(super) fn evidence(&mut self, evidence: Evidence) -> EvidenceId {
        self.core.evidence.push(evidence);
        EvidenceId(self.core.evidence.len() as u32 - 1)
    }

    pub(super) fn prove(&mut self, id: EvidenceId, evidence: Evidence) {
        self.core.evidence[id.0 as usize] = evidence;
    }

    pub(super) fn want(&mut self, predicate: Predicate, span: Span, reason: Reason<'p>) -> EvidenceId {
        let evidence = self.evidence(Evidence::Absent);
        self.wanted.push(Wanted { predicate, evidence, span, reason, root: None });
        evidence
    }

    /// Asks that a type be `Data`. Nothing uses the dictionary: the machine unifies without one.
    pub(super) fn want_data(&mut self, ty: Ty, span: Span, reason: Reason<'p>) -> EvidenceId {
        match self.available(self.standard.data) {
            Some(class) => self.want(Predicate { class, types: vec![ty] }, span, reason),
            None => self.evidence(Evidence::Absent),
        }
    }

    /// The type of one use of a scheme, and the dictionaries that the use needs.
    pub(super) fn instantiate(
        &mut self,
        scheme: &Scheme,
        span: Span,
        reason: Reason<'p>,
    ) -> (Ty, Vec<EvidenceId>) {
        if scheme.body == Ty::ERROR || (scheme.variables.is_empty() && scheme.context.is_empty()) {
            return (scheme.body, Vec::new());
        }
        let types = self.store.fresh_many(scheme.variables.len());
        let want = |predicate: &Predicate| {
            let predicate = predicate.substitute(&mut self.store, &scheme.variables, &types);
            self.want(predicate, span, reason)
        };
        let dictionaries = scheme.context.iter().map(want).collect();
        (self.store.substitute(scheme.body, &scheme.variables, &types), dictionaries)
    }

    /// Makes a context and its superclasses given, and gives a dictionary parameter for each constraint.
    pub(super) fn assume(&mut self, context: &[Predicate]) -> Vec<EvidenceId> {
        let assume = |predicate: &Predicate| {
            let evidence = self.evidence(Evidence::Parameter);
            self.add_given(predicate.clone(), evidence);
            evidence
        };
        context.iter().map(assume).collect()
    }

    fn add_given(&mut self, predicate: Predicate, evidence: EvidenceId) {
        self.store.refuel();
        if self.given(&predicate).is_some() {
            return;
        }
        let superclasses = self.superclasses(&predicate);
        self.givens.push(Given { predicate, evidence });
        for (position, superclass) in superclasses.into_iter().enumerate() {
            let inherited = self.evidence(Evidence::Superclass(evidence, position));
            self.add_given(superclass, inherited);
        }
    }

    pub(super) fn given(&self, predicate: &Predicate) -> Option<EvidenceId> {
        let given = self.givens.iter().find(|given| given.predicate.equals(predicate, &self.store))?;
        Some(given.evidence)
    }

    pub(super) fn superclasses(&mut self, predicate: &Predicate) -> Vec<Predicate> {
        let parameters = self.store.variables(&self.program[predicate.class].parameters);
        let superclasses = self.declarations.superclasses[predicate.class.index()].iter();
        superclasses.map(|class| class.substitute(&mut self.store, &parameters, &predicate.types)).collect()
    }

    /// A constraint, then all that follow from it by superclasses, each once.
    pub(super) fn with_superclasses(&mut self, predicate: &Predicate) -> Vec<Predicate> {
        let mut implied = vec![predicate.clone()];
        let mut next = 0;
        while let Some(predicate) = implied.get(next) {
            for superclass in self.superclasses(predicate) {
                if !implied.iter().any(|known| known.equals(&superclass, &self.store)) {
                    implied.push(superclass);
                }
            }
            next += 1;
        }
        implied
    }

    /// The same constraints without repeats, and without those that are superclasses of others.
    pub(super) fn minimise<'a>(
        &mut self,
        predicates: impl IntoIterator<Item = &'a Predicate>,
    ) -> Vec<Predicate> {
        let mut kept: Vec<Predicate> = Vec::new();
        let mut implied: Vec<Predicate> = Vec::new();
        for predicate in predicates {
            self.store.refuel();
            if !implied.iter().any(|known| known.equals(predicate, &self.store)) {
                let family = self.with_superclasses(predicate);
                kept.retain(|weaker| !family.iter().any(|known| known.equals(weaker, &self.store)));
                kept.push(predicate.clone());
                implied.extend(family);
            }
            if kept.len() > MAX_CONTEXT {
                self.store.exhaust();
                return Vec::new();
            }
        }
        kept
    }

    /// Solves what can be solved, and gives the rest.
    pub(super) fn simplify(&mut self, mut pending: Vec<Wanted<'p>>) -> Vec<Wanted<'p>> {
        loop {
            let mut residue = Vec::new();
            for wanted in pending {
                self.store.refuel();
                self.reduce(wanted, &mut residue);
            }
            if !self.improve(&mut residue) {
                return residue;
            }
            pending = residue;
        }
    }

    fn reduce(&mut self, wanted: Wanted<'p>, residue: &mut Vec<Wanted<'p>>) {
        let predicate = &wanted.predicate;
        if predicate.types.iter().any(|&ty| self.store.head(ty) == View::Error) {
            return;
        }
        if let Some(given) = self.given(predicate) {
            return self.prove(wanted.evidence, Evidence::Same(given));
        }
        if Some(predicate.class) == self.standard.data {
            return match self.data_instance(predicate.types[0]) {
                Some((id, context)) => self.reduce_data(&wanted, id, &context, residue),
                None => residue.push(wanted),
            };
        }
        match &self.matching_instances(predicate)[..] {
            [] => residue.push(wanted),
            [(instance, types)] => {
                let reduce = |needed: &Predicate| {
                    let needed = needed.substitute(&mut self.store, &instance.variables, types);
                    self.reduce_part(&wanted, needed, residue)
                };
                let dictionaries = instance.context.iter().map(reduce).collect();
                self.prove(wanted.evidence, Evidence::Instance(instance.id, dictionaries));
            }
            several => self.report_overlap(&wanted, several.iter().map(|(instance, _)| instance.id)),
        }
    }

    fn data_instance(&self, ty: Ty) -> Option<(TypeId, Vec<bool>)> {
        let id = self.store.head_constructor(ty)?;
        Some((id, self.declarations.data_contexts[id.index()].clone()?))
    }

    fn reduce_data(
        &mut self,
        wanted: &Wanted<'p>,
        id: TypeId,
        context: &[bool],
        residue: &mut Vec<Wanted<'p>>,
    ) {
        let Predicate { class, ref types } = wanted.predicate;
        let arguments = self.store.arguments(types[0]);
        let reduce = |(argument, &is_needed)| match is_needed {
            true => self.reduce_part(wanted, Predicate { class, types: vec![argument] }, residue),
            false => self.evidence(Evidence::Absent),
        };
        let dictionaries = arguments.into_iter().zip(context).map(reduce).collect();
        self.prove(wanted.evidence, Evidence::Data(id, dictionaries));
    }

    fn reduce_part(
        &mut self,
        whole: &Wanted<'p>,
        predicate: Predicate,
        residue: &mut Vec<Wanted<'p>>,
    ) -> EvidenceId {
        let evidence = self.evidence(Evidence::Absent);
        let root = Some(whole.root.as_ref().unwrap_or(&whole.predicate).clone());
        self.reduce(Wanted { predicate, evidence, root, ..*whole }, residue);
        evidence
    }

    /// Whether a class with one parameter has an instance for a type, whatever its context asks.
    pub(super) fn has_instance(&self, class: ClassId, ty: Ty) -> bool {
        if Some(class) == self.standard.data {
            return self.data_instance(ty).is_some();
        }
        !self.matching_instances(&Predicate { class, types: vec![ty] }).is_empty()
    }

    // Functional dependencies.

    /// Unifies the types that functional dependencies say are equal, and tells whether there were any.
    /// A constraint that contradicts an earlier one is reported and removed.
    fn improve(&mut self, residue: &mut Vec<Wanted<'p>>) -> bool {
        if !self.instances.has_dependencies {
            return false;
        }
        let mut improved = false;
        let mut earlier: Vec<(Predicate, Option<Span>)> =
            self.givens.iter().map(|given| (given.predicate.clone(), None)).collect();
        residue.retain(|wanted| {
            for predicate in self.with_superclasses(&wanted.predicate) {
                let dependencies = &self.program[predicate.class].dependencies;
                if dependencies.is_empty() {
                    continue;
                }
                self.store.refuel();
                for dependency in dependencies {
                    improved |= self.improve_by_instances(&predicate, dependency);
                    let from = predicate.select(&dependency.from);
                    let agrees = |(other, _): &&(Predicate, _)| {
                        other.class == predicate.class
                            && self.store.all_equal(&other.select(&dependency.from), &from)
                    };
                    let Some((other, span)) = earlier.iter().find(agrees) else { continue };
                    match (
                        self.equate(&predicate.select(&dependency.to), &other.select(&dependency.to)),
                        span,
                    ) {
                        (Some(changed), _) => improved |= changed,
                        (None, None) => {}
                        (None, &Some(span)) => {
                            self.report_contradiction((&predicate, wanted.span), (other, span));
                            return false;
                        }
                    }
                }
                if !earlier.iter().any(|(other, _)| other.equals(&predicate, &self.store)) {
                    earlier.push((predicate, Some(wanted.span)));
                }
            }
            true
        });
        improved
    }

    fn improve_by_instances(&mut self, predicate: &Predicate, dependency: &FunctionalDependency) -> bool {
        let from = predicate.select(&dependency.from);
        let found =
            self.instances.near(predicate, &dependency.from, &self.store).iter().find_map(|instance| {
                let types = self.store.matching(
                    &instance.variables,
                    &instance.head.select(&dependency.from),
                    &from,
                )?;
                Some(instance.head.substitute(&mut self.store, &instance.variables, &types))
            });
        found.and_then(|head| self.equate(&predicate.select(&dependency.to), &head.select(&dependency.to)))
            == Some(true)
    }

    /// Unifies types pairwise, if that can be done, and tells whether it has made any equal.
    pub(super) fn equate(&mut self, left: &[Ty], right: &[Ty]) -> Option<bool> {
        let unit = Ty::constructor(TypeId::UNIT);
        let (left, right) = (self.store.apply(unit, left), self.store.apply(unit, right));
        let were_equal = self.store.equal(left, right);
        self.store.unify(left, right).ok()?;
        Some(!were_equal && self.store.equal(left, right))
    }

    /// Adds to `fixed` the variables that follow from it by the functional dependencies of a context.
    pub(super) fn add_dependent_variables<'a>(
        &mut self,
        context: impl IntoIterator<Item = &'a Predicate>,
        fixed: &mut FxHashSet<Ty>,
        variables: fn(&Store, &[Ty]) -> Vec<Ty>,
    ) {
        if !self.instances.has_dependencies {
            return;
        }
        let mut rules = Vec::new();
        for predicate in context {
            self.store.refuel();
            for predicate in self.with_superclasses(predicate) {
                let side = |positions| variables(&self.store, &predicate.select(positions));
                let dependencies = self.program[predicate.class].dependencies.iter();
                rules.extend(dependencies.map(|dependency| (side(&dependency.from), side(&dependency.to))));
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            rules.retain(|(from, to)| {
                let applies = from.iter().all(|variable| fixed.contains(variable));
                if applies {
                    fixed.extend(to);
                    changed = true;
                }
                !applies
            });
        }
    }
}
