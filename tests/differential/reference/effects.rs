//! Output, references and handlers. Backtracking undoes no effect, and no effect may follow one that it went back past.

use super::built_in::{UNIT, integer};
use super::{Id, Machine, Node, Run, Stop, Then};
use flc_frontend::rules::{ConId, Literal};
use std::cell::Cell;

/// The node that counts the effects of the current branch.
const EFFECTS: Id = 0;
/// The position of `FailError` in `IOError`.
const FAILURE: usize = 2;

impl Machine<'_, '_> {
    /// Runs an operation that takes the world, if this is one.
    pub(super) fn act(&mut self, name: &str, arguments: &[Id]) -> Result<Option<Node>, Stop> {
        let result = match (name, arguments) {
            ("programArguments", _) => {
                let argument = self.string(&self.state.argument.to_string());
                Node::Same(self.list(&[argument]))
            }
            ("streamPutChar", &[_, character, world]) => {
                let Node::Literal(Literal::Char(code)) = *self.node(character) else {
                    panic!("not a character")
                };
                self.count_effect(world)?;
                self.state.meaning.output.extend(char::from_u32(code));
                return Ok(Some(UNIT));
            }
            ("newReference", &[value, _]) => self.reference(value),
            ("snapshot", &[cell, _]) => self.node(cell).clone(),
            ("writeReference", &[cell, value, _]) => {
                let cell = self.follow(cell);
                self.state.nodes[cell] = self.reference(value);
                self.state.written.push(cell);
                UNIT
            }
            _ => return Ok(None),
        };
        self.count_effect(*arguments.last().unwrap())?;
        Ok(Some(result))
    }

    fn reference(&mut self, value: Id) -> Node {
        let position = self.program.constructors.iter().position(|it| it.name == "Reference").unwrap();
        let mut fields = vec![self.add(integer(0)); self.program.constructors[position].fields.len() - 1];
        fields.push(value);
        Node::Data(ConId(position as u32), fields)
    }

    /// An abandoned action is undone, but for the results and bindings in the references that it has written.
    pub(super) fn note_what_is_held(&mut self) {
        let results = |cell: &Id| {
            let nodes = self.reachable(*cell).into_iter().map(|id| (id, self.state.nodes[id].clone()));
            nodes
                .filter(|(id, node)| {
                    id != cell && matches!(node, Node::Same(_) | Node::Data(..) | Node::Literal(_))
                })
                .collect()
        };
        self.state.held = Some(self.state.written.iter().map(results).collect());
    }

    fn count_effect(&mut self, world: Id) -> Run {
        let Node::Data(world, _) = self.node(world) else { panic!("not a world") };
        if self.program.constructors[world.index()].name == "Main" {
            if !self.has_seen_all_effects() {
                return Err(Stop::Fatal("I/O was non-deterministic".into()));
            }
            self.state.effects += 1;
            self.set(EFFECTS, Node::Effects(self.state.effects));
        }
        Ok(())
    }

    fn has_seen_all_effects(&self) -> bool {
        matches!(self.state.nodes[EFFECTS], Node::Effects(seen) if seen == self.state.effects)
    }

    /// Gives an empty list for each value of the action. An error in it, or no value at all, gives a list of that.
    pub(super) fn try_evaluate(&mut self, action: Id, then: Then) -> Run {
        let is_first_branch = self.has_seen_all_effects();
        let earlier_writes = self.state.written.len();
        let (has_value, stopped_later) = (Cell::new(false), Cell::new(false));
        let go_on = |machine: &mut Machine, _| {
            has_value.set(true);
            let no_error = machine.list(&[]);
            then(machine, no_error).inspect_err(|_| stopped_later.set(true))
        };
        let ending = self.attempt(&|machine| {
            machine.head(action, &go_on)?;
            if !has_value.get() {
                machine.note_what_is_held();
            }
            Ok(())
        });
        let (kind, message) = match ending {
            Ok(()) if !has_value.get() => (FAILURE, String::new()),
            Err(Stop::Error(kind, message)) if !stopped_later.get() => (kind, message),
            ending => return ending,
        };
        for (id, node) in self.state.held.take().unwrap().into_iter().skip(earlier_writes).flatten() {
            self.set(id, node);
        }
        if is_first_branch && !has_value.get() {
            self.set(EFFECTS, Node::Effects(self.state.effects));
        }
        let parts = vec![self.add(integer(kind)), self.string(&message)];
        let error = self.add(Node::Data(ConId::PAIR, parts));
        let errors = self.list(&[error]);
        then(self, errors)
    }
}
