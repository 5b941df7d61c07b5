//! The definitional trees of C_R's operations, as text and for Graphviz. A built-in operation has none.

use super::outline::{Kind, Outline};
use super::spelling::Spelling;
use super::symbols::Symbols;
use super::term::{Form, Term};
use crate::object::{FunId, Program};
use std::ops::Range;

/// A drawing cuts a longer right-hand side short.
const LONGEST_LABEL: usize = 120;

/// One node of a tree, in words.
struct Labels {
    pattern: String,
    boxed: Range<usize>,
    /// The right-hand side of a rule.
    right: Option<String>,
    /// What kind of node it is, unless it is a branch or a rule.
    kind: Option<&'static str>,
}

impl Labels {
    fn of(symbols: &Symbols, id: FunId, outline: &Outline) -> Labels {
        let (mut pattern, mut right, mut kind) = (outline.pattern.clone(), None, None);
        let mut inductive = None;
        match &outline.kind {
            Kind::Branch { inductive: var, .. } => {
                pattern = pattern.with(*var, &Form::Boxed.of([Term::var(*var)]));
                inductive = Some(Term::var(*var));
            }
            Kind::Rule(term) => right = Some(term.clone().erase()),
            Kind::Exempt => kind = Some("exempt"),
            Kind::Or(_) => kind = Some("each of"),
            Kind::Otherwise(_) => kind = Some("first of"),
            Kind::Deferred => kind = Some("no rule here"),
        }
        let used = right.clone().unwrap_or_else(Term::abort);
        let left = symbols.operation(id, pattern.arguments(&used));
        let lefts: Vec<&Term> = [&left].into_iter().chain(&inductive).collect();
        let mut spelling = Spelling::new(&lefts, &[&used], &outline.names);
        let pattern = std::mem::take(&mut spelling.term(&left).text);
        let right = right.map(|term| spelling.term(&term).text.clone());
        Labels { pattern, boxed: spelling.boxed, right, kind }
    }

    /// The pattern before, in and after the box.
    fn pieces(&self) -> [&str; 3] {
        [
            &self.pattern[..self.boxed.start],
            &self.pattern[self.boxed.clone()],
            &self.pattern[self.boxed.end..],
        ]
    }
}

fn outlines<'s>(symbols: &'s Symbols) -> impl Iterator<Item = (FunId, Outline)> + 's {
    let has_tree = |id: &FunId| {
        *id != symbols.program.goal() && symbols.source(*id).is_some_and(|it| !it.rules().is_empty())
    };
    symbols.shown.iter().copied().filter(has_tree).map(|id| (id, Outline::of(symbols, id, false)))
}

pub fn trees_as_text(program: &Program) -> String {
    let symbols = Symbols::reached_from(program, program.goal());
    let tree = |(id, outline)| {
        let mut text = String::new();
        write_tree(&symbols, id, &outline, "", &mut text);
        text
    };
    outlines(&symbols).map(tree).collect::<Vec<_>>().join("\n")
}

fn write_tree(symbols: &Symbols, id: FunId, outline: &Outline, margin: &str, text: &mut String) {
    let labels = Labels::of(symbols, id, outline);
    *text += &match labels.pieces() {
        [_, "", _] => labels.pattern.clone(),
        [before, boxed, after] => format!("{before}⟦{boxed}⟧{after}"),
    };
    text.extend(labels.right.map(|right| format!(" → {right}")));
    text.extend(labels.kind.map(|kind| format!("  {kind}")));
    text.push('\n');
    for (position, child) in outline.children().iter().enumerate() {
        let (fork, rail) =
            if position + 1 < outline.children().len() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
        text.extend([margin, fork]);
        write_tree(symbols, id, child, &format!("{margin}{rail}"), text);
    }
}

pub fn trees_as_dot(program: &Program) -> String {
    let symbols = Symbols::reached_from(program, program.goal());
    let mut drawing = Drawing { symbols: &symbols, text: String::new(), nodes: 0 };
    for (id, outline) in outlines(&symbols) {
        drawing.tree(id, &outline);
    }
    format!(
        "digraph trees {{\n  graph [ordering=out, pack=24, packmode=\"array_ul1\", nodesep=0.4, ranksep=0.4];\n  \
         node [shape=plain, fontname=\"monospace\"];\n  edge [arrowhead=none];\n{}}}\n",
        drawing.text
    )
}

/// Nodes are known by number, so that a name from the program is only ever the text of a label.
struct Drawing<'s> {
    symbols: &'s Symbols<'s>,
    text: String,
    nodes: usize,
}

impl Drawing<'_> {
    fn tree(&mut self, id: FunId, outline: &Outline) -> usize {
        let labels = Labels::of(self.symbols, id, outline);
        let [before, boxed, after] = labels.pieces();
        let kind = labels.kind.map(|kind| format!("<td><i> {kind}</i></td>")).unwrap_or_default();
        let node =
            self.node(&[cell(before, ""), cell(boxed, " border=\"1\""), cell(after, ""), kind].concat());
        if let Some(mut right) = labels.right {
            if let Some((end, _)) = right.char_indices().nth(LONGEST_LABEL) {
                right.replace_range(end.., "…");
            }
            let contractum = self.node(&cell(&right, ""));
            self.text += &format!("  n{node} -> n{contractum} [arrowhead=vee];\n");
        }
        for child in outline.children() {
            let child = self.tree(id, child);
            self.text += &format!("  n{node} -> n{child};\n");
        }
        node
    }

    fn node(&mut self, cells: &str) -> usize {
        self.nodes += 1;
        let table =
            format!("<table border=\"0\" cellspacing=\"0\" cellpadding=\"1\"><tr>{cells}</tr></table>");
        self.text += &format!("  n{} [label=<{table}>];\n", self.nodes);
        self.nodes
    }
}

fn cell(text: &str, attributes: &str) -> String {
    let escape = |character: char| match character {
        '&' => "&amp;".to_string(),
        '<' => "&lt;".to_string(),
        '>' => "&gt;".to_string(),
        '"' | '[' | ']' => format!("&#{};", u32::from(character)),
        // Graphviz puts names in place of `\N` and the like.
        '\\' => "\\\\".to_string(),
        // XML has no way to write these two.
        '\u{FFFE}' | '\u{FFFF}' => format!("\\\\{}", u32::from(character)),
        _ => character.to_string(),
    };
    if text.is_empty() {
        return String::new();
    }
    format!("<td{attributes}>{}</td>", text.chars().map(escape).collect::<String>())
}
