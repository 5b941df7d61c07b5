//! The external operations that random programs reach.

use super::{Id, Machine, Node, Run, Stop, Then};
use flc_frontend::rules::{ConId, Literal};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};
use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::HashMap;

/// A run with a longer integer is not judged.
const MOST_BITS: u64 = 2000;

fn boolean(truth: bool) -> Node {
    Node::Data(if truth { ConId::TRUE } else { ConId::FALSE }, Vec::new())
}

fn integer(value: impl Into<BigInt>) -> Node {
    Node::Literal(Literal::Int(value.into()))
}

fn float(value: f64) -> Node {
    Node::Literal(Literal::Float(value.to_bits()))
}

const UNIT: Node = Node::Data(ConId::UNIT, Vec::new());

impl Machine<'_> {
    pub(super) fn built_in(&mut self, name: &str, arguments: &[Id], then: Then) -> Run {
        self.meaning.steps += 1;
        let give = |machine: &mut Machine, node: Node| {
            let id = machine.add(node);
            machine.head(id, then)
        };
        match (name, arguments) {
            ("failed", _) => Ok(()),
            ("seq", &[first, second]) => self.head(first, &|machine, _| machine.head(second, then)),
            ("ensureNotFree" | "awaitThread", &[id]) => self.rigid(id, then),
            ("normalise" | "ground", _) => self.normalise(arguments, name == "ground", &|it| give(it, UNIT)),
            ("raise", &[_, message]) => {
                self.normalise(&[message], true, &|machine| machine.strictly(name, arguments, 0, &give))
            }
            ("newVariable", _) => give(self, Node::Variable),
            // Each only allows a quicker way, and this answer asks for the slow one.
            ("isAtom" | "isDepthFirst", _) => give(self, boolean(false)),
            ("reaches", &[term, variable]) => {
                let reaches = self.reaches(term, self.follow(variable));
                give(self, boolean(reaches))
            }
            ("spawn", &[id]) => {
                self.has_threads = true;
                self.head(id, &|machine, _| give(machine, UNIT))
            }
            ("bind", &[variable, value]) => self.head(variable, &|machine, variable| {
                if machine.follow(value) != variable {
                    machine.set(variable, Node::Same(value));
                }
                give(machine, UNIT)
            }),
            ("startSearch", &[goal, _]) => self.search(goal, 0, then),
            ("resumeSearch", &[rest]) => self.head(rest, &|machine, rest| match machine.nodes[rest] {
                Node::Search(goal, given) => machine.search(goal, given, then),
                _ => panic!("not a search"),
            }),
            // As in PAKCS, `x >= y` is `y <= x`.
            ("geInt" | "geFloat", &[left, right]) => {
                self.strictly(&name.replacen("ge", "le", 1), &[right, left], 0, &give)
            }
            _ => self.strictly(name, arguments, 0, &give),
        }
    }

    /// Evaluates the arguments from this one on, and then the operation.
    fn strictly(
        &mut self,
        name: &str,
        arguments: &[Id],
        done: usize,
        give: &dyn Fn(&mut Machine, Node) -> Run,
    ) -> Run {
        let next = |machine: &mut Machine, _| machine.strictly(name, arguments, done + 1, give);
        match (arguments.get(done), name) {
            (Some(id), "isVariable" | "sameVariable" | "occurrence" | "unifyAtOnce" | "fieldCount") => {
                self.head(*id, &next)
            }
            (Some(id), _) => self.rigid(*id, &next),
            (None, _) => {
                let result = self.compute(name, arguments)?;
                give(self, result)
            }
        }
    }

    fn compute(&mut self, name: &str, ids: &[Id]) -> Result<Node, Stop> {
        let nodes: Vec<Node> = ids.iter().map(|id| self.node(*id).clone()).collect();
        Ok(match (name, &nodes[..]) {
            ("programArguments", _) => {
                let argument = self.string(&[self.argument.into()]);
                Node::Same(self.list(&[argument]))
            }
            ("raise", _) => return Err(Stop::Error(self.text(ids[1]))),
            ("isVariable", [node]) => boolean(matches!(node, Node::Variable)),
            ("sameVariable", _) => boolean(self.follow(ids[0]) == self.follow(ids[1])),
            ("sameRoot", [Node::Data(left, _), Node::Data(right, _)]) => boolean(left == right),
            ("sameRoot", [Node::Literal(left), Node::Literal(right)]) => arithmetic("eq", left, right)?,
            ("skeleton", [Node::Data(constructor, fields)]) => {
                Node::Data(*constructor, fields.iter().map(|_| self.add(Node::Variable)).collect())
            }
            ("skeleton", [literal]) => literal.clone(),
            // It is only a quicker way, and this answer asks for the slow one.
            ("unifyAtOnce", _) => integer(3),
            ("occurrence", _) => integer(self.occurrence(self.follow(ids[0]), ids[1])?),
            ("recursLater", [_, Node::Literal(Literal::Int(index))]) => {
                let fields = self.fields(ids[0]).split_off(index.to_usize().unwrap());
                let mut recurs = false;
                if matches!(self.node(fields[0]), Node::Variable) {
                    for &later in &fields[1..] {
                        recurs |= self.occurrence(self.follow(fields[0]), later)? == 1;
                    }
                }
                boolean(recurs)
            }
            ("fieldCount", _) => integer(self.fields(ids[0]).len()),
            ("fieldAt", [_, Node::Literal(Literal::Int(index))]) => {
                Node::Same(self.fields(ids[0])[index.to_usize().unwrap()])
            }
            ("constructorIndex", [Node::Data(constructor, _)]) => {
                let data_type = self.program.constructors[constructor.index()].data_type;
                integer(constructor.0 - self.program.types[data_type.index()].constructors[0].0)
            }
            ("absInt", [Node::Literal(Literal::Int(value))]) => integer(value.abs()),
            ("intToFloat", [Node::Literal(Literal::Int(value))]) => float(value.to_string().parse().unwrap()),
            (_, [Node::Literal(Literal::Float(bits))]) => match (name, f64::from_bits(*bits)) {
                ("negateFloat", x) => float(-x),
                ("absFloat", x) => float(x.abs()),
                ("sqrtFloat", x) => float(x.sqrt()),
                ("integerPart", x) => integer(BigInt::from_f64(x.trunc()).unwrap()),
                _ => panic!("the reference lacks `{name}`"),
            },
            (_, [Node::Literal(left), Node::Literal(right)]) => {
                arithmetic(name.trim_end_matches("Int").trim_end_matches("Float"), left, right)?
            }
            _ => panic!("the reference lacks `{name}` on {nodes:?}"),
        })
    }

    fn text(&self, string: Id) -> String {
        match self.fields(string)[..] {
            [first, rest] => match self.node(first) {
                Node::Literal(Literal::Char(code)) => {
                    format!("{}{}", char::from_u32(*code).unwrap(), self.text(rest))
                }
                _ => panic!("not a string"),
            },
            _ => String::new(),
        }
    }

    fn reaches(&self, term: Id, variable: Id) -> bool {
        let (mut pending, mut seen) = (vec![term], std::collections::HashSet::new());
        while let Some(id) = pending.pop().map(|id| self.follow(id)) {
            match &self.nodes[id] {
                _ if !seen.insert(id) => {}
                Node::Data(_, parts) | Node::Partial(_, parts) | Node::Call(_, parts) => {
                    pending.extend(parts)
                }
                Node::Apply(function, parts) => pending.extend(parts.iter().chain([function])),
                _ => {}
            }
        }
        seen.contains(&variable)
    }

    /// What a walk from left to right meets first: 1 for the variable, 2 for a call, 0 for neither.
    fn occurrence(&mut self, variable: Id, term: Id) -> Result<u8, Stop> {
        let mut pending = vec![term];
        while let Some(id) = pending.pop() {
            self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Unjudged)?;
            match self.node(id) {
                _ if self.follow(id) == variable => return Ok(1),
                Node::Call(..) | Node::Apply(..) | Node::Failure | Node::Running => return Ok(2),
                _ => pending.extend(self.fields(id).into_iter().rev()),
            }
        }
        Ok(0)
    }

    /// Searches from the start for the value after those given, and gives a list of it and the rest of the search.
    fn search(&mut self, goal: Id, given: usize, then: Then) -> Run {
        let seen = Cell::new(0);
        let count = |machine: &mut Machine, value: Id| match seen.replace(seen.get() + 1) == given {
            true => Err(Stop::Found(machine.copy(value, &mut HashMap::new()))),
            false => Ok(()),
        };
        let found = match self.attempt(&|machine| machine.head(goal, &count)) {
            Ok(()) => Vec::new(),
            Err(Stop::Found(value)) => {
                let rest = self.add(Node::Search(goal, given + 1));
                vec![self.add(Node::Data(ConId::PAIR, vec![value, rest]))]
            }
            stop => return stop,
        };
        let list = self.list(&found);
        then(self, list)
    }

    fn copy(&mut self, id: Id, copies: &mut HashMap<Id, Id>) -> Id {
        let id = self.follow(id);
        if let Some(copy) = copies.get(&id) {
            return *copy;
        }
        let mut node = self.nodes[id].clone();
        if let Node::Data(_, fields) = &mut node {
            fields.iter_mut().for_each(|field| *field = self.copy(*field, copies));
        }
        *copies.entry(id).or_insert(self.add(node))
    }
}

fn arithmetic(name: &str, left: &Literal, right: &Literal) -> Result<Node, Stop> {
    let order = match (left, right) {
        (Literal::Int(x), Literal::Int(y)) => match name {
            _ if x.bits() + y.bits() > MOST_BITS => return Err(Stop::Unjudged),
            "plus" => return Ok(integer(x + y)),
            "minus" => return Ok(integer(x - y)),
            "times" => return Ok(integer(x * y)),
            "div" | "mod" | "quot" | "rem" if y.is_zero() => return Err(Stop::Error("by zero".into())),
            "div" => return Ok(integer(x.div_floor(y))),
            "mod" => return Ok(integer(x.mod_floor(y))),
            "quot" => return Ok(integer(x / y)),
            "rem" => return Ok(integer(x % y)),
            _ => x.partial_cmp(y),
        },
        (Literal::Float(x), Literal::Float(y)) => match (name, f64::from_bits(*x), f64::from_bits(*y)) {
            ("plus", x, y) => return Ok(float(x + y)),
            ("minus", x, y) => return Ok(float(x - y)),
            ("times", x, y) => return Ok(float(x * y)),
            ("div", x, y) => return Ok(float(x / y)),
            (_, x, y) => x.partial_cmp(&y),
        },
        _ => panic!("the reference lacks `{name}` on {left} and {right}"),
    };
    Ok(boolean(match name {
        "eq" => order.is_some_and(Ordering::is_eq),
        "ne" => !order.is_some_and(Ordering::is_eq),
        "lt" => order.is_some_and(Ordering::is_lt),
        "le" => order.is_some_and(Ordering::is_le),
        "gt" => order.is_some_and(Ordering::is_gt),
        _ => panic!("the reference lacks `{name}`"),
    }))
}
