//! Calls and applications in the simplifier: when a function's body takes the place of a call.

use super::constants::Sharing;
use super::continuation::Continuation;
use super::simplify::{Fact, Simplifier};
use super::with_nodes;
use super::{Round, State};
use crate::object::*;
use crate::passes::Part;

/// The size that may be inlined into one function, besides twice its own.
pub const FUEL: usize = 600;
/// A larger function takes in no other just because it holds the only call: LLVM's time grows faster than its size.
const LARGEST_HOST: usize = 800;
/// The sizes up to which a function is inlined: anywhere; if it only computes; in the function that it calls; where its result is
/// taken apart or applied at once; and where it gets an argument whose label is known.
const ALWAYS: usize = 6;
const IF_ARITHMETIC: usize = 12;
const IN_A_LOOP: usize = 12;
const IF_CONSUMED: usize = 24;
const IF_ARGUMENT_KNOWN: usize = 40;

impl Simplifier<'_, '_, '_> {
    pub fn call(&mut self, function: FunId, arguments: &[Atom], then: Continuation) -> Expr {
        let stays = self.all.may_be_shared(function);
        let info = self.all.info(function);
        let is_crowded =
            self.all.in_progress.last().is_some_and(|host| self.all.info(*host).size > LARGEST_HOST);
        if info.called_once
            && self.all.does(Part::Inline)
            && !is_crowded
            && !self.all.program[function].is_part
            && info.state == State::Waiting
            && !stays
            && self.all.program[function].body.size() <= *self.fuel
        {
            self.all.infos[function.index()].called_once = false;
            return self.inline(function, arguments, then);
        }
        self.all.finish(function);
        let is_cheap = matches!(self.all.program[function].body.past_steps(), Expr::Atom(_))
            || then.applies() && self.all.builds_closure(function);
        if (!stays || is_cheap) && self.is_worth_inlining(function, arguments, &then) {
            return self.inline(function, arguments, then);
        }
        if self.all.info(function).sharing == Sharing::Possible && !is_cheap {
            let shared = self.all.program.statics.intern(Static::Shared(function));
            return self.deliver(Expr::Atom(shared), then);
        }
        let mut built = Vec::new();
        let mut passed = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let is_unused = self.all.info(function).uses.get(position) == Some(&0);
            passed.push(if is_unused { Atom::Int(0) } else { self.escape(*argument, &mut built) });
        }
        let call = self.deliver(Expr::Call(function, passed), then);
        with_nodes(built, call)
    }

    /// Evaluates a shared constant for a `Bind`. One that is only a closure is better known than shared.
    pub fn shared_constant(&mut self, var: Var, shared: Atom, body: Expr, then: Continuation) -> Expr {
        let then = Continuation::bind(var, body, then);
        if let Atom::Static(id) = shared
            && let Static::Shared(function) = self.all.program.statics[id]
        {
            self.all.finish(function);
            let is_value =
                matches!(self.all.program[function].body, Expr::Atom(value) if self.is_rooted(value));
            if (is_value || then.applies() && self.all.builds_closure(function))
                && self.is_worth_inlining(function, &[], &then)
            {
                return self.inline(function, &[], then);
            }
        }
        self.deliver(Expr::Atom(shared), then)
    }

    fn is_worth_inlining(&self, function: FunId, arguments: &[Atom], then: &Continuation) -> bool {
        let info = self.all.info(function);
        if !self.all.does(Part::Inline) {
            return false;
        }
        if info.state == State::InProgress {
            let is_last = self.all.round > Round::Again && matches!(then, Continuation::Return);
            return is_last && self.closes_loop(function);
        }
        if info.calls_itself || info.size > *self.fuel {
            return false;
        }
        if info.cycle.is_some() {
            return self.closes_loop(function);
        }
        if info.recursive {
            return info.size <= ALWAYS && !then.applies();
        }
        let is_known = |(position, argument): (usize, &Atom)| {
            let has_label =
                matches!(self.deferred(*argument), Some(Node::Constructor(..) | Node::Closure(..)))
                    || matches!(
                        self.fact(*argument),
                        Fact::Literal(_) | Fact::Constructor(..) | Fact::Closure(..)
                    );
            (has_label || self.deferred(*argument).is_some()) && self.all.takes_apart(function, position)
                || self.goes_on_with_fusion(function, position, *argument)
        };
        info.size <= ALWAYS
            || info.size <= IF_ARITHMETIC && self.only_computes(function)
            || info.size <= IF_CONSUMED && (then.applies() || then.inspects())
            || info.size <= IF_ARGUMENT_KNOWN && arguments.iter().enumerate().any(is_known)
    }

    /// Whether the function is made of operations that need no call.
    fn only_computes(&self, function: FunId) -> bool {
        let (mut computes, mut is_plain) = (false, true);
        self.all.program[function].body.walk(&mut |expr| match expr {
            Expr::Primitive(Primitive::Foreign(id), ..)
                if self.all.program.foreigns[*id as usize].is_rare() => {}
            Expr::Primitive(primitive, arguments, _) if primitive.is_total(arguments) => computes = true,
            Expr::Atom(_) | Expr::Bind(..) | Expr::Force(..) | Expr::Case(_) => {}
            _ => is_plain = false,
        });
        computes && is_plain
    }

    /// Whether a step of a consumer hands a thunk on to its next round. Only if that is seen here can it be fused too.
    fn goes_on_with_fusion(&self, function: FunId, position: usize, argument: Atom) -> bool {
        let is_fusing = self.all.in_progress.last().is_some_and(|host| self.all.info(*host).generation > 0);
        is_fusing
            && self.all.info(function).generation > 0
            && matches!(self.deferred(argument), Some(Node::Thunk(_)))
            && {
                let usage = self.all.usage(function, position);
                usage.inspected && !usage.retained
            }
    }

    /// Whether a small function calls the one at hand, so that inlining it makes their recursion a direct one. It
    /// must call nothing else that might be inlined for the same reason.
    fn closes_loop(&self, function: FunId) -> bool {
        let (body, current) = (&self.all.program[function].body, self.all.in_progress.last());
        let (mut leads_back, mut leads_on) = (false, current == Some(&function));
        body.walk(&mut |expr| match expr {
            Expr::Call(callee, _) if Some(callee) == current => leads_back = true,
            Expr::Call(callee, _) => {
                let info = self.all.info(*callee);
                leads_on |= *callee == function || info.cycle.is_some() && !info.calls_itself;
                leads_on |= info.state != State::Finished && self.all.round > Round::Again;
            }
            _ => {}
        });
        leads_back && !leads_on && body.size() <= IN_A_LOOP.min(*self.fuel)
    }

    fn inline(&mut self, function: FunId, arguments: &[Atom], then: Continuation) -> Expr {
        let (parameters, body) = self.function.import(&self.all.program[function]);
        *self.fuel = self.fuel.saturating_sub(body.size().max(1));
        self.count(&body);
        self.with_arguments(&parameters, arguments, body, then)
    }

    pub fn apply(&mut self, function: Atom, mut arguments: Vec<Atom>, then: Continuation) -> Expr {
        if let Some((result, value)) = self.take_thunk(function) {
            return self
                .expr(value, Continuation::bind(result, Expr::Apply(Atom::Var(result), arguments), then));
        }
        let (known, mut held) = match (self.take_deferred(function), self.fact(function)) {
            (Some(Node::Closure(known, held)), _) | (_, Fact::Closure(known, held)) => (known, held),
            _ => return self.apply_unknown(self.resolve(function), arguments, then),
        };
        let wanted = self.all.program[known].arity - held.len();
        let later = arguments.split_off(wanted.min(arguments.len()));
        held.extend(arguments);
        if later.is_empty() && held.len() == self.all.program[known].arity {
            return self.call(known, &held, then);
        }
        let result = self.fresh();
        self.variables[result.index()].uses = 1;
        if later.is_empty() {
            self.expr(Expr::Let(result, Node::Closure(known, held), Box::new(Expr::var(result))), then)
        } else {
            self.call(known, &held, Continuation::bind(result, Expr::Apply(Atom::Var(result), later), then))
        }
    }

    fn apply_unknown(&mut self, function: Atom, mut arguments: Vec<Atom>, mut then: Continuation) -> Expr {
        if function.var().is_none() {
            let closure = self.fresh();
            self.variables[closure.index()].uses = 1;
            return self.shared_constant(closure, function, Expr::Apply(Atom::Var(closure), arguments), then);
        }
        // A result that is only applied in turn: one application takes all the arguments.
        while then.applies()
            && let Continuation::Bind(var, ..) = then
            && self.uses(var) == 1
            && let Continuation::Bind(_, body, after) = &mut then
            && !matches!(body, Expr::Step(..) | Expr::Let(..))
        {
            let (body, after) = (body.take(), std::mem::replace(&mut **after, Continuation::Return));
            then = match body {
                Expr::Bind(inner, first, rest) => {
                    Continuation::bind(var, *first, Continuation::bind(inner, *rest, after))
                }
                Expr::Apply(_, more) => {
                    arguments.extend(more);
                    after
                }
                _ => unreachable!("the continuation starts with an application"),
            };
        }
        let mut built = Vec::new();
        let arguments = self.escape_all(&arguments, &mut built);
        self.learn_evaluated(function, true);
        let application = self.deliver(Expr::Apply(function, arguments), then);
        with_nodes(built, application)
    }
}
