//! Dictionaries as the compiler sees them, and the choice of a method.
//!
//! Nearly all are known in full, and leave no trace in R. Those of polymorphic recursion are constructors
//! at run time. There each method is a function of `()` and of the dictionaries of its own signature, so
//! that a nullary method is evaluated anew at each use.

use super::Lowering;
use super::operations::{constant, patterns_of, rule, string};
use super::specialise::Source;
use crate::core::{self, Evidence, EvidenceId};
use crate::resolved::{ClassId, InstanceId, MethodId, TypeHead, TypeId};
use crate::rules::{ConId, Matching, OpId, Sort, Term, Var};
use rustc_hash::FxHashMap;

/// Equal dictionaries have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dictionary(u32);

/// What makes a dictionary out of those of its context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Provider {
    Instance(InstanceId),
    /// The automatic `Data` instance, whose context has an entry for each parameter of the type.
    Data(TypeId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Built(Provider, Vec<Dictionary>),
    /// A parameter of an operation.
    Variable(ClassId, Var),
    /// A superclass, by position, of a dictionary that is known only at run time.
    Superclass(Dictionary, usize),
}

#[derive(Default)]
pub struct Dictionaries {
    /// Each shape with its depth, which only a dictionary known in full has.
    shapes: Vec<(Shape, Option<usize>)>,
    numbers: FxHashMap<Shape, Dictionary>,
    /// The dictionary parameters in scope.
    pub parameters: FxHashMap<EvidenceId, Dictionary>,
}

impl Dictionaries {
    pub fn of(&mut self, shape: Shape) -> Dictionary {
        if let Some(&dictionary) = self.numbers.get(&shape) {
            return dictionary;
        }
        let depth = match &shape {
            Shape::Built(_, context) => {
                context.iter().try_fold(1, |depth, &inner| Some(depth.max(self.depth(inner)? + 1)))
            }
            Shape::Variable(..) | Shape::Superclass(..) => None,
        };
        let dictionary = Dictionary(self.shapes.len() as u32);
        self.shapes.push((shape.clone(), depth));
        self.numbers.insert(shape, dictionary);
        dictionary
    }

    /// Stands where no dictionary is needed, or where the `Data` dictionary of any type will do.
    pub fn absent(&mut self) -> Dictionary {
        self.of(Shape::Built(Provider::Data(TypeId::UNIT), Vec::new()))
    }

    pub fn depth(&self, dictionary: Dictionary) -> Option<usize> {
        self.shapes[dictionary.0 as usize].1
    }

    pub fn shape(&self, dictionary: Dictionary) -> &Shape {
        &self.shapes[dictionary.0 as usize].0
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn dictionary(&mut self, evidence: EvidenceId) -> Dictionary {
        let (provider, context) = match &self.core.evidence[evidence.0 as usize] {
            Evidence::Parameter => {
                let given = self.dictionaries.parameters.get(&evidence).copied();
                return given.unwrap_or_else(|| self.dictionaries.absent());
            }
            Evidence::Absent => return self.dictionaries.absent(),
            &Evidence::Same(other) => return self.dictionary(other),
            &Evidence::Superclass(subclass, position) => {
                let subclass = self.dictionary(subclass);
                return self.superclass(subclass, position);
            }
            Evidence::Instance(instance, context) => (Provider::Instance(*instance), context),
            Evidence::Data(data_type, context) => (Provider::Data(*data_type), context),
        };
        let context = self.each_dictionary(context);
        self.dictionaries.of(Shape::Built(provider, context))
    }

    pub(super) fn each_dictionary(&mut self, evidence: &[EvidenceId]) -> Vec<Dictionary> {
        evidence.iter().map(|&each| self.dictionary(each)).collect()
    }

    /// The dictionaries at a use of a name, which `function` defines if it has rules.
    pub(super) fn dictionaries_at(
        &mut self,
        used: &core::Dictionaries,
        function: Option<&core::Function>,
    ) -> Vec<Dictionary> {
        match used {
            core::Dictionaries::Given(evidence) => self.each_dictionary(evidence),
            core::Dictionaries::Own => self.each_dictionary(function.map_or(&[], |own| &own.dictionaries)),
        }
    }

    /// Runs `inside` with only these dictionary parameters in scope.
    pub(super) fn given<T>(
        &mut self,
        parameters: &[EvidenceId],
        dictionaries: &[Dictionary],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let given = parameters.iter().copied().zip(dictionaries.iter().copied()).collect();
        let outer = std::mem::replace(&mut self.dictionaries.parameters, given);
        let result = inside(self);
        self.dictionaries.parameters = outer;
        result
    }

    fn superclass(&mut self, dictionary: Dictionary, position: usize) -> Dictionary {
        match self.dictionaries.shape(dictionary).clone() {
            Shape::Built(Provider::Instance(instance), context) => {
                let instance = &self.core.instances[instance.index()];
                self.given(&instance.dictionaries, &context, |this| {
                    this.dictionary(instance.superclasses[position])
                })
            }
            Shape::Built(Provider::Data(_), _) => self.dictionaries.absent(),
            _ => self.dictionaries.of(Shape::Superclass(dictionary, position)),
        }
    }

    pub(super) fn class_of(&self, dictionary: Dictionary) -> ClassId {
        match *self.dictionaries.shape(dictionary) {
            Shape::Built(provider, _) => self.provided_class(provider),
            Shape::Variable(class, _) => class,
            Shape::Superclass(subclass, position) => {
                self.resolved[self.class_of(subclass)].superclasses[position].class
            }
        }
    }

    pub(super) fn provided_class(&self, provider: Provider) -> ClassId {
        match provider {
            Provider::Instance(instance) => self.resolved[instance].class,
            Provider::Data(_) => self.resolved.known.classes["Data"],
        }
    }

    /// The type constructor at the head of an instance.
    pub(super) fn provided_type(&self, provider: Provider) -> Option<TypeId> {
        match provider {
            Provider::Data(data_type) => Some(data_type),
            Provider::Instance(instance) => match self.resolved[instance].types.first()?.head {
                TypeHead::Constructor(data_type) => Some(data_type),
                TypeHead::Variable(_) => None,
            },
        }
    }

    /// Tells whether a dictionary is for `Int`, `Float` or `Char`.
    pub(super) fn primitive_sort_of(&self, dictionary: Dictionary) -> Option<Sort> {
        let Shape::Built(provider, _) = *self.dictionaries.shape(dictionary) else { return None };
        self.types.primitive_sort(self.provided_type(provider)?)
    }

    /// A method, given the dictionary of its class and then those of its own signature.
    pub(super) fn method(&mut self, method: MethodId, dictionaries: &[Dictionary]) -> Term {
        let (dictionary, own) = (dictionaries[0], &dictionaries[1..]);
        match self.dictionaries.shape(dictionary).clone() {
            Shape::Built(Provider::Data(data_type), context) => self.data_method(data_type, method, &context),
            Shape::Built(Provider::Instance(instance), context) => {
                let defined = &self.core.instances[instance.index()].methods;
                if let Some(position) = defined.iter().position(|(each, _)| *each == method) {
                    self.call(Source::Method(instance, position), &[&context, own].concat())
                } else if self.core.defaults.contains_key(&method) {
                    self.call(Source::Default(method), dictionaries)
                } else {
                    let (name, place) =
                        (&self.resolved[method].name, self.sources.place(self.resolved[instance].span));
                    let message = format!("the instance at {place} does not define the method `{name}`");
                    self.library("error", vec![string(&message)])
                }
            }
            Shape::Variable(..) | Shape::Superclass(..) => {
                let class = &self.resolved[self.resolved[method].class];
                let earlier = class.methods.iter().take_while(|&&each| each != method).count();
                let entry = self.entry(dictionary, class.superclasses.len() + earlier);
                let mut arguments = vec![constant(ConId::UNIT)];
                arguments.extend(own.iter().map(|&each| self.at_run_time(each)));
                self.apply(entry, arguments)
            }
        }
    }

    /// The term that builds a dictionary.
    pub(super) fn at_run_time(&mut self, dictionary: Dictionary) -> Term {
        match self.dictionaries.shape(dictionary).clone() {
            Shape::Built(provider, context) => self.call(Source::Dictionary(provider), &context),
            Shape::Variable(_, variable) => Term::Var(variable),
            Shape::Superclass(subclass, position) => self.entry(subclass, position),
        }
    }

    fn entry(&mut self, dictionary: Dictionary, position: usize) -> Term {
        let selector = self.call(Source::Entry(self.class_of(dictionary), position), &[]);
        let dictionary = self.at_run_time(dictionary);
        self.apply(selector, vec![dictionary])
    }

    pub(super) fn define_entry(&mut self, operation: OpId, class: ClassId, position: usize) {
        let constructor = self.types.dictionary(class);
        let selection = self.selection(constructor, position);
        self.operations.define(operation, Matching::Every, vec![selection]);
    }

    pub(super) fn define_dictionary(
        &mut self,
        operation: OpId,
        provider: Provider,
        context: Vec<Dictionary>,
    ) {
        let (resolved, class) = (self.resolved, self.provided_class(provider));
        let dictionary = self.dictionaries.of(Shape::Built(provider, context));
        let mut entries = Vec::new();
        for position in 0..resolved[class].superclasses.len() {
            let superclass = self.superclass(dictionary, position);
            entries.push(self.at_run_time(superclass));
        }
        for &method in &resolved[class].methods {
            let constraints = &resolved[method].signature.context;
            let entry = self.part(&resolved[method].name, 1 + constraints.len());
            let own = self.operations.variables("d", constraints.len());
            let mut dictionaries = vec![dictionary];
            for (constraint, &variable) in constraints.iter().zip(&own) {
                dictionaries.push(self.dictionaries.of(Shape::Variable(constraint.class, variable)));
            }
            let left = [vec![self.operations.wildcard()], patterns_of(&own)].concat();
            let right = self.method(method, &dictionaries);
            self.operations.define(entry, Matching::Every, vec![rule(left, right)]);
            entries.push(self.apply_operation(entry, Vec::new()));
        }
        let right = Term::Constructor(self.types.dictionary(class), entries);
        self.operations.define(operation, Matching::Every, vec![rule(Vec::new(), right)]);
    }
}
