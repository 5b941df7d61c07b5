//! The messages for constraints that cannot be solved.

use super::Checker;
use super::scheme::Predicate;
use super::solve::{Reason, Wanted};
use super::store::{Ty, View};
use crate::diagnostic::Diagnostic;
use crate::resolved::{InstanceId, TypeId};
use crate::source::Span;
use rustc_hash::FxHashSet;

impl Reason<'_> {
    /// The subject of "... needs `Eq a`".
    fn describe(self) -> String {
        match self {
            Reason::Use(name) => return format!("this use of `{name}`"),
            Reason::OmittedField(name) => {
                return format!("`{name}` is left out and so is a free variable, which");
            }
            Reason::Annotation => "this annotation",
            Reason::Number | Reason::NumberPattern => "this number",
            Reason::FreeVariable => "this free variable",
            Reason::FunctionalPattern => "a functional pattern",
            Reason::RepeatedVariable => "a variable that occurs twice in a left-hand side",
            Reason::Do => "this `do` block",
            Reason::RefutablePattern => "this pattern can fail to match, which",
            Reason::Superclass => "as a superclass, this instance",
            Reason::Deriving => "the derived instance",
        }
        .to_string()
    }
}

impl Checker<'_> {
    /// Reports constraints that have no instance, or else those whose types are ambiguous. One type, and
    /// one place, is blamed only once.
    pub(super) fn report_unsolved(&mut self, mut stuck: Vec<Wanted>) {
        if self.has_clashed {
            return;
        }
        stuck.retain(|wanted| {
            self.store.refuel();
            !self.store.has_error(&wanted.predicate.types)
        });
        let (ambiguous, mut missing): (Vec<_>, Vec<_>) =
            stuck.into_iter().partition(|wanted| self.open_variable(&wanted.predicate).is_some());
        missing.sort_by_key(|wanted| {
            (!matches!(wanted.reason, Reason::Number | Reason::NumberPattern), wanted.span)
        });
        let (mut places, mut subjects) = (FxHashSet::default(), FxHashSet::default());
        for wanted in &missing {
            let printer = self.printer(&wanted.predicate.types);
            let subject: Vec<_> = wanted.predicate.types.iter().map(|&ty| printer.ty(ty)).collect();
            if places.insert(wanted.span) & subjects.insert(subject) {
                self.report(self.missing_instance(wanted));
            }
        }
        let mut blamed = FxHashSet::default();
        for wanted in ambiguous.iter().filter(|_| missing.is_empty()) {
            self.store.refuel();
            let unknowns = self.store.inner_unknowns(&wanted.predicate.types);
            let is_new = !unknowns.iter().any(|unknown| blamed.contains(unknown));
            blamed.extend(unknowns);
            if is_new && places.insert(wanted.span) {
                self.report(self.ambiguity(wanted));
            }
        }
    }

    /// An unknown on which it depends whether the constraint has an instance.
    fn open_variable(&self, predicate: &Predicate) -> Option<Ty> {
        self.store.refuel();
        let could_match = |head: Option<TypeId>, ty: Ty| match self.store.head(ty) {
            View::Unknown(_) => true,
            View::Constructor(id) => head.is_none_or(|head| head == id),
            _ => head.is_none(),
        };
        let is_open = predicate.is_on_variables(&self.store)
            || self.instances.of_class(predicate.class).any(|instance| {
                let heads = instance.head.types.iter().map(|&ty| self.store.head_constructor(ty));
                heads.zip(&predicate.types).all(|(head, &ty)| could_match(head, ty))
            });
        let unknown = |leaf| if let View::Unknown(unknown) = leaf { Some(unknown) } else { None };
        self.store.leaves(&predicate.types).into_iter().find_map(unknown).filter(|_| is_open)
    }

    fn missing_instance(&self, wanted: &Wanted) -> Diagnostic {
        let predicate = &wanted.predicate;
        let root = wanted.root.as_ref().unwrap_or(predicate);
        let printer = self.printer(&[&predicate.types[..], &root.types].concat());
        let (constraint, class) = (printer.predicate(predicate), &self.program[predicate.class].name);
        let label = format!("{} needs `{}`", wanted.reason.describe(), printer.predicate(root));

        let variable = predicate.types.iter().find_map(|&ty| self.written_variable(ty));
        if let Some(variable) = variable.filter(|_| predicate.is_on_variables(&self.store)) {
            let error = Diagnostic::error(wanted.span, format!("the constraint `{constraint}` is missing"))
                .label(label);
            return match wanted.reason {
                Reason::Deriving => error.help("write the instance by hand"),
                _ => error.also(variable.span, format!("add `{constraint}` to the context here")),
            };
        }

        let error =
            Diagnostic::error(wanted.span, format!("there is no instance for `{constraint}`")).label(label);
        let [ty] = predicate.types[..] else { return error };
        let Some(head) = self.store.head_constructor(ty) else { return error };
        let declaration = &self.program[head];
        if matches!(wanted.reason, Reason::Number | Reason::NumberPattern) && wanted.root.is_none() {
            let found =
                if Some(predicate.class) == self.standard.fractional { "a fraction" } else { "a number" };
            Diagnostic::error(wanted.span, "mismatched types")
                .label(format!("expected `{}`, found {found}", printer.ty(ty)))
                .note(format!("there is no instance for `{constraint}`"))
        } else if Some(predicate.class) == self.standard.data {
            error.note("only types whose values can hold no function are instances of `Data`")
        } else if head == TypeId::FUNCTION && !matches!(wanted.reason, Reason::Deriving) {
            error.help("a function may be missing an argument")
        } else if self.store.equal(ty, self.standard.int) && Some(predicate.class) == self.standard.fractional
        {
            error.help("divide integers with `div`, or convert them with `fromInt`")
        } else if self.is_derivable(predicate) && !self.program[declaration.module].in_library {
            error.also(declaration.span, format!("add `deriving {class}` to this type, or write an instance"))
        } else {
            error
        }
    }

    fn is_derivable(&self, predicate: &Predicate) -> bool {
        let is_class = |name: &&str| self.program.known.classes.get(*name) == Some(&predicate.class);
        ["Eq", "Ord", "Show", "Read"].iter().any(is_class)
    }

    fn ambiguity(&self, wanted: &Wanted) -> Diagnostic {
        let predicate = &wanted.predicate;
        let printer = self.printer(&predicate.types);
        let variable = printer.ty(self.open_variable(predicate).unwrap_or(Ty::ERROR));
        Diagnostic::error(wanted.span, "the type here is ambiguous")
            .label(format!("{} needs `{}`", wanted.reason.describe(), printer.predicate(predicate)))
            .note(format!("nothing says which type `{variable}` is"))
            .help("add a type annotation, as in `(expression :: Type)`")
    }

    pub(super) fn report_overlap(&mut self, wanted: &Wanted, instances: impl Iterator<Item = InstanceId>) {
        let constraint = self.printer(&wanted.predicate.types).predicate(&wanted.predicate);
        let error = Diagnostic::error(wanted.span, format!("more than one instance fits `{constraint}`"))
            .label(format!("{} needs it", wanted.reason.describe()));
        self.report(instances.fold(error, |error, id| error.also(self.program[id].span, "this one fits")));
    }

    /// Two constraints agree on one side of a functional dependency, and cannot agree on the other.
    pub(super) fn report_contradiction(&mut self, later: (&Predicate, Span), earlier: (&Predicate, Span)) {
        let printer = self.printer(&[&earlier.0.types[..], &later.0.types].concat());
        let title =
            format!("two uses break a functional dependency of `{}`", self.program[later.0.class].name);
        let error = Diagnostic::error(later.1, title)
            .label(format!("this needs `{}`", printer.predicate(later.0)))
            .also(earlier.1, format!("this needs `{}`", printer.predicate(earlier.0)));
        self.report_clash(error);
    }

    /// Reports an inferred context that could not be written in the current module.
    pub(super) fn require_flexible_contexts(&mut self, context: &[Wanted]) {
        if self.program[self.module].extensions.flexible_contexts || self.has_clashed {
            return;
        }
        let is_flexible = |wanted: &&Wanted| {
            self.store.refuel();
            !wanted.predicate.is_on_variables(&self.store)
        };
        if let Some(wanted) = context.iter().find(is_flexible) {
            let constraint = self.printer(&wanted.predicate.types).predicate(&wanted.predicate);
            self.report(
                Diagnostic::error(
                    wanted.span,
                    format!("the constraint `{constraint}` needs FlexibleContexts"),
                )
                .label(format!("{} puts it in the inferred type", wanted.reason.describe()))
                .help("write a signature, or put `{-# LANGUAGE FlexibleContexts #-}` at the top of the file"),
            );
        }
    }
}
