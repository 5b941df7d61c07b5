//! Writes, for each type that an argument needs, a Curry definition of its values from small to large, in the
//! terms of `lib/Flc/Sample.curry`.

use super::properties::{is_library_type, split};
use flc_frontend::Checked;
use flc_frontend::core::Type;
use flc_frontend::resolved::{ConstructorId, ModuleId, TypeDefinition, TypeId, ValueId};
use std::collections::HashMap;

/// A type whose recursion changes its arguments has ever larger types inside. Those of over so many parts are left out.
const LARGEST_TYPE: usize = 40;

#[derive(Clone)]
pub struct Samples<'a> {
    checked: &'a Checked,
    /// The module under test, where generators are looked for.
    module: ModuleId,
    names: HashMap<Type, String>,
    /// Local definitions, so that each list is computed once.
    pub definitions: Vec<String>,
}

type Result<T> = std::result::Result<T, String>;

impl<'a> Samples<'a> {
    pub fn new(checked: &'a Checked, module: ModuleId) -> Samples<'a> {
        Samples { checked, module, names: HashMap::new(), definitions: Vec::new() }
    }

    /// `function` on every combination of arguments of these types.
    pub fn applied(&mut self, name: &str, function: &str, arguments: &[Type]) -> Result<String> {
        let start = format!("(Flc.Sample.constructor {} {function})", string_literal(name));
        arguments
            .iter()
            .try_fold(start, |partial, ty| Ok(format!("(Flc.Sample.field {partial} {})", self.of(ty)?)))
    }

    /// The name of a value or constructor, whether or not its module exports it.
    pub fn reference(module: ModuleId, name: &str) -> String {
        format!("({}.{name})", module.inside())
    }

    fn of(&mut self, ty: &Type) -> Result<String> {
        if let Some(name) = self.names.get(ty) {
            return Ok(name.clone());
        }
        let (Type::Constructor(id, arguments), true) = (ty, size(ty) <= LARGEST_TYPE) else {
            return Ok("[]".into());
        };
        let name = format!("flc'samples{}", self.names.len());
        self.names.insert(ty.clone(), name.clone());
        let definition = self.define(*id, arguments)?;
        self.definitions.push(format!("{name} = {definition}"));
        Ok(name)
    }

    fn define(&mut self, id: TypeId, arguments: &[Type]) -> Result<String> {
        let program = &self.checked.resolved;
        let is = |id: TypeId, name: &str| program.known.types.get(name) == Some(&id);
        if let Some(generator) = self.generator(id, arguments) {
            let mut call = Self::reference(self.module, &program[generator].name);
            for argument in arguments.iter().take(split(&self.checked.typing.scheme_of(generator).0).0.len())
            {
                call += &format!(" (Flc.Sample.toTree {})", self.of(argument)?);
            }
            return Ok(format!("Flc.Sample.fromTree ({call})"));
        }
        let built_in = match (id, arguments) {
            (TypeId::LIST, &[Type::Constructor(element, _)]) if is(element, "Char") => "strings".into(),
            (TypeId::LIST, [element]) => format!("lists {}", self.of(element)?),
            (TypeId::FUNCTION, [from, to]) => format!("functions {} {}", self.of(from)?, self.of(to)?),
            _ if is(id, "Int") => "ints".into(),
            _ if is(id, "Float") => "floats".into(),
            _ if is(id, "Char") => "chars".into(),
            _ if is(id, "IO") || matches!(program[id].definition, TypeDefinition::External) => {
                let name = &program[id].name;
                return Err(format!("the values of `{name}` cannot be enumerated; define `gen{name}`"));
            }
            _ => {
                let (constants, others): (Vec<_>, Vec<_>) =
                    program[id].constructors().iter().partition(|&&it| program[it].arguments.is_empty());
                let [constants, others] = [constants, others].map(|some| {
                    some.into_iter().map(|it| self.constructor(it, arguments)).collect::<Result<Vec<_>>>()
                });
                format!("oneOf [{}] [{}]", constants?.join(", "), others?.join(", "))
            }
        };
        Ok(format!("Flc.Sample.{built_in}"))
    }

    fn constructor(&mut self, id: ConstructorId, arguments: &[Type]) -> Result<String> {
        let Checked { resolved: program, core, .. } = self.checked;
        let (name, module) = (&program[id].name, program[program[id].data_type].module);
        let reference =
            if module == ModuleId::BUILT_IN { name.to_string() } else { Self::reference(module, name) };
        let fields = core.constructor_arguments[id.index()].iter().map(|field| substitute(field, arguments));
        self.applied(name, &reference, &fields.collect::<Vec<_>>())
    }

    /// `genT`, if it gives a `SearchTree` of this type, from nothing or from one for each of the type's arguments.
    fn generator(&self, id: TypeId, arguments: &[Type]) -> Option<ValueId> {
        let Checked { resolved: program, typing, .. } = self.checked;
        let name = format!("gen{}", program[id].name);
        let generator = *program[self.module].values.iter().find(|&&value| *program[value].name == *name)?;
        let (ty, _) = typing.scheme_of(generator);
        let (parameters, result) = split(&ty);
        let element = |tree: &Type| match tree {
            Type::Constructor(_, parts)
                if is_library_type(program, tree, "Control.Search.SearchTree", "SearchTree") =>
            {
                parts.first().cloned()
            }
            _ => None,
        };
        let Type::Constructor(head, own) = element(result)? else { return None };
        let given: Vec<Type> = parameters.into_iter().map(element).collect::<Option<_>>()?;
        let fits = |(own, wanted): (&Type, &Type)| own == wanted || matches!(own, Type::Variable(..));
        (head == id && (given.is_empty() || given == own) && own.iter().zip(arguments).all(fits))
            .then_some(generator)
    }
}

/// Puts a data type's arguments in the place of its parameters.
fn substitute(ty: &Type, arguments: &[Type]) -> Type {
    let (Type::Constructor(_, parts) | Type::Variable(_, parts)) = ty;
    let mut result = match *ty {
        Type::Constructor(id, _) => Type::Constructor(id, Vec::new()),
        Type::Variable(position, _) => arguments[position as usize].clone(),
    };
    let (Type::Constructor(_, all) | Type::Variable(_, all)) = &mut result;
    all.extend(parts.iter().map(|part| substitute(part, arguments)));
    result
}

fn size(ty: &Type) -> usize {
    let (Type::Constructor(_, parts) | Type::Variable(_, parts)) = ty;
    1 + parts.iter().map(size).sum::<usize>()
}

/// For a name, which holds no quotation mark.
fn string_literal(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\"))
}
