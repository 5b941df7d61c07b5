//! Types as the user would write them: with the user's names for variables, and with synonyms kept.

use super::scheme::Predicate;
use super::store::{Node, Store, Ty};
use crate::resolved::{Name, Program, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many nodes of one type a message shows.
const MESSAGE_SIZE: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Top,
    LeftOfArrow,
    Argument,
}

/// Writes several types so that different things in them have different names.
pub struct Printer<'a> {
    program: &'a Program,
    store: &'a Store,
    size: usize,
    names: FxHashMap<Ty, String>,
    taken: FxHashSet<String>,
    /// The first type constructor of each name, and the names that two of them share.
    constructors: FxHashMap<&'a Name, TypeId>,
    shared: FxHashSet<&'a Name>,
}

impl<'a> Printer<'a> {
    /// For a message about `types`. It cuts very large ones short.
    pub fn brief(program: &'a Program, store: &'a Store, types: &[Ty]) -> Printer<'a> {
        Printer::new(program, store, types, MESSAGE_SIZE)
    }

    /// Writes at most `size` nodes of each type.
    pub fn new(program: &'a Program, store: &'a Store, types: &[Ty], size: usize) -> Printer<'a> {
        let (names, taken, constructors, shared) = Default::default();
        let mut printer = Printer { program, store, size, names, taken, constructors, shared };
        let mut nameless = Vec::new();
        for &ty in types {
            printer.survey(ty, &mut nameless, &mut { size });
        }
        let mut supply = (0..).map(|n: u32| {
            let letter = char::from(b'a' + (n % 26) as u8);
            if n < 26 { letter.to_string() } else { format!("{letter}{}", n / 26) }
        });
        for variable in nameless {
            if !printer.names.contains_key(&variable) {
                printer.name(variable, &mut supply);
            }
        }
        printer
    }

    fn name(&mut self, variable: Ty, candidates: &mut impl Iterator<Item = String>) {
        if let Some(name) = candidates.find(|name| self.taken.insert(name.clone())) {
            self.names.insert(variable, name);
        }
    }

    fn survey(&mut self, ty: Ty, nameless: &mut Vec<Ty>, room: &mut usize) {
        let Some(left) = room.checked_sub(1) else { return };
        *room = left;
        let (head, arguments) = self.spine(ty);
        match self.store.node(head) {
            _ if self.names.contains_key(&head) => {}
            Node::Rigid { name: Some(id), .. } if &*self.program[id].name != "_" => {
                let name = &self.program[id].name;
                let numbered = (1..).map(|n: u32| format!("{name}{n}"));
                self.name(head, &mut std::iter::once(name.to_string()).chain(numbered));
            }
            Node::Rigid { .. } | Node::Unknown { .. } => nameless.push(head),
            Node::Constructor(id) => {
                let name = &self.program[id].name;
                if *self.constructors.entry(name).or_insert(id) != id {
                    self.shared.insert(name);
                }
            }
            _ => {}
        }
        for argument in arguments {
            self.survey(argument, nameless, room);
        }
    }

    /// The head and arguments of a type as it was written.
    fn spine(&self, mut ty: Ty) -> (Ty, Vec<Ty>) {
        let mut arguments = Vec::new();
        loop {
            match self.store.node(ty) {
                Node::Link(next) | Node::Synonym { written: next, .. } => ty = next,
                Node::Apply(function, argument) => {
                    arguments.push(argument);
                    ty = function;
                }
                _ => {
                    arguments.reverse();
                    return (ty, arguments);
                }
            }
        }
    }

    pub fn ty(&self, ty: Ty) -> String {
        self.at(Position::Top, ty)
    }

    pub fn predicate(&self, predicate: &Predicate) -> String {
        let types = predicate.types.iter().map(|&ty| format!(" {}", self.at(Position::Argument, ty)));
        format!("{}{}", self.program[predicate.class].name, types.collect::<String>())
    }

    /// `(Eq a, Show b) => a -> b`.
    pub fn qualified(&self, context: &[Predicate], body: Ty) -> String {
        let context: Vec<_> = context.iter().map(|predicate| self.predicate(predicate)).collect();
        match &context[..] {
            [] => self.ty(body),
            [only] => format!("{only} => {}", self.ty(body)),
            _ => format!("({}) => {}", context.join(", "), self.ty(body)),
        }
    }

    fn at(&self, position: Position, ty: Ty) -> String {
        let mut text = String::new();
        self.write(&mut text, position, ty, &mut { self.size });
        text
    }

    fn write(&self, text: &mut String, position: Position, ty: Ty, room: &mut usize) {
        let Some(left) = room.checked_sub(1) else { return text.push_str("...") };
        *room = left;
        let (head, arguments) = self.spine(ty);
        let constructor = if let Node::Constructor(id) = self.store.node(head) { Some(id) } else { None };
        let is_tuple = |id| self.program.tuples.get(&arguments.len()).is_some_and(|tuple| tuple.0 == id);
        match (constructor, &arguments[..]) {
            (Some(TypeId::FUNCTION), &[parameter, result]) => {
                bracket(text, position > Position::Top, |text| {
                    self.write(text, Position::LeftOfArrow, parameter, room);
                    text.push_str(" -> ");
                    self.write(text, Position::Top, result, room);
                })
            }
            (Some(TypeId::LIST), &[element]) => {
                text.push('[');
                self.write(text, Position::Top, element, room);
                text.push(']');
            }
            (Some(id), _) if is_tuple(id) => bracket(text, true, |text| {
                for (index, &component) in arguments.iter().enumerate() {
                    text.push_str(if index == 0 { "" } else { ", " });
                    self.write(text, Position::Top, component, room);
                }
            }),
            _ => bracket(text, position == Position::Argument && !arguments.is_empty(), |text| {
                match constructor {
                    Some(id) => text.push_str(&self.constructor(id)),
                    None => text.push_str(self.names.get(&head).map_or("_", String::as_str)),
                }
                for &argument in &arguments {
                    text.push(' ');
                    self.write(text, Position::Argument, argument, room);
                }
            }),
        }
    }

    fn constructor(&self, id: TypeId) -> String {
        let declaration = &self.program[id];
        if id == TypeId::FUNCTION {
            "(->)".to_string()
        } else if self.shared.contains(&declaration.name) {
            format!("{}.{}", self.program[declaration.module].name, declaration.name)
        } else {
            declaration.name.to_string()
        }
    }
}

fn bracket(text: &mut String, needed: bool, inside: impl FnOnce(&mut String)) {
    text.push_str(if needed { "(" } else { "" });
    inside(text);
    text.push_str(if needed { ")" } else { "" });
}

/// A type with its context, whole.
pub fn qualified(program: &Program, store: &Store, context: &[Predicate], body: Ty) -> String {
    let constrained = context.iter().flat_map(|predicate| predicate.types.iter().copied());
    let types: Vec<Ty> = std::iter::once(body).chain(constrained).collect();
    Printer::new(program, store, &types, usize::MAX).qualified(context, body)
}
