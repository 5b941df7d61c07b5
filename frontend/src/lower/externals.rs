//! External operations: the library's primitives, and those of the user's modules.

use super::Lowering;
use super::operations::{patterns_of, rule, terms_of};
use super::specialise::Source;
use crate::externals::{External, Signature, namer};
use crate::resolved::ValueId;
use crate::rules::{Definition, Matching, OpId, Sort, Term};

impl Lowering<'_> {
    /// The term for an external operation.
    pub(super) fn external(&mut self, value: ValueId) -> Term {
        match self.externals.get(&value) {
            Some(&External::Curry(supplied)) => self.call(Source::Value(supplied), &[]),
            _ => self.call(Source::Value(value), &[]),
        }
    }

    /// The term for a function, which is told its name if it is a [global](namer).
    pub(super) fn with_name(&mut self, value: ValueId, term: Term) -> Term {
        let Some(namer) = namer(self.resolved, self.core, value) else { return term };
        let constant = &self.resolved[value];
        let name = format!("{}.{}", self.resolved[constant.module].name, constant.name);
        let function = self.call(Source::Value(namer), &[]);
        self.apply(function, vec![Term::String(name.chars().map(u32::from).collect()), term])
    }

    pub(super) fn define_external(&mut self, operation: OpId, value: ValueId) {
        let Signature { parameters: types, result, is_action } =
            Signature::of(self.resolved, self.core, value);
        let parameters: Vec<Sort> = types.iter().map(|parameter| self.types.sort(parameter)).collect();
        let Some(external) = self.externals.get(&value) else {
            let name = self.resolved[value].name.to_string();
            self.types.needs_all |= name == "readTerm";
            self.operations.get_mut(operation).definition = Definition::External { name, parameters };
            return;
        };
        self.reached_externals.push(value);
        let External::C { symbol, .. } = external else { return };
        // C builds constructors that no rule may mention.
        for mentioned in types.iter().chain([&result]) {
            self.types.printed(mentioned);
        }
        let name = symbol.trim_start_matches("flc_").to_string();
        if is_action {
            return self.define_action(operation, name, parameters);
        }
        let (result, operation) = (self.types.sort(&result), self.operations.get_mut(operation));
        (operation.definition, operation.result) = (Definition::External { name, parameters }, result);
    }

    /// An action is the `effect` of an operation that takes the world too.
    fn define_action(&mut self, operation: OpId, name: String, mut parameters: Vec<Sort>) {
        let variables = self.operations.variables("x", parameters.len());
        parameters.push(Sort::World);
        let run = self.part("run", parameters.len());
        self.operations.get_mut(run).definition = Definition::External { name, parameters };
        let waiting = self.apply_operation(run, terms_of(&variables));
        let right = self.library("effect", vec![waiting]);
        self.operations.define(operation, Matching::Every, vec![rule(patterns_of(&variables), right)]);
    }
}
