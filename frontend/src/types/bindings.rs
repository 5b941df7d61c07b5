//! Definitions, at the top level and in `let` and `where`, and their rules.
//!
//! Functions are generalised by dependency groups, and so is every top-level constant. A local variable
//! stands for one value, which may be or hold a free variable, so it has one type.

use super::kinds::STAR;
use super::mismatch::{Because, Expected};
use super::scheme::{Binder, Predicate, export};
use super::solve::Reason;
use super::store::Ty;
use super::{Checker, dependency_groups};
use crate::core;
use crate::diagnostic::Diagnostic;
use crate::resolved::{
    Binding, BindingKind, Body, Definition, Function, Guarded, LocalId, Module, Rule, Signature, ValueId,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy)]
enum Owner {
    Value(ValueId),
    Local(LocalId),
}

impl<'p> Checker<'p> {
    fn binder(&mut self, owner: Owner) -> &mut Binder {
        match owner {
            Owner::Value(id) => &mut self.values[id.index()],
            Owner::Local(id) => &mut self.locals[id.index()],
        }
    }

    fn name_of(&self, owner: Owner) -> &'p str {
        match owner {
            Owner::Value(id) => &self.program[id].name,
            Owner::Local(id) => &self.program[id].name,
        }
    }

    pub(super) fn check_values(&mut self, module: &'p Module) {
        let program = self.program;
        let (mut signed, mut unsigned) = (Vec::new(), Vec::new());
        for &id in &module.values {
            let value = &program[id];
            if let Some(signature) = &value.signature {
                let scheme = self.declaration(signature.span, |checker| {
                    let scheme = checker.signature(signature);
                    checker.core.value_types.insert(id, export(&checker.store, &[], scheme.body));
                    scheme
                });
                self.values[id.index()] = Binder::Polymorphic(scheme);
            }
            match (&value.definition, &value.signature) {
                (Definition::Function(function), Some(signature)) => signed.push((id, function, signature)),
                (Definition::Function(function), None) => unsigned.push((id, function)),
                (Definition::External, _) => {}
            }
        }

        let positions: FxHashMap<ValueId, usize> = unsigned.iter().map(|&(id, _)| id).zip(0..).collect();
        let uses = unsigned.iter().enumerate().flat_map(|(user, &(id, _))| {
            program[id]
                .depends_on
                .iter()
                .filter_map(|used| positions.get(used))
                .map(move |&used| (user, used))
        });
        for group in dependency_groups(unsigned.len(), uses) {
            let members: Vec<_> = group.into_iter().map(|position| unsigned[position]).collect();
            self.declaration(program[members[0].0].span, |checker| checker.infer_values(&members));
        }
        for (id, function, signature) in signed {
            let checked = self.declaration(function.span, |checker| {
                checker.check_signed(Owner::Value(id), function, signature)
            });
            self.core.values.insert(id, checked);
        }
    }

    fn infer_values(&mut self, members: &[(ValueId, &'p Function)]) {
        let errors = self.errors.len();
        let group: Vec<_> = members.iter().map(|&(id, function)| (Owner::Value(id), function)).collect();
        for (&(id, _), function) in members.iter().zip(self.infer_group(&group)) {
            if let Binder::Polymorphic(scheme) = &self.values[id.index()] {
                self.core.value_types.insert(id, export(&self.store, &[], scheme.body));
            }
            if self.errors.len() > errors || self.store.is_exhausted() {
                self.values[id.index()] = Binder::FAULTY;
            }
            self.core.values.insert(id, function);
        }
    }

    /// Infers and generalises the types of functions that may call each other.
    fn infer_group(&mut self, group: &[(Owner, &'p Function)]) -> Vec<core::Function> {
        let mark = self.enter();
        let mut types = Vec::with_capacity(group.len());
        for &(owner, function) in group {
            let (parameters, result) = (self.store.fresh_many(function.arity()), self.store.fresh());
            let ty = self.store.function(&parameters, result);
            *self.binder(owner) = Binder::Recursive(ty);
            types.push(ty);
        }
        let check = |(&(owner, function), &ty)| {
            self.function(self.name_of(owner), function, Expected::new(ty, Because::Inferred))
        };
        let mut functions: Vec<_> = group.iter().zip(&types).map(check).collect();
        let (schemes, dictionaries) = self.generalise(&mark, &types);
        for ((&(owner, _), scheme), function) in group.iter().zip(schemes).zip(&mut functions) {
            *self.binder(owner) = Binder::Polymorphic(Arc::new(scheme));
            function.dictionaries.clone_from(&dictionaries);
        }
        functions
    }

    fn check_signed(
        &mut self,
        owner: Owner,
        function: &'p Function,
        signature: &Signature,
    ) -> core::Function {
        let Binder::Polymorphic(scheme) = self.binder(owner).clone() else {
            unreachable!("signatures are entered before any definition is checked")
        };
        let expected = Expected::new(scheme.body, Because::Signature(signature.span));
        self.function_under(&scheme.context, self.name_of(owner), function, expected)
    }

    /// Checks a function against a type with a context.
    pub(super) fn function_under(
        &mut self,
        context: &[Predicate],
        name: &str,
        function: &'p Function,
        expected: Expected<'p>,
    ) -> core::Function {
        self.has_clashed |= self.store.has_error(&[expected.ty]);
        let (dictionaries, function) =
            self.under(context, |checker| checker.function(name, function, expected));
        core::Function { dictionaries, ..function }
    }

    fn function(&mut self, name: &str, function: &'p Function, expected: Expected<'p>) -> core::Function {
        let patterns = &function.rules[0].patterns;
        let (parameters, result) = self.parameters(expected.ty, patterns.len(), |checker, takes| {
            checker.too_many_patterns(name, patterns, takes, expected)
        });
        let result = Expected { ty: result, ..expected };
        let mut rule = |rule| self.rule(rule, &parameters, result);
        core::Function {
            span: function.span,
            dictionaries: Vec::new(),
            rules: function.rules.iter().map(&mut rule).collect(),
            default_rule: function.default_rule.as_deref().map(rule).map(Box::new),
        }
    }

    /// Splits a function type into `count` parameters and a result. If it has too few, `complain` is told
    /// how many.
    pub(super) fn parameters(
        &mut self,
        mut ty: Ty,
        count: usize,
        complain: impl FnOnce(&Self, usize) -> Diagnostic,
    ) -> (Vec<Ty>, Ty) {
        let mut parameters = Vec::with_capacity(count);
        while parameters.len() < count {
            let Some((parameter, result)) = self.store.split_function(ty) else {
                self.report_clash(complain(self, parameters.len()));
                return (vec![Ty::ERROR; count], Ty::ERROR);
            };
            parameters.push(parameter);
            ty = result;
        }
        (parameters, ty)
    }

    fn rule(&mut self, rule: &'p Rule, parameters: &[Ty], result: Expected<'p>) -> core::Rule {
        let patterns = self.patterns(&rule.patterns, parameters, result.because);
        core::Rule { span: rule.span, patterns, body: self.body(&rule.body, result) }
    }

    pub(super) fn body(&mut self, body: &'p Body, expected: Expected<'p>) -> core::Body {
        let bindings = self.bindings(&body.bindings);
        let result = match &body.result {
            Guarded::Always(expression) => core::Guarded::Always(self.check(expression, expected)),
            Guarded::Guards(guards) => core::Guarded::Guards(
                guards
                    .iter()
                    .map(|(guard, result)| (self.condition(guard), self.check(result, expected)))
                    .collect(),
            ),
        };
        core::Body { result, bindings }
    }

    /// Checks the bindings of a `let` or `where`, and gives them in their own order.
    pub(super) fn bindings(&mut self, bindings: &'p [Binding]) -> Vec<core::Binding> {
        if bindings.is_empty() {
            return Vec::new();
        }
        let program = self.program;
        let mut heads: Vec<_> = bindings.iter().map(|binding| self.declare_binding(binding)).collect();
        let is_signed = |position: usize| matches!(bindings[position].kind, BindingKind::Function(id, _) if program[id].signature.is_some());
        let uses = bindings.iter().enumerate().flat_map(|(user, binding)| {
            binding.depends_on.iter().filter(|&&used| !is_signed(used)).map(move |&used| (user, used))
        });
        let mut checked = Vec::with_capacity(bindings.len());
        for group in dependency_groups(bindings.len(), uses) {
            // A variable's type is open to the functions, so they can be generalised before it is checked.
            let functions = group.iter().filter_map(|&position| match &bindings[position].kind {
                BindingKind::Function(id, function) if !is_signed(position) => {
                    Some((position, *id, function))
                }
                _ => None,
            });
            let members: Vec<_> =
                functions.clone().map(|(_, id, function)| (Owner::Local(id), function)).collect();
            if !members.is_empty() {
                for ((position, id, _), function) in functions.zip(self.infer_group(&members)) {
                    checked.push((position, core::Binding::Function(id, function)));
                }
            }
            for position in group {
                let binding = self.check_binding(&bindings[position], &mut heads[position]);
                checked.extend(binding.map(|binding| (position, binding)));
            }
        }
        checked.sort_by_key(|&(position, _)| position);
        checked.into_iter().map(|(_, binding)| binding).collect()
    }

    /// Enters what a binding's left-hand side and signature say. Gives what its right-hand side must be.
    fn declare_binding(&mut self, binding: &'p Binding) -> (Expected<'p>, core::Pattern) {
        let mut expected = Expected::new(self.store.fresh(), Because::Inferred);
        let mut checked = core::Pattern::Wildcard;
        match binding.kind {
            BindingKind::Function(id, _) => {
                if let Some(signature) = &self.program[id].signature {
                    self.locals[id.index()] = Binder::Polymorphic(self.signature(signature));
                }
            }
            BindingKind::Variable(id, _) => expected = self.declare_variable(id, expected),
            BindingKind::Free(id) => {
                expected = self.declare_variable(id, expected);
                self.want_data(expected.ty, self.program[id].span, Reason::FreeVariable);
            }
            BindingKind::Pattern(ref pattern, _) => {
                checked = self.pattern(pattern, expected);
                expected.because = Because::Pattern(pattern.span);
            }
        }
        (expected, checked)
    }

    /// Checks any binding but a function whose type is inferred.
    fn check_binding(
        &mut self,
        binding: &'p Binding,
        head: &mut (Expected<'p>, core::Pattern),
    ) -> Option<core::Binding> {
        let (expected, pattern) = head;
        Some(match &binding.kind {
            BindingKind::Function(id, function) => {
                let signature = self.program[*id].signature.as_ref()?;
                core::Binding::Function(*id, self.check_signed(Owner::Local(*id), function, signature))
            }
            BindingKind::Variable(id, body) => core::Binding::Variable(*id, self.body(body, *expected)),
            BindingKind::Pattern(_, body) => core::Binding::Pattern(
                std::mem::replace(pattern, core::Pattern::Wildcard),
                self.body(body, *expected),
            ),
            BindingKind::Free(id) => core::Binding::Free(*id),
        })
    }

    /// Gives a variable the expected type, or that of its signature, which may not be polymorphic.
    pub(super) fn declare_variable(&mut self, id: LocalId, mut expected: Expected<'p>) -> Expected<'p> {
        let local = &self.program[id];
        if let Some(signature) = &local.signature {
            let ty = if signature.variables.is_empty() {
                self.translate(&signature.body, STAR)
            } else {
                let title = format!("the local variable `{}` cannot have a polymorphic type", local.name);
                self.report_clash(
                    Diagnostic::error(signature.body.span, title)
                        .note("a variable stands for one value, and so has one type")
                        .note("type variables here are new ones, whatever a signature further out calls its own")
                        .help("leave out the signature, or make this a function with an argument"),
                );
                Ty::ERROR
            };
            self.expect(signature.body.span, ty, expected);
            expected = Expected::new(ty, Because::Signature(signature.span));
        }
        self.locals[id.index()] = Binder::Monomorphic(expected.ty);
        expected
    }
}
