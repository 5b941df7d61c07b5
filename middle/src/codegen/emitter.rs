//! The state of one routine while it is written: where each variable is, and where a result goes.

use super::data::{FLOAT_HEADER, data_header, label};
use super::glue::Glue;
use super::shape::{Place, Shape};
use super::speculation::Speculation;
use super::{Entry, Lowering, Signature};
use crate::machine::{Address, BlockId, Builder, CodeId, Kind, Operand, Register, Routine};
use crate::object::*;
use flc_runtime::layout::*;
use rustc_hash::FxHashMap;

pub struct Emitter<'e, 'p> {
    pub all: &'e mut Lowering<'p>,
    pub code: Builder,
    pub id: CodeId,
    pub entry: Entry,
    pub scope: Scope<'p>,
    /// In a twin, the block that gives up.
    pub gives_up: Option<BlockId>,
    merges: Vec<Merge>,
}

/// The variables of the function whose body is being written.
pub struct Scope<'p> {
    pub function: FunId,
    places: Vec<Place>,
    /// Variables of which more has become known on the current path, with their places before.
    learned: Vec<(Var, Place)>,
    /// Where the variables are that are fields of wide constructors, until they are evaluated.
    pub unloaded: FxHashMap<Var, Address>,
    /// The shared constants that some path has evaluated, each under a variable beyond the function's own.
    constants: FxHashMap<StaticId, Var>,
    pub joins: FxHashMap<Var, MergeId>,
    /// How many labels the rule being matched has inspected; none once a rule has been applied.
    pub inspected: Option<u64>,
    pub speculation: Option<Speculation<'p>>,
    /// In a twin, whether this path has found room on the native stack.
    pub has_stack: bool,
    /// In a twin, if only the base cases of this function are written here, its arguments.
    pub peels: Option<Vec<Place>>,
    /// How many bodies lie around this one in the routine.
    pub depth: usize,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    /// It is the result of this function.
    Result(FunId),
    /// It goes to the newest frame, as one word.
    Give,
    /// It overwrites the node that the routine evaluates, and goes to the newest frame.
    Update(Register),
    /// It is the result of the twin that this routine is.
    Twin,
    Merge(MergeId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MergeId(usize);

/// A point where paths meet. They stay open until all are known, and with them the shapes to pass.
struct Merge {
    learned: usize,
    depth: usize,
    arrivals: Vec<Arrival>,
}

struct Arrival {
    block: BlockId,
    values: Vec<Place>,
    learned: Vec<(Var, Place)>,
}

/// An index into `flc_counters`.
#[derive(Clone, Copy)]
pub enum Counter {
    RewriteSteps,
    ShortcutSteps,
    Allocations,
    Matches,
    ChoicePoints,
}

impl Scope<'_> {
    pub fn new(program: &Program, function: FunId, arguments: Vec<Place>, depth: usize) -> Self {
        let mut places = arguments;
        places.resize(program[function].variables as usize, Place::NEVER);
        Scope {
            function,
            places,
            learned: Vec::new(),
            unloaded: FxHashMap::default(),
            constants: FxHashMap::default(),
            joins: FxHashMap::default(),
            inspected: Some(0),
            speculation: None,
            has_stack: false,
            peels: None,
            depth,
        }
    }

    pub fn define(&mut self, var: Var, place: Place) {
        self.places[var.index()] = place;
    }

    /// The variable under which to learn something of an atom.
    pub fn variable(&mut self, atom: Atom) -> Option<Var> {
        let Atom::Static(id) = atom else { return atom.var() };
        Some(*self.constants.entry(id).or_insert_with(|| {
            self.places.push(Place::NEVER);
            Var(self.places.len() as u32 - 1)
        }))
    }

    pub fn learn(&mut self, var: Var, place: Place) {
        self.learned.push((var, std::mem::replace(&mut self.places[var.index()], place)));
    }

    fn forget(&mut self, mark: usize) {
        for (var, place) in self.learned.drain(mark..).rev() {
            self.places[var.index()] = place;
        }
    }
}

impl<'e, 'p> Emitter<'e, 'p> {
    pub fn write(all: &'e mut Lowering<'p>, id: CodeId, entry: Entry) -> Routine {
        let scope = Scope::new(all.program, all.program.entry, Vec::new(), 0);
        let is_unprotected = matches!(entry, Entry::Function(id) | Entry::Thunk(id) if all.is_sure(id));
        let underflow = (all.features.logic && !is_unprotected).then(|| all.glue(Glue::Underflow));
        let mut code = Builder::new(entry.name(all), underflow);
        code.routine.is_compact = all.is_compact(entry);
        let mut emitter = Emitter { all, code, id, entry, scope, gives_up: None, merges: Vec::new() };
        let chooses = entry.function().is_none_or(|id| !emitter.all.is_sure(id));
        emitter.code.routine.may_underflow = chooses && !emitter.is_compact();
        emitter.entry();
        emitter.mark_frames();
        emitter.code.finish()
    }

    pub fn is_compact(&self) -> bool {
        self.code.routine.is_compact
    }

    pub fn glue(&mut self, glue: Glue) -> Operand {
        self.all.glue(glue).into()
    }

    pub fn count(&mut self, counter: Counter, amount: u64) {
        let is_wrapper = !self.all.optimises() && self.all.program.wrapper.contains(&self.scope.function);
        if self.all.options.stats && amount > 0 && (!is_wrapper || matches!(counter, Counter::ChoicePoints)) {
            let address = Address::element("flc_counters", counter as usize);
            let before = self.code.load(address);
            let after = self.code.add(before, amount);
            self.code.store(address, after);
        }
    }

    pub fn may_be_free(&self, atom: Atom) -> bool {
        atom.var()
            .is_some_and(|var| self.all.flow.of_variable(self.scope.function, var).contains(Effects::FREE))
    }

    /// Writes one of several paths. What it learns does not hold on the others.
    pub fn path(&mut self, block: BlockId, write: impl FnOnce(&mut Self)) {
        let (mark, inspected, has_stack) =
            (self.scope.learned.len(), self.scope.inspected, self.scope.has_stack);
        self.code.enter(block);
        write(self);
        self.scope.forget(mark);
        (self.scope.inspected, self.scope.has_stack) = (inspected, has_stack);
    }

    pub fn place(&mut self, atom: Atom) -> Place {
        match atom {
            Atom::Var(var) => match (&self.scope.places[var.index()], self.scope.unloaded.get(&var)) {
                (Place::Word(_, Shape::Never), Some(address)) => Place::lazy(self.code.load(*address)),
                (place, _) => place.clone(),
            },
            Atom::Float(bits) => Place::Float(Operand::Float(bits)),
            Atom::Int(_) => Place::small(self.all.constant(atom)),
            Atom::Static(id) if matches!(self.all.program.statics[id], Static::Shared(_)) => {
                let known = self.scope.constants.get(&id).map(|var| self.scope.places[var.index()].clone());
                known.filter(|place| *place != Place::NEVER).unwrap_or(Place::lazy(self.all.constant(atom)))
            }
            _ => Place::evaluated(self.all.constant(atom)),
        }
    }

    /// The same, but a static product is taken apart.
    pub fn open_place(&mut self, atom: Atom) -> Place {
        match atom {
            Atom::Static(id)
                if let Static::Constructor(con, fields) = &self.all.program.statics[id]
                    && self.all.is_product(*con) =>
            {
                Place::Product(*con, self.places(fields))
            }
            _ => self.place(atom),
        }
    }

    pub fn places(&mut self, atoms: &[Atom]) -> Vec<Place> {
        atoms.iter().map(|atom| self.place(*atom)).collect()
    }

    /// The atom as one word. A product is built at most once on a path.
    pub fn word(&mut self, atom: Atom) -> Operand {
        let place = self.place(atom);
        let word = self.boxed(&place);
        if let (Atom::Var(var), Place::Product(..)) = (atom, place) {
            self.scope.learn(var, Place::evaluated(word));
        }
        word
    }

    pub fn words(&mut self, atoms: &[Atom]) -> Vec<Operand> {
        atoms.iter().map(|atom| self.word(*atom)).collect()
    }

    pub fn boxed(&mut self, place: &Place) -> Operand {
        match place {
            Place::Word(word, _) => *word,
            _ if self.give_up() => Operand::Word(0),
            Place::Float(Operand::Float(bits)) => self.all.constant(Atom::Float(*bits)),
            Place::Float(float) => self.code.node(TAG_FIRST, &[FLOAT_HEADER.into(), *float]).into(),
            Place::Product(con, fields) => {
                let mut words = vec![data_header(label(*con), fields.len()).into()];
                words.extend(fields.iter().map(|field| self.boxed(field)));
                self.code.node(self.all.tag(*con), &words).into()
            }
        }
    }

    /// The double in an evaluated place.
    pub fn unboxed(&mut self, place: &Place) -> Operand {
        match place {
            Place::Float(float) => *float,
            Place::Word(_, Shape::Never) | Place::Product(..) => Operand::Float(0),
            Place::Word(word, _) => self.code.load_as(Kind::Float, Address::node(*word, TAG_FIRST, 1)).into(),
        }
    }

    /// The operands that pass a value in a shape at least as wide as its own.
    pub fn pass(&mut self, place: &Place, shape: &Shape) -> Vec<Operand> {
        match (shape, place) {
            (Shape::Float, _) => vec![self.unboxed(place)],
            (Shape::Product(_, shapes), Place::Product(_, fields)) => self.pass_all(fields, shapes),
            (Shape::Product(_, shapes), _) => self.pass_all(&vec![Place::NEVER; shapes.len()], shapes),
            _ => vec![self.boxed(place)],
        }
    }

    pub fn pass_all(&mut self, places: &[Place], shapes: &[Shape]) -> Vec<Operand> {
        places.iter().zip(shapes).flat_map(|(place, shape)| self.pass(place, shape)).collect()
    }

    /// New registers for values of these shapes, and the places that they make up.
    pub fn receive(&mut self, shapes: &[Shape]) -> (Vec<Register>, Vec<Place>) {
        let registers: Vec<Register> =
            shapes.iter().flat_map(Shape::kinds).map(|kind| self.code.register(kind)).collect();
        let mut operands = registers.iter().map(|register| Operand::from(*register));
        let places = shapes.iter().map(|shape| shape.place(&mut operands)).collect();
        (registers, places)
    }

    pub fn shapes(&mut self, signature: Signature) -> Vec<Shape> {
        self.all.shapes(signature, self.id)
    }

    /// Widens a signature to admit these shapes, and gives it as it then stands.
    pub fn admit(&mut self, signature: Signature, shapes: impl Iterator<Item = Shape>) -> Vec<Shape> {
        self.all.widen(signature, shapes);
        self.shapes(signature)
    }

    /// Ends a path with an evaluated value.
    pub fn finish(&mut self, place: Place, then: Then) {
        match then {
            Then::Result(function) => {
                let shapes = self.admit(Signature::Result(function), [place.shape()].into_iter());
                let results = self.pass(&place, &shapes[0]);
                self.code.give(&results);
            }
            Then::Give => {
                let result = self.boxed(&place);
                self.code.give(&[result]);
            }
            Then::Update(node) => {
                let result = self.boxed(&place);
                self.update(node, result, self.age());
            }
            Then::Twin => self.return_from_twin(&place),
            Then::Merge(merge) => self.arrive(merge, vec![place]),
        }
    }

    pub fn open_merge(&mut self) -> MergeId {
        self.merges.push(Merge {
            learned: self.scope.learned.len(),
            depth: self.scope.depth,
            arrivals: Vec::new(),
        });
        MergeId(self.merges.len() - 1)
    }

    pub fn arrive(&mut self, merge: MergeId, values: Vec<Place>) {
        let Merge { learned, depth, arrivals } = &mut self.merges[merge.0];
        let since = if *depth == self.scope.depth { &self.scope.learned[*learned..] } else { &[] };
        let learned = since.iter().map(|(var, _)| (*var, self.scope.places[var.index()].clone())).collect();
        arrivals.push(Arrival { block: self.code.current(), values, learned });
    }

    /// Goes on where the paths meet, knowing what all of them have learned. Gives the places of their values,
    /// or nothing if no path arrived.
    pub fn close_merge(&mut self, merge: MergeId) -> Option<Vec<Place>> {
        self.scope.forget(self.merges[merge.0].learned);
        let mut arrivals = std::mem::take(&mut self.merges[merge.0].arrivals);
        let (first, others) = arrivals.split_first()?;
        for fact in
            first.learned.iter().filter(|fact| others.iter().all(|other| other.learned.contains(fact)))
        {
            self.scope.learn(fact.0, fact.1.clone());
        }
        if others.is_empty() {
            self.code.enter(first.block);
            return Some(arrivals.swap_remove(0).values);
        }
        let shape_at =
            |at: usize| arrivals.iter().fold(Shape::Never, |all, it| all.join(&it.values[at].shape()));
        let shapes: Vec<Shape> = (0..first.values.len()).map(shape_at).collect();
        let (registers, places) = self.receive(&shapes);
        let block = self.code.block();
        for arrival in arrivals {
            self.code.enter(arrival.block);
            let operands = self.pass_all(&arrival.values, &shapes);
            registers
                .iter()
                .zip(operands)
                .for_each(|(register, operand)| self.code.assign(*register, operand));
            self.code.goto(block);
        }
        self.code.enter(block);
        Some(places)
    }

    /// The value of whatever `write` writes. If there is none, what follows is written but never reached.
    pub fn value_of(&mut self, write: impl FnOnce(&mut Self, Then)) -> Place {
        let merge = self.open_merge();
        write(self, Then::Merge(merge));
        self.close_merge(merge).and_then(|mut places| places.pop()).unwrap_or_else(|| {
            let unreached = self.code.block();
            self.code.enter(unreached);
            Place::NEVER
        })
    }
}
