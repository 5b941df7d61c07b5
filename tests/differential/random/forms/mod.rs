//! The forms that random programs are made of, and the filling of their holes.
//!
//! The text files beside this one have sections. `== choice !floats` heads the forms for programs that have the
//! first feature and lack the second. A form is `WEIGHT TYPE | TEXT`, and an indented line goes on with the text.
//!
//! | In the text | Stands for |
//! |---|---|
//! | `#` | a number that is new at each use of the form, for names |
//! | `⟦a¦b¦c⟧` | one of these texts |
//! | `¶` | the start of a line at the top level of the module |
//! | `«T»` | any expression of type `T` |
//! | `«T; x : A; y : B»` | the same, and it may use `x` and `y`; these may be any text, such as a recursive call |
//! | `«!T; x : A»` | the same, but it uses no other local variable |
//! | `«?T»` | one that is likely to choose, fail or raise an error, so that it shows when it is evaluated |
//! | `«Use T; x : A»` | one that needs `x`, by a form of `holes.txt` |
//! | `«Term T; x : A»` | constructors around `x` |
//! | `«Small»`, `«Count»` | an integer from 0 to 2; a length or a number of rounds |
//! | `«Divisor»`, `«Edge»` | an integer literal: not 0; near a limit of the machine |
//! | `«=T»` | the type `T` itself |
//! | `‹a¦b›` | `a`, which may be changed to `b` without any effect |
//! | `‹a≈b›` | the same, but the values may then come in another order |
//!
//! In types, `d` and `e` stand for types without functions, `p` for a part of `d`, `n` for a number, and other
//! letters for any type.

use super::piece::Piece;
use super::types::{Substitution, Type};
use super::{Features, Generator, Scope, parenthesised};
use crate::sandbox::REPOSITORY;
use std::fs;
use std::sync::LazyLock;

const FILES: [&str; 5] = ["functional", "library", "logic", "actions", "holes"];

/// What the forms of a section are for, by the first word of its heading.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Any,
    /// `uses`: they need the newest entry of the scope.
    Use,
    /// `nestings`: they may choose or fail below their root.
    Nesting,
}

pub struct Section {
    purpose: Purpose,
    features: &'static str,
    forms: Vec<Form>,
}

struct Form {
    weight: usize,
    result: Type,
    text: String,
    holes: usize,
}

/// The first of them is the one that every program has.
pub fn sections_for(features: &Features) -> Vec<&'static Section> {
    static ALL: LazyLock<Vec<Section>> = LazyLock::new(|| {
        let read =
            |name| fs::read_to_string(format!("{REPOSITORY}/tests/differential/random/forms/{name}.txt"));
        FILES.iter().flat_map(|name| read(name).unwrap().leak().split("\n==").skip(1)).map(section).collect()
    });
    ALL.iter().filter(|section| features.are(section.features)).collect()
}

fn section(text: &'static str) -> Section {
    let form = |line: &str| {
        let (weight, rest) = line.split_once(' ').unwrap();
        let (result, text) = rest.split_once(" | ").unwrap();
        let (weight, result) = (weight.parse().unwrap(), Type::parse(result));
        Form { weight, result, text: text.replace(" ¶", "\n"), holes: holes(text) }
    };
    let (heading, text) = text.split_once('\n').unwrap();
    let joined = text.replace("\n    ", " ");
    let forms = joined.lines().filter(|line| !line.is_empty() && !line.starts_with("--")).map(form).collect();
    let (purpose, features) = match (heading.strip_prefix(" uses"), heading.strip_prefix(" nestings")) {
        (Some(features), _) => (Purpose::Use, features),
        (_, Some(features)) => (Purpose::Nesting, features),
        _ => (Purpose::Any, heading),
    };
    Section { purpose, features, forms }
}

fn holes(text: &str) -> usize {
    text.split('«').skip(1).filter(|hole| !hole.starts_with('=')).count()
}

impl Generator {
    /// A section is drawn first, so that a feature with few forms is not lost among the others.
    fn draw(&mut self, purpose: Purpose, wanted: &Type, known: &Substitution, size: usize) -> &'static Form {
        let needs_action = matches!(wanted, Type::Action(_)) && purpose == Purpose::Any && !self.one_in(4);
        let most_holes = if purpose == Purpose::Any { size + 1 } else { usize::MAX };
        let fits = |form: &&Form| form.holes <= most_holes && form.result.matches(wanted, &mut known.clone());
        loop {
            let position = if self.one_in(5) { 0 } else { self.random.usize(..self.sections.len()) };
            let section = self.sections[position];
            let mut fitting: Vec<&Form> = section.forms.iter().filter(fits).collect();
            fitting.retain(|form| !needs_action || matches!(form.result, Type::Action(_)));
            if section.purpose == purpose && !fitting.is_empty() {
                let mut ticket = self.random.usize(..fitting.iter().map(|form| form.weight).sum::<usize>());
                let is_drawn =
                    |form: &&Form| ticket.checked_sub(form.weight).map(|rest| ticket = rest).is_none();
                return fitting.into_iter().find(is_drawn).unwrap();
            }
        }
    }

    /// One of the forms that give this type, filled with expressions of about this size in all.
    pub(super) fn form_of(&mut self, purpose: Purpose, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        let used = scope.last().filter(|_| purpose == Purpose::Use);
        let mut known: Substitution = used.iter().map(|(_, of_type)| ('d', of_type.clone())).collect();
        let form = self.draw(purpose, wanted, &known, size);
        form.result.matches(wanted, &mut known);
        let number = self.number();
        let suffix =
            if form.text.contains('\n') { format!("{}x{number}", self.seed) } else { number.to_string() };
        let mut text = form.text.replace('#', &suffix).replace('§', used.map_or("", |(entry, _)| entry));
        while let Some((before, rest)) = text.rsplit_once('⟦') {
            let (texts, after) = rest.split_once('⟧').unwrap();
            text =
                [before, self.random.choice(texts.split('¦').collect::<Vec<_>>()).unwrap(), after].concat();
        }
        let mut sizes = self.share(size.saturating_sub(1), holes(&text));
        if size < 2 {
            sizes.fill(0);
        }
        let (expression, declarations) = text.split_once('\n').unwrap_or((&text, ""));
        if !declarations.is_empty() {
            let declarations = self.fill(&format!("{declarations}\n"), &mut known, scope, &mut sizes);
            self.declarations.push(declarations.optional());
        }
        let expression = self.fill(expression, &mut known, scope, &mut sizes);
        self.of_type(wanted, parenthesised(expression))
    }

    fn fill(
        &mut self,
        mut text: &str,
        known: &mut Substitution,
        scope: &Scope,
        sizes: &mut Vec<usize>,
    ) -> Piece {
        let mut piece = Piece::default();
        while let Some(start) = text.find(['«', '‹']) {
            piece.push(&text[..start]);
            let (inside, after) = text[start..].split_once(['»', '›']).unwrap();
            piece.push(match inside.strip_prefix('‹') {
                None => self.hole(inside.trim_start_matches('«'), known, scope, sizes),
                Some(change) => {
                    let (written, changed) = change.split_once(['¦', '≈']).unwrap();
                    self.change(written, changed, change.contains('≈'))
                }
            });
            text = after;
        }
        piece.push(text);
        piece
    }

    fn hole(&mut self, hole: &str, known: &mut Substitution, scope: &Scope, sizes: &mut Vec<usize>) -> Piece {
        if let Some(written) = hole.strip_prefix('=') {
            return self.instance(written, known, scope).to_string().into();
        }
        let size = sizes.pop().unwrap();
        match hole {
            "Edge" => return format!("({} :: Int)", self.edge()).into(),
            "Divisor" => return self.divisor().into(),
            "Small" => return self.fill("(«Int» `mod` 3)", known, scope, &mut vec![size]),
            "Count" => {
                let counts = if self.has("long") { [40, 300, 4000, 25000] } else { [1, 3, 6, 20] };
                return format!("({} :: Int)", self.random.choice(counts).unwrap()).into();
            }
            _ => {}
        }
        let mut inner = if hole.starts_with('!') { self.globals.clone() } else { scope.clone() };
        let mut items = hole.trim_start_matches(['!', '?']).split("; ");
        let first = items.next().unwrap();
        let wanted =
            self.instance(first.trim_start_matches("Use ").trim_start_matches("Term "), known, scope);
        for item in items {
            let (text, of_type) = item.rsplit_once(" : ").unwrap();
            inner.push((text.into(), self.instance(of_type, known, scope)));
        }
        match first.split(' ').next() {
            Some("Use") => self.form_of(Purpose::Use, &wanted, &inner, size),
            Some("Term") => self.term(&wanted, &inner, 3),
            _ if hole.starts_with('?') => self.eventful(&wanted, &inner, size),
            _ => self.expression(&wanted, &inner, size),
        }
    }

    /// A type of a form. Its variables get their values as they are first met.
    fn instance(&mut self, written: &str, known: &mut Substitution, scope: &Scope) -> Type {
        Type::parse(written).substitute(&mut |variable| {
            if let Some(value) = known.get(&variable) {
                return value.clone();
            }
            let value = if variable == 'p' {
                let whole = self.instance("d", known, scope);
                self.part_of(whole)
            } else {
                self.type_for(variable, scope)
            };
            known.insert(variable, value.clone());
            value
        })
    }

    fn part_of(&mut self, whole: Type) -> Type {
        let fields: Vec<Type> =
            self.constructors(&whole).into_iter().flat_map(|(_, fields)| fields).collect();
        match self.random.choice(fields) {
            Some(field) if !self.one_in(5) => self.part_of(field),
            _ => whole,
        }
    }
}
