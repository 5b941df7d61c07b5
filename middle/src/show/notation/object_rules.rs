//! A level's object code as the rules that the paper would print, in the order of their priority.
//!
//! The code keeps as one rule what Figure 1 has for each constructor (line 14), and phase 1 for each operation.
//! Here those are spelt out.

use super::outline::{Kind, MOST_INSTANCES, Outline, Pattern};
use super::spelling::{Names, Spelling};
use super::symbols::Symbols;
use super::term::{Form, Term};
use crate::object::*;
use crate::options::Level;
use crate::paper::phase1::Operations;
use flc_frontend::rules::Sort;
use std::collections::BTreeSet;
use std::sync::Arc;

pub fn object_rules(program: &Program, level: Level) -> String {
    let is_optimised = level == Level::Shortcut;
    let symbols = Symbols::reached_from(program, if is_optimised { program.entry } else { program.goal() });
    let shown = symbols.shown.iter().copied().filter(|id| is_optimised || !program.only_constructs(*id));
    let shown: Vec<FunId> = shown.collect();
    let operations: Vec<FunId> = shown.iter().copied().filter(|id| *id != program.goal()).collect();
    let mut listing = Listing {
        symbols: &symbols,
        operations: Operations::new(program, &operations),
        is_optimised,
        text: String::new(),
        margin: 0,
    };
    for id in shown {
        listing.rules(id, &Outline::of(&symbols, id, is_optimised));
        listing.text.push('\n');
    }
    listing.norm_rules(if is_optimised { &[] } else { &operations });
    listing.text
}

struct Listing<'s> {
    symbols: &'s Symbols<'s>,
    operations: Operations,
    is_optimised: bool,
    text: String,
    margin: usize,
}

/// What a rule that applies `H` to a variable gives, in terms of that application.
type Context<'c> = &'c dyn Fn(Term) -> Term;

impl Listing<'_> {
    /// Follows Figure 1, line by line.
    fn rules(&mut self, id: FunId, outline: &Outline) {
        let Outline { pattern, names, kind } = outline;
        match kind {
            Kind::Branch { inductive, sort, children } => {
                children.iter().for_each(|child| self.rules(id, child));
                if !self.is_optimised {
                    let symbols = self.symbols;
                    let again =
                        |head| symbols.head(id, pattern.with(*inductive, &head).arguments(&Term::abort()));
                    self.evaluating(id, outline, *inductive, *sort, &again);
                }
            }
            Kind::Rule(right) => match (&right.form, &right.parts[..]) {
                (Form::Head | Form::Eval, [Term { form: Form::Var(var), .. }]) if !self.is_optimised => {
                    let sort = self.symbols.source(id).map_or(Sort::Any, |operation| operation.result);
                    self.collapsing(id, outline, *var, sort);
                    self.evaluating(id, outline, *var, sort, &|head| head);
                }
                _ => self.rule(id, pattern, right, names, ""),
            },
            Kind::Exempt => self.rule(id, pattern, &Term::abort(), names, ""),
            Kind::Deferred => self.rule(id, pattern, &Term::symbol("otherwise", []), names, ""),
            Kind::Or(children) => self.alternatives(id, children, ["either", "or"]),
            Kind::Otherwise(children) => self.alternatives(id, children, ["first", "otherwise"]),
        }
    }

    fn alternatives(&mut self, id: FunId, children: &[Outline], headings: [&str; 2]) {
        for (position, child) in children.iter().enumerate() {
            self.line(headings[position.min(1)]);
            self.margin += 2;
            self.rules(id, child);
            self.margin -= 2;
        }
    }

    /// Lines 12 to 14: the variable that is the right-hand side matches a constructor.
    fn collapsing(&mut self, id: FunId, Outline { pattern, names, .. }: &Outline, var: Var, sort: Sort) {
        let program = self.symbols.program;
        let constructors = match sort {
            Sort::Data(data_type) => &program.rules.types[data_type.index()].constructors[..],
            _ => &[],
        };
        if !(1..=MOST_INSTANCES).contains(&constructors.len()) {
            return self.rule(id, &pattern.with_evaluated(var), &Term::var(var), names, "");
        }
        for &con in constructors {
            let fields = pattern.fresh(program.constructor(con).fields.len());
            let mut names = names.clone();
            names.extend(field_names(con, names.get(&var).map_or("x", |name| name), &fields));
            let instance = self.symbols.pattern(Label::Constructor(con), &fields);
            self.rule(id, &pattern.with(var, &instance), &Form::Instance.of([instance]), &names, "");
        }
    }

    /// Lines 04 and 15, which apply `H` to a variable; or the rules that phase 1 has in their place.
    fn evaluating(&mut self, id: FunId, outline: &Outline, var: Var, sort: Sort, context: Context) {
        let (symbols, Outline { pattern, names, .. }) = (self.symbols, outline);
        if symbols.program.matches_root {
            return self.rule(id, pattern, &context(Form::Head.of([Term::var(var)])), names, "");
        }
        let fitting = self.operations.of_sort(sort);
        if fitting.len() > MOST_INSTANCES {
            let (any, arguments) = (Arc::<str>::from("f"), [Term::symbol("…", [])]);
            let instance = pattern.with(var, &Term::symbol(&any, arguments.clone()));
            let remark = format!("for each of {} operations f", fitting.len());
            return self.rule(id, &instance, &context(Form::Call(any).of(arguments)), names, &remark);
        }
        for &operation in fitting.iter() {
            let variables = pattern.fresh(symbols.program[operation].arity);
            let mut names = names.clone();
            names.extend(variables.iter().copied().zip(["u", "v", "w"].map(Arc::from).into_iter().cycle()));
            let arguments: Vec<Term> = variables.into_iter().map(Term::var).collect();
            let instance = pattern.with(var, &symbols.operation(operation, arguments.clone()));
            self.rule(id, &instance, &context(symbols.head(operation, arguments)), &names, "");
        }
    }

    /// The rules of `N` for the types that the functions name, and for these operations.
    fn norm_rules(&mut self, operations: &[FunId]) {
        let (symbols, program) = (self.symbols, self.symbols.program);
        let variables = |count: usize| (0..count as u32).map(Var).collect::<Vec<_>>();
        for con in constructors_in(symbols) {
            let fields = variables(program.constructor(con).fields.len());
            let names = if con == ConId::CONS { field_names(con, "x", &fields) } else { Names::default() };
            let normal = symbols.constructor(con, fields.iter().map(|var| Term::var(*var).norm()).collect());
            self.equation(
                &symbols.pattern(Label::Constructor(con), &fields).norm(),
                &normal,
                &names,
                &[],
                "",
            );
        }
        let (any, none) = (Term::var(Var(0)), Names::default());
        let remark = "x is a number, a character, a function or a free variable";
        self.equation(&any.clone().norm(), &any, &none, &[], remark);
        for &id in operations {
            let arguments: Vec<Term> = variables(program[id].arity).into_iter().map(Term::var).collect();
            let left = symbols.operation(id, arguments.clone()).norm();
            self.equation(&left, &symbols.head(id, arguments).norm(), &none, &[], "");
        }
        if self.is_optimised {
            self.equation(&any.clone().norm(), &symbols.evaluation(any).norm(), &none, &[], "");
        }
    }

    fn rule(&mut self, id: FunId, pattern: &Pattern, right: &Term, names: &Names, remark: &str) {
        let left = self.symbols.head(id, pattern.arguments(right));
        self.equation(&left, right, names, &pattern.evaluated, remark);
    }

    fn equation(&mut self, left: &Term, right: &Term, names: &Names, evaluated: &[Var], remark: &str) {
        let evaluated: Vec<Term> = evaluated.iter().copied().map(Term::var).collect();
        let lefts: Vec<&Term> = [left].into_iter().chain(&evaluated).collect();
        let mut spelling = Spelling::new(&lefts, &[right], names).breaking_lines(self.is_optimised);
        let rule = std::mem::take(&mut spelling.term(left).result("=", right).text);
        spelling.evaluated(&evaluated);
        if !remark.is_empty() {
            spelling.words(if evaluated.is_empty() { "  -- " } else { "; " }).words(remark);
        }
        let (first, rest) = rule.split_at(rule.find('\n').unwrap_or(rule.len()));
        self.line(&format!("{first}{}{rest}", spelling.text));
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("{:1$}{line}\n", "", self.margin);
    }
}

/// Names for the fields of a constructor that stands for the variable `stem`: `y:ys`, `Node(y1,y2)`.
fn field_names(con: ConId, stem: &str, fields: &[Var]) -> Names {
    let element = stem.strip_suffix('s').filter(|element| !element.is_empty()).unwrap_or(stem);
    let name = |position: usize| match (con, position) {
        (ConId::CONS, 0) => element.into(),
        (ConId::CONS, _) => format!("{element}s").into(),
        _ => format!("{stem}{}", position + 1).into(),
    };
    fields.iter().enumerate().map(|(position, field)| (*field, name(position))).collect()
}

/// All constructors of each type that the shown functions give, build or match.
fn constructors_in(symbols: &Symbols) -> Vec<ConId> {
    let program = symbols.program;
    let mut named = Vec::new();
    let mut types = BTreeSet::new();
    for &id in &symbols.shown {
        if let Some(Sort::Data(result)) = symbols.source(id).map(|operation| operation.result) {
            types.insert(result);
        }
        program[id].body.walk(&mut |expr| {
            expr.atoms(|atom| named.extend(if let Atom::Constant(con) = atom { Some(*con) } else { None }));
            expr.nodes(|node| {
                named.extend(if let Node::Constructor(con, _) = node { Some(*con) } else { None })
            });
            if let Expr::Case(case) = expr
                && let Label::Constructor(con) = case.arms[0].label
            {
                named.push(con);
            }
        });
    }
    for node in program.statics.nodes() {
        if let Static::Constructor(con, fields) = node {
            named.push(*con);
            named.extend(
                fields.iter().filter_map(|it| if let Atom::Constant(con) = it { Some(con) } else { None }),
            );
        }
    }
    types.extend(named.into_iter().map(|con| program.constructor(con).data_type));
    types.into_iter().flat_map(|id| program.rules.types[id.index()].constructors.iter().copied()).collect()
}
