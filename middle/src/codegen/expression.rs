//! The code of an expression, and of calls in particular.

use super::emitter::{Counter, Emitter, Then};
use super::glue::Glue;
use super::nodes::call_in;
use super::shape::{Place, Shape};
use super::{Entry, Features, Signature};
use crate::machine::{Address, Builder, Operand};
use crate::object::*;
use flc_runtime::layout::*;

impl<'p> Emitter<'_, 'p> {
    /// Writes every path through the expression to its end.
    pub fn expr(&mut self, expr: &'p Expr, then: Then) {
        self.code.safe_point();
        if self.ends_round(expr, then) {
            return;
        }
        match expr {
            Expr::Atom(atom) => self.atom(*atom, then),
            Expr::Head(function, arguments) => {
                let mut words = vec![self.all.code(Entry::Root(*function)).into()];
                words.extend(self.words(arguments));
                let node = self.code.node(TAG_LAZY, &words);
                self.count(Counter::Allocations, 1);
                let code = self.code.load(Address::node(node, TAG_LAZY, 0));
                self.invoke(
                    code.into(),
                    &[node.into()],
                    Shape::of_result(self.all.flow.of_call(*function)),
                    then,
                );
            }
            Expr::Call(function, arguments) => {
                let mut places = Vec::new();
                for (parameter, argument) in self.all.program[*function].parameters().zip(arguments) {
                    let may_open =
                        self.all.may_be_unboxed(*function, parameter) && self.all.busy.contains(function);
                    places.push(if may_open { self.open_place(*argument) } else { self.place(*argument) });
                }
                self.call(*function, places, then);
            }
            Expr::Apply(function, arguments) => {
                let closure = self.force(*function, Demand::HEAD);
                let (closure, arguments) = (self.boxed(&closure), self.words(arguments));
                self.apply(closure, &arguments, self.all.flow.of_apply(self.scope.function, *function), then);
            }
            Expr::Primitive(primitive, arguments, site) => self.primitive(*primitive, arguments, *site, then),
            Expr::Let(var, node, body) => {
                let ahead =
                    if let Node::Thunk(thunk) = node { self.run_ahead(expr, call_in(thunk).1) } else { None };
                let place = ahead.unwrap_or_else(|| self.node(node));
                self.scope.define(*var, place);
                self.expr(body, then);
            }
            Expr::Cycle(nodes, body) => {
                self.cycle(nodes);
                self.expr(body, then);
            }
            Expr::Bind(var, first, body) => {
                let case = match body.past_steps() {
                    Expr::Case(case) if case.inductive == *var => Some(&**case),
                    _ => None,
                };
                let place = self.awaited_by(case, |this| this.value_of(|this, then| this.expr(first, then)));
                self.scope.define(*var, place);
                self.expr(body, then);
            }
            Expr::Force(var, demand, body) => {
                self.inspect_argument(Atom::Var(*var));
                self.force(Atom::Var(*var), *demand);
                self.expr(body, then);
            }
            Expr::Case(case) => self.case(case, then),
            Expr::Join(join) => {
                let merge = self.open_merge();
                self.scope.joins.insert(join.label, merge);
                self.path(self.code.current(), |this| this.expr(&join.scope, then));
                if let Some(places) = self.close_merge(merge) {
                    join.parameters
                        .iter()
                        .zip(places)
                        .for_each(|(var, place)| self.scope.define(*var, place));
                    self.expr(&join.body, then);
                }
            }
            Expr::Jump(label, arguments) => {
                let places = self.places(arguments);
                self.arrive(self.scope.joins[label], places);
            }
            Expr::Choice(left, right, site) => {
                self.mark_choice(Some(*site));
                let second = self.choose();
                self.path(self.code.current(), |this| this.expr(left, then));
                self.path(second, |this| this.expr(right, then));
            }
            Expr::Fail(site) => self.fail(*site),
            Expr::Step(step, body) => {
                if matches!(**body, Expr::Atom(Atom::Var(_))) {
                    self.count(Counter::Matches, 1);
                }
                self.scope.inspected = None;
                self.count(if step.shortcut { Counter::ShortcutSteps } else { Counter::RewriteSteps }, 1);
                self.count(
                    Counter::Allocations,
                    if self.all.optimises() { 0 } else { step.constants.into() },
                );
                self.expr(body, then);
            }
        }
    }

    fn atom(&mut self, atom: Atom, then: Then) {
        let may_open = matches!(then, Then::Result(_) | Then::Merge(_));
        match if may_open { self.open_place(atom) } else { self.place(atom) } {
            place if self.scope.speculation.is_some() || matches!(place, Place::Product(..)) => {
                self.finish(place, then)
            }
            Place::Word(word, Shape::Lazy) if !matches!(then, Then::Merge(_)) => {
                self.evaluate_last(word, self.may_be_free(atom), then)
            }
            _ => {
                let place = self.force(atom, Demand::HEAD);
                self.finish(place, then);
            }
        }
    }

    pub fn call(&mut self, function: FunId, arguments: Vec<Place>, then: Then) {
        let function = self.all.originals.function(function);
        if let Some(give_up) = self.gives_up {
            return self.call_from_twin(function, &arguments, give_up, then);
        }
        if matches!(then, Then::Update(_)) && self.copies_into_thunk(function) {
            return self.body(function, arguments, then);
        }
        let offered = (0..).map(Var).zip(&arguments).map(|(parameter, place)| {
            if self.all.may_be_unboxed(function, parameter) { place.shape() } else { place.shape().single() }
        });
        let shapes = self.admit(Signature::Parameters(function), offered.collect::<Vec<_>>().into_iter());
        let operands = self.pass_all(&arguments, &shapes);
        if self.entry == Entry::Function(function) && then == Then::Result(function) {
            // The shapes differ only while the routine is about to be written again.
            let parameters = self.code.routine.parameters.clone();
            self.code.assign_all(&parameters, &operands);
            return self.code.goto(Builder::START);
        }
        let result = self.shapes(Signature::Result(function)).swap_remove(0);
        let target = self.all.code(Entry::Function(function));
        if self.all.is_sure(function)
            && (matches!(then, Then::Result(_) | Then::Give) || result == Shape::Never)
        {
            self.code.leave_protected();
        }
        self.invoke(target.into(), &operands, result, then);
    }

    /// Goes to code that gives a result of this shape: by a jump, where `then` can take it as it comes.
    pub fn invoke(&mut self, target: Operand, arguments: &[Operand], result: Shape, then: Then) {
        let suits = match then {
            _ if result == Shape::Never => return self.abort(target, arguments),
            Then::Result(function) => {
                self.admit(Signature::Result(function), [result.clone()].into_iter())[0].agrees_with(&result)
            }
            Then::Give | Then::Update(_) => result.is_boxed(),
            Then::Merge(_) | Then::Twin => false,
        };
        if suits {
            if let Then::Update(node) = then {
                let update = self.glue(Glue::Update(self.age()));
                self.code.push(&[update, node.into()]);
            }
            return self.code.jump(target, arguments);
        }
        let (registers, mut places) = self.receive(&[result]);
        self.code.call(target, arguments, &registers);
        self.finish(places.swap_remove(0), then);
    }

    /// Goes to code that gives no result. A handler of errors must find the node that is left unevaluated, and
    /// so must an attempt and the report of a value that depends on itself.
    pub fn abort(&mut self, target: Operand, arguments: &[Operand]) {
        let Features { catches, attempts, .. } = self.all.features;
        let may_fail_quietly = !catches && !attempts && target == self.glue(Glue::Fail);
        if let Some(node) = self.code.routine.updates.filter(|_| !may_fail_quietly) {
            let update = self.glue(Glue::Update(self.age()));
            self.code.push(&[update, node.into()]);
        }
        self.code.jump(target, arguments);
    }

    pub fn fail(&mut self, site: Site) {
        if let Some(lazily) = self.lazily() {
            return self.code.goto(lazily);
        }
        if self.give_up() {
            return;
        }
        let (fail, site) = (self.glue(Glue::Fail), self.failure_site(site));
        self.abort(fail, &[site]);
    }

    /// Applies an evaluated closure. If it wants just these arguments, its own code takes them.
    pub fn apply(&mut self, closure: Operand, arguments: &[Operand], effects: Effects, then: Then) {
        let (now, later) = arguments.split_at(arguments.len().min(MAX_APPLY as usize));
        if !later.is_empty() {
            let function = self.value_of(|this, then| this.apply(closure, now, effects, then));
            let function = self.boxed(&function);
            return self.apply(function, later, effects, then);
        }
        let mut target = self.glue(Glue::Apply(now.len()));
        if !self.is_compact() {
            let header = self.code.load(Address::node(closure, TAG_FIRST, 0));
            let own = self.code.load(Address::node(closure, TAG_FIRST, 1));
            let wanted = self.code.shift_right(header, LABEL_SHIFT);
            let fits = self.code.equal(wanted, now.len() as u64);
            target = self.code.select(fits, own, target).into();
        }
        self.invoke(target, &[&[closure], now].concat(), Shape::of_result(effects), then);
    }
}
