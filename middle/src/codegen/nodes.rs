//! The code that builds nodes, or gets by without.

use super::data::{constant, data_header, label};
use super::emitter::{Counter, Emitter};
use super::entries::payload_order;
use super::glue::Glue;
use super::shape::{Place, Shape};
use super::{Entry, Signature};
use crate::machine::Operand;
use crate::object::*;
use crate::passes::Part;
use flc_runtime::layout::*;

pub fn call_in(thunk: &Thunk) -> (FunId, &[Atom]) {
    match &*thunk.body {
        Expr::Call(function, arguments) => (*function, arguments),
        _ => unreachable!("thunks have been lifted"),
    }
}

impl Emitter<'_, '_> {
    pub fn node(&mut self, node: &Node) -> Place {
        match node {
            Node::Constructor(con, fields) if self.all.is_product(*con) => {
                Place::Product(*con, self.stored(fields))
            }
            Node::Thunk(thunk) if self.all.does(Part::Speculate) => self.speculate(node, call_in(thunk)),
            _ => self.build(node),
        }
    }

    /// The places of atoms that go into a node, where no product can stay in pieces.
    fn stored(&mut self, atoms: &[Atom]) -> Vec<Place> {
        let stored = |atom: &Atom| match self.place(*atom) {
            Place::Product(..) => Place::evaluated(self.word(*atom)),
            place => place,
        };
        atoms.iter().map(stored).collect()
    }

    pub fn build(&mut self, node: &Node) -> Place {
        let words = self.node_words(node);
        let (pointer, place) = self.allocate(node);
        self.code.fill(pointer, self.tag_of(node), &words);
        if let Node::Thunk(thunk @ Thunk { attempted: true, .. }) = node {
            self.attempt(call_in(thunk).0, pointer);
        }
        place
    }

    /// All nodes get their addresses before any is filled.
    pub fn cycle(&mut self, nodes: &[(Var, Node)]) {
        let mut pointers = Vec::new();
        for (var, node) in nodes {
            let (pointer, place) = self.allocate(node);
            self.scope.define(*var, place);
            pointers.push(pointer);
        }
        for ((_, node), pointer) in nodes.iter().zip(pointers) {
            let words = self.node_words(node);
            self.code.fill(pointer, self.tag_of(node), &words);
        }
    }

    fn tag_of(&self, node: &Node) -> u64 {
        match node {
            Node::Constructor(con, _) => self.all.tag(*con),
            Node::Closure(..) => TAG_FIRST,
            Node::Thunk(_) | Node::Free => TAG_LAZY,
        }
    }

    /// A lazy node has room for its result, even if it has no arguments.
    fn allocate(&mut self, node: &Node) -> (crate::machine::Register, Place) {
        self.count(Counter::Allocations, 1);
        let (words, shape) = match node {
            Node::Constructor(_, fields) => (1 + fields.len(), Shape::Evaluated),
            Node::Closure(_, held) => (2 + held.len(), Shape::Evaluated),
            Node::Thunk(thunk) => (1 + call_in(thunk).1.len().max(1), Shape::Lazy),
            Node::Free => (2, Shape::Lazy),
        };
        let pointer = self.code.allocate(words, self.tag_of(node));
        (pointer, Place::Word(pointer.into(), shape))
    }

    fn node_words(&mut self, node: &Node) -> Vec<Operand> {
        match node {
            Node::Constructor(con, fields) => {
                [vec![data_header(label(*con), fields.len()).into()], self.words(fields)].concat()
            }
            Node::Closure(function, held) => {
                [self.all.closure_head(*function, held.len()).to_vec(), self.words(held)].concat()
            }
            Node::Free => self.variable_words().to_vec(),
            Node::Thunk(thunk) => {
                let (function, arguments) = call_in(thunk);
                let places = self.stored(arguments);
                self.thunk_words(function, &places)
            }
        }
    }

    pub fn thunk_words(&mut self, function: FunId, arguments: &[Place]) -> Vec<Operand> {
        let shapes = self.admit(Signature::Payload(function), arguments.iter().map(|it| it.shape().single()));
        let mut words = vec![self.all.code(Entry::Thunk(function)).into()];
        for at in payload_order(&shapes) {
            words.extend(self.pass(&arguments[at], &shapes[at]));
        }
        words
    }

    /// An unbound variable holds the list of the threads that wait for it.
    pub fn variable_words(&mut self) -> [Operand; 2] {
        [self.glue(Glue::Variable), constant(ConId::NIL).into()]
    }
}
