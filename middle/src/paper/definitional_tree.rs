//! The rules of an operation, as a definitional tree.
//!
//! For inductively sequential rules this is the paper's tree, whichever argument has to be inspected first.
//! Rules that overlap hang below [`Tree::Or`]. The nodes of a pattern are numbered: the arguments from 0,
//! then the fields that each branch uncovers.

use crate::object::Var;
use flc_frontend::rules::{self, ConId, Literal, Matching, Pattern, Rule};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub enum Tree {
    /// A label with no child leads to `others`. The children come in the order of the rules.
    Branch {
        inductive: Var,
        children: Vec<Child>,
        others: Box<Tree>,
    },
    /// The rule with this index applies; `bindings` are the nodes that its variables match.
    Rule {
        index: usize,
        bindings: Vec<(rules::Var, Var)>,
    },
    Exempt,
    /// Both trees give their values, the left first.
    Or(Box<Tree>, Box<Tree>),
    /// The right tree stands for every exempt node of the left. It keeps the tree of many rules that are
    /// tried in order from growing exponentially.
    Otherwise(Box<Tree>, Box<Tree>),
}

#[derive(Clone, Debug)]
pub struct Child {
    pub label: Label,
    pub fields: Vec<Var>,
    pub tree: Tree,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Constructor(ConId),
    Literal(Literal),
}

/// The tree of these rules, and the number of nodes in its patterns.
pub fn definitional_tree(arity: usize, matching: Matching, rules: &[Rule]) -> (Tree, u32) {
    let rows = rules.iter().enumerate().map(|(index, rule)| {
        let mut row = Row { index, tests: Vec::new(), bindings: Vec::new() };
        row.insert(0, (0..).map(Var).zip(&rule.left));
        row
    });
    let mut builder = Builder { nodes: arity as u32, fuel: 0 };
    let tree = match matching {
        Matching::Every => builder.every(rows.collect()),
        Matching::First | Matching::Rigid => builder.in_order(rows.collect()),
    };
    (tree, builder.nodes)
}

/// A rule, matched in part.
#[derive(Clone)]
struct Row<'r> {
    index: usize,
    /// The nodes whose labels it still has to see, left to right.
    tests: Vec<(Var, &'r Pattern)>,
    bindings: Vec<(rules::Var, Var)>,
}

impl<'r> Row<'r> {
    fn insert(&mut self, at: usize, patterns: impl Iterator<Item = (Var, &'r Pattern)>) {
        let mut tests = Vec::new();
        for (node, mut pattern) in patterns {
            while let Pattern::As(var, inner) = pattern {
                self.bindings.push((*var, node));
                pattern = inner;
            }
            if let Pattern::Var(var) | Pattern::Except(var, _) = pattern {
                self.bindings.push((*var, node));
            }
            if !matches!(pattern, Pattern::Var(_)) {
                tests.push((node, pattern));
            }
        }
        self.tests.splice(at..at, tests);
    }

    fn position(&self, node: Var) -> Option<usize> {
        self.tests.iter().position(|(tested, _)| *tested == node)
    }

    fn into_leaf(self) -> Tree {
        Tree::Rule { index: self.index, bindings: self.bindings }
    }
}

/// The rows that go on below one label of an inductive node.
struct Group<'r> {
    label: Label,
    fields: Vec<Var>,
    rows: Vec<Row<'r>>,
}

struct Builder {
    nodes: u32,
    /// How many more rows may be looked at before an ordered tree counts as too large.
    fuel: usize,
}

impl Builder {
    /// Branches on the leftmost node that all rows inspect. Where there is none, the longest run of rows
    /// that has one is split off.
    fn every(&mut self, mut rows: Vec<Row>) -> Tree {
        let mut alternatives = Vec::new();
        rows.reverse();
        while let Some(first) = rows.pop() {
            let mut candidates: Vec<Var> = first.tests.iter().map(|(node, _)| *node).collect();
            if candidates.is_empty() {
                alternatives.push(first.into_leaf());
                continue;
            }
            let mut run = vec![first];
            while let Some(row) =
                rows.pop_if(|row| candidates.iter().any(|node| row.position(*node).is_some()))
            {
                candidates.retain(|node| row.position(*node).is_some());
                run.push(row);
            }
            alternatives.extend(self.branch(candidates[0], run, |builder, rows| Some(builder.every(rows))));
        }
        let or = |right, left| Tree::Or(Box::new(left), Box::new(right));
        alternatives.into_iter().rev().reduce(or).unwrap_or(Tree::Exempt)
    }

    fn in_order(&mut self, mut rows: Vec<Row>) -> Tree {
        let start = self.nodes;
        let size: usize = rows.iter().flat_map(|row| &row.tests).map(|(_, pattern)| tests_in(pattern)).sum();
        self.fuel = if rows.len() > 1 { 16 * (size + rows.len()) } else { usize::MAX };
        self.first(rows.clone()).unwrap_or_else(|| {
            self.nodes = start;
            let later = rows.split_off(rows.len() / 2);
            Tree::Otherwise(Box::new(self.in_order(rows)), Box::new(self.in_order(later)))
        })
    }

    /// Branches on whatever the first row inspects next.
    fn first(&mut self, mut rows: Vec<Row>) -> Option<Tree> {
        self.fuel = self.fuel.checked_sub(rows.len())?;
        match rows.first().map(|row| row.tests.first()) {
            None => Some(Tree::Exempt),
            Some(None) => Some(rows.swap_remove(0).into_leaf()),
            Some(Some(&(inductive, _))) => self.branch(inductive, rows, Self::first),
        }
    }

    fn branch<'r>(
        &mut self,
        inductive: Var,
        rows: Vec<Row<'r>>,
        below: fn(&mut Self, Vec<Row<'r>>) -> Option<Tree>,
    ) -> Option<Tree> {
        let (mut groups, places) = self.groups(inductive, &rows);
        let mut others = Vec::new();
        for mut row in rows {
            let test = row.position(inductive).map(|at| (at, row.tests.remove(at).1));
            let excepted: &[Literal] = match test {
                Some((at, Pattern::Constructor(con, patterns))) => {
                    let group = &mut groups[places[&Label::Constructor(*con)]];
                    row.insert(at, group.fields.iter().copied().zip(patterns));
                    group.rows.push(row);
                    continue;
                }
                Some((_, Pattern::Literal(literal))) => {
                    groups[places[&Label::Literal(literal.clone())]].rows.push(row);
                    continue;
                }
                Some((_, Pattern::Except(_, literals))) => literals,
                _ => &[],
            };
            for group in &mut groups {
                if !matches!(&group.label, Label::Literal(literal) if excepted.contains(literal)) {
                    group.rows.push(row.clone());
                }
            }
            others.push(row);
        }
        let children = groups
            .into_iter()
            .map(|Group { label, fields, rows }| Some(Child { label, fields, tree: below(self, rows)? }))
            .collect::<Option<_>>()?;
        Some(Tree::Branch { inductive, children, others: Box::new(below(self, others)?) })
    }

    /// An empty group for each label that the rows name at this node, and the place of each.
    fn groups<'r>(&mut self, inductive: Var, rows: &[Row<'r>]) -> (Vec<Group<'r>>, FxHashMap<Label, usize>) {
        let mut groups = Vec::new();
        let mut places = FxHashMap::default();
        let mut add = |label: Label, arity: usize| {
            places.entry(label.clone()).or_insert_with(|| {
                let fields = (self.nodes..self.nodes + arity as u32).map(Var).collect();
                self.nodes += arity as u32;
                groups.push(Group { label, fields, rows: Vec::new() });
                groups.len() - 1
            });
        };
        for row in rows {
            match row.position(inductive).map(|at| row.tests[at].1) {
                Some(Pattern::Constructor(con, patterns)) => add(Label::Constructor(*con), patterns.len()),
                Some(Pattern::Literal(literal)) => add(Label::Literal(literal.clone()), 0),
                Some(Pattern::Except(_, literals)) => {
                    literals.iter().for_each(|literal| add(Label::Literal(literal.clone()), 0))
                }
                _ => {}
            }
        }
        (groups, places)
    }
}

fn tests_in(pattern: &Pattern) -> usize {
    match pattern {
        Pattern::Var(_) => 0,
        Pattern::As(_, inner) => tests_in(inner),
        Pattern::Constructor(_, patterns) => 1 + patterns.iter().map(tests_in).sum::<usize>(),
        Pattern::Literal(_) | Pattern::Except(..) => 1,
    }
}
