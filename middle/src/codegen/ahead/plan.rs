//! Which recursions can run ahead, and through which functions.

use super::super::Lowering;
use super::super::speculation::{is_plain, is_quick};
use super::super::thunks::selected_field;
use crate::object::*;
use rustc_hash::FxHashMap;

/// How many functions are looked at, and the size that those of a loop may have together.
const MOST_FUNCTIONS: usize = 8;
const LARGEST: usize = 60;

/// Where a recursion that gives a tuple goes on in each of its fields: the tuple's constructor, and its selectors.
pub type Selectors = Option<(ConId, Vec<FunId>)>;

/// The functions that a loop goes through. It starts with the first.
pub struct Plan<'p> {
    pub functions: Vec<FunId>,
    pub selectors: Selectors,
    /// By function and variable, the thunks that the next round takes the place of.
    pub tails: FxHashMap<(FunId, Var), Tail<'p>>,
}

/// The end of a path: the thunk of the next round, and then nothing but nodes.
#[derive(Clone)]
pub struct Tail<'p> {
    pub callee: FunId,
    pub arguments: &'p [Atom],
    /// The thunk, or else its selections, field by field. Each is used once, and only constructors lead to it.
    pub holes: Vec<Var>,
    selectors: Selectors,
    /// The later nodes but the selections. In a recursion that gives a tuple, the last is that.
    pub nodes: Vec<(Var, &'p Node)>,
    pub result: Atom,
}

fn call_in(node: &Node) -> Option<(FunId, &[Atom])> {
    match node {
        Node::Thunk(Thunk { body, attempted: false, .. }) if let Expr::Call(callee, arguments) = &**body => {
            Some((*callee, arguments))
        }
        _ => None,
    }
}

/// Whether a round can do what stands at the root of the expression, without an evaluation or an effect.
pub fn is_possible(expr: &Expr) -> bool {
    match expr {
        Expr::Let(_, node, _) => is_plain(node),
        Expr::Bind(_, first, _) => {
            is_quick(first) && matches!(**first, Expr::Primitive(it, ..) if it != Primitive::FieldAt)
        }
        Expr::Primitive(Primitive::FieldAt, ..) => false,
        Expr::Call(..) => true,
        _ => is_quick(expr),
    }
}

/// What one function leads to.
#[derive(Default)]
struct Ways<'p> {
    calls: Vec<FunId>,
    tails: Vec<(Var, Tail<'p>)>,
    size: usize,
}

impl Ways<'_> {
    fn callees(&self) -> impl Iterator<Item = FunId> {
        self.calls.iter().copied().chain(self.tails.iter().map(|(_, tail)| tail.callee))
    }
}

impl<'p> Lowering<'p> {
    /// The loop for the thunk that this `Let` of the host builds, if that leads back to the same place.
    pub fn plan(&self, host: FunId, expr: &'p Expr) -> Option<Plan<'p>> {
        let host = self.originals.function(host);
        let (own, Tail { callee, selectors, .. }) = self.tail(host, expr)?;
        let mut found = vec![(callee, Ways::default())];
        for next in 0..MOST_FUNCTIONS {
            let Some(&(function, _)) = found.get(next) else { break };
            let mut ways = Ways::default();
            self.follow(function, &self.program[function].body, &mut Vec::new(), &mut ways);
            ways.tails.retain(|(_, tail)| tail.selectors == selectors);
            for callee in ways.callees() {
                if found.iter().all(|(other, _)| *other != callee) {
                    found.push((callee, Ways::default()));
                }
            }
            found[next].1 = ways;
        }
        let mut returning = vec![host];
        while let Some((function, _)) = found
            .iter()
            .find(|(it, ways)| !returning.contains(it) && ways.callees().any(|it| returning.contains(&it)))
        {
            returning.push(*function);
        }
        found.retain(|(function, _)| returning.contains(function));
        let size: usize = found.iter().map(|(_, ways)| ways.size).sum();
        let functions: Vec<FunId> = found.iter().map(|(function, _)| *function).collect();
        let tails = found.into_iter().flat_map(|(function, ways)| {
            ways.tails.into_iter().map(move |(var, tail)| ((function, var), tail))
        });
        let tails: FxHashMap<_, _> = tails.filter(|(_, tail)| functions.contains(&tail.callee)).collect();
        (size <= LARGEST && tails.contains_key(&(host, own))).then_some(Plan { functions, selectors, tails })
    }

    /// Whether the function has a loop of its own.
    pub fn runs_ahead(&self, function: FunId) -> bool {
        let mut found = false;
        self.program[function].body.walk(&mut |expr| found = found || self.plan(function, expr).is_some());
        found
    }

    /// `suspended` has the recursive thunks on the way here. A tree that grows in several directions at once is left
    /// lazy, or each of its nodes would bring a whole path into being.
    fn follow(&self, function: FunId, expr: &'p Expr, suspended: &mut Vec<FunId>, ways: &mut Ways<'p>) {
        if !is_possible(expr) {
            return;
        }
        ways.size += if let Expr::Case(case) = expr { case.arms.len() } else { 1 };
        match expr {
            Expr::Call(callee, _) if self.flow.recur_together(function, *callee) => {
                ways.calls.push(self.originals.function(*callee))
            }
            Expr::Let(_, node, rest) => match self.tail(function, expr) {
                Some((var, tail)) if !suspended.contains(&self.past_wrapper(tail.callee)) => {
                    ways.size += tail.nodes.len();
                    ways.tails.push((var, tail));
                }
                _ => {
                    let before = suspended.len();
                    suspended.extend(call_in(node).map(|(callee, _)| self.past_wrapper(callee)));
                    self.follow(function, rest, suspended, ways);
                    suspended.truncate(before);
                }
            },
            _ => expr.children(|child| self.follow(function, child, suspended, ways)),
        }
    }

    /// The function that this one only computes arguments for, or else itself.
    fn past_wrapper(&self, function: FunId) -> FunId {
        let mut body = &self.program[function].body;
        while let Expr::Let(.., rest) | Expr::Bind(.., rest) | Expr::Force(.., rest) | Expr::Step(_, rest) =
            body
        {
            body = rest;
        }
        self.originals.function(if let Expr::Call(callee, _) = body { *callee } else { function })
    }

    fn tail(&self, function: FunId, expr: &'p Expr) -> Option<(Var, Tail<'p>)> {
        let Expr::Let(thunk, node, rest) = expr else { return None };
        let (callee, arguments) = call_in(node).filter(|(it, _)| self.flow.recur_together(function, *it))?;
        let (mut rest, mut nodes, mut selections) = (&**rest, Vec::new(), Vec::new());
        while let Expr::Let(var, node, next) = rest.past_steps() {
            match call_in(node) {
                Some((selector, [subject])) if *subject == Atom::Var(*thunk) => {
                    selections.push((selected_field(self.program, &self.program[selector])?, *var, selector))
                }
                Some((other, _)) if self.past_wrapper(other) == self.past_wrapper(callee) => return None,
                _ if !is_plain(node) || nodes.len() == LARGEST => return None,
                _ => nodes.push((*var, node)),
            }
            rest = next;
        }
        let &Expr::Atom(result) = rest.past_steps() else { return None };
        let atoms = |node: &'p Node| call_in(node).map_or(node.atoms(), |(_, arguments)| arguments);
        let uses = |var: Var| {
            let all = nodes.iter().flat_map(|(_, node)| atoms(node)).chain([&result]);
            all.filter(|atom| **atom == Atom::Var(var)).count()
        };

        let (mut holes, mut selectors) = (vec![*thunk], None);
        if !selections.is_empty() {
            selections.sort();
            let &(tuple, Node::Constructor(con, fields)) = nodes.last()? else { return None };
            let Expr::Case(case) = self.program[selections[0].2].body.past_steps() else { return None };
            let has_each_once = selections.iter().map(|(field, ..)| *field).eq(0..fields.len());
            let is_same_kind = case.arms[0].label == Label::Constructor(*con) && self.is_product(*con);
            (has_each_once && is_same_kind && result == Atom::Var(tuple) && uses(*thunk) == 0)
                .then_some(())?;
            holes = selections.iter().map(|(_, var, _)| *var).collect();
            selectors = Some((*con, selections.iter().map(|(.., selector)| *selector).collect()));
        }
        // Nothing may look at a node whose field is still to be filled.
        let mut unfinished = holes.clone();
        for (var, node) in &nodes {
            if atoms(node).iter().any(|atom| atom.var().is_some_and(|it| unfinished.contains(&it))) {
                matches!(node, Node::Constructor(..)).then_some(())?;
                unfinished.push(*var);
            }
        }
        let callee = self.originals.function(callee);
        let is_linear = holes.iter().all(|hole| uses(*hole) == 1);
        is_linear.then_some((*thunk, Tail { callee, arguments, holes, selectors, nodes, result }))
    }
}
