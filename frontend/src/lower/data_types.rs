//! The types and constructors of R, each entered when something first mentions it.

use super::rows::Rows;
use crate::core;
use crate::load::{PRELUDE, is_internal};
use crate::resolved::{self, ClassId, ConstructorId, ModuleId, TypeDefinition};
use crate::rules::{ConId, Constructor, DataType, Notation, Pattern, Sort, Type, TypeId};
use rustc_hash::FxHashMap;

/// How many newtypes are looked through for a sort. `newtype N = N N` has no root at all.
const MOST_NEWTYPES: u32 = 64;

/// The data types that the Prelude takes from the library's internal modules and exports.
const OF_THE_PRELUDE: [&str; 5] = ["Bool", "Either", "IOError", "Maybe", "Ordering"];

pub struct DataTypes<'a> {
    resolved: &'a resolved::Program,
    core: &'a core::Program,
    types: Vec<DataType>,
    constructors: Vec<Constructor>,
    entered: FxHashMap<resolved::TypeId, TypeId>,
    dictionaries: FxHashMap<ClassId, ConId>,
    /// Whether the program reads terms, which may have constructors that no rule mentions.
    pub needs_all: bool,
}

/// What a type is at its root, once newtypes are erased.
enum Root {
    Constructor(resolved::TypeId),
    Variable(u32),
    Unknown,
}

impl<'a> DataTypes<'a> {
    pub fn new(resolved: &'a resolved::Program, core: &'a core::Program) -> DataTypes<'a> {
        let mut types = DataTypes {
            resolved,
            core,
            types: Vec::new(),
            constructors: Vec::new(),
            entered: FxHashMap::default(),
            dictionaries: FxHashMap::default(),
            needs_all: false,
        };
        let boolean = resolved.known.types["Bool"];
        for fixed in [boolean, resolved::TypeId::LIST, resolved::TypeId::UNIT, resolved::TypeId::PAIR] {
            types.data_type(fixed);
        }
        types
    }

    pub fn finish(mut self) -> (Vec<DataType>, Vec<Constructor>) {
        if self.needs_all {
            let mentioned = self.types.len();
            for constructor in &self.resolved.constructors {
                self.data_type(constructor.data_type);
            }
            self.types[mentioned..].iter_mut().for_each(|data_type| data_type.is_mentioned = false);
        }
        (self.types, self.constructors)
    }

    /// `Flc.Machine.World`, if the program mentions it.
    pub fn world(&self) -> Option<TypeId> {
        self.entered.get(self.resolved.known.types.get("World")?).copied()
    }

    pub fn is_known(&self, id: resolved::TypeId, name: &str) -> bool {
        self.resolved.known.types.get(name) == Some(&id)
    }

    pub fn is_newtype(&self, id: resolved::TypeId) -> bool {
        matches!(self.resolved[id].definition, TypeDefinition::Newtype(_))
    }

    pub fn is_erased(&self, constructor: ConstructorId) -> bool {
        self.is_newtype(self.resolved[constructor].data_type)
    }

    pub fn arity(&self, constructor: ConId) -> usize {
        self.constructors[constructor.index()].fields.len()
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows::new(&self.types, &self.constructors)
    }

    /// Whether every value of its type matches the pattern.
    pub fn covers(&self, pattern: &Pattern) -> bool {
        match pattern.without_names() {
            Pattern::Var(_) => true,
            Pattern::Constructor(constructor, arguments) => {
                let data_type = self.constructors[constructor.index()].data_type;
                self.types[data_type.index()].constructors.len() == 1
                    && arguments.iter().all(|argument| self.covers(argument))
            }
            _ => false,
        }
    }

    pub fn constructor(&mut self, constructor: ConstructorId) -> ConId {
        let owner = self.resolved[constructor].data_type;
        let position = constructor.index() - self.resolved[owner].constructors()[0].index();
        let data_type = self.data_type(owner);
        self.types[data_type.index()].constructors[position]
    }

    /// The constructor of a class's dictionaries: its superclasses, then its methods.
    pub fn dictionary(&mut self, id: ClassId) -> ConId {
        *self.dictionaries.entry(id).or_insert_with(|| {
            let class = &self.resolved[id];
            let name = format!("{}.Dictionary", class.name);
            let constructor = ConId(self.constructors.len() as u32);
            self.constructors.push(Constructor {
                name: name.clone(),
                data_type: TypeId(self.types.len() as u32),
                fields: vec![Type::Opaque; class.superclasses.len() + class.methods.len()],
                notation: Notation::Prefix,
            });
            self.types.push(DataType {
                name,
                module: PRELUDE.into(),
                constructors: vec![constructor],
                is_newtype: false,
                is_mentioned: true,
            });
            constructor
        })
    }

    fn data_type(&mut self, id: resolved::TypeId) -> TypeId {
        if let Some(&entered) = self.entered.get(&id) {
            return entered;
        }
        let (declaration, core) = (&self.resolved[id], self.core);
        let data_type = TypeId(self.types.len() as u32);
        let first = self.constructors.len();
        self.entered.insert(id, data_type);
        for &constructor in declaration.constructors() {
            let constructor = &self.resolved[constructor];
            let (name, notation) = (constructor.name.to_string(), self.notation(constructor));
            self.constructors.push(Constructor { name, data_type, fields: Vec::new(), notation });
        }
        let module = &self.resolved[declaration.module].name;
        let in_prelude = declaration.module == ModuleId::BUILT_IN
            || is_internal(module) && OF_THE_PRELUDE.contains(&&*declaration.name);
        self.types.push(DataType {
            name: declaration.name.to_string(),
            module: if in_prelude { PRELUDE.into() } else { module.clone() },
            constructors: (first..self.constructors.len()).map(|index| ConId(index as u32)).collect(),
            is_newtype: self.is_newtype(id),
            is_mentioned: true,
        });
        // Fields may enter further types, so they come once this one's constructors stand together.
        for (index, constructor) in (first..).zip(declaration.constructors()) {
            let arguments = &core.constructor_arguments[constructor.index()];
            self.constructors[index].fields = self.convert_all(arguments, true);
        }
        data_type
    }

    fn notation(&self, constructor: &resolved::Constructor) -> Notation {
        match &constructor.notation {
            resolved::Notation::Prefix => Notation::Prefix,
            resolved::Notation::Infix => Notation::Infix {
                precedence: constructor.fixity.precedence,
                groups_left: constructor.fixity.associativity == resolved::Associativity::Left,
            },
            resolved::Notation::Tuple => Notation::Tuple,
            resolved::Notation::Record(labels) => Notation::Record {
                labels: labels.iter().map(|&label| self.resolved[label].name.to_string()).collect(),
            },
        }
    }

    /// A type of the goal, as printing needs it.
    pub fn printed(&mut self, of: &core::Type) -> Type {
        self.convert(of, false)
    }

    fn convert_all(&mut self, types: &[core::Type], in_declaration: bool) -> Vec<Type> {
        types.iter().map(|each| self.convert(each, in_declaration)).collect()
    }

    fn convert(&mut self, of: &core::Type, in_declaration: bool) -> Type {
        match *of {
            core::Type::Variable(position, ref arguments) if in_declaration => {
                Type::Parameter(position, self.convert_all(arguments, true))
            }
            core::Type::Variable(..) => Type::Opaque,
            core::Type::Constructor(id, ref arguments) => match self.primitive_sort(id) {
                Some(Sort::Int) => Type::Int,
                Some(Sort::Float) => Type::Float,
                Some(Sort::Char) => Type::Char,
                None if !self.is_known(id, "IO") => {
                    Type::Data(self.data_type(id), self.convert_all(arguments, in_declaration))
                }
                _ => Type::Opaque,
            },
        }
    }

    /// The sort of a type that is not an ordinary data type.
    pub fn primitive_sort(&self, id: resolved::TypeId) -> Option<Sort> {
        let declaration = &self.resolved[id];
        let sort = match &*declaration.name {
            _ if id == resolved::TypeId::FUNCTION => return Some(Sort::Function),
            "Int" => Some(Sort::Int),
            "Float" => Some(Sort::Float),
            "Char" => Some(Sort::Char),
            "World" => Some(Sort::World),
            _ => None,
        };
        let is_external = matches!(declaration.definition, TypeDefinition::External);
        sort.filter(|_| self.is_known(id, &declaration.name)).or(is_external.then_some(Sort::Any))
    }

    pub fn sort(&mut self, of: &core::Type) -> Sort {
        let mut fuel = MOST_NEWTYPES;
        match self.root(of, &mut fuel) {
            Root::Constructor(id) => {
                self.primitive_sort(id).unwrap_or_else(|| Sort::Data(self.data_type(id)))
            }
            Root::Variable(_) | Root::Unknown => Sort::Any,
        }
    }

    fn root(&self, of: &core::Type, fuel: &mut u32) -> Root {
        match *of {
            core::Type::Variable(position, ref arguments) if arguments.is_empty() => Root::Variable(position),
            core::Type::Variable(..) => Root::Unknown,
            core::Type::Constructor(id, ref arguments) => match self.resolved[id].definition {
                TypeDefinition::Newtype(_) if *fuel == 0 => Root::Unknown,
                TypeDefinition::Newtype(constructor) => {
                    *fuel -= 1;
                    match self.root(&self.core.constructor_arguments[constructor.index()][0], fuel) {
                        Root::Variable(position) => self.root(&arguments[position as usize], fuel),
                        root => root,
                    }
                }
                _ => Root::Constructor(id),
            },
        }
    }
}

/// The types of a function's first `most` parameters, and the type that remains.
pub fn split_arrows(mut of: &core::Type, most: usize) -> (Vec<&core::Type>, &core::Type) {
    let mut parameters = Vec::new();
    while parameters.len() < most
        && let core::Type::Constructor(resolved::TypeId::FUNCTION, arguments) = of
        && let [parameter, result] = &arguments[..]
    {
        parameters.push(parameter);
        of = result;
    }
    (parameters, of)
}
