//! What functions do with a parameter, and how they make their result: whether specialising them will pay.

use super::{Optimiser, State};
use crate::object::*;
use rustc_hash::FxHashMap;

/// A parameter or a result is followed through at most so many functions.
const MOST_FOLLOWED: usize = 24;

/// What happens to an argument, in a function and in all that it is handed on to.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub inspected: bool,
    pub applied: bool,
    /// On some path it is used twice, or stored.
    pub retained: bool,
    /// The recursion puts a new node in its place, so that specialising for that would never end.
    pub replaced: bool,
}

impl Optimiser<'_, '_> {
    /// Whether the function itself branches on the parameter or applies it.
    pub fn takes_apart(&self, function: FunId, position: usize) -> bool {
        let (parameter, mut found) = (Var(position as u32), false);
        self.program[function].body.walk(&mut |expr| match expr {
            Expr::Case(case) => found |= case.inductive == parameter,
            Expr::Apply(closure, ..) => found |= *closure == Atom::Var(parameter),
            _ => {}
        });
        found
    }

    /// Whether the function does nothing with the parameter but branch on it.
    pub fn only_inspects(&self, function: FunId, position: usize) -> bool {
        let (parameter, mut only) = (Var(position as u32), true);
        self.program[function].body.walk(&mut |expr| {
            expr.uses(|used| only &= used != parameter || matches!(expr, Expr::Case(_)));
        });
        only && self.takes_apart(function, position)
    }

    /// Whether the function branches on the parameter before it does anything else.
    pub fn inspects_first(&self, function: FunId, position: usize) -> bool {
        matches!(self.program[function].body.past_steps(), Expr::Case(case) if case.inductive.index() == position)
    }

    pub fn usage(&self, function: FunId, position: usize) -> Usage {
        let mut usage = Usage::default();
        let mut places = vec![(function, position)];
        let mut next = 0;
        while let Some(&(function, position)) = places.get(next) {
            next += 1;
            if next > MOST_FOLLOWED {
                return Usage { retained: true, ..usage };
            }
            let follower =
                Follower { var: Var(position as u32), is_matched: self.inspects_first(function, position) };
            let uses = follower.follow(&self.program[function].body, &mut usage, &mut places);
            usage.retained |= uses > 1;
        }
        let mut nodes = FxHashMap::default();
        self.program[function].body.walk(&mut |expr| match expr {
            Expr::Let(var, node, _) => nodes.extend([(*var, node)]),
            Expr::Call(callee, arguments) if *callee == function => {
                let node = arguments[position].var().and_then(|var| nodes.get(&var));
                usage.replaced |= matches!(node, Some(Node::Thunk(_) | Node::Closure(..)));
            }
            _ => {}
        });
        usage
    }

    /// Whether the function builds constructors, and recurs only below them or in place of its result. A consumer
    /// then always meets either a constructor or the producer again.
    pub fn is_producer(&self, function: FunId) -> bool {
        let mut members = vec![function];
        let (mut builds, mut next) = (false, 0);
        while let Some(&member) = members.get(next) {
            next += 1;
            if next > MOST_FOLLOWED || self.info(member).state != State::Finished {
                return false;
            }
            let mut body = self.program[member].body.clone();
            body.walk(&mut |expr| expr.nodes(|node| builds |= matches!(node, Node::Constructor(..))));
            body.tails_mut(&mut |tail| match tail {
                Expr::Call(callee, _) if !members.contains(callee) => members.push(*callee),
                _ => {}
            });
        }
        builds && members.iter().all(|member| self.recurs_lazily(*member, &members))
    }

    fn recurs_lazily(&self, function: FunId, members: &[FunId]) -> bool {
        let recurs = |expr: &Expr| {
            let mut found = false;
            expr.walk(&mut |expr| found |= matches!(expr, Expr::Call(callee, _) if members.contains(callee)));
            found
        };
        let (mut recursive, mut lazily) = (Vec::new(), true);
        self.program[function].body.walk(&mut |expr| match expr {
            Expr::Let(var, Node::Thunk(thunk), _) if recurs(&thunk.body) => recursive.push(Atom::Var(*var)),
            Expr::Bind(_, first, _) => lazily &= !recurs(first),
            Expr::Case(case) => lazily &= !recursive.contains(&Atom::Var(case.inductive)),
            Expr::Call(callee, arguments) => {
                for position in (0..arguments.len()).filter(|at| recursive.contains(&arguments[*at])) {
                    let usage = self.usage(*callee, position);
                    lazily &= !usage.inspected && !usage.retained;
                }
            }
            _ => {}
        });
        lazily
    }
}

/// Follows a parameter. What happens to it where something is unbound is rare, and is no reason not to specialise.
struct Follower {
    var: Var,
    /// It is matched before all else, so that a rare use can only be of its constructor, which can be built there.
    is_matched: bool,
}

impl Follower {
    /// The most uses of the variable on one path. Adds the parameters that it is passed to.
    fn follow(&self, expr: &Expr, usage: &mut Usage, places: &mut Vec<(FunId, usize)>) -> usize {
        let (var, mut uses) = (self.var, 0);
        expr.uses(|other| uses += usize::from(other == var));
        let passed_to = match expr {
            Expr::Call(callee, arguments) => Some((*callee, arguments)),
            Expr::Let(_, Node::Closure(callee, held), _) => Some((*callee, held)),
            _ => None,
        };
        if let Some((callee, arguments)) = passed_to {
            for position in (0..arguments.len()).filter(|at| arguments[*at] == Atom::Var(var)) {
                places.extend(Some((callee, position)).filter(|place| !places.contains(place)));
            }
        }
        match expr {
            _ if uses == 0 => {}
            Expr::Case(_) => usage.inspected = true,
            Expr::Apply(closure, ..) if *closure == Atom::Var(var) => usage.applied = true,
            Expr::Atom(_) | Expr::Call(..) => {}
            _ => usage.retained = true,
        }
        let (is_branching, mut below) = (matches!(expr, Expr::Case(_) | Expr::Choice(..)), 0);
        let rare = match expr {
            Expr::Case(case) => case.unbound_arm().map(|arm| &raw const arm.body),
            _ => None,
        };
        expr.children(|child| {
            let uses = match rare == Some(child) {
                true if self.is_matched => 0,
                true => self.follow(child, &mut Usage::default(), &mut Vec::new()),
                false => self.follow(child, usage, places),
            };
            below = if is_branching { below.max(uses) } else { below + uses };
        });
        uses + below
    }
}
