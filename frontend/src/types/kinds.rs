//! Written types, constraints and signatures go in; their kinds are checked and their synonyms expanded.
//!
//! A kind is kept as a type in the store, with unit for `*`, so that one unifier serves both. A part
//! with the wrong kind is reported, and comes out as [`Ty::ERROR`].

use super::Checker;
use super::scheme::{Predicate, Scheme};
use super::store::{Clash, Ty, View};
use crate::diagnostic::{Diagnostic, count};
use crate::resolved::{Constraint, Signature, Type, TypeHead, TypeId, TypeVariableId};

/// The kind of the types that have values.
pub const STAR: Ty = Ty::constructor(TypeId::UNIT);

impl Checker<'_> {
    pub(super) fn variable_kind(&mut self, id: TypeVariableId) -> Ty {
        *self.declarations.variable_kinds[id.index()].get_or_insert_with(|| self.store.fresh())
    }

    /// Makes `*` of whatever is still open in a kind.
    pub(super) fn default_kind(&mut self, kind: Ty) {
        for leaf in self.store.leaves(&[kind]) {
            if let View::Unknown(unknown) = leaf {
                self.store.settle(unknown, STAR);
            }
        }
    }

    pub(super) fn translate(&mut self, written: &Type, expected: Ty) -> Ty {
        let (head, head_kind) = match written.head {
            TypeHead::Variable(id) => (self.store.variable(id), self.variable_kind(id)),
            TypeHead::Constructor(id) => (Ty::constructor(id), self.declarations.type_kinds[id.index()]),
        };
        let mut kind = head_kind;
        let mut arguments = Vec::with_capacity(written.arguments.len());
        for argument in &written.arguments {
            let Some((parameter, result)) = self.store.split_function(kind) else {
                self.report(self.too_many_type_arguments(written, arguments.len()));
                return Ty::ERROR;
            };
            arguments.push(self.translate(argument, parameter));
            kind = result;
        }
        if let Err(clash) = self.store.unify(expected, kind) {
            self.report(self.wrong_kind(written, expected, kind, clash));
            return Ty::ERROR;
        }
        match written.head {
            TypeHead::Constructor(id) if self.program[id].synonym().is_some() => {
                self.expand(written, id, &arguments)
            }
            _ => self.store.apply(head, &arguments),
        }
    }

    fn expand(&mut self, written: &Type, id: TypeId, arguments: &[Ty]) -> Ty {
        let declaration = &self.program[id];
        let Some((own, extra)) = arguments.split_at_checked(declaration.parameters.len()) else {
            let needed = count(declaration.parameters.len(), "argument");
            let title = format!("the type synonym `{}` needs {needed}", declaration.name);
            self.report(
                Diagnostic::error(written.span, title)
                    .label(format!("here it has {}", arguments.len()))
                    .note("a synonym cannot be applied partially; a `newtype` can"),
            );
            return Ty::ERROR;
        };
        let parameters = self.store.variables(&declaration.parameters);
        let body = self.synonym_body(id);
        let mut ty = self.store.substitute(body, &parameters, own);
        // An argument that the meaning ignores could hide a cycle from the occurs check.
        let used = self.store.rigid_variables(&[body]);
        if parameters.iter().all(|parameter| used.contains(parameter)) {
            let name = self.store.apply(Ty::constructor(id), own);
            ty = self.store.synonym(name, ty);
        }
        self.store.apply(ty, extra)
    }

    /// What a synonym stands for, over its parameters.
    pub(super) fn synonym_body(&mut self, id: TypeId) -> Ty {
        if let Some(&body) = self.declarations.synonyms.get(&id) {
            return body;
        }
        let declaration = &self.program[id];
        let Some(written) = declaration.synonym() else { return Ty::constructor(id) };
        let result = |kind, _| self.store.as_function(kind).map_or(Ty::ERROR, |(_, result)| result);
        let kind = declaration.parameters.iter().fold(self.declarations.type_kinds[id.index()], result);
        let body = self.translate(written, kind);
        self.declarations.synonyms.insert(id, body);
        body
    }

    pub(super) fn translate_context(&mut self, context: &[Constraint]) -> Vec<Predicate> {
        let translate = |constraint: &Constraint| Predicate {
            class: constraint.class,
            types: self.translate_arguments(&self.program[constraint.class].parameters, &constraint.types),
        };
        context.iter().map(translate).collect()
    }

    /// The types that a class with these parameters is applied to.
    pub(super) fn translate_arguments(&mut self, parameters: &[TypeVariableId], types: &[Type]) -> Vec<Ty> {
        let translate = |(&parameter, written)| {
            let kind = self.variable_kind(parameter);
            self.translate(written, kind)
        };
        parameters.iter().zip(types).map(translate).collect()
    }

    /// The scheme of a signature, whose variables belong one level inside the current one.
    pub(super) fn translate_signature(&mut self, signature: &Signature) -> Scheme {
        let variables = self.store.variables(&signature.variables);
        for &variable in &variables {
            self.store.set_level(variable, self.store.level + 1);
        }
        let context = self.translate_context(&signature.context);
        Scheme { variables, context, body: self.translate(&signature.body, STAR) }
    }

    fn head_name(&self, written: &Type) -> &str {
        match written.head {
            TypeHead::Variable(id) => &self.program[id].name,
            TypeHead::Constructor(id) => &self.program[id].name,
        }
    }

    fn too_many_type_arguments(&self, written: &Type, takes: usize) -> Diagnostic {
        let (name, takes_text) = (self.head_name(written), count(takes, "argument"));
        let title = format!("the type `{name}` takes {takes_text}, but is given {}", written.arguments.len());
        Diagnostic::error(written.arguments[takes].span, title).label("one too many")
    }

    fn wrong_kind(&self, written: &Type, expected: Ty, found: Ty, clash: Clash) -> Diagnostic {
        let name = self.head_name(written);
        if let Clash::Infinite = clash {
            return Diagnostic::error(written.span, format!("the type `{name}` would have an infinite kind"))
                .label("a type cannot be applied to itself");
        }
        let title = match self.store.arity(found).checked_sub(self.store.arity(expected)) {
            Some(missing @ 1..) => format!("the type `{name}` needs {}", count(missing, "more argument")),
            _ => format!("the type `{name}` has the wrong kind here"),
        };
        let (expected, found) = (self.show_kind(expected), self.show_kind(found));
        Diagnostic::error(written.span, title).label(format!("expected kind `{expected}`, found `{found}`"))
    }

    fn show_kind(&self, kind: Ty) -> String {
        match self.store.as_function(kind) {
            None => "*".to_string(),
            Some((parameter, result)) if self.store.as_function(parameter).is_some() => {
                format!("({}) -> {}", self.show_kind(parameter), self.show_kind(result))
            }
            Some((_, result)) => format!("* -> {}", self.show_kind(result)),
        }
    }
}
