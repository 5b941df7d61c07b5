//! Encapsulated search. All of it is made at its start, since a set is the same however it is read.

use super::{Id, Machine, Node, Run, Stop, Then};
use flc_frontend::rules::ConId;
use std::cell::RefCell;
use std::collections::HashMap;

impl Machine<'_, '_> {
    /// An error or a lack of fuel shows only when the search is read that far.
    pub(super) fn search(&mut self, goal: Id, wants_all: bool) -> Id {
        let values = RefCell::new(Vec::new());
        let keep = |machine: &mut Machine, value: Id| {
            values.borrow_mut().push(machine.copy(value, &mut HashMap::new()));
            if wants_all { Ok(()) } else { Err(Stop::Enough) }
        };
        let spared = self.state.fuel / 4;
        self.state.fuel -= spared;
        let ending = self.attempt(&|machine| machine.apart(&|machine| machine.head(goal, &keep)));
        self.state.fuel += spared;
        self.state.held = None;
        let end = ending.map(|()| self.list(&[]));
        let end = self.add(Node::Search(end));
        values.into_inner().into_iter().rfold(end, |rest, value| {
            let pair = self.add(Node::Data(ConId::PAIR, vec![value, rest]));
            let found = self.list(&[pair]);
            self.add(Node::Search(Ok(found)))
        })
    }

    /// Gives a list of the next value, if there is one, with the rest of the search.
    pub(super) fn resume(&mut self, search: Id, then: Then) -> Run {
        let Node::Search(found) = self.node(search).clone() else { panic!("not a search") };
        then(self, found?)
    }

    fn copy(&mut self, id: Id, copies: &mut HashMap<Id, Id>) -> Id {
        let id = self.follow(id);
        if let Some(copy) = copies.get(&id) {
            return *copy;
        }
        let mut node = self.state.nodes[id].clone();
        if let Node::Data(_, fields) = &mut node {
            fields.iter_mut().for_each(|field| *field = self.copy(*field, copies));
        }
        *copies.entry(id).or_insert(self.add(node))
    }
}
