//! The declarations of types and classes go in. Out come their kinds, inferred by dependency groups,
//! and the schemes of constructors, labels and methods.

use super::kinds::STAR;
use super::scheme::{Predicate, Scheme, export};
use super::store::Ty;
use super::{Checker, dependency_groups};
use crate::diagnostic::Diagnostic;
use crate::resolved::{ClassId, FieldId, MethodId, Program, Signature, Type, TypeHead, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Each table is indexed like the program's own.
#[derive(Debug)]
pub struct Declarations {
    pub type_kinds: Vec<Ty>,
    pub variable_kinds: Vec<Option<Ty>>,
    pub synonyms: FxHashMap<TypeId, Ty>,
    pub constructors: Vec<Arc<Scheme>>,
    /// The argument types of each constructor, over the parameters of its type.
    pub arguments: Vec<Vec<Ty>>,
    pub fields: Vec<Arc<Scheme>>,
    /// For each type with a `Data` instance, whether each parameter must have one too.
    pub data_contexts: Vec<Option<Vec<bool>>>,
    /// Over the parameters of the class.
    pub superclasses: Vec<Arc<[Predicate]>>,
    /// The variables of each start with the parameters of its class, and the context with the class.
    pub methods: Vec<Arc<Scheme>>,
    /// The types that the current module's ambiguous numbers may have, best first.
    pub defaults: Vec<Ty>,
}

impl Declarations {
    pub fn new(program: &Program) -> Declarations {
        let pending = Arc::new(Scheme { variables: Vec::new(), context: Vec::new(), body: Ty::ERROR });
        Declarations {
            type_kinds: vec![Ty::ERROR; program.types.len()],
            variable_kinds: vec![None; program.type_variables.len()],
            synonyms: FxHashMap::default(),
            constructors: vec![pending.clone(); program.constructors.len()],
            arguments: vec![Vec::new(); program.constructors.len()],
            fields: vec![pending.clone(); program.fields.len()],
            data_contexts: vec![None; program.types.len()],
            superclasses: vec![Arc::default(); program.classes.len()],
            methods: vec![pending; program.methods.len()],
            defaults: Vec::new(),
        }
    }
}

impl Checker<'_> {
    /// Gives the groups of mutually recursive types, each after those it uses.
    pub(super) fn declare_types(&mut self) -> Vec<Vec<TypeId>> {
        let program = self.program;
        let groups: Vec<Vec<TypeId>> = dependency_groups(program.types.len(), type_uses(program))
            .into_iter()
            .map(|group| group.into_iter().map(|index| TypeId(index as u32)).collect())
            .collect();
        for group in &groups {
            self.declaration(program[group[0]].span, |checker| checker.declare_type_group(group));
        }
        for (id, field) in (0..).map(FieldId).zip(&program.fields) {
            self.declaration(field.span, |checker| checker.declare_field(id));
        }
        groups
    }

    fn declare_type_group(&mut self, group: &[TypeId]) {
        for &id in group {
            let declaration = &self.program[id];
            let parameters: Vec<Ty> = declaration.parameters.iter().map(|&p| self.variable_kind(p)).collect();
            let is_synonym = declaration.synonym().is_some();
            let result = if is_synonym { self.store.fresh() } else { STAR };
            self.declarations.type_kinds[id.index()] = self.store.function(&parameters, result);
        }
        for &id in group {
            self.store.refuel();
            self.synonym_body(id);
            self.declare_constructors(id);
        }
        for &id in group {
            self.default_kind(self.declarations.type_kinds[id.index()]);
        }
        self.infer_data_contexts(group);
    }

    fn declare_constructors(&mut self, id: TypeId) {
        let declaration = &self.program[id];
        let variables = self.store.variables(&declaration.parameters);
        let result = self.store.apply(Ty::constructor(id), &variables);
        for &constructor in declaration.constructors() {
            let written = &self.program[constructor].arguments;
            let arguments: Vec<Ty> = written.iter().map(|argument| self.translate(argument, STAR)).collect();
            let body = self.store.function(&arguments, result);
            let index = constructor.index();
            self.core.constructor_arguments[index] =
                arguments.iter().map(|&argument| export(&self.store, &variables, argument)).collect();
            self.declarations.arguments[index] = arguments;
            self.declarations.constructors[index] =
                Arc::new(Scheme { variables: variables.clone(), context: Vec::new(), body });
        }
    }

    fn declare_field(&mut self, id: FieldId) {
        let program = self.program;
        let field = &program[id];
        let (first, position) = field.positions[0];
        let ty = self.declarations.arguments[first.index()][position];
        for &(other, other_position) in &field.positions[1..] {
            let other_ty = self.declarations.arguments[other.index()][other_position];
            if !self.store.equal(ty, other_ty) && !self.store.has_error(&[ty, other_ty]) {
                let printer = self.printer(&[ty, other_ty]);
                let title = format!("the field `{}` has two different types", field.name);
                let error = Diagnostic::error(program[other].arguments[other_position].span, title)
                    .label(format!("here it is `{}`", printer.ty(other_ty)))
                    .also(
                        program[first].arguments[position].span,
                        format!("here it is `{}`", printer.ty(ty)),
                    );
                self.report(error);
            }
        }
        let variables = self.store.variables(&program[field.data_type].parameters);
        let record = self.store.apply(Ty::constructor(field.data_type), &variables);
        let body = self.store.function(&[record], ty);
        self.declarations.fields[id.index()] = Arc::new(Scheme { variables, context: Vec::new(), body });
    }

    pub(super) fn declare_classes(&mut self) {
        let program = self.program;
        let uses = program.classes.iter().enumerate().flat_map(|(index, class)| {
            let constraints = class.methods.iter().flat_map(|&method| &program[method].signature.context);
            class.superclasses.iter().chain(constraints).map(move |used| (index, used.class.index()))
        });
        for group in dependency_groups(program.classes.len(), uses) {
            for &index in &group {
                let id = ClassId(index as u32);
                self.declaration(program[id].span, |checker| checker.declare_class(id));
            }
            for &parameter in group.iter().flat_map(|&index| &program.classes[index].parameters) {
                let kind = self.variable_kind(parameter);
                self.default_kind(kind);
            }
        }
        for (id, method) in (0..).map(MethodId).zip(&program.methods) {
            self.declaration(method.span, |checker| checker.check_method_signature(id));
        }
    }

    fn declare_class(&mut self, id: ClassId) {
        let class = &self.program[id];
        self.declarations.superclasses[id.index()] = self.translate_context(&class.superclasses).into();
        let parameters = self.store.variables(&class.parameters);
        for &method in &class.methods {
            let mut scheme = self.translate_signature(&self.program[method].signature);
            scheme.variables.splice(0..0, parameters.iter().copied());
            scheme.context.insert(0, Predicate { class: id, types: parameters.clone() });
            self.declarations.methods[method.index()] = Arc::new(scheme);
        }
    }

    fn check_method_signature(&mut self, id: MethodId) {
        let method = &self.program[id];
        let scheme = self.declarations.methods[id.index()].clone();
        let parameters = &scheme.context[0].types;
        for (predicate, written) in scheme.context[1..].iter().zip(&method.signature.context) {
            let variables = self.store.rigid_variables(&predicate.types);
            if !variables.is_empty() && variables.iter().all(|variable| parameters.contains(variable)) {
                let title = format!("the method `{}` constrains only variables of its class", method.name);
                self.report(Diagnostic::error(written.span, title).help("make this constraint a superclass"));
            }
        }
        if !self.is_unambiguous(&scheme, &method.signature) {
            self.declarations.methods[id.index()] = Arc::new(Scheme { body: Ty::ERROR, ..(*scheme).clone() });
        }
    }

    /// The scheme of the signature of a function or expression. That of a faulty one fits everything.
    pub(super) fn signature(&mut self, signature: &Signature) -> Arc<Scheme> {
        let mut scheme = self.translate_signature(signature);
        if !self.is_unambiguous(&scheme, signature) {
            scheme.body = Ty::ERROR;
        }
        Arc::new(scheme)
    }

    /// Checks that each variable of the context is fixed by the rest of the type.
    fn is_unambiguous(&mut self, scheme: &Scheme, signature: &Signature) -> bool {
        if scheme.context.is_empty() || self.store.has_error(&[scheme.body]) {
            return true;
        }
        let mut fixed: FxHashSet<Ty> = self.store.rigid_variables(&[scheme.body]).into_iter().collect();
        self.add_dependent_variables(&scheme.context, &mut fixed, |store, types| {
            store.rigid_variables(types)
        });
        for predicate in &scheme.context {
            let variables = self.store.rigid_variables(&predicate.types);
            if let Some(&open) = variables.iter().find(|variable| !fixed.contains(variable)) {
                let printer = self.printer(&predicate.types);
                let (name, constraint) = (printer.ty(open), printer.predicate(predicate));
                self.report(
                    Diagnostic::error(
                        signature.body.span,
                        format!("the type variable `{name}` is ambiguous"),
                    )
                    .label(format!("this type does not mention `{name}`"))
                    .note(format!("no use could tell which instance of `{constraint}` it means")),
                );
                return false;
            }
        }
        true
    }
}

/// Each type with each type that its declaration mentions.
fn type_uses(program: &Program) -> Vec<(usize, usize)> {
    fn collect(user: usize, written: &Type, uses: &mut Vec<(usize, usize)>) {
        if let TypeHead::Constructor(id) = written.head {
            uses.push((user, id.index()));
        }
        written.arguments.iter().for_each(|argument| collect(user, argument, uses));
    }
    let mut uses = Vec::new();
    for (index, declaration) in program.types.iter().enumerate() {
        if let Some(written) = declaration.synonym() {
            collect(index, written, &mut uses);
        }
        for written in declaration.constructors().iter().flat_map(|&id| &program[id].arguments) {
            collect(index, written, &mut uses);
        }
    }
    uses
}
