//! Object code to machine-level code.
//!
//! Routines are written on demand, from the goal. How a function takes its arguments and gives its result
//! is found on the way: each starts from the narrowest [`Shape`], and the routines that relied on one are
//! written again when it widens.

mod ahead;
mod arithmetic;
mod attempts;
mod back_ends;
mod case;
mod control;
mod data;
mod duplicates;
mod emitter;
mod entries;
mod evaluate;
mod expression;
mod glue;
mod native;
mod nodes;
mod parallel;
mod primitives;
mod profile;
mod search;
mod shape;
mod sites;
mod speculation;
mod threads;
mod thunks;
mod type_table;
mod unboxing;
mod unify;

use crate::analysis::{Flow, within_attempts};
use crate::blame::calls::{self, Shown};
use crate::blame::owners::Owners;
use crate::machine::{self, CodeId, Routine};
use crate::object::{self, Expr, FunId, Primitive};
use crate::options::{Build, Level, Options, Reports, Search};
use crate::passes::Part;
use data::Data;
use duplicates::Originals;
use emitter::Emitter;
use glue::Glue;
use rustc_hash::{FxHashMap, FxHashSet};
use shape::Shape;

/// A reason to jump somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Entry {
    /// `H_f`.
    Function(FunId),
    /// Evaluates and updates a node labelled with the function.
    Thunk(FunId),
    /// `H` on a node of C_R that nothing else refers to, so that it needs no update.
    Root(FunId),
    /// Applies a closure that holds so many arguments.
    Closure(FunId, usize),
    /// The function as a plain native one.
    Twin(FunId),
    Glue(Glue),
}

/// Shapes that routines agree on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Signature {
    Parameters(FunId),
    Result(FunId),
    /// The arguments in the function's thunks.
    Payload(FunId),
}

/// What the whole program uses. Code pays only for what is there.
#[derive(Clone, Copy, Default)]
struct Features {
    /// Choices or variables, and so a trail.
    logic: bool,
    threads: bool,
    /// Encapsulated searches; of those, search trees; and stand-ins for the variables in a set's arguments.
    nests: bool,
    trees: bool,
    stand_ins: bool,
    catches: bool,
    attempts: bool,
}

struct Lowering<'p> {
    program: &'p object::Program<'p>,
    flow: Flow,
    options: &'p Options,
    build: Build,
    skipped: Vec<Part>,
    features: Features,
    /// The functions that something calls, rather than only builds nodes of.
    called: FxHashSet<FunId>,
    twins: FxHashSet<FunId>,
    busy: FxHashSet<FunId>,
    /// The functions whose code may run within an attempt.
    attempted: FxHashSet<FunId>,
    originals: Originals,
    boxed: FxHashSet<unboxing::Parameter>,
    data: Data,
    sites: sites::Sites,
    owners: Owners,
    shown: Shown,
    ids: FxHashMap<Entry, CodeId>,
    routines: Vec<(Entry, Option<Routine>)>,
    pending: Vec<CodeId>,
    signatures: FxHashMap<Signature, (Vec<Shape>, FxHashSet<CodeId>)>,
}

pub fn lower(
    mut program: object::Program,
    options: &Options,
    build: Build,
    skipped: Vec<Part>,
) -> machine::Program {
    thunks::lift(&mut program);
    let is_debug = options.reports == Reports::Debug;
    let shown = is_debug.then(|| calls::pass_along(&mut program, options.level == Level::Shortcut));
    let mut lowering =
        Lowering { shown: shown.unwrap_or_default(), ..Lowering::new(&program, options, build, skipped) };
    let start = lowering.code(Entry::Glue(Glue::Start));
    let collect = lowering.glue(Glue::Collect);
    let roots = lowering.runtime_roots();
    while !lowering.pending.is_empty() {
        for id in std::mem::take(&mut lowering.pending) {
            if lowering.routines[id.index()].1.is_none() {
                lowering.write(id);
            }
        }
    }

    lowering.assemble(start, collect, roots)
}

impl<'p> Lowering<'p> {
    fn new(program: &'p object::Program, options: &'p Options, build: Build, skipped: Vec<Part>) -> Self {
        let flow = Flow::of(program);
        let mut features = Features { logic: flow.searches, ..Features::default() };
        let mut called = FxHashSet::default();
        let reachable = program.reachable();
        for id in &reachable {
            let mut suspended = FxHashSet::default();
            program[*id].body.walk(&mut |expr| {
                expr.nodes(|node| {
                    if let object::Node::Thunk(thunk) = node {
                        suspended.insert(&raw const *thunk.body);
                        features.attempts |= thunk.attempted;
                    }
                });
                match expr {
                    Expr::Call(callee, _) | Expr::Head(callee, _)
                        if callee != id && !suspended.contains(&std::ptr::from_ref(expr)) =>
                    {
                        called.insert(*callee);
                    }
                    Expr::Primitive(Primitive::Spawn, ..) => features.threads = true,
                    Expr::Primitive(Primitive::WatchVariable, ..) => {
                        (features.threads, features.stand_ins) = (true, true)
                    }
                    Expr::Primitive(Primitive::StartSearch, ..) => features.nests = true,
                    Expr::Primitive(Primitive::StartTree, ..) => {
                        (features.nests, features.trees) = (true, true)
                    }
                    Expr::Primitive(Primitive::TryEvaluate, ..) => features.catches = true,
                    _ => {}
                }
            });
        }
        let busy = back_ends::busy_functions(program, &flow);
        let mut lowering = Lowering {
            program,
            flow,
            options,
            build,
            skipped,
            features,
            called,
            twins: FxHashSet::default(),
            busy,
            attempted: FxHashSet::default(),
            originals: Originals::default(),
            boxed: unboxing::boxed_parameters(program, &reachable),
            data: Data::default(),
            sites: Default::default(),
            owners: Owners::of(program),
            shown: Shown::default(),
            ids: FxHashMap::default(),
            routines: Vec::new(),
            pending: Vec::new(),
            signatures: FxHashMap::default(),
        };
        if lowering.does(Part::Merge) && options.reports != Reports::Debug {
            lowering.originals = Originals::of(program, &lowering.flow, &reachable);
            let also_busy: Vec<FunId> =
                lowering.busy.iter().map(|id| lowering.originals.function(*id)).collect();
            lowering.busy.extend(also_busy);
        }
        if features.attempts {
            let attempted = within_attempts(program, &lowering.flow, &reachable).into_iter();
            lowering.attempted = attempted.flat_map(|id| [id, lowering.originals.function(id)]).collect();
        }
        lowering.lay_out_shared(&reachable);
        // A twin would count twice what it gives up on, and would not let other branches run.
        if lowering.does(Part::Native) && !options.stats && lowering.search() != Search::Fair {
            lowering.twins = native::with_twins(program);
        }
        lowering
    }

    fn optimises(&self) -> bool {
        self.options.level == Level::Shortcut
    }

    fn does(&self, part: Part) -> bool {
        self.optimises() && !self.skipped.contains(&part)
    }

    /// Whether a constructor is worth keeping in registers.
    fn is_product(&self, con: object::ConId) -> bool {
        let fields = self.program.constructor(con).fields.len();
        self.optimises() && self.program.siblings(con).len() == 1 && fields <= shape::MOST_RESULTS
    }

    /// The strategy, where there is a choice of one.
    fn search(&self) -> Search {
        if self.features.logic { self.options.search } else { Search::Dfs }
    }

    /// Whether branches take turns.
    fn has_turns(&self) -> bool {
        matches!(self.search(), Search::Bfs | Search::Fair)
    }

    /// Whether a choice may end a branch's turn.
    fn forks(&self) -> bool {
        self.has_turns() || self.features.trees
    }

    fn code(&mut self, mut entry: Entry) -> CodeId {
        if let Entry::Function(id) | Entry::Thunk(id) | Entry::Closure(id, _) | Entry::Twin(id) = &mut entry {
            *id = self.originals.function(*id);
        }
        *self.ids.entry(entry).or_insert_with(|| {
            let id = CodeId(self.routines.len() as u32);
            self.routines.push((entry, None));
            self.pending.push(id);
            id
        })
    }

    fn glue(&mut self, glue: Glue) -> CodeId {
        self.code(Entry::Glue(glue))
    }

    /// Writes a routine, again and again while doing so changes a shape that it relies on.
    fn write(&mut self, id: CodeId) {
        let entry = self.routines[id.index()].0;
        loop {
            let stale = self.pending.len();
            let routine = Emitter::write(self, id, entry);
            if !self.pending[stale..].contains(&id) {
                self.routines[id.index()].1 = Some(routine);
                return;
            }
        }
    }

    /// The shapes as they now stand, which `reader` relies on from here.
    fn shapes(&mut self, signature: Signature, reader: CodeId) -> Vec<Shape> {
        let (shapes, readers) = self.signature(signature);
        readers.insert(reader);
        shapes.clone()
    }

    fn widen(&mut self, signature: Signature, found: impl Iterator<Item = Shape>) {
        let (shapes, readers) = self.signature(signature);
        let wider: Vec<Shape> = shapes.iter().zip(found).map(|(shape, found)| shape.join(&found)).collect();
        if wider != *shapes {
            *shapes = wider;
            let mut stale: Vec<CodeId> = readers.drain().collect();
            stale.sort();
            for id in stale {
                self.routines[id.index()].1 = None;
                self.pending.push(id);
            }
        }
    }

    /// The paper's levels pass every argument as a node, and give every result as one.
    fn signature(&mut self, mut signature: Signature) -> &mut (Vec<Shape>, FxHashSet<CodeId>) {
        let (Signature::Parameters(id) | Signature::Payload(id) | Signature::Result(id)) = &mut signature;
        *id = self.originals.function(*id);
        let (count, plain) = match signature {
            Signature::Parameters(id) | Signature::Payload(id) => (self.program[id].arity, Shape::Lazy),
            Signature::Result(id) => (1, Shape::of_result(self.flow.of_call(id))),
        };
        let start = if self.optimises() { Shape::Never } else { plain };
        self.signatures.entry(signature).or_insert_with(|| (vec![start; count], FxHashSet::default()))
    }
}
