//! What defines each `external` operation of the user's modules.
//!
//! That is a function in the module's C file, or else one of the same name in the library's module `Flc.For.M`,
//! which supplies in Curry what a well-known module `M` expects of its compiler.

use crate::core::{self, Type};
use crate::diagnostic::{Diagnostic, count};
use crate::request::{CFile, Loader};
use crate::resolved::{self, Definition, Module, TypeDefinition, TypeId, ValueId};
use crate::source::Sources;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most parameters that `FLC_EXTERNAL` takes.
const MOST_PARAMETERS: usize = 12;
/// How many arrows and newtypes are looked through. `newtype N = N (Int -> N)` has no end.
const MOST_LAYERS: usize = 32;

#[derive(Clone, Debug)]
pub enum External {
    C {
        file: Arc<CFile>,
        symbol: String,
    },
    Curry(ValueId),
    /// It is an error to reach it.
    Undefined(Box<Diagnostic>),
}

pub type Externals = FxHashMap<ValueId, External>;

/// The type of an external operation as C has it, where a newtype is the same as what it wraps.
pub struct Signature {
    pub parameters: Vec<Type>,
    /// Of an action, the type that it yields.
    pub result: Type,
    pub is_action: bool,
}

impl Signature {
    pub fn of(resolved: &resolved::Program, core: &core::Program, value: ValueId) -> Signature {
        let mut rest = core.value_types[&value].clone();
        let mut signature = Signature { parameters: Vec::new(), result: rest.clone(), is_action: false };
        for _ in 0..MOST_LAYERS {
            let Type::Constructor(head, arguments) = rest else { break };
            rest = match (&resolved[head].definition, &arguments[..]) {
                (_, [yielded]) if resolved.known.types.get("IO") == Some(&head) => {
                    return Signature { result: yielded.clone(), is_action: true, ..signature };
                }
                (_, [parameter, result]) if head == TypeId::FUNCTION => {
                    signature.parameters.push(parameter.clone());
                    signature.result = result.clone();
                    result.clone()
                }
                (TypeDefinition::Newtype(constructor), _) => {
                    substituted(&core.constructor_arguments[constructor.index()][0], &arguments)
                }
                _ => break,
            };
        }
        signature
    }
}

/// The type of a field, with these types for the parameters of its data type.
fn substituted(field: &Type, parameters: &[Type]) -> Type {
    let (mut whole, arguments) = match field {
        Type::Variable(position, arguments) => (parameters[*position as usize].clone(), arguments),
        Type::Constructor(head, arguments) => (Type::Constructor(*head, Vec::new()), arguments),
    };
    let (Type::Variable(_, all) | Type::Constructor(_, all)) = &mut whole;
    all.extend(arguments.iter().map(|argument| substituted(argument, parameters)));
    whole
}

/// The name of the library's module that may define the externals of this one.
pub fn supplier(module: &str) -> String {
    format!("Flc.For.{module}")
}

/// The types of the package `global`, with their modules. Other compilers give a top-level constant of such a type an
/// identity, which its definition alone does not have.
const GLOBALS: [(&str, &str); 2] = [("Data.Global", "GlobalT"), ("Global", "Global")];

/// If this value is such a constant, the supplier's function `named`, which takes its name and its definition.
pub fn namer(resolved: &resolved::Program, core: &core::Program, value: ValueId) -> Option<ValueId> {
    let Type::Constructor(head, _) = core.value_types.get(&value)? else { return None };
    let (declaration, module) = (&resolved[*head], &resolved[resolved[*head].module]);
    let is_global = GLOBALS.contains(&(&module.name, &declaration.name))
        && module.values.iter().any(|id| resolved[*id].name.starts_with("prim_readGlobal"));
    let supplied = is_global.then(|| supplied_values(resolved, module))?;
    supplied.iter().copied().find(|id| &*resolved[*id].name == "named")
}

fn supplied_values<'r>(resolved: &'r resolved::Program, module: &Module) -> &'r [ValueId] {
    let name = supplier(&module.name);
    let found = resolved.modules.iter().find(|module| module.in_library && *module.name == name);
    found.map_or(&[], |module| &module.values)
}

pub fn find(
    resolved: &resolved::Program,
    core: &core::Program,
    sources: &Sources,
    loader: &dyn Loader,
) -> Externals {
    let mut externals = Externals::default();
    for module in resolved.modules.iter().filter(|module| !module.in_library) {
        let is_external = |id: &&ValueId| matches!(resolved[**id].definition, Definition::External);
        let declared: Vec<ValueId> = module.values.iter().filter(is_external).copied().collect();
        if !declared.is_empty() {
            let source = &sources.file(module.span.file).path;
            let file = loader.c_file(&module.name, source).map(|file| file.map(Arc::new));
            let search = Search { resolved, core, module, source, file };
            externals.extend(declared.into_iter().map(|id| (id, search.definition(id))));
        }
    }
    externals
}

/// The errors of those among these externals that have no definition. A file that does not compile is told of once.
pub fn errors(externals: &Externals, among: impl IntoIterator<Item = ValueId>) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    for id in among {
        if let External::Undefined(error) = &externals[&id] {
            errors.push((**error).clone());
        }
    }
    errors.sort_by_key(|error| error.primary.span);
    errors.dedup_by(|later, first| later.help.is_none() && later.notes == first.notes);
    errors
}

struct Search<'s> {
    resolved: &'s resolved::Program,
    core: &'s core::Program,
    module: &'s Module,
    source: &'s str,
    file: Result<Option<Arc<CFile>>, String>,
}

impl Search<'_> {
    fn definition(&self, id: ValueId) -> External {
        let value = &self.resolved[id];
        let (name, parameters) =
            (c_name(&value.name), Signature::of(self.resolved, self.core, id).parameters.len());
        let error = Diagnostic::error(
            value.span,
            format!("the external operation `{}` has no definition", value.name),
        );
        let file = match &self.file {
            Ok(file) => file.as_ref(),
            Err(reason) => return External::Undefined(Box::new(error.note(reason))),
        };
        let function = file.and_then(|file| Some((file, file.functions.iter().find(|it| it.name == name)?)));
        let error = match function {
            Some((file, function)) if function.parameters == parameters => {
                return External::C { file: file.clone(), symbol: function.symbol.clone() };
            }
            Some((file, function)) => error.note(format!(
                "its type has {}, but the function in {} has {}",
                count(parameters, "parameter"),
                file.title,
                function.parameters
            )),
            None if let Some(supplied) = self.supplied(id) => return External::Curry(supplied),
            None => error,
        };
        let names: String = (1..=parameters).map(|number| format!(", x{number}")).collect();
        let stem = self.source.rsplit_once('.').map_or(self.source, |(stem, _)| stem);
        External::Undefined(Box::new(error.help(match parameters {
            0..=MOST_PARAMETERS => {
                format!("define it in `{stem}.flc.c`, as `FLC_EXTERNAL({name}{names}) {{ ... }}`")
            }
            _ => format!("a function in C takes at most {MOST_PARAMETERS} arguments, so put some in a tuple"),
        })))
    }

    fn supplied(&self, id: ValueId) -> Option<ValueId> {
        let types = &self.core.value_types;
        supplied_values(self.resolved, self.module).iter().copied().find(|other| {
            self.resolved[*other].name == self.resolved[id].name
                && self.core.values.get(other).is_none_or(|function| function.dictionaries.is_empty())
                && has_instance(&types[other], &types[&id], &mut FxHashMap::default())
        })
    }
}

/// Whether the variables of the `general` type can be chosen so that it becomes the `special` one.
fn has_instance<'t>(general: &Type, special: &'t Type, chosen: &mut FxHashMap<u32, &'t Type>) -> bool {
    match (general, special) {
        (Type::Variable(variable, arguments), _) => {
            arguments.is_empty() && *chosen.entry(*variable).or_insert(special) == special
        }
        (Type::Constructor(head, arguments), Type::Constructor(other, others)) => {
            head == other
                && arguments.iter().zip(others).all(|(left, right)| has_instance(left, right, chosen))
        }
        _ => false,
    }
}

/// A name as C can spell it: each byte that it cannot is `_` and two hexadecimal digits.
fn c_name(name: &str) -> String {
    let spelt = |byte: u8| match byte {
        b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("_{byte:02X}"),
    };
    name.bytes().map(spelt).collect()
}
