//! The graph that is rewritten, with the trail that takes it back to a choice.
//!
//! As in a binary, the value of a node outlives backtracking if its evaluation depended on no choice. The two
//! must agree on that, or they would count different steps: see `codegen/search.rs`.

use crate::object::{Atom, ConId, FunId, Program, Static};
use flc_frontend::rules::Literal;
use rustc_hash::FxHashSet;
use std::ops::{Index, IndexMut};

index!(
    /// An index into the nodes of a [`Graph`], which are in the order of their age.
    NodeId
);

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Literal(Literal),
    Constructor(ConId, Vec<NodeId>),
    Closure(FunId, Vec<NodeId>),
    Operation(FunId, Vec<NodeId>),
    /// An operation-rooted node under evaluation.
    Running,
    Free,
    /// The node has been rewritten or bound to another, perhaps depending on a choice.
    Forward {
        to: NodeId,
        is_dependent: bool,
    },
}

#[derive(Default)]
pub struct Graph {
    cells: Vec<Cell>,
    trail: Vec<Change>,
    /// The nodes below this are old: backtracking to the newest choice may come upon them again.
    boundary: usize,
    /// The boundary never again falls below this, since a value that is kept may hold such nodes.
    floor: usize,
    open_choices: usize,
    /// Whether the evaluation of the innermost old node has so far depended on a choice.
    is_dependent: bool,
}

struct Change {
    node: NodeId,
    before: Cell,
    was_dependent: bool,
}

/// The state of the graph at a choice.
pub struct Mark {
    changes: usize,
    boundary: usize,
}

impl Cell {
    pub fn boolean(value: bool) -> Cell {
        Cell::Constructor(if value { ConId::TRUE } else { ConId::FALSE }, Vec::new())
    }

    pub fn unit() -> Cell {
        Cell::Constructor(ConId::UNIT, Vec::new())
    }

    pub fn fields(&self) -> &[NodeId] {
        match self {
            Cell::Constructor(_, fields) => fields,
            _ => &[],
        }
    }

    pub fn is_operation_rooted(&self) -> bool {
        matches!(self, Cell::Operation(..) | Cell::Running)
    }

    /// Whether both have the same constructor, or are the same number or character.
    pub fn has_label_of(&self, other: &Cell) -> bool {
        match (self, other) {
            (Cell::Constructor(left, _), Cell::Constructor(right, _)) => left == right,
            (Cell::Literal(Literal::Float(left)), Cell::Literal(Literal::Float(right))) => {
                f64::from_bits(*left) == f64::from_bits(*right)
            }
            _ => self == other,
        }
    }
}

impl Graph {
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn add(&mut self, cell: Cell) -> NodeId {
        self.cells.push(cell);
        NodeId(self.cells.len() as u32 - 1)
    }

    /// The root of a constant, whose other nodes are added.
    pub fn constant(&mut self, atom: Atom, program: &Program) -> Cell {
        match atom {
            Atom::Int(value) => Cell::Literal(Literal::Int(value.into())),
            Atom::Char(code) => Cell::Literal(Literal::Char(code)),
            Atom::Float(bits) => Cell::Literal(Literal::Float(bits)),
            Atom::Constant(con) => Cell::Constructor(con, Vec::new()),
            Atom::Static(id) => match &program.statics[id] {
                Static::Big(value) => Cell::Literal(Literal::Int(value.clone())),
                Static::Constructor(con, fields) => {
                    let field = |field: &Atom| {
                        let cell = self.constant(*field, program);
                        self.add(cell)
                    };
                    Cell::Constructor(*con, fields.iter().map(field).collect())
                }
                Static::Closure(..) | Static::Shared(_) => unreachable!("up to O_R only data is static"),
            },
            Atom::Var(_) => unreachable!("a variable is no constant"),
        }
    }

    /// The constructor over new free variables.
    pub fn skeleton(&mut self, con: ConId, program: &Program) -> Cell {
        Cell::Constructor(con, program.constructor(con).fields.iter().map(|_| self.add(Cell::Free)).collect())
    }

    /// What the node has become, for one who only looks on.
    pub fn peek(&self, mut node: NodeId) -> NodeId {
        while let Cell::Forward { to, .. } = self[node] {
            node = to;
        }
        node
    }

    /// What the node has become, for the computation.
    pub fn follow(&mut self, mut node: NodeId) -> NodeId {
        while let Cell::Forward { to, is_dependent } = self[node] {
            self.is_dependent |= is_dependent;
            node = to;
        }
        node
    }

    /// Starts the evaluation of an operation-rooted node.
    pub fn enter(&mut self, node: NodeId) {
        if self.is_old(node) {
            self.record(node);
            self.is_dependent = false;
        }
        self[node] = Cell::Running;
    }

    /// Ends the evaluation of a node.
    pub fn update(&mut self, node: NodeId, value: NodeId) {
        let is_dependent = self.is_old(node) && self.is_dependent;
        if is_dependent {
            self.record(node);
        } else if self.is_old(node) {
            if let Some(entered) = self.trail.pop_if(|change| change.node == node) {
                self.is_dependent = entered.was_dependent;
            }
            let is_immediate = match &self[value] {
                Cell::Literal(literal) => !matches!(literal, Literal::Float(_)),
                Cell::Constructor(_, fields) => fields.is_empty(),
                _ => false,
            };
            if !is_immediate {
                (self.boundary, self.floor) = (self.size(), self.size());
            }
        }
        self[node] = Cell::Forward { to: value, is_dependent };
    }

    pub fn bind(&mut self, variable: NodeId, value: NodeId) {
        let is_dependent = variable.index() < self.boundary;
        if is_dependent {
            self.record(variable);
            self.is_dependent = true;
        }
        self[variable] = Cell::Forward { to: value, is_dependent };
    }

    /// Whether a path leads from one node to the other, through operations too.
    pub fn reaches(&self, from: NodeId, to: NodeId) -> bool {
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        while let Some(node) = pending.pop().map(|node| self.peek(node)) {
            if let Cell::Constructor(_, parts) | Cell::Closure(_, parts) | Cell::Operation(_, parts) =
                &self[node]
                && seen.insert(node)
            {
                pending.extend(parts);
            } else if node == to {
                return true;
            }
        }
        false
    }

    pub fn choose(&mut self) -> Mark {
        let boundary = std::mem::replace(&mut self.boundary, self.cells.len());
        self.open_choices += 1;
        self.is_dependent = true;
        Mark { changes: self.trail.len(), boundary }
    }

    pub fn backtrack(&mut self, mark: Mark) {
        for change in self.trail.split_off(mark.changes).into_iter().rev() {
            self[change.node] = change.before;
        }
        self.boundary = mark.boundary.max(self.floor);
        self.open_choices -= 1;
        self.is_dependent = true;
    }

    fn is_old(&self, node: NodeId) -> bool {
        self.open_choices > 0 && node.index() < self.boundary
    }

    fn record(&mut self, node: NodeId) {
        self.trail.push(Change { node, before: self[node].clone(), was_dependent: self.is_dependent });
    }
}

impl Index<NodeId> for Graph {
    type Output = Cell;

    fn index(&self, node: NodeId) -> &Cell {
        &self.cells[node.index()]
    }
}

impl IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, node: NodeId) -> &mut Cell {
        &mut self.cells[node.index()]
    }
}
