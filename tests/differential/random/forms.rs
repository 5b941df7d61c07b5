//! Reads `forms.txt`, and fills the holes of its forms.

use super::piece::Piece;
use super::types::{Substitution, Type};
use super::{Generator, Scope};
use std::sync::LazyLock;

pub struct Form {
    weight: usize,
    result: Type,
    text: String,
}

pub static EVERYWHERE: LazyLock<Vec<Form>> = LazyLock::new(|| section("everywhere"));
pub static WITH_LOGIC: LazyLock<Vec<Form>> = LazyLock::new(|| section("with logic"));
pub static DECLARATIONS: LazyLock<Vec<Form>> = LazyLock::new(|| section("declarations"));

fn section(title: &str) -> Vec<Form> {
    let text = include_str!("forms.txt").split("\n== ").find_map(|part| part.strip_prefix(title)).unwrap();
    let form = |line: &str| {
        let (weight, rest) = line.split_once(' ').unwrap();
        let (result, text) = rest.split_once(" | ").unwrap();
        Form { weight: weight.parse().unwrap(), result: Type::parse(result), text: text.replace(" ¶", "\n") }
    };
    let joined = text.replace("\n    ", " ");
    joined.lines().filter(|line| !line.is_empty() && !line.starts_with("--")).map(form).collect()
}

/// The text before the first hole, what is in that, and the text after it.
fn next_hole(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('«')?;
    let mut depth = 1;
    let (end, _) = rest.char_indices().find(|&(_, character)| {
        depth += i32::from(character == '«') - i32::from(character == '»');
        depth == 0
    })?;
    Some((before, &rest[..end], &rest[end + '»'.len_utf8()..]))
}

impl Form {
    fn holes(&self) -> usize {
        self.text.split('«').skip(1).filter(|hole| !hole.starts_with(['=', '+'])).count()
    }
}

impl Generator {
    /// One of the forms that give this type, filled with expressions of about this size in all.
    pub(super) fn form(&mut self, forms: &[&Form], wanted: &Type, scope: &mut Scope, size: usize) -> Piece {
        let fits =
            |form: &&&Form| form.holes() <= size && form.result.matches(wanted, &mut Substitution::new());
        let fitting: Vec<&&Form> = forms.iter().filter(fits).collect();
        let mut ticket = self.random.usize(..fitting.iter().map(|form| form.weight).sum::<usize>());
        let is_drawn = |form: &&&Form| ticket.checked_sub(form.weight).map(|rest| ticket = rest).is_none();
        let form = fitting.into_iter().find(is_drawn).unwrap();

        let mut known = Substitution::new();
        form.result.matches(wanted, &mut known);
        let text = form.text.replace('#', &self.number().to_string());
        let mut sizes = self.share(size - 1, form.holes());
        self.fill(&text, &mut known, scope, &mut sizes)
    }

    fn fill(
        &mut self,
        mut text: &str,
        known: &mut Substitution,
        scope: &mut Scope,
        sizes: &mut Vec<usize>,
    ) -> Piece {
        let mut piece = Piece::default();
        while let Some((before, hole, after)) = next_hole(text) {
            piece.push(before);
            text = after;
            if let Some(written) = hole.strip_prefix('=') {
                piece.push(self.instance(written, known, scope).to_string());
            } else if let Some(entry) = hole.strip_prefix('+') {
                let entry = self.fill(entry, known, scope, sizes).to_string();
                let entry = self.entry(&entry, known, scope);
                scope.push(entry);
            } else if hole == "Edge" {
                piece.push(format!("({} :: Int)", self.edge()));
            } else if hole == "Divisor" {
                piece.push(self.divisor());
            } else {
                let mut inner = if hole.starts_with('!') { self.globals.clone() } else { scope.clone() };
                let mut items = hole.trim_start_matches(['!', '?']).split("; ");
                let wanted = self.instance(items.next().unwrap(), known, scope);
                inner.extend(items.map(|entry| self.entry(entry, known, scope)));
                let make = if hole.starts_with('?') { Self::eventful } else { Self::expression };
                piece.push(make(self, &wanted, &inner, sizes.pop().unwrap()));
            }
        }
        piece.push(text);
        piece
    }

    fn entry(&mut self, written: &str, known: &mut Substitution, scope: &Scope) -> (String, Type) {
        let (text, of_type) = written.rsplit_once(" : ").unwrap();
        (text.into(), self.instance(of_type, known, scope))
    }

    /// A type of a form. Its variables get their values as they are first met.
    fn instance(&mut self, written: &str, known: &mut Substitution, scope: &Scope) -> Type {
        Type::parse(written).substitute(&mut |variable| {
            known.entry(variable).or_insert_with(|| self.type_for(variable, scope)).clone()
        })
    }
}
