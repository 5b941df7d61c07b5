//! The simplifier: one walk over a function that inlines, resolves branches on known labels, and drops what is
//! not used.
//!
//! A node that is named only once is not built where it is defined, but *deferred* to its one use. If that
//! evaluates it or takes it apart, it is never built at all. What is to happen with an expression's value is
//! carried along as a [`Continuation`], so that the result is flat: a `Bind` binds only a call or a primitive.

use super::continuation::{Continuation, Inlined};
use super::{Optimiser, with_nodes};
use crate::object::*;

/// So many of the latest facts are searched for a node that can be used again.
const RECENT_FACTS: usize = 12;
/// A wider constructor is matched again, or all its fields would have to be kept at hand.
const WIDEST_KNOWN: usize = 24;
/// A thunk that only builds up to so many nodes is replaced by them.
const MOST_BUILT_AT_ONCE: usize = 4;

pub struct Simplifier<'s, 'o, 'r> {
    pub all: &'s mut Optimiser<'o, 'r>,
    pub function: Function,
    pub variables: Vec<Variable>,
    /// The variables of which something has become known on the current path, and what was known before.
    learned: Vec<(Var, Fact)>,
    /// The size that may still be inlined.
    pub fuel: &'s mut usize,
}

#[derive(Clone, Default)]
pub struct Variable {
    /// How often the input names it.
    pub uses: u32,
    pub binding: Binding,
    fact: Fact,
}

#[derive(Clone, Default)]
pub enum Binding {
    /// The output has it too.
    #[default]
    Kept,
    Alias(Atom),
    /// The node is still input.
    Deferred(Node),
    Inlined(Box<Inlined>),
    /// A join point that the output jumps to.
    Reached,
}

#[derive(Clone, Default, PartialEq)]
pub enum Fact {
    #[default]
    Nothing,
    /// It has been evaluated, but may have been an unbound variable.
    Head,
    Rooted,
    Literal(Atom),
    Constructor(ConId, Vec<Atom>),
    Closure(FunId, Vec<Atom>),
}

/// Nodes of the output that must be built before some expression, in order.
pub type Built = Vec<(Var, Node)>;

pub fn simplify(all: &mut Optimiser, mut function: Function, fuel: &mut usize) -> Function {
    let body = function.body.take();
    let mut simplifier = Simplifier { all, function, variables: Vec::new(), learned: Vec::new(), fuel };
    simplifier.count(&body);
    simplifier.function.body = simplifier.expr(body, Continuation::Return);
    simplifier.function
}

impl Simplifier<'_, '_, '_> {
    /// Takes note of the uses in new input.
    pub fn count(&mut self, input: &Expr) {
        self.variables.resize(self.function.variables as usize, Variable::default());
        input.walk(&mut |expr| expr.uses(|var| self.variables[var.index()].uses += 1));
    }

    pub fn fresh(&mut self) -> Var {
        self.variables.push(Variable::default());
        self.function.fresh()
    }

    pub fn uses(&self, var: Var) -> u32 {
        self.variables[var.index()].uses
    }

    pub fn resolve(&self, atom: Atom) -> Atom {
        match atom.var().map(|var| &self.variables[var.index()].binding) {
            Some(Binding::Alias(other)) => self.resolve(*other),
            _ => atom,
        }
    }

    pub fn deferred(&self, atom: Atom) -> Option<&Node> {
        match &self.variables[self.resolve(atom).var()?.index()].binding {
            Binding::Deferred(node) => Some(node),
            _ => None,
        }
    }

    pub fn take_deferred(&mut self, atom: Atom) -> Option<Node> {
        self.deferred(atom)?;
        let var = self.resolve(atom).var()?;
        match std::mem::take(&mut self.variables[var.index()].binding) {
            Binding::Deferred(node) => Some(node),
            _ => None,
        }
    }

    pub fn fact(&self, atom: Atom) -> Fact {
        match self.resolve(atom) {
            Atom::Var(var) => self.variables[var.index()].fact.clone(),
            Atom::Constant(con) => Fact::Constructor(con, Vec::new()),
            Atom::Static(id) => match &self.all.program.statics[id] {
                Static::Big(_) => Fact::Literal(Atom::Static(id)),
                Static::Constructor(con, fields) => Fact::Constructor(*con, fields.clone()),
                Static::Closure(function, held) => Fact::Closure(*function, held.clone()),
                Static::Shared(_) => Fact::Nothing,
            },
            literal => Fact::Literal(literal),
        }
    }

    pub fn is_rooted(&self, atom: Atom) -> bool {
        !matches!(self.fact(atom), Fact::Nothing | Fact::Head)
    }

    pub fn learn(&mut self, var: Var, fact: Fact) {
        self.learned.push((var, std::mem::replace(&mut self.variables[var.index()].fact, fact)));
    }

    /// Notes that the atom has been evaluated, and perhaps waited for.
    pub fn learn_evaluated(&mut self, atom: Atom, waited: bool) {
        if let Some(var) = atom.var().filter(|_| !self.is_rooted(atom)) {
            self.learn(var, if waited || !self.all.searches { Fact::Rooted } else { Fact::Head });
        }
    }

    /// Simplifies something whose facts do not hold afterwards.
    pub fn branch<T>(&mut self, simplify: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.learned.len();
        let result = simplify(self);
        for (var, fact) in self.learned.drain(mark..).rev() {
            self.variables[var.index()].fact = fact;
        }
        result
    }

    /// The atom for the output. A deferred node is built after all.
    pub fn escape(&mut self, atom: Atom, built: &mut Built) -> Atom {
        let atom = self.resolve(atom);
        if let (Atom::Var(var), Some(node)) = (atom, self.take_deferred(atom)) {
            self.build(var, node, built);
        }
        match self.fact(atom) {
            Fact::Literal(literal) if !matches!(literal, Atom::Float(_)) => literal,
            Fact::Constructor(con, fields) if fields.is_empty() => Atom::Constant(con),
            _ => self.resolve(atom),
        }
    }

    pub fn escape_all(&mut self, atoms: &[Atom], built: &mut Built) -> Vec<Atom> {
        atoms.iter().map(|atom| self.escape(*atom, built)).collect()
    }

    /// Builds the deferred nodes that some input names, which can then be copied.
    pub fn settle(&mut self, input: &Expr, built: &mut Built) {
        for var in input.free_variables() {
            self.escape(Atom::Var(var), built);
        }
    }

    fn alias(&mut self, var: Var, atom: Atom) {
        self.variables[var.index()].binding = Binding::Alias(atom);
    }

    /// Simplifies a node for the output. It may turn out to be constant, or to exist already.
    fn build(&mut self, var: Var, mut node: Node, built: &mut Built) {
        let atoms = self.escape_all(node.atoms(), built);
        node.atoms_mut().copy_from_slice(&atoms);
        let is_constant = atoms.iter().all(|atom| atom.var().is_none() && self.is_rooted(*atom));
        let (fact, constant) = match node {
            Node::Constructor(con, _) => {
                (Fact::Constructor(con, atoms.clone()), Static::Constructor(con, atoms))
            }
            Node::Closure(function, _) => {
                (Fact::Closure(function, atoms.clone()), Static::Closure(function, atoms))
            }
            Node::Thunk(thunk) => return self.build_thunk(var, thunk, built),
            Node::Free => return built.push((var, node)),
        };
        let is_sum = matches!(node, Node::Constructor(con, _) if self.all.program.siblings(con).len() > 1);
        let mut recent = self.learned.iter().rev().take(RECENT_FACTS).map(|(other, _)| *other);
        if is_constant {
            let atom = self.all.program.statics.intern(constant);
            self.alias(var, atom);
        } else if let Some(same) = recent.find(|other| is_sum && self.variables[other.index()].fact == fact) {
            self.alias(var, Atom::Var(same));
        } else {
            self.learn(var, fact);
            built.push((var, node));
        }
    }

    fn build_thunk(&mut self, var: Var, thunk: Thunk, built: &mut Built) {
        let mut body = self.branch(|this| this.expr(*thunk.body, Continuation::Return));
        let (mut inner, mut count) = (&body, 0);
        while let Expr::Let(_, _, rest) = inner {
            (inner, count) = (rest, count + 1);
        }
        let (&Expr::Atom(value), 0..=MOST_BUILT_AT_ONCE) = (inner, count) else {
            return built.push((var, Node::Thunk(Thunk { body: Box::new(body), ..thunk })));
        };
        while let Expr::Let(inner, node, rest) = body {
            built.push((inner, node));
            body = *rest;
        }
        self.alias(var, value);
    }

    /// Goes on with input in which these variables stand for these atoms.
    pub fn with_arguments(
        &mut self,
        parameters: &[Var],
        arguments: &[Atom],
        body: Expr,
        then: Continuation,
    ) -> Expr {
        let mut nodes = Vec::new();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            match self.take_deferred(*argument) {
                Some(node) => nodes.push((*parameter, node)),
                None => self.alias(*parameter, self.resolve(*argument)),
            }
        }
        self.expr(with_nodes(nodes, body), then)
    }

    pub fn expr(&mut self, expr: Expr, then: Continuation) -> Expr {
        match expr {
            Expr::Atom(atom) => self.atom(atom, then),
            Expr::Head(function, arguments) | Expr::Call(function, arguments) => {
                self.call(function, &arguments, then)
            }
            Expr::Apply(function, arguments) => self.apply(function, arguments, then),
            Expr::Primitive(primitive, arguments, site) => self.primitive(primitive, arguments, site, then),
            Expr::Let(var, node, body) => self.node(var, node, *body, then),
            Expr::Cycle(nodes, body) => self.cycle(nodes, *body, then),
            Expr::Bind(var, first, body) => self.expr(*first, Continuation::bind(var, *body, then)),
            Expr::Force(var, demand, body) => self.force(var, demand, *body, then),
            Expr::Case(case) => self.case(*case, then),
            Expr::Join(join) => self.join(*join, then),
            Expr::Jump(label, arguments) => self.jump(label, &arguments),
            Expr::Choice(left, right, site) => self.with_shared(then, |this, then| {
                match [left, right].map(|side| this.branch(|this| this.follow(*side, then))) {
                    [Expr::Fail(_), only] | [only, Expr::Fail(_)] if this.all.may_drop_choices() => only,
                    [left, right] => Expr::Choice(Box::new(left), Box::new(right), site),
                }
            }),
            Expr::Fail(_) => expr,
            Expr::Step(step, body) => Expr::Step(step, Box::new(self.expr(*body, then))),
        }
    }

    fn node(&mut self, var: Var, node: Node, body: Expr, then: Continuation) -> Expr {
        let mut built = Vec::new();
        match node {
            _ if self.uses(var) == 0 => {}
            Node::Thunk(Thunk { body: value, .. }) if matches!(*value, Expr::Atom(_)) => {
                let Expr::Atom(atom) = *value else { unreachable!("the guard says so") };
                return self.with_arguments(&[var], &[atom], body, then);
            }
            Node::Thunk(thunk) if self.evaluates_first(&body, var) => {
                return self.expr(*thunk.body, Continuation::bind(var, body, then));
            }
            Node::Thunk(Thunk { pinned: true, .. }) => self.build(var, node, &mut built),
            _ if self.uses(var) == 1 => self.variables[var.index()].binding = Binding::Deferred(node),
            _ => self.build(var, node, &mut built),
        }
        let body = self.expr(body, then);
        with_nodes(built, body)
    }

    /// Whether the first thing that some input does is to evaluate the variable.
    fn evaluates_first(&self, input: &Expr, var: Var) -> bool {
        match input {
            Expr::Step(_, first) | Expr::Bind(_, first, _) => self.evaluates_first(first, var),
            Expr::Atom(atom) | Expr::Apply(atom, ..) => *atom == Atom::Var(var),
            Expr::Force(forced, ..) => *forced == var,
            Expr::Case(case) => case.inductive == var,
            Expr::Primitive(primitive, arguments, site) => {
                let demanded = (0..arguments.len())
                    .filter(|at| primitive.demand(*at, *site, self.all.program).is_some());
                demanded.map(|at| arguments[at]).find(|atom| !self.is_rooted(*atom)) == Some(Atom::Var(var))
            }
            _ => false,
        }
    }

    fn cycle(&mut self, mut nodes: Vec<(Var, Node)>, body: Expr, then: Continuation) -> Expr {
        let mut built = Vec::new();
        for (_, node) in &mut nodes {
            let atoms = self.escape_all(node.atoms(), &mut built);
            node.atoms_mut().copy_from_slice(&atoms);
            if let Node::Thunk(thunk) = node {
                *thunk.body = self.branch(|this| this.expr(thunk.body.take(), Continuation::Return));
            }
        }
        let body = self.expr(body, then);
        with_nodes(built, Expr::Cycle(nodes, Box::new(body)))
    }

    /// If the atom is a deferred thunk, its variable and body: it is about to be evaluated in place.
    pub fn take_thunk(&mut self, atom: Atom) -> Option<(Var, Expr)> {
        let var = self.resolve(atom).var().filter(|_| matches!(self.deferred(atom), Some(Node::Thunk(_))))?;
        match self.take_deferred(atom)? {
            Node::Thunk(thunk) => Some((var, *thunk.body)),
            _ => None,
        }
    }

    fn atom(&mut self, atom: Atom, then: Continuation) -> Expr {
        if let Some((_, body)) = self.take_thunk(atom) {
            return self.expr(body, then);
        }
        let is_value = self.deferred(atom).is_some() || self.is_rooted(atom);
        let mut built = Vec::new();
        match (then, self.resolve(atom)) {
            (Continuation::Return, _) => {
                let atom = self.escape(atom, &mut built);
                with_nodes(built, Expr::Atom(atom))
            }
            (Continuation::Bind(var, body, then), _) if is_value => {
                self.with_arguments(&[var], &[atom], body, *then)
            }
            (Continuation::Bind(var, body, then), Atom::Var(other)) => {
                self.alias(var, Atom::Var(other));
                self.force(other, Demand::HEAD, body, *then)
            }
            (Continuation::Bind(var, body, then), shared) => self.shared_constant(var, shared, body, *then),
        }
    }

    fn force(&mut self, var: Var, demand: Demand, body: Expr, then: Continuation) -> Expr {
        let is_waited_for = demand.waits.is_some() && self.all.searches;
        if let Some((result, value)) = self.take_thunk(Atom::Var(var)) {
            return self
                .expr(value, Continuation::bind(result, Expr::Force(result, demand, Box::new(body)), then));
        }
        let mut built = Vec::new();
        let body = match self.escape(Atom::Var(var), &mut built) {
            atom if self.is_rooted(atom) => self.expr(body, then),
            Atom::Var(var) if self.fact(Atom::Var(var)) == Fact::Head && !is_waited_for => {
                self.expr(body, then)
            }
            Atom::Var(var) => {
                self.learn_evaluated(Atom::Var(var), is_waited_for);
                match self.expr(body, then) {
                    body if !is_waited_for && matches!(&body, Expr::Case(case) if case.inductive == var) => {
                        body
                    }
                    body if !is_waited_for && body == Expr::var(var) => body,
                    body => Expr::Force(var, demand, Box::new(body)),
                }
            }
            shared => {
                let value = self.fresh();
                self.deliver(Expr::Atom(shared), Continuation::bind(value, body, then))
            }
        };
        with_nodes(built, body)
    }

    fn case(&mut self, mut case: Case, then: Continuation) -> Expr {
        let inductive = Atom::Var(case.inductive);
        if let Some((result, value)) = self.take_thunk(inductive) {
            return self.expr(
                value,
                Continuation::bind(result, Expr::Case(Box::new(Case { inductive: result, ..case })), then),
            );
        }
        let known = match (self.deferred(inductive), self.fact(inductive)) {
            (Some(Node::Constructor(con, fields)), _) => Some((Label::Constructor(*con), fields.clone())),
            (_, Fact::Constructor(con, fields)) => Some((Label::Constructor(con), fields)),
            (_, Fact::Literal(literal)) => Some((Label::Literal(literal), Vec::new())),
            _ => None,
        };
        let is_node = matches!(self.resolve(inductive), Atom::Var(_));
        if let Some((label, fields)) = known.filter(|(_, fields)| fields.len() <= WIDEST_KNOWN || !is_node) {
            return match case.arms.into_iter().find(|arm| super::fold::same_label(arm.label, label)) {
                Some(arm) => self.with_arguments(&arm.fields, &fields, arm.body, then),
                None => self.expr(case.others.unwrap_or(Expr::Fail(case.site)), then),
            };
        }
        let mut built = Vec::new();
        let subject = self.escape(inductive, &mut built);
        let Atom::Var(inductive) = subject else {
            case.inductive = self.fresh();
            return self.deliver(
                Expr::Atom(subject),
                Continuation::bind(case.inductive, Expr::Case(Box::new(case)), then),
            );
        };
        case.inductive = inductive;
        self.name_last_constructor(&mut case);
        let goes_on = |body: &&Expr| !matches!(body, Expr::Fail(_) | Expr::Jump(..));
        let body = if case.arms.iter().map(|arm| &arm.body).chain(&case.others).filter(goes_on).count() > 1 {
            self.with_shared(then, |this, then| this.arms(case, |this, body| this.follow(body, then)))
        } else {
            let mut then = Some(then);
            self.arms(case, |this, body| {
                let then = then.take_if(|_| goes_on(&&body));
                this.expr(body, then.unwrap_or(Continuation::Return))
            })
        };
        with_nodes(built, body)
    }

    /// If `others` stands for one constructor and may look at the node again, it becomes the arm for that.
    fn name_last_constructor(&mut self, case: &mut Case) {
        let (Label::Constructor(first), program) = (case.arms[0].label, &*self.all.program) else { return };
        let (siblings, at) = (program.siblings(first), case.rooted_arms().len());
        if at + 1 != siblings.len() || self.uses(case.inductive) < 2 {
            return;
        }
        let is_missing = |con: &&ConId| case.arms.iter().all(|arm| arm.label != Label::Constructor(**con));
        let con = *siblings.iter().find(is_missing).expect("there are more constructors than arms");
        let count = program.constructor(con).fields.len();
        if let Some(body) = case.others.take_if(|body| !matches!(body, Expr::Atom(_) | Expr::Jump(..))) {
            let fields = (0..count).map(|_| self.fresh()).collect();
            case.arms.insert(at, Arm { label: Label::Constructor(con), fields, body });
        }
    }

    fn arms(&mut self, mut case: Case, mut simplify: impl FnMut(&mut Self, Expr) -> Expr) -> Expr {
        let inductive = case.inductive;
        for arm in &mut case.arms {
            arm.body = self.branch(|this| {
                this.learn(
                    inductive,
                    match arm.label {
                        Label::Constructor(con) => {
                            Fact::Constructor(con, arm.fields.iter().map(|it| Atom::Var(*it)).collect())
                        }
                        // Zero has two signs.
                        Label::Literal(Atom::Float(_)) => Fact::Rooted,
                        Label::Literal(literal) => Fact::Literal(literal),
                        Label::Unbound => Fact::Nothing,
                    },
                );
                simplify(this, arm.body.take())
            });
        }
        if let Some(others) = &mut case.others {
            *others = self.branch(|this| {
                this.learn_evaluated(Atom::Var(inductive), true);
                simplify(this, others.take())
            });
        }
        let mut bodies = case.arms.iter().map(|arm| &arm.body).chain(&case.others);
        let is_idle = matches!(&case.arms[0].body, same @ Expr::Jump(..) if bodies.all(|body| body == same))
            && case.arms.iter().all(|arm| arm.fields.is_empty())
            && !case.is_partial(self.all.program)
            && !(case.flexible && self.all.searches);
        if is_idle {
            let demand = Demand { number: case.number(), waits: Some(case.site) };
            return Expr::Force(inductive, demand, Box::new(case.arms.swap_remove(0).body));
        }
        let narrows = case.flexible && self.all.searches;
        if !narrows && !case.is_partial(self.all.program) {
            merge_equal_arms(&mut case);
        }
        Expr::Case(Box::new(case))
    }
}

/// Several arms that give the same constant become the arm for all others.
fn merge_equal_arms(case: &mut Case) {
    let is_constant = |body: &&Expr| matches!(body, Expr::Atom(atom) if atom.var().is_none());
    let mut bodies = case.arms.iter().map(|arm| &arm.body);
    let recurs = |body: &&Expr| case.arms.iter().filter(|arm| arm.body == **body).nth(1).is_some();
    let common = case.others.as_ref().or_else(|| {
        bodies.by_ref().take(2).chain(case.arms.last().map(|arm| &arm.body)).filter(is_constant).find(recurs)
    });
    if let Some(common) = common.filter(is_constant).cloned()
        && case.unbound_arm().is_none()
        && case.arms.iter().any(|arm| arm.body != common)
    {
        case.arms.retain(|arm| arm.body != common);
        case.others = Some(common);
    }
}
