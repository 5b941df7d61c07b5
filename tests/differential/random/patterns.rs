//! Random patterns, and the rules and alternatives that are made of them.

use super::piece::Piece;
use super::types::Type;
use super::{Generator, Scope};

/// Patterns side by side, and the variables that they bind.
#[derive(Clone, Default)]
struct Row {
    patterns: Vec<String>,
    variables: Scope,
    has_number: bool,
}

impl Generator {
    /// `name :: ...` and its rules. They may call it on a proper part of its first argument.
    pub(super) fn function(&mut self, name: &str, parameters: &[Type], result: &Type, size: usize) -> Piece {
        let mut rows = self.rows(parameters, false);
        let overlaps = self.has("choice") && self.one_in(3);
        if overlaps {
            rows.extend(self.rows(parameters, false).pop());
        }
        if rows.len() > 1 && self.has("partial") && self.one_in(8) {
            rows.remove(self.random.usize(..rows.len()));
        }
        self.random.shuffle(&mut rows);
        let mut piece = Piece::from(format!("{name} :: {}\n", Type::function(parameters, result)));
        let mut patterns_decide = !overlaps && !rows.iter().any(|row| row.has_number);
        for (row, size) in rows.iter().zip(self.share(size, rows.len())) {
            let mut scope = [self.globals.clone(), row.variables.clone()].concat();
            for (variable, of_type) in &row.variables {
                let first = &row.patterns[0];
                let words = || first.split(|c: char| !c.is_alphanumeric());
                if *of_type == parameters[0]
                    && !first.starts_with(variable)
                    && words().any(|it| it == variable)
                {
                    scope.push((format!("({name} {variable})"), Type::function(&parameters[1..], result)));
                }
            }
            let left = format!("{name} {}", row.patterns.join(" "));
            let body = self.body("=", result, &scope, size);
            patterns_decide &= body.to_string().starts_with(" = ");
            piece.push(Piece::from_iter([left.into(), body, "\n".into()]).optional());
        }
        let left = format!("{name}'default{}", " _".repeat(parameters.len()));
        if !parameters.is_empty() && self.has("defaults") && self.one_in(2) {
            let body = self.body("=", result, &self.globals.clone(), 2);
            piece.push(Piece::from_iter([left.into(), body, "\n".into()]).optional());
        } else if !parameters.is_empty() && patterns_decide {
            // Narrowing may then try the constructors in another order.
            let may_reorder = !self.has("!variables !patterns");
            piece.push(self.change("", &format!("{left} = failed\n"), may_reorder));
        }
        piece
    }

    /// A `case`, whose alternatives may overlap since the first counts, or an `fcase`.
    pub(super) fn case(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        let subject = self.type_for('d', scope);
        let is_rigid = !self.one_in(3);
        let mut rows = self.rows(std::slice::from_ref(&subject), is_rigid);
        self.random.shuffle(&mut rows);
        if is_rigid && rows.len() > 1 {
            rows.truncate(self.random.usize(1..=3));
            rows.push(Row { patterns: vec!["_".into()], ..Row::default() });
        }
        let mut sizes = self.share(size, rows.len() + 1);
        let mut piece = Piece::from(if is_rigid { "case " } else { "fcase " });
        piece.push(self.expression(&subject, scope, sizes.pop().unwrap()));
        piece.push(" of { ");
        for (position, (row, size)) in rows.into_iter().zip(sizes).enumerate() {
            let left = format!("{}{}", if position == 0 { "" } else { "; " }, row.patterns[0]);
            let body = self.body("->", wanted, &[scope.clone(), row.variables].concat(), size);
            piece.push(Piece::from_iter([left.into(), body]).optional());
        }
        piece.push(" }");
        piece
    }

    fn body(&mut self, equals: &str, wanted: &Type, scope: &Scope, size: usize) -> Piece {
        if size < 4 || !self.one_in(5) {
            return Piece::from_iter([format!(" {equals} ").into(), self.expression(wanted, scope, size)]);
        }
        let mut piece = Piece::from(" | ");
        piece.push(self.expression(&Type::named("Bool"), scope, size / 3 + 1));
        piece.push(format!(" {equals} "));
        piece.push(self.expression(wanted, scope, size / 3));
        if !self.has("partial") || !self.one_in(4) {
            piece.push(format!(" | otherwise {equals} "));
            piece.push(self.expression(wanted, scope, size / 3));
        }
        piece
    }

    /// Rows that cover all values, and need their columns in some order. Only those with numbers overlap.
    fn rows(&mut self, types: &[Type], literals: bool) -> Vec<Row> {
        let (mut splits, turn) = (self.random.usize(1..=3), self.random.usize(..types.len().max(1)));
        let mut rows = self.split(&[&types[turn..], &types[..turn]].concat(), literals, &mut splits);
        rows.iter_mut().for_each(|row| row.patterns.rotate_right(turn));
        rows
    }

    fn split(&mut self, types: &[Type], literals: bool, splits: &mut usize) -> Vec<Row> {
        let Some((first, others)) = types.split_first() else { return vec![Row::default()] };
        let mut heads: Vec<(String, Vec<Type>)> = self.constructors(first);
        if (literals || self.has("choice numbers") && self.one_in(2)) && *first == Type::named("Int") {
            heads = vec![(self.integer(), vec![]), (self.integer(), vec![]), ("_".into(), vec![])];
        }
        let variable = format!("v{}", self.number());
        let is_split = *splits > 0 && !heads.is_empty() && !self.one_in(5);
        if is_split {
            *splits -= 1;
        } else {
            heads = vec![(variable.clone(), vec![])];
        }
        let is_named = is_split && self.one_in(6);
        let mut rows = Vec::new();
        for (head, fields) in heads {
            for mut row in self.split(&[&fields, others].concat(), literals, splits) {
                let inner: Vec<String> = row.patterns.drain(..fields.len()).collect();
                let pattern = match head.as_str() {
                    _ if inner.is_empty() => head.clone(),
                    "(:)" => format!("({} : {})", inner[0], inner[1]),
                    "(,)" => format!("({}, {})", inner[0], inner[1]),
                    _ => format!("({head} {})", inner.join(" ")),
                };
                row.patterns.insert(0, if is_named { format!("{variable}@{pattern}") } else { pattern });
                row.has_number |= is_split && *first == Type::named("Int");
                if is_named || !is_split {
                    row.variables.push((variable.clone(), first.clone()));
                }
                rows.push(row);
            }
        }
        rows
    }
}
