//! The text of a random program, as a tree of the pieces that shrinking may replace.

use std::fmt;

#[derive(Clone, Debug, Default)]
pub struct Piece {
    /// What may stand in its place: the simplest expression of its type, or nothing for a declaration.
    pub simplest: Option<String>,
    text: String,
    change: Option<Change>,
    parts: Vec<Piece>,
}

/// Another text that must give the same values.
#[derive(Clone, Debug)]
struct Change {
    text: String,
    may_reorder: bool,
}

impl<T: Into<String>> From<T> for Piece {
    fn from(text: T) -> Piece {
        Piece { text: text.into(), ..Piece::default() }
    }
}

impl FromIterator<Piece> for Piece {
    fn from_iter<I: IntoIterator<Item = Piece>>(parts: I) -> Piece {
        Piece { parts: parts.into_iter().collect(), ..Piece::default() }
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)?;
        self.parts.iter().try_for_each(|part| part.fmt(out))
    }
}

impl Piece {
    pub fn push(&mut self, part: impl Into<Piece>) {
        self.parts.push(part.into());
    }

    pub fn changeable(written: &str, changed: &str, may_reorder: bool) -> Piece {
        Piece { change: Some(Change { text: changed.into(), may_reorder }), ..written.into() }
    }

    /// The text with all its changes made.
    pub fn changed(&self) -> String {
        self.all()
            .iter()
            .map(|it| it.change.as_ref().map_or(&it.text, |change| &change.text).as_str())
            .collect()
    }

    /// Whether the changes may give the values in another order.
    pub fn may_be_reordered(&self) -> bool {
        self.all().iter().any(|piece| piece.change.as_ref().is_some_and(|change| change.may_reorder))
    }

    /// The same, as something that a program may do without.
    pub fn optional(self) -> Piece {
        Piece { simplest: Some(String::new()), ..self }
    }

    /// This piece and all within it, outermost first.
    pub fn all(&self) -> Vec<&Piece> {
        std::iter::once(self).chain(self.parts.iter().flat_map(Piece::all)).collect()
    }

    /// The piece at this position of [`Piece::all`].
    pub fn at(&mut self, mut position: usize) -> &mut Piece {
        if position == 0 {
            return self;
        }
        for part in &mut self.parts {
            match part.all().len() {
                size if position <= size => return part.at(position - 1),
                size => position -= size,
            }
        }
        panic!("no such piece")
    }

    /// Shorter pieces of the same type, shortest first. Some may use a variable outside its scope.
    pub fn smaller(&self) -> Vec<Piece> {
        let Some(simplest) = &self.simplest else { return Vec::new() };
        let mut pieces = vec![Piece { simplest: self.simplest.clone(), ..simplest.as_str().into() }];
        if !simplest.is_empty() {
            pieces.extend(self.all().into_iter().filter(|inner| inner.simplest == self.simplest).cloned());
        }
        pieces.retain(|piece| piece.to_string().len() < self.to_string().len());
        pieces.sort_by_key(|piece| piece.to_string().len());
        pieces
    }
}
