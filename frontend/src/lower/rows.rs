//! What a set of left-hand sides matches, and what it leaves.
//!
//! The patterns stand in rows, and are split a column at a time. That can take exponential time, so each question
//! has fuel in proportion to its patterns, and gets the cautious answer when that runs out.

use crate::rules::{ConId, Constructor, DataType, Literal, Pattern, Var};
use rustc_hash::FxHashMap;

/// The patterns that a rule has yet to match. `None` matches anything.
type Row<'p> = Vec<Option<&'p Pattern>>;

/// Stands for every variable of a pattern that is made here.
const ANY: Var = Var(0);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Root {
    Constructor(ConId, usize),
    Literal(Literal),
}

impl Root {
    fn of(pattern: &Pattern) -> Vec<Root> {
        match pattern {
            Pattern::Constructor(constructor, fields) => vec![Root::Constructor(*constructor, fields.len())],
            Pattern::Literal(literal) => vec![Root::Literal(literal.clone())],
            Pattern::Except(_, literals) => literals.iter().cloned().map(Root::Literal).collect(),
            Pattern::Var(_) | Pattern::As(..) => Vec::new(),
        }
    }

    fn arity(&self) -> usize {
        if let Root::Constructor(_, arity) = self { *arity } else { 0 }
    }
}

fn row(patterns: &[Pattern]) -> Row<'_> {
    patterns.iter().map(|it| Some(it.without_names()).filter(|it| !matches!(it, Pattern::Var(_)))).collect()
}

/// The row with the fields of its pattern in one column, or that many `None`, in place of that column.
fn opened<'p>(whole: &Row<'p>, column: usize, arity: usize) -> Row<'p> {
    let fields = match whole[column] {
        Some(Pattern::Constructor(_, fields)) => row(fields),
        _ => vec![None; arity],
    };
    [&whole[..column], &fields, &whole[column + 1..]].concat()
}

fn first_test(row: &Row) -> Option<usize> {
    row.iter().position(Option::is_some)
}

fn all_test(rows: &[Row], column: usize) -> bool {
    rows.iter().all(|row| row[column].is_some())
}

/// The rows that go on below each root that a column names, and below any other.
struct Split<'p> {
    named: Vec<(Root, Vec<Row<'p>>)>,
    others: Vec<Row<'p>>,
}

/// The questions that can be asked of left-hand sides over these types.
pub struct Rows<'t> {
    types: &'t [DataType],
    constructors: &'t [Constructor],
    fuel: usize,
}

impl<'t> Rows<'t> {
    pub fn new(types: &'t [DataType], constructors: &'t [Constructor]) -> Rows<'t> {
        Rows { types, constructors, fuel: 0 }
    }

    /// Whether no two overlap, and matching them in order inspects only what all that remain inspect.
    pub fn are_uniform(mut self, lefts: &[&[Pattern]]) -> bool {
        let rows = self.start(lefts);
        self.uniform(&rows).is_some()
    }

    /// Whether any arguments lead to one rule, without a choice. If the rules are `ordered`, that is the first.
    pub fn are_exhaustive(mut self, lefts: &[&[Pattern]], ordered: bool) -> bool {
        let rows = self.start(lefts);
        self.exhaustive(&rows, ordered).is_some()
    }

    /// Disjoint left-hand sides for what `own` matches and none of the others does. Their variables mean nothing.
    /// Of the columns that all the others inspect, those with numbers may be asked to come first.
    pub fn remainder(
        mut self,
        own: &[Pattern],
        others: &[&[Pattern]],
        numbers_first: bool,
    ) -> Option<Vec<Vec<Pattern>>> {
        let rows = self.start(&others.iter().copied().filter(|it| overlap(it, own)).collect::<Vec<_>>());
        self.subtract(&row(own), &rows, numbers_first)
    }

    fn start<'p>(&mut self, lefts: &[&'p [Pattern]]) -> Vec<Row<'p>> {
        self.fuel = 1000 + 16 * lefts.iter().map(|left| 1 + size(left)).sum::<usize>();
        lefts.iter().map(|left| row(left)).collect()
    }

    fn spend(&mut self, amount: usize) -> Option<()> {
        self.fuel = self.fuel.checked_sub(amount)?;
        Some(())
    }

    fn split<'p>(&mut self, rows: &[Row<'p>], column: usize) -> Option<Split<'p>> {
        let (mut named, mut others, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
        for root in rows.iter().filter_map(|row| row[column]).flat_map(Root::of) {
            places.entry(root.clone()).or_insert_with(|| {
                named.push((root, Vec::new()));
                named.len() - 1
            });
        }
        for row in rows {
            let roots = row[column].map_or(Vec::new(), Root::of);
            if let Some(Pattern::Constructor(..) | Pattern::Literal(_)) = row[column] {
                self.spend(1)?;
                named[places[&roots[0]]].1.push(opened(row, column, 0));
                continue;
            }
            self.spend(1 + named.len())?;
            for (root, below) in named.iter_mut().filter(|(root, _)| !roots.contains(root)) {
                below.push(opened(row, column, root.arity()));
            }
            others.push(opened(row, column, 0));
        }
        Some(Split { named, others })
    }

    /// A pattern for each constructor that a split does not name, or one for all other literals.
    fn unnamed(&self, split: &Split) -> Vec<Pattern> {
        let (mut constructors, mut literals) = (Vec::new(), Vec::new());
        for (root, _) in &split.named {
            match root {
                Root::Constructor(constructor, _) => constructors.push(*constructor),
                Root::Literal(literal) => literals.push(literal.clone()),
            }
        }
        constructors.sort();
        literals.sort();
        let Some(any) = constructors.first() else { return vec![Pattern::Except(ANY, literals)] };
        let siblings = &self.types[self.constructors[any.index()].data_type.index()].constructors;
        let fields = |id: ConId| vec![Pattern::Var(ANY); self.constructors[id.index()].fields.len()];
        let missing = siblings.iter().filter(|id| constructors.binary_search(id).is_err());
        missing.map(|&id| Pattern::Constructor(id, fields(id))).collect()
    }

    fn uniform(&mut self, rows: &[Row]) -> Option<()> {
        let [first, _, ..] = rows else { return Some(()) };
        let column = first_test(first).filter(|&column| all_test(rows, column))?;
        self.split(rows, column)?.named.iter().try_for_each(|(_, below)| self.uniform(below))
    }

    fn exhaustive(&mut self, rows: &[Row], ordered: bool) -> Option<()> {
        let Some(first) = first_test(rows.first()?) else {
            return (ordered || rows.len() == 1).then_some(());
        };
        let column = (first..rows[0].len()).find(|&column| ordered || all_test(rows, column))?;
        let split = self.split(rows, column)?;
        if !self.unnamed(&split).is_empty() {
            self.exhaustive(&split.others, ordered)?;
        }
        split.named.iter().try_for_each(|(_, below)| self.exhaustive(below, ordered))
    }

    /// All the rows overlap `own`.
    fn subtract(&mut self, own: &Row, rows: &[Row], numbers_first: bool) -> Option<Vec<Vec<Pattern>>> {
        let Some(first) = rows.first() else {
            return Some(vec![own.iter().map(|it| it.cloned().unwrap_or(Pattern::Var(ANY))).collect()]);
        };
        if rows.iter().any(|row| first_test(row).is_none()) {
            return Some(Vec::new());
        }
        let rank = |&column: &usize| {
            let is_early = numbers_first && (own[column].is_some() || first[column].is_some_and(has_number));
            (!all_test(rows, column), !is_early)
        };
        let column = (0..first.len()).filter(|&column| first[column].is_some()).min_by_key(rank)?;
        let split = self.split(rows, column)?;
        let mut pieces = Vec::new();
        for (root, below) in &split.named {
            for mut piece in self.subtract(&opened(own, column, root.arity()), below, numbers_first)? {
                let fields = piece.drain(column..column + root.arity()).collect();
                let pattern = match root {
                    Root::Constructor(constructor, _) => Pattern::Constructor(*constructor, fields),
                    Root::Literal(literal) => Pattern::Literal(literal.clone()),
                };
                piece.insert(column, pattern);
                self.spend(1)?;
                pieces.push(piece);
            }
        }
        let unnamed = if own[column].is_none() { self.unnamed(&split) } else { Vec::new() };
        if !unnamed.is_empty() {
            let rest = self.subtract(&opened(own, column, 0), &split.others, numbers_first)?;
            self.spend(unnamed.len() * rest.len())?;
            for pattern in unnamed.chunks(1) {
                pieces
                    .extend(rest.iter().map(|piece| [&piece[..column], pattern, &piece[column..]].concat()));
            }
        }
        Some(pieces)
    }
}

fn size(patterns: &[Pattern]) -> usize {
    let one = |pattern: &Pattern| match pattern.without_names() {
        Pattern::Constructor(_, fields) => 1 + size(fields),
        _ => 1,
    };
    patterns.iter().map(one).sum()
}

fn has_number(pattern: &Pattern) -> bool {
    match pattern.without_names() {
        Pattern::Constructor(_, fields) => fields.iter().any(has_number),
        other => matches!(other, Pattern::Literal(Literal::Int(_) | Literal::Float(_))),
    }
}

/// Whether some arguments match both left-hand sides, as they are written.
pub fn overlap(these: &[Pattern], those: &[Pattern]) -> bool {
    these.iter().zip(those).all(|pair| match (pair.0.without_names(), pair.1.without_names()) {
        (Pattern::Constructor(this, these), Pattern::Constructor(that, those)) => {
            this == that && overlap(these, those)
        }
        (Pattern::Literal(this), Pattern::Literal(that)) => this == that,
        _ => true,
    })
}
