//! What can be told of each function from its text alone, and from that of those it names.

use super::agenda::note_reader;
use crate::object::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// For some functions, a second one with the same body.
pub type Copies = FxHashMap<FunId, FunId>;

pub fn with_copy(copies: &Copies, id: FunId) -> impl Iterator<Item = FunId> + use<> {
    std::iter::once(id).chain(copies.get(&id).copied())
}

pub struct Outline {
    /// The functions that the goal reaches, and their copies, callees first.
    pub functions: Vec<FunId>,
    /// For a function that leads back to itself, the first of those that are part of that recursion.
    pub recursions: Vec<Option<FunId>>,
    /// For a function that meets no closure, variable or cell but in its arguments: what it may do of itself.
    pub own: Vec<Option<Effects>>,
    /// For each function, those that call it.
    pub callers: Vec<Vec<FunId>>,
    /// The static nodes in use, each after those that it holds, and the functions that name each.
    pub statics: Vec<(StaticId, Vec<FunId>)>,
}

impl Primitive {
    /// Whether it keeps none of its arguments, and gives no node that it was not given or has not just built.
    pub fn is_self_contained(self, program: &Program) -> bool {
        use Primitive::*;
        match self {
            Foreign(id) => {
                let foreign = &program.foreigns[id as usize];
                let keeps = foreign.effects.intersects(Effects::IO | Effects::CHOICE)
                    && (0..foreign.arguments.len()).any(|position| foreign.may_hold(position));
                foreign.is_declared && !keeps
            }
            Int(_) | FieldAt | Normalise | Ground | Raise | TryEvaluate => true,
            _ => self.is_total(&[]),
        }
    }
}

impl Outline {
    pub fn of(program: &Program, copies: &Copies) -> Outline {
        let count = program.functions.len();
        let mut outline = Outline {
            functions: Vec::new(),
            recursions: vec![None; count],
            own: vec![Some(Effects::empty()); count],
            callers: vec![Vec::new(); count],
            statics: Vec::new(),
        };
        let mut named = FxHashMap::default();
        for Component { functions, recursive } in program.components() {
            let mut own = Some(if recursive { Effects::LOOP } else { Effects::empty() });
            let members: Vec<FunId> = functions.iter().flat_map(|id| with_copy(copies, *id)).collect();
            for &id in &members {
                own =
                    own.zip(outline.read(program, copies, id, &mut named)).map(|(left, right)| left | right);
            }
            for id in members {
                (outline.recursions[id.index()], outline.own[id.index()]) =
                    (recursive.then(|| functions[0]), own);
                outline.functions.push(id);
            }
        }
        let mut held: Vec<StaticId> = named.keys().copied().collect();
        let mut seen: FxHashSet<StaticId> = held.iter().copied().collect();
        while let Some(id) = held.pop() {
            outline.statics.push((id, named.remove(&id).unwrap_or_default()));
            for atom in program.statics[id].atoms() {
                held.extend(if let Atom::Static(inner) = *atom {
                    seen.insert(inner).then_some(inner)
                } else {
                    None
                });
            }
        }
        outline.statics.sort_unstable_by_key(|(id, _)| *id);
        outline
    }

    /// Notes what the function names, and gives what it may do of itself.
    fn read(
        &mut self,
        program: &Program,
        copies: &Copies,
        id: FunId,
        named: &mut FxHashMap<StaticId, Vec<FunId>>,
    ) -> Option<Effects> {
        let (mut own, mut is_closed) = (Effects::empty(), true);
        program[id].body.walk(&mut |expr| {
            let effects = match expr {
                Expr::Head(callee, _) | Expr::Call(callee, _) => {
                    with_copy(copies, *callee)
                        .for_each(|callee| note_reader(&mut self.callers[callee.index()], id));
                    self.own[callee.index()]
                }
                Expr::Apply(..) => None,
                Expr::Primitive(primitive, arguments, _) if primitive.is_total(arguments) => {
                    Some(if *primitive == Primitive::Int(Arithmetic::Multiply) {
                        Effects::LOOP
                    } else {
                        Effects::empty()
                    })
                }
                Expr::Primitive(primitive, ..) => {
                    primitive.is_self_contained(program).then(|| primitive.row(program).1 | Effects::LOOP)
                }
                Expr::Case(case) if case.is_partial(program) => Some(Effects::FAIL),
                Expr::Fail(_) => Some(Effects::FAIL),
                Expr::Cycle(..) => Some(Effects::LOOP),
                Expr::Choice(..) => Some(Effects::CHOICE),
                _ => Some(Effects::empty()),
            };
            own |= effects.unwrap_or_default();
            is_closed &= effects.is_some();
            expr.nodes(|node| is_closed &= !matches!(node, Node::Closure(..) | Node::Free));
            expr.atoms(|atom| {
                let Atom::Static(node) = *atom else { return };
                note_reader(named.entry(node).or_default(), id);
                match program.statics[node] {
                    Static::Shared(function) => {
                        own |= self.own[function.index()].unwrap_or_default();
                        is_closed &= self.own[function.index()].is_some();
                    }
                    _ => is_closed &= program.statics.is_data(node),
                }
            });
        });
        is_closed.then_some(own)
    }
}
