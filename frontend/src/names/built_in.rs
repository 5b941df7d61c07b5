//! The types that have a syntax of their own, as ordinary declarations.

use crate::resolved::*;
use crate::source::Span;

/// Tuples up to this size are declared whether they are written or not.
const COMMON_TUPLES: usize = 15;

/// A program that holds only the built-in module. The order gives the ids that `resolved` names.
pub fn program(span: Span) -> Program {
    let mut program = Program::default();
    program.add(Module::new("".into(), span, true, Extensions::default()));
    add_type(&mut program, "->", 2);

    let (list, element) = add_type(&mut program, "[]", 1);
    let rest = Type { span, head: TypeHead::Constructor(list), arguments: element.clone() };
    let nil = add_constructor(&mut program, "[]", list, Vec::new(), Notation::Prefix);
    let cons = add_constructor(&mut program, ":", list, [element, vec![rest]].concat(), Notation::Infix);
    program[cons].fixity = Fixity { associativity: Associativity::Right, precedence: 5 };
    program[list].definition = TypeDefinition::Data(vec![nil, cons]);

    for size in std::iter::once(0).chain(2..=COMMON_TUPLES) {
        tuple(&mut program, size);
    }
    program
}

pub fn tuple(program: &mut Program, size: usize) -> (TypeId, ConstructorId) {
    if let Some(&declared) = program.tuples.get(&size) {
        return declared;
    }
    let name = format!("({})", ",".repeat(size.saturating_sub(1)));
    let (id, parts) = add_type(program, &name, size);
    let constructor = add_constructor(program, &name, id, parts, Notation::Tuple);
    program[id].definition = TypeDefinition::Data(vec![constructor]);
    program.tuples.insert(size, (id, constructor));
    (id, constructor)
}

/// A type without constructors, and its parameters as types.
fn add_type(program: &mut Program, name: &str, arity: usize) -> (TypeId, Vec<Type>) {
    let (module, span) = (ModuleId::BUILT_IN, program[ModuleId::BUILT_IN].span);
    let parameters: Vec<_> =
        (0..arity).map(|_| program.add(TypeVariable { name: "_".into(), span })).collect();
    let types = parameters.iter().map(|&parameter| Type::variable(parameter, span)).collect();
    let (definition, deriving) = (TypeDefinition::External, Vec::new());
    let id =
        program.add(TypeDeclaration { name: name.into(), module, span, parameters, definition, deriving });
    program[module].types.push(id);
    (id, types)
}

fn add_constructor(
    program: &mut Program,
    name: &str,
    data_type: TypeId,
    arguments: Vec<Type>,
    notation: Notation,
) -> ConstructorId {
    let (span, fixity) = (program[data_type].span, Fixity::DEFAULT);
    program.add(Constructor { name: name.into(), span, data_type, arguments, notation, fixity })
}
