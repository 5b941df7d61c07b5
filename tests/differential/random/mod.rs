//! A seed in, a well-typed random program out. Most of them end soon, but nothing makes sure of it.

mod forms;
mod patterns;
mod piece;
mod types;

pub use piece::Piece;

use fastrand::Rng;
use forms::{DECLARATIONS, EVERYWHERE, Form, WITH_LOGIC};
use std::collections::BTreeMap;
use types::Type;

/// Declarations whose names no program of another seed has, among them the nullary `goal`.
#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub declarations: Piece,
    pub goal: String,
    pub goal_type: String,
}

/// What an expression may use, newest last.
type Scope = Vec<(String, Type)>;

struct Generator {
    random: Rng,
    /// Whether there may be choices and free variables.
    with_logic: bool,
    numbers: u64,
    data_types: BTreeMap<String, Vec<(String, Vec<Type>)>>,
    globals: Scope,
}

/// `size` is about the number of forms and leaves in the program's functions.
pub fn program(seed: u64, size: usize, with_logic: bool) -> Program {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        with_logic,
        numbers: 0,
        data_types: BTreeMap::new(),
        globals: Scope::new(),
    };
    generator.program(seed, size)
}

impl Generator {
    fn program(&mut self, seed: u64, size: usize) -> Program {
        let mut declarations = Piece::default();
        for number in 0..self.random.usize(..=2) {
            declarations.push(self.data_type(format!("T{seed}_{number}")).optional());
        }
        if self.one_in(8) {
            let (mut globals, result) = (Scope::new(), self.data(1));
            let numbers = std::mem::replace(&mut self.numbers, seed * 1000 + 500);
            let classes = self.form(&DECLARATIONS.iter().collect::<Vec<_>>(), &result, &mut globals, 14);
            declarations.push(Piece::from_iter([classes, "\n".into()]).optional());
            (self.globals, self.numbers) = (globals, numbers);
        }
        let constant = self.one_in(4).then(|| (format!("c{seed}"), self.data(1)));
        if let Some((name, of_type)) = &constant {
            declarations.push(format!("{name} :: {of_type}\n{name} = "));
            declarations.push(self.eventful(of_type, &self.globals.clone(), 3));
            declarations.push("\n");
            self.globals.push((name.clone(), of_type.clone()));
        }
        let count = self.random.usize(1..=1 + size / 12);
        for number in 1..=count {
            let (name, globals) = (format!("f{seed}_{number}"), self.globals.clone());
            let arity = self.random.usize(usize::from(number == count)..=2 + size / 24);
            let parameters: Vec<Type> = (0..arity).map(|_| self.type_for('a', &globals)).collect();
            let known = parameters.iter().map(|parameter| (String::new(), parameter.clone()));
            let result =
                self.type_for(if number == count { 'd' } else { 'a' }, &known.chain(globals).collect());
            declarations.push(self.function(&name, &parameters, &result, size / count).optional());
            self.globals.push((name, Type::function(&parameters, &result)));
        }

        let (globals, goal) = (self.globals.clone(), format!("goal{seed}"));
        let (last, mut result) = globals.last().unwrap().clone();
        let mut arguments = Vec::new();
        while let Type::Function(from, to) = result {
            arguments.push(*from);
            result = *to;
        }
        let call = self.call(&last, &arguments, &globals, size / 3);
        let (goal_type, uses) = match constant {
            Some((name, of_type)) => (format!("({result}, [{of_type}])"), format!(", [{name}, {name}]")),
            None => (result.to_string(), String::new()),
        };
        declarations.push(format!("{goal} :: {goal_type}\n{goal} = ("));
        declarations.push(self.of_type(&result, call));
        declarations.push(uses + ")\n");
        Program { seed, declarations, goal, goal_type }
    }

    /// Its first constructor is not recursive.
    fn data_type(&mut self, name: String) -> Piece {
        let mut constructors = Vec::new();
        for number in 0..self.random.usize(1..=4) {
            let count = self.random.usize(..=3);
            let field = |_| if number > 0 && self.one_in(3) { Type::named(&name) } else { self.data(1) };
            let fields: Vec<Type> = (0..count).map(field).collect();
            constructors.push((format!("{name}{}", ['a', 'b', 'c', 'd'][number]), fields));
        }
        let spell = |(name, fields): &(String, Vec<Type>)| {
            fields.iter().fold(name.clone(), |text, field| format!("{text} {field}"))
        };
        let alternatives: Vec<String> = constructors.iter().map(spell).collect();
        let text = format!("data {name} = {} deriving (Eq, Ord)\n", alternatives.join(" | "));
        self.data_types.insert(name, constructors);
        text.into()
    }

    fn constructors(&self, of_type: &Type) -> Vec<(String, Vec<Type>)> {
        let with =
            |name: &str, fields: &[&Type]| (name.into(), fields.iter().map(|&it| it.clone()).collect());
        match of_type {
            Type::Named(name) if name == "Bool" => vec![with("False", &[]), with("True", &[])],
            Type::Named(name) => self.data_types.get(name).cloned().unwrap_or_default(),
            Type::List(element) => vec![with("[]", &[]), with("(:)", &[element, of_type])],
            Type::Maybe(inner) => vec![with("Nothing", &[]), with("Just", &[inner])],
            Type::Pair(first, second) => vec![with("(,)", &[first, second])],
            Type::Function(..) | Type::Variable(_) => Vec::new(),
        }
    }

    /// A type without functions.
    fn data(&mut self, depth: usize) -> Type {
        match self.random.usize(..if depth == 0 { 12 } else { 22 }) {
            0..=5 => Type::named("Int"),
            6 => Type::named("Float"),
            7 | 8 => Type::named("Bool"),
            9..=11 => Type::named(self.random.choice(self.data_types.keys()).map_or("Int", String::as_str)),
            12..=17 => Type::List(self.data(depth - 1).into()),
            18 => Type::Maybe(self.data(depth - 1).into()),
            _ => Type::Pair(self.data(depth - 1).into(), self.data(depth - 1).into()),
        }
    }

    /// A type that this variable of a form may stand for; often one that the scope has a use for.
    fn type_for(&mut self, variable: char, scope: &Scope) -> Type {
        loop {
            let chosen = match self.recent(scope.iter().collect()) {
                Some((_, of_type)) if !self.one_in(3) => match self.random.choice(of_type.parts()) {
                    Some(part) if self.one_in(2) || of_type.holds_function() => part.clone(),
                    _ => of_type.clone(),
                },
                _ if self.one_in(8) => Type::Function(self.data(1).into(), self.data(1).into()),
                _ if self.one_in(40) => {
                    Type::List(Type::Function(self.data(0).into(), self.data(0).into()).into())
                }
                _ => self.data(2),
            };
            if chosen.may_stand_for(variable) {
                return chosen;
            }
        }
    }

    /// An expression of about this size, which needs no parentheses.
    fn expression(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        let usable = |(text, of_type): &(String, Type)| Some((text.clone(), of_type.arguments_for(wanted)?));
        let mut uses: Vec<(String, Vec<Type>)> = scope.iter().filter_map(usable).collect();
        uses.retain(|(_, arguments)| if size < 3 { arguments.len() <= size } else { !arguments.is_empty() });
        let piece = match self.recent(uses) {
            Some((text, arguments)) if self.one_in(3) || size < 3 && !self.one_in(6) => {
                self.call(&text, &arguments, scope, size)
            }
            _ if size < 3 || self.one_in(7) => self.built(wanted, scope, size),
            _ if matches!(wanted, Type::Function(..)) && !self.one_in(5) => self.built(wanted, scope, size),
            _ if size > 4 && self.one_in(8) => parenthesised(self.case(wanted, scope, size)),
            _ => {
                let logic = if self.with_logic { &WITH_LOGIC[..] } else { &[] };
                let forms: Vec<&Form> = EVERYWHERE.iter().chain(logic).collect();
                parenthesised(self.form(&forms, wanted, &mut scope.clone(), size))
            }
        };
        self.of_type(wanted, piece)
    }

    /// An expression that is likely to choose, fail or raise an error.
    fn eventful(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        let value = self.expression(wanted, scope, size);
        let parts = match self.random.usize(..8) {
            0..=5 if self.with_logic => vec![value, " ? ".into(), self.expression(wanted, scope, 1)],
            0 | 1 | 6 => {
                let error = format!("error \"e{}\"", self.number());
                let end = if self.one_in(3) { "failed" } else { &error };
                let test = self.expression(&Type::named("Bool"), scope, 1);
                vec!["if ".into(), test, format!(" then {end} else ").into(), value]
            }
            _ => return value,
        };
        self.of_type(wanted, parenthesised(parts.into_iter().collect()))
    }

    /// A literal, a lambda, or a constructor with its arguments.
    fn built(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        match wanted {
            Type::Named(name) if name == "Int" && size > 1 => self.arithmetic(wanted, scope),
            Type::Named(name) if name == "Int" => format!("({} :: Int)", self.integer()).into(),
            Type::Named(name) if name == "Float" => {
                let floats = [
                    "0.0",
                    "1.0",
                    "0.5",
                    "(-2.25)",
                    "0.1",
                    "3.0",
                    "1.0e19",
                    "1.0e-3",
                    "4.611686018427388e18",
                ];
                format!("({} :: Float)", self.random.choice(floats).unwrap()).into()
            }
            Type::Function(from, to) => {
                let variable = format!("v{}", self.number());
                let inner = [scope.clone(), vec![(variable.clone(), (**from).clone())]].concat();
                let body = self.expression(to, &inner, size);
                Piece::from_iter([
                    format!("((\\{variable} -> ").into(),
                    body,
                    format!(") :: {wanted})").into(),
                ])
            }
            Type::List(element) if size > 0 && !self.one_in(4) => {
                let (mut piece, count) = (Piece::from("["), self.random.usize(1..=4));
                for position in 0..count {
                    piece.push(if position == 0 { "" } else { ", " });
                    piece.push(self.expression(element, scope, size / count.max(2)));
                }
                piece.push("]");
                piece
            }
            _ => {
                let mut constructors = self.constructors(wanted);
                constructors.truncate(if size == 0 && !self.one_in(3) { 1 } else { usize::MAX });
                match self.random.choice(constructors).unwrap() {
                    (name, _) if name == "[]" || name == "Nothing" => self.simplest(wanted).into(),
                    (_, fields) if size == 0 && fields.contains(wanted) => self.simplest(wanted).into(),
                    (name, fields) => self.call(&name, &fields, scope, size),
                }
            }
        }
    }

    fn arithmetic(&mut self, number: &Type, scope: &Scope) -> Piece {
        let operator = self.random.choice(["(+)", "(+)", "(-)", "(*)"]).unwrap();
        self.call(operator, &[number.clone(), number.clone()], scope, 3)
    }

    fn call(&mut self, function: &str, arguments: &[Type], scope: &Scope, size: usize) -> Piece {
        let mut piece = Piece::from(function);
        for (argument, share) in arguments.iter().zip(self.share(size.saturating_sub(1), arguments.len())) {
            piece.push(" ");
            let make = if size > 2 && self.one_in(6) { Self::eventful } else { Self::expression };
            piece.push(make(self, argument, scope, share.min(size.saturating_sub(1))));
        }
        if arguments.is_empty() { piece } else { parenthesised(piece) }
    }

    fn of_type(&self, of_type: &Type, mut piece: Piece) -> Piece {
        piece.simplest = Some(self.simplest(of_type));
        piece
    }

    /// No other type has the same.
    fn simplest(&self, of_type: &Type) -> String {
        match (of_type, self.constructors(of_type).first()) {
            (Type::Function(_, to), _) => format!("(const {} :: {of_type})", self.simplest(to)),
            (_, None) => format!("(0 :: {of_type})"),
            (Type::List(_) | Type::Maybe(_), Some((name, _))) => format!("({name} :: {of_type})"),
            (_, Some((name, fields))) if fields.is_empty() => name.clone(),
            (_, Some((name, fields))) => {
                fields
                    .iter()
                    .fold(format!("({name}"), |text, field| format!("{text} {}", self.simplest(field)))
                    + ")"
            }
        }
    }

    fn integer(&mut self) -> String {
        let value = if self.one_in(6) { self.edge() } else { self.random.i128(-1..=6) };
        if value < 0 { format!("({value})") } else { value.to_string() }
    }

    /// An integer near where a product, a tagged integer or a word overflows.
    fn edge(&mut self) -> i128 {
        let bits = self.random.choice([31, 32, 61, 61, 62, 62, 62, 63, 64]).unwrap();
        ((1 << bits) + self.random.i128(-2..=1)) * if self.one_in(2) { 1 } else { -1 }
    }

    fn divisor(&mut self) -> String {
        std::iter::repeat_with(|| self.integer()).find(|integer| integer != "0").unwrap()
    }

    /// Splits a size into so many random parts, none of them 0.
    fn share(&mut self, size: usize, parts: usize) -> Vec<usize> {
        let mut sizes = vec![1; parts];
        for _ in (parts..size).step_by(2).filter(|_| parts > 0) {
            sizes[self.random.usize(..parts)] += 2;
        }
        sizes
    }

    /// One of the items, more likely a late one.
    fn recent<T>(&mut self, mut items: Vec<T>) -> Option<T> {
        let last = items.len().checked_sub(1)?;
        Some(items.swap_remove(self.random.usize(..=last).max(self.random.usize(..=last))))
    }

    fn number(&mut self) -> u64 {
        self.numbers += 1;
        self.numbers
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }
}

fn parenthesised(piece: Piece) -> Piece {
    Piece::from_iter(["(".into(), piece, ")".into()])
}
