//! A state of the machine, read back as one expression of the object code.
//!
//! Each frame of the stack is a context around what runs above it. A node that is shared, and is more than a small
//! value, gets a name and is defined after `where`. A free variable has one name throughout a trace.

use super::graph::{Cell, NodeId};
use super::machine::{Call, Control, Frame, Machine};
use crate::object::{Expr, Var};
use crate::show::notation::{Form, Names, RightSides, Spelling, Symbols, Term};
use rustc_hash::FxHashMap;

/// A value of up to so many nodes is written out wherever it occurs.
const SMALL_VALUE: usize = 32;
/// A state is cut short after so many other nodes.
const MOST_NODES: usize = 1000;

pub struct States<'s> {
    symbols: &'s Symbols<'s>,
    free_variables: FxHashMap<NodeId, usize>,
}

impl<'s> States<'s> {
    pub fn new(symbols: &'s Symbols) -> States<'s> {
        States { symbols, free_variables: FxHashMap::default() }
    }

    /// With `erased`, it is the state of R that stands under `N`.
    pub fn spell(&mut self, machine: &Machine, erased: bool) -> String {
        let mut reader = Reader {
            states: self,
            machine,
            meanings: FxHashMap::default(),
            next_variable: machine.graph.size() as u32,
        };
        let state = reader.state();
        let state = reader.expand(state);
        let state = if erased { state.erase() } else { state };
        std::mem::take(&mut Spelling::new(&[], &[&state], &Names::default()).term(&state).text)
    }

    fn free_variable(&mut self, node: NodeId) -> Term {
        let next = self.free_variables.len();
        let number = *self.free_variables.entry(node).or_insert(next);
        let (letter, round) = (char::from(b'a' + (number % 26) as u8), number / 26);
        Term::symbol(&if round == 0 { format!("_{letter}") } else { format!("_{letter}{round}") }, [])
    }
}

/// In its terms, a variable stands for the node of the same number. Those past the graph stand for nodes that are
/// not yet built, or never will be.
struct Reader<'r, 's> {
    states: &'r mut States<'s>,
    machine: &'r Machine<'r>,
    meanings: FxHashMap<Var, Term>,
    next_variable: u32,
}

impl Reader<'_, '_> {
    fn state(&mut self) -> Term {
        let (machine, symbols) = (self.machine, self.states.symbols);
        let mut term = match &machine.control {
            Control::Run(call, expr) | Control::Select(call, expr) | Control::Narrow(call, expr, _) => {
                self.call(call, expr, None)
            }
            Control::Evaluate(node) => symbols.evaluation(self.node(*node)),
            Control::Normalise(node, _) => self.node(*node).norm(),
            Control::Return(node) => self.node(*node),
        };
        for frame in machine.stack.iter().rev() {
            term = match frame {
                Frame::Update(node) => {
                    self.meanings.insert(Var(node.0), term);
                    Term::var(Var(node.0))
                }
                Frame::Select(call, expr) => self.call(call, expr, None),
                Frame::Bind(call, var, rest) => self.call(call, rest, Some((*var, term))),
                Frame::Apply(arguments) => {
                    symbols.evaluation(Form::Apply.of([vec![term], self.nodes(arguments)].concat()))
                }
                Frame::Normalise(_) => term.norm(),
                Frame::Field(node, position, _) => {
                    let Cell::Constructor(con, fields) = &machine.graph[*node] else {
                        unreachable!("only a constructor has fields")
                    };
                    let mut terms = self.nodes(&fields[..*position]);
                    terms.push(term);
                    terms.extend(self.nodes(&fields[position + 1..]).into_iter().map(Term::norm));
                    symbols.constructor(*con, terms)
                }
                Frame::Discard(primitive) => symbols.primitive(*primitive, vec![term]),
            };
        }
        term
    }

    /// The call with its arguments, while it matches them; after its step, what is left of the contractum.
    fn call(&mut self, call: &Call, rest: &Expr, awaited: Option<(Var, Term)>) -> Term {
        let (graph, symbols) = (&self.machine.graph, self.states.symbols);
        if call.inspected.is_some() {
            let arguments = symbols.program[call.function].parameters().map(|var| self.node(call.node(var)));
            return symbols.head(call.function, arguments.collect());
        }
        let first = self.next_variable;
        self.next_variable += call.variables.len() as u32;
        let is_under_way = |var: &Var| {
            call.variables[var.index()]
                .is_some_and(|node| !matches!(graph[graph.peek(node)], Cell::Operation(..)))
        };
        let mut under_way: Vec<Var> =
            (0..call.variables.len() as u32).map(Var).filter(is_under_way).collect();
        if let Some((var, term)) = awaited {
            self.meanings.insert(Var(first + var.0), term);
            under_way.push(var);
        }
        RightSides::within(symbols, rest).read(rest, under_way).map(&mut |mut term| match term.form {
            Form::Var(var) => {
                call.variables[var.index()].map_or(Term::var(Var(first + var.0)), |it| self.node(it))
            }
            Form::Let => {
                for pair in term.parts.chunks_exact(2) {
                    if let Form::Var(var) = pair[0].form {
                        self.meanings.insert(var, pair[1].clone());
                    }
                }
                term.parts.swap_remove(term.parts.len() - 1)
            }
            _ => term,
        })
    }

    fn nodes(&mut self, nodes: &[NodeId]) -> Vec<Term> {
        nodes.iter().map(|node| self.node(*node)).collect()
    }

    fn node(&mut self, node: NodeId) -> Term {
        let node = self.machine.graph.peek(node);
        if self.is_value_within(node, &mut { SMALL_VALUE }) {
            self.root(node)
        } else {
            Term::var(Var(node.0))
        }
    }

    fn is_value_within(&self, node: NodeId, room: &mut usize) -> bool {
        let Some(less) = room.checked_sub(1) else { return false };
        *room = less;
        match &self.machine.graph[self.machine.graph.peek(node)] {
            Cell::Constructor(_, parts) | Cell::Closure(_, parts) => {
                parts.iter().all(|part| self.is_value_within(*part, room))
            }
            cell => !cell.is_operation_rooted(),
        }
    }

    fn root(&mut self, node: NodeId) -> Term {
        let symbols = self.states.symbols;
        match &self.machine.graph[node] {
            Cell::Literal(literal) => Form::Literal(literal.clone()).of([]),
            Cell::Constructor(con, fields) => symbols.constructor(*con, self.nodes(fields)),
            Cell::Closure(function, arguments) | Cell::Operation(function, arguments) => {
                symbols.operation(*function, self.nodes(arguments))
            }
            Cell::Free => self.states.free_variable(node),
            Cell::Running | Cell::Forward { .. } => {
                unreachable!("a running node has a frame, which was read")
            }
        }
    }

    /// Puts each node that occurs once in its place, and defines the others.
    fn expand(&mut self, state: Term) -> Term {
        let (mut occurrences, mut shared) = (FxHashMap::default(), Vec::new());
        self.count(&state, &mut occurrences, &mut shared);
        let state = self.inline(state, &occurrences);
        let mut define = |var| {
            let meaning = self.meanings.remove(&var).expect("every node that occurs has been read");
            (Term::var(var), self.inline(meaning, &occurrences))
        };
        shared.retain(|var| occurrences[var] > 1);
        state.with_definitions(shared.into_iter().map(&mut define).collect())
    }

    fn count(&mut self, term: &Term, occurrences: &mut FxHashMap<Var, usize>, order: &mut Vec<Var>) {
        term.each_variable(&mut |var| {
            if *occurrences.entry(var).and_modify(|count| *count += 1).or_insert(1) == 1 {
                order.push(var);
                let meaning = match self.meanings.remove(&var) {
                    Some(meaning) => meaning,
                    None if order.len() > MOST_NODES => Term::symbol("…", []),
                    None => self.root(NodeId(var.0)),
                };
                self.count(&meaning, occurrences, order);
                self.meanings.insert(var, meaning);
            }
        });
    }

    fn inline(&mut self, term: Term, occurrences: &FxHashMap<Var, usize>) -> Term {
        term.map(&mut |term| match term.form {
            Form::Var(var) if occurrences[&var] == 1 => {
                let meaning = self.meanings.remove(&var).expect("every node that occurs has been read");
                self.inline(meaning, occurrences)
            }
            _ => term,
        })
    }
}
