//! A seed in, a well-typed random program out. Most of them end soon, but nothing makes sure of it.

mod features;
mod forms;
mod patterns;
mod piece;
mod types;

pub use features::Features;
pub use piece::Piece;

use fastrand::Rng;
use forms::{Purpose, Section};
use std::collections::BTreeMap;
use types::Type;

/// Declarations whose names no program of another seed has, among them the nullary `goal`.
#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub features: Features,
    pub declarations: Piece,
    pub goal: String,
    pub goal_type: String,
}

/// What an expression may use, newest last.
type Scope = Vec<(String, Type)>;

struct Generator {
    seed: u64,
    random: Rng,
    features: Features,
    sections: Vec<&'static Section>,
    numbers: u64,
    data_types: BTreeMap<String, Vec<(String, Vec<Type>)>>,
    globals: Scope,
    declarations: Piece,
}

/// `size` is about the number of forms and leaves in the program. It has some of its module's features.
pub fn program(seed: u64, size: usize, in_module: &Features) -> Program {
    let mut random = Rng::with_seed(seed);
    let features = in_module.of_program(&mut random);
    let sections = forms::sections_for(&features);
    let (numbers, data_types, globals, declarations) = Default::default();
    Generator { seed, random, features, sections, numbers, data_types, globals, declarations }.program(size)
}

impl Generator {
    fn program(mut self, size: usize) -> Program {
        let seed = self.seed;
        for number in 0..self.random.usize(..=3) / 2 + self.random.usize(..=size / 24) {
            let declaration = self.data_type(format!("T{seed}_{number}"));
            self.declarations.push(declaration.optional());
        }
        let constant = self.one_in(5).then(|| (format!("constant{seed}"), self.data(1)));
        if let Some((name, of_type)) = &constant {
            let value = self.eventful(of_type, &Scope::new(), 3);
            self.define(name, of_type, value);
            self.globals.push((name.clone(), of_type.clone()));
        }
        let (mut goal_type, mut goal) = if self.one_in(3) {
            self.call_of_functions(size)
        } else {
            let (result, globals) = (self.result(&Scope::new()), self.globals.clone());
            let value = self.expression(&result, &globals, size);
            (result, value)
        };
        if self.has("text !actions") && self.one_in(2) {
            (goal_type, goal) = (Type::parse("[Char]"), Piece::from_iter(["show ".into(), goal]));
        }
        if self.has("actions") {
            goal = Piece::from_iter([goal, " >>= print".into()]);
            goal_type = Type::parse("IO ()");
        } else if let Some((name, of_type)) = constant {
            goal = Piece::from_iter(["(".into(), goal, format!(", [{name}, {name}])").into()]);
            goal_type = Type::Pair(goal_type.into(), Type::List(of_type.into()).into());
        }
        let name = format!("goal{seed}");
        self.define(&name, &goal_type, goal);
        let Generator { features, declarations, .. } = self;
        Program { seed, features, declarations, goal: name, goal_type: goal_type.to_string() }
    }

    fn define(&mut self, name: &str, of_type: &Type, value: Piece) {
        let left = format!("{name} :: {of_type}\n{name} = ");
        self.declarations.push(Piece::from_iter([left.into(), value, "\n".into()]));
    }

    /// A type for the goal.
    fn result(&mut self, scope: &Scope) -> Type {
        let printed = self.type_for('d', scope);
        if self.has("actions") { Type::Action(printed.into()) } else { printed }
    }

    /// Declares some functions, and calls the last.
    fn call_of_functions(&mut self, size: usize) -> (Type, Piece) {
        let count = self.random.usize(1..=1 + size / 12);
        let mut number = 0;
        loop {
            number += 1;
            let (name, globals) = (format!("f{}_{number}", self.seed), self.globals.clone());
            let arity = self.random.usize(usize::from(number == count)..=3);
            let parameters: Vec<Type> = (0..arity).map(|_| self.type_for('a', &globals)).collect();
            let known = parameters.iter().map(|parameter| (String::new(), parameter.clone()));
            let known = known.chain(globals).collect();
            let result = if number == count { self.result(&known) } else { self.type_for('a', &known) };
            let rules = self.function(&name, &parameters, &result, size / count);
            self.declarations.push(rules.optional());
            self.globals.push((name.clone(), Type::function(&parameters, &result)));
            if number == count {
                let call = self.call(&name, &parameters, &self.globals.clone(), size / 3);
                return (result.clone(), self.of_type(&result, call));
            }
        }
    }

    fn has(&self, features: &str) -> bool {
        self.features.are(features)
    }

    /// A change of order would show in an action or a set, so it is not made there.
    fn change(&self, written: &str, changed: &str, may_reorder: bool) -> Piece {
        match may_reorder && !self.has("!actions !sets") {
            true => written.into(),
            false => Piece::changeable(written, changed, may_reorder),
        }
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
        let classes = if self.has("text") { "Eq, Ord, Show, Read" } else { "Eq, Ord, Show" };
        let text = format!("data {name} = {} deriving ({classes})\n", alternatives.join(" | "));
        self.data_types.insert(name, constructors);
        text.into()
    }

    fn constructors(&self, of_type: &Type) -> Vec<(String, Vec<Type>)> {
        let with =
            |name: &str, fields: &[&Type]| (name.into(), fields.iter().map(|&it| it.clone()).collect());
        match of_type {
            Type::Named(name) if name == "Bool" => vec![with("False", &[]), with("True", &[])],
            Type::Named(name) if name == "()" => vec![with("()", &[])],
            Type::Named(name) => self.data_types.get(name).cloned().unwrap_or_default(),
            Type::List(element) => vec![with("[]", &[]), with("(:)", &[element, of_type])],
            Type::Maybe(inner) => vec![with("Nothing", &[]), with("Just", &[inner])],
            Type::Pair(first, second) => vec![with("(,)", &[first, second])],
            Type::Function(..) | Type::Action(_) | Type::Variable(_) => Vec::new(),
        }
    }

    /// A type without functions.
    fn data(&mut self, depth: usize) -> Type {
        match self.random.usize(..if depth == 0 { 12 } else { 22 }) {
            0 | 1 if self.has("floats") => Type::named("Float"),
            2..=4 if self.has("text") => Type::named("Char"),
            12..=14 if self.has("text") => Type::parse("[Char]"),
            0..=6 => Type::named("Int"),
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
                _ if self.has("actions") && self.one_in(12) => Type::Action(self.data(1).into()),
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
        let has_datum = scope.last().is_some_and(|(_, newest)| !newest.holds_function());
        let piece = match self.recent(uses) {
            Some((text, arguments)) if self.one_in(3) || size < 3 && !self.one_in(6) => {
                self.call(&text, &arguments, scope, size)
            }
            _ if size > 0 && has_datum && self.one_in(5) => self.form_of(Purpose::Use, wanted, scope, size),
            _ if size < 3 || size < 10 && self.one_in(7) => self.built(wanted, scope, size),
            _ if matches!(wanted, Type::Function(..)) && !self.one_in(5) => self.built(wanted, scope, size),
            _ if size > 4 && self.one_in(12) => parenthesised(self.case(wanted, scope, size)),
            _ => self.form_of(Purpose::Any, wanted, scope, size),
        };
        self.of_type(wanted, piece)
    }

    /// An expression that is likely to choose, fail or raise an error, at its root or further in.
    fn eventful(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        if !wanted.holds_function() && !wanted.parts().is_empty() && self.one_in(2) {
            return self.form_of(Purpose::Nesting, wanted, scope, size);
        }
        let value = self.expression(wanted, scope, size);
        let parts = match self.random.usize(..8) {
            0..=5 if self.has("choice") => vec![value, " ? ".into(), self.expression(wanted, scope, 1)],
            0 | 1 | 6 if self.has("partial") => {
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
            Type::Named(name) if name == "Char" => {
                format!("{:?}", self.random.choice(['a', 'a', 'b', 'B', '1', '7', ' ', '\n', '"']).unwrap())
                    .into()
            }
            Type::List(element) if **element == Type::named("Char") && self.one_in(2) => {
                format!("{:?}", self.random.choice(["a", "ab", "b 12", "3\nB'"]).unwrap()).into()
            }
            Type::Action(result) => {
                let value = self.expression(result, scope, size.saturating_sub(1));
                let mark = format!("(putStrLn \"p{}\" >> return ", self.number());
                let start = if self.one_in(3) { &mark } else { "(return " };
                Piece::from_iter([start.into(), value, format!(" :: {wanted})").into()])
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

    /// Constructors around the newest entry of the scope, wherever its type lets it stand.
    fn term(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        let ((entry, of_type), others) = scope.split_last().unwrap();
        let mut constructors = self.constructors(wanted);
        constructors.retain(|(_, fields)| !fields.is_empty());
        let (start, separator, end, parts) = match (wanted, self.random.choice(constructors)) {
            _ if wanted == of_type => return self.of_type(wanted, entry.into()),
            (Type::List(element), _) => {
                ("[".into(), ", ", "]", vec![(**element).clone(); self.random.usize(1..=3)])
            }
            (_, Some((name, fields))) if size > 0 => (format!("({name} "), " ", ")", fields),
            _ => return self.expression(wanted, &others.to_vec(), 0),
        };
        let mut piece = Piece::from(start);
        for (position, part) in parts.iter().enumerate() {
            piece.push(if position == 0 { "" } else { separator });
            piece.push(self.term(part, scope, size.saturating_sub(1)));
        }
        piece.push(end);
        self.of_type(wanted, piece)
    }

    fn arithmetic(&mut self, number: &Type, scope: &Scope) -> Piece {
        let operator = self.random.choice(["(+)", "(+)", "(-)", "(*)"]).unwrap();
        self.call(operator, &[number.clone(), number.clone()], scope, 3)
    }

    fn call(&mut self, function: &str, arguments: &[Type], scope: &Scope, size: usize) -> Piece {
        let mut piece = Piece::from(function);
        for (argument, share) in arguments.iter().zip(self.share(size.saturating_sub(1), arguments.len())) {
            piece.push(" ");
            let make = if size > 2 && self.one_in(3) { Self::eventful } else { Self::expression };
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
            (Type::Action(result), _) => format!("(return {} :: {of_type})", self.simplest(result)),
            (Type::Named(name), _) if name == "Char" => "'a'".into(),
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
