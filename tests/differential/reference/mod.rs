//! The meaning of a program: its rules R in, what a run must print out.
//!
//! This is lazy graph rewriting with backtracking, written to be plainly right. It builds no definitional tree
//! and uses nothing of the middle end. A function gives each of its results in turn to a continuation, and
//! returns when it has no more.

mod built_in;
mod matching;
mod show;

use flc_frontend::rules::{ConId, Definition, Literal, OpId, Program, Symbol, Term, Var};
use std::collections::HashMap;

/// How many nodes a run may look at. One that needs more is not judged.
const FUEL: usize = 30_000;

/// What a run must do.
#[derive(Debug)]
pub struct Meaning {
    pub values: Vec<String>,
    /// Words of the error that ends the run.
    pub error: Option<String>,
    /// Applications of a rule or a built-in operation. In a lazy run, each is needed.
    pub steps: u64,
    /// Whether there was no choice and no free variable.
    pub is_deterministic: bool,
}

/// The meaning of the goal with this command-line argument, unless it is too costly or is left open.
pub fn meaning(program: &Program, argument: char) -> Option<Meaning> {
    let meaning = Meaning { values: Vec::new(), error: None, steps: 0, is_deterministic: true };
    let (nodes, trail) = Default::default();
    let mut machine = Machine { program, argument, nodes, trail, fuel: FUEL, has_threads: false, meaning };
    let rule = &program.operations[program.goal.expression.index()].rules()[0];
    let goal = machine.build(&rule.right, &mut HashMap::new());
    let print = |machine: &mut Machine| {
        machine.meaning.values.push(machine.show(goal));
        Ok(())
    };
    match machine.normal_form(goal, &print) {
        Ok(()) => {}
        Err(Stop::Error(words)) => machine.meaning.error = Some(words),
        Err(Stop::Unjudged | Stop::Found(_)) => return None,
    }
    Some(machine.meaning)
}

type Id = usize;

#[derive(Clone, Debug)]
enum Node {
    Literal(Literal),
    Data(ConId, Vec<Id>),
    Partial(Symbol, Vec<Id>),
    Variable,
    /// The rest of an encapsulated search: its goal, and how many of its values have been given.
    Search(Id, usize),
    Call(OpId, Vec<Id>),
    Apply(Id, Vec<Id>),
    Failure,
    Running,
    Same(Id),
}

enum Stop {
    Error(String),
    Unjudged,
    /// An encapsulated search has the value that it was after.
    Found(Id),
}

type Run = Result<(), Stop>;
type Then<'k> = &'k dyn Fn(&mut Machine, Id) -> Run;
type Next<'k> = &'k dyn Fn(&mut Machine) -> Run;

struct Machine<'p> {
    program: &'p Program,
    argument: char,
    nodes: Vec<Node>,
    trail: Vec<(Id, Node)>,
    fuel: usize,
    has_threads: bool,
    meaning: Meaning,
}

impl Machine<'_> {
    fn add(&mut self, node: Node) -> Id {
        self.meaning.is_deterministic &= !matches!(node, Node::Variable);
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn set(&mut self, id: Id, node: Node) {
        self.trail.push((id, std::mem::replace(&mut self.nodes[id], node)));
    }

    fn follow(&self, id: Id) -> Id {
        if let Node::Same(other) = self.nodes[id] { self.follow(other) } else { id }
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[self.follow(id)]
    }

    fn fields(&self, id: Id) -> Vec<Id> {
        if let Node::Data(_, fields) = self.node(id) { fields.clone() } else { Vec::new() }
    }

    /// Runs one alternative, and undoes what it changed.
    fn attempt(&mut self, alternative: Next) -> Run {
        self.meaning.is_deterministic = false;
        let mark = self.trail.len();
        let ending = alternative(self);
        for (id, node) in self.trail.drain(mark..).rev() {
            self.nodes[id] = node;
        }
        ending
    }

    /// A computation that waits has no value. Where another thread could wake it, the run is not judged.
    fn suspend(&self) -> Run {
        if self.has_threads { Err(Stop::Unjudged) } else { Ok(()) }
    }

    fn build(&mut self, term: &Term, variables: &mut HashMap<Var, Id>) -> Id {
        let mut all =
            |this: &mut Self, terms: &[Term]| terms.iter().map(|it| this.build(it, variables)).collect();
        let node = match term {
            Term::Var(variable) => return variables[variable],
            Term::Literal(literal) => Node::Literal(literal.clone()),
            Term::String(codes) => return self.string(codes),
            Term::Constructor(constructor, terms) => Node::Data(*constructor, all(self, terms)),
            Term::Operation(operation, terms) => Node::Call(*operation, all(self, terms)),
            Term::Partial(symbol, terms) => Node::Partial(*symbol, all(self, terms)),
            Term::Apply(function, terms) => {
                let arguments = all(self, terms);
                Node::Apply(self.build(function, variables), arguments)
            }
            Term::Let(bindings, body) => {
                variables.extend(bindings.iter().map(|(variable, _)| (*variable, self.add(Node::Running))));
                for (variable, term) in bindings {
                    let (value, name) = (self.build(term, variables), variables[variable]);
                    if self.follow(value) != name {
                        self.nodes[name] = Node::Same(value);
                    }
                }
                return self.build(body, variables);
            }
            Term::Free => Node::Variable,
            Term::Fail => Node::Failure,
        };
        self.add(node)
    }

    fn list(&mut self, elements: &[Id]) -> Id {
        let end = self.add(Node::Data(ConId::NIL, Vec::new()));
        elements.iter().rfold(end, |rest, element| self.add(Node::Data(ConId::CONS, vec![*element, rest])))
    }

    fn string(&mut self, codes: &[u32]) -> Id {
        let characters: Vec<Id> =
            codes.iter().map(|code| self.add(Node::Literal(Literal::Char(*code)))).collect();
        self.list(&characters)
    }

    /// Evaluates a node until its root is no operation.
    fn head(&mut self, id: Id, then: Then) -> Run {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Unjudged)?;
        let id = self.follow(id);
        let update = |machine: &mut Machine, result: Id| {
            machine.set(id, Node::Same(result));
            then(machine, result)
        };
        match self.nodes[id].clone() {
            Node::Call(operation, arguments) => {
                self.set(id, Node::Running);
                self.call(operation, &arguments, &update)
            }
            Node::Apply(function, arguments) => {
                self.set(id, Node::Running);
                self.meaning.steps += 1;
                self.apply(function, &arguments, &update)
            }
            Node::Failure => Ok(()),
            Node::Running => Err(Stop::Unjudged),
            _ => then(self, id),
        }
    }

    /// As `head`, but waits on a free variable.
    fn rigid(&mut self, id: Id, then: Then) -> Run {
        self.head(id, &|machine, id| match machine.nodes[id] {
            Node::Variable => machine.suspend(),
            _ => then(machine, id),
        })
    }

    fn call(&mut self, operation: OpId, arguments: &[Id], then: Then) -> Run {
        match &self.program.operations[operation.index()].definition {
            Definition::Rules(matching, rules) => self.rewrite(*matching, rules, arguments, then),
            Definition::External { name, .. } => self.built_in(name, arguments, then),
        }
    }

    fn apply(&mut self, function: Id, arguments: &[Id], then: Then) -> Run {
        if arguments.is_empty() {
            return then(self, function);
        }
        self.rigid(function, &|machine, function| {
            let Node::Partial(symbol, earlier) = machine.nodes[function].clone() else {
                panic!("not a function")
            };
            let all = [&earlier, arguments].concat();
            let node = match symbol {
                Symbol::Constructor(it)
                    if all.len() == machine.program.constructors[it.index()].fields.len() =>
                {
                    Node::Data(it, all)
                }
                Symbol::Operation(it) if all.len() >= machine.program.operations[it.index()].arity => {
                    let (own, further) = all.split_at(machine.program.operations[it.index()].arity);
                    return machine.call(it, own, &|machine, result| machine.apply(result, further, then));
                }
                _ => Node::Partial(symbol, all),
            };
            let result = machine.add(node);
            then(machine, result)
        })
    }

    /// Evaluates all of these nodes and their fields, from left to right.
    fn normalise(&mut self, ids: &[Id], waits: bool, next: Next) -> Run {
        let Some((first, others)) = ids.split_first() else { return next(self) };
        let fields = |machine: &mut Machine, id: Id| {
            machine.normalise(&machine.fields(id), waits, &|machine| machine.normalise(others, waits, next))
        };
        if waits { self.rigid(*first, &fields) } else { self.head(*first, &fields) }
    }

    /// Normalises until nothing is left: a variable that was passed may since have been bound to a call.
    fn normal_form(&mut self, id: Id, next: Next) -> Run {
        self.normalise(&[id], false, &|machine| match machine.is_normal(id, 0) {
            true => next(machine),
            false => machine.normal_form(id, next),
        })
    }

    fn is_normal(&self, id: Id, depth: usize) -> bool {
        depth < FUEL
            && !matches!(self.node(id), Node::Call(..) | Node::Apply(..) | Node::Failure | Node::Running)
            && self.fields(id).into_iter().all(|field| self.is_normal(field, depth + 1))
    }
}
