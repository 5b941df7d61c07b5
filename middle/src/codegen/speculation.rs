//! A thunk that would do only a little work, on nodes that are evaluated already, is done at once instead.
//!
//! Where only the run can tell whether a node is evaluated, the code looks. If it is not, or if the work would fail,
//! the thunk is built after all. So nothing is evaluated that would not have been.

use super::ahead::Loop;
use super::emitter::Emitter;
use super::shape::{Place, Shape};
use crate::machine::{BlockId, Odds, Operand};
use crate::object::*;
use std::rc::Rc;

/// Work of up to this size is cheaper to do than to put off. In code that runs rarely, the size counts for more.
const MOST_CHEAP: usize = 24;
const MOST_CHEAP_IF_RARE: usize = 10;
/// How many thunks within each other are done at once.
const DEEPEST: usize = 2;

/// The state of the body of a thunk that is done early. Its result stays as unevaluated as it is.
pub struct Speculation<'p> {
    /// The block that builds the thunk, once something leads there.
    lazily: Option<BlockId>,
    /// The variables that must be small, since the same, done again and again, could make big integers ever bigger.
    small: Vec<Var>,
    /// The functions whose thunks are being done, and the one whose code that is part of.
    within: Vec<FunId>,
    pub host: FunId,
    /// The loop that it is a round of.
    pub ahead: Option<Rc<Loop<'p>>>,
}

impl<'p> Speculation<'p> {
    pub fn in_loop(ahead: Rc<Loop<'p>>, lazily: BlockId, function: &Function, host: FunId) -> Self {
        let small = growing_operands(function);
        Speculation { lazily: Some(lazily), small, within: Vec::new(), host, ahead: Some(ahead) }
    }
}

/// Whether the function has no loop and no effect but failure, and builds no node unless it `may_build`.
pub fn is_cheap(function: &Function, may_build: bool) -> bool {
    fn is_simple(expr: &Expr, may_build: bool) -> bool {
        let mut simple = match expr {
            Expr::Let(_, node, rest) => return may_build && is_plain(node) && is_simple(rest, may_build),
            Expr::Bind(_, first, _) => matches!(**first, Expr::Primitive(it, ..) if it != Primitive::FieldAt),
            _ => is_quick(expr),
        };
        expr.children(|child| simple = simple && is_simple(child, may_build));
        simple
    }
    let is_small = function.body.size() <= if may_build { MOST_CHEAP } else { MOST_CHEAP_IF_RARE };
    is_small && is_simple(&function.body, may_build)
}

/// Whether what stands at the root of the expression is a branch, a jump or a built-in operation that can at worst fail.
pub fn is_quick(expr: &Expr) -> bool {
    match expr {
        Expr::Primitive(primitive, arguments, _) => {
            (matches!(primitive, Primitive::Int(_) | Primitive::FieldAt) || primitive.is_total(arguments))
                && !arguments.iter().any(|atom| matches!(atom, Atom::Static(_)))
        }
        Expr::Case(case) => case.unbound_arm().is_none(),
        Expr::Step(..) | Expr::Atom(_) | Expr::Force(..) | Expr::Join(_) | Expr::Jump(..) | Expr::Fail(_) => {
            true
        }
        _ => false,
    }
}

pub fn is_plain(node: &Node) -> bool {
    !matches!(node, Node::Free | Node::Thunk(Thunk { attempted: true, .. }))
}

/// The operands of the function's arithmetic that it has not computed itself, if that can make numbers much longer.
fn growing_operands(function: &Function) -> Vec<Var> {
    let (mut operands, mut computed, mut grows) = (Vec::new(), Vec::new(), false);
    function.body.walk(&mut |expr| match expr {
        Expr::Bind(var, ..) => computed.push(*var),
        Expr::Primitive(Primitive::Int(arithmetic), arguments, _) => {
            let variables: Vec<Var> = arguments.iter().filter_map(|atom| atom.var()).collect();
            grows |= *arithmetic == Arithmetic::Multiply || variables.len() > 1;
            operands.extend(variables);
        }
        _ => {}
    });
    operands.retain(|var| grows && !computed.contains(var));
    operands
}

impl Emitter<'_, '_> {
    /// The place of the thunk's value, or else of the thunk.
    pub fn speculate(&mut self, node: &Node, (function, arguments): (FunId, &[Atom])) -> Place {
        let outer = self.scope.speculation.as_ref();
        let (mut within, host) =
            outer.map_or((Vec::new(), self.scope.function), |it| (it.within.clone(), it.host));
        let source = &self.all.program[function];
        let may_build = self.all.busy.contains(&host) && self.gives_up.is_none();
        if !is_cheap(source, may_build)
            || within.len() == DEEPEST
            || within.contains(&function)
            || self.all.runs_ahead(function)
        {
            return self.build(node);
        }
        within.push(function);
        let mut scope = {
            let places = self.places(arguments);
            self.inner_scope(function, places)
        };
        scope.speculation =
            Some(Speculation { lazily: None, small: growing_operands(source), within, host, ahead: None });
        self.value_of(|this, then| {
            if let Some(lazily) = this.within(scope, then).speculation.and_then(|it| it.lazily) {
                this.path(lazily, |this| {
                    let thunk = this.build(node);
                    this.finish(thunk, then);
                });
            }
        })
    }

    /// During a speculation, the block that ends it. A twin builds no thunk, and gives up instead.
    pub fn lazily(&mut self) -> Option<BlockId> {
        Some(
            *self
                .scope
                .speculation
                .as_mut()
                .filter(|_| self.gives_up.is_none())?
                .lazily
                .get_or_insert_with(|| self.code.block()),
        )
    }

    /// Leaves a speculation, and builds its thunk after all.
    pub fn end_speculation(&mut self) {
        let lazily = self.lazily().expect("this is a speculation");
        self.code.goto(lazily);
    }

    /// In place of evaluating the atom, goes on only if it has been.
    pub fn require_evaluated(&mut self, atom: Atom, number: Option<Number>) -> Place {
        let Place::Word(word, shape @ (Shape::Lazy | Shape::Evaluated)) = self.place(atom) else {
            return self.place(atom);
        };
        let is_among = |it: &Speculation| atom.var().is_some_and(|var| it.small.contains(&var));
        let must_be_small = self.scope.speculation.as_ref().is_some_and(is_among);
        let value = if shape == Shape::Lazy { self.code.copy(word).into() } else { word };
        if let (Shape::Lazy, Operand::Register(value)) = (shape, value) {
            let (ready, lazily) = (self.code.block(), self.lazily().expect("this is a speculation"));
            self.peek(value, ready);
            self.code.goto(lazily);
            self.code.enter(ready);
        }
        if must_be_small {
            let (is_big, lazily) =
                (self.code.has_bits(value, 1, 0), self.lazily().expect("this is a speculation"));
            self.code.leave_if(is_big, lazily, Odds::Unlikely);
        }
        let known = if number == Some(Number::Float) { Shape::Float } else { Shape::Evaluated };
        let place = Place::Word(value, if must_be_small { Shape::Small } else { known });
        if let Some(var) = self.scope.variable(atom) {
            self.scope.learn(var, place.clone());
        }
        place
    }
}
