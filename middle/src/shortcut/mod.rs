//! The `shortcut` level: the paper's idea carried as far as it goes. Nothing is built that is about to be taken
//! apart, be it a node, a closure or a whole list. `passes.rs` has the order.
//!
//! No pass here copies or merges the evaluation of an expression, or changes the order of two, except by need
//! analysis and by sharing a constant or an invariant that is proved deterministic. So call-time choice is kept.

pub mod choices;
mod closures;
mod constants;
mod continuation;
mod fold;
mod identities;
mod inline;
pub mod invariants;
mod joins;
pub mod pairs;
pub mod parameters;
mod positions;
pub mod separate;
mod simplify;
mod sink;
mod specialise;
pub mod strip;
mod unbound;
mod usage;
mod weak;

use crate::analysis::{Caution, Flow, pin_shared_work};
use crate::object::*;
use crate::options::{Options, Search};
use crate::paper::need::{Policy, evaluate_needed};
use crate::passes::Part;
use flc_frontend::rules::Definition;
use invariants::Stage;
use rustc_hash::{FxHashMap, FxHashSet};

/// How often one function is simplified in a round, at most.
const MOST_PASSES: usize = 12;
/// Out of how many nested recursions an invariant is taken.
const MOST_HOISTS: usize = 3;
/// The size that the copies made for a function may have in a round: so much, and so much for each unit of its own.
const LEAST_GROWTH: usize = 1500;
const GROWTH: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Round {
    First,
    Again,
    Last,
    /// No more functions are made.
    Tidy,
}

pub struct Optimiser<'o, 'r> {
    pub program: &'o mut Program<'r>,
    pub options: &'o Options,
    skipped: Vec<Part>,
    infos: Vec<Info>,
    specialisations: FxHashMap<specialise::Key, FunId>,
    /// The size of the copies that have been made for the function at hand, and the most that it may be.
    growth: Growth,
    round: Round,
    searches: bool,
    has_trees: bool,
    in_progress: Vec<FunId>,
}

#[derive(Clone, Copy, Default)]
struct Growth {
    spent: usize,
    allowed: usize,
}

/// What this round knows of a function.
#[derive(Clone, Default)]
struct Info {
    state: State,
    /// One call is the only reference to it.
    called_once: bool,
    /// It leads back to itself, if only through closures. Inlining it could go on for ever.
    recursive: bool,
    sharing: constants::Sharing,
    /// How many specialisations led to it.
    generation: usize,
    /// It has been made in this round.
    is_new: bool,
    /// While it is in progress, the size that it started with.
    size: usize,
    /// The rest is known once it is finished.
    calls_itself: bool,
    /// The outermost function in progress that it leads back to, if it is part of a recursion.
    cycle: Option<FunId>,
    /// How many recursions it runs within each other.
    depth: usize,
    /// For each parameter, how often the body names it.
    uses: Vec<u32>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Waiting,
    InProgress,
    Finished,
}

impl<'o, 'r> Optimiser<'o, 'r> {
    pub fn new(program: &'o mut Program<'r>, options: &'o Options, skipped: Vec<Part>) -> Self {
        let (infos, specialisations, in_progress, growth) = Default::default();
        let has_trees = program.rules.operations.iter().any(|operation| {
            matches!(&operation.definition, Definition::External { name, .. } if Primitive::named(name) == Some(Primitive::StartTree))
        });
        Optimiser {
            program,
            options,
            skipped,
            infos,
            specialisations,
            growth,
            round: Round::First,
            searches: false,
            has_trees,
            in_progress,
        }
    }

    /// What leaves an inner recursion is inlined into the outer one, and may then leave that too.
    pub fn hoist_invariants(&mut self) {
        for _ in 0..MOST_HOISTS {
            if !invariants::hoist(self.program, Stage::Fused) {
                break;
            }
            self.tidy();
        }
    }

    pub fn evaluate_needed(&mut self, policy: Policy) {
        evaluate_needed(self.program, policy, self.options.search);
    }

    /// A fair search has its own use for the fuel that bounds attempts.
    pub fn attempt_accumulators(&mut self) {
        if self.options.search != Search::Fair || !Flow::of(self.program).searches {
            self.evaluate_needed(Policy::Attempt);
        }
    }

    fn does(&self, part: Part) -> bool {
        !self.skipped.contains(&part)
    }

    /// Under a strategy other than depth first, a branch gives way at a choice even if one side fails at once.
    /// A search tree shows that choice too.
    fn may_drop_choices(&self) -> bool {
        matches!(self.options.search, Search::Dfs | Search::Parallel) && !self.has_trees
    }

    fn info(&self, id: FunId) -> &Info {
        &self.infos[id.index()]
    }

    /// Optimises every function that the goal still reaches, each after those that it calls.
    pub fn round(&mut self, round: Round) {
        self.round = round;
        let flow = Flow::of(self.program);
        self.searches = flow.searches;
        if self.does(Part::Unbound) {
            unbound::drop_idle_tests(self.program, &flow);
        }
        if self.does(Part::Positions) && round < Round::Tidy {
            positions::read_positions(self.program, &flow);
        }
        if self.does(Part::Identities) {
            identities::drop_copying(self.program, &flow);
        }
        let caution = if round == Round::First { Caution::NearChoices } else { Caution::Nowhere };
        pin_shared_work(self.program, &flow, caution);
        if self.does(Part::Positions) && round == Round::Tidy {
            positions::compare_positions(self.program, &flow);
        }
        self.simplify_all(Some(&flow));
    }

    /// A round after a pass that has told the flow analysis nothing new.
    pub fn tidy(&mut self) {
        self.round = Round::Tidy;
        self.simplify_all(None);
    }

    fn simplify_all(&mut self, flow: Option<&Flow>) {
        self.infos.resize(self.program.functions.len(), Info::default());
        self.infos
            .iter_mut()
            .for_each(|info| *info = Info { generation: info.generation, ..Info::default() });
        self.count_references(flow);

        let mut pending = vec![self.program.entry];
        let mut seen: FxHashSet<FunId> = pending.iter().copied().collect();
        let mut statics = FxHashSet::default();
        while let Some(id) = pending.pop() {
            self.finish(id);
            let body = &self.program[id].body;
            self.program.references(body, &mut statics, &mut |other| {
                pending.extend(seen.insert(other).then_some(other))
            });
        }
        // Until now, a function that nothing names might have been wanted again as a copy.
        for index in (0..self.infos.len()).filter(|_| self.round == Round::Last) {
            if !seen.contains(&FunId(index as u32)) {
                self.program.functions[index].body = Expr::HOLE;
            }
        }
    }

    fn count_references(&mut self, flow: Option<&Flow>) {
        let mut reachable = Vec::new();
        for Component { functions, recursive } in self.program.components() {
            functions.iter().for_each(|id| self.infos[id.index()].recursive = recursive);
            reachable.extend(functions);
        }
        let mut references = vec![0; self.infos.len()];
        let mut calls = vec![0; self.infos.len()];
        let mut statics = FxHashSet::default();
        for id in &reachable {
            let body = &self.program[*id].body;
            self.program.references(body, &mut statics, &mut |other| references[other.index()] += 1);
            body.walk(&mut |expr| {
                if let Expr::Call(callee, _) = expr {
                    calls[callee.index()] += 1;
                }
            });
        }
        for (index, info) in self.infos.iter_mut().enumerate() {
            info.called_once =
                references[index] == 1 && calls[index] == 1 && !self.program.functions[index].is_copy;
        }
        if let Some(flow) = flow.filter(|_| self.does(Part::Constants)) {
            self.find_constants(&reachable, flow);
        }
    }

    /// Simplifies and specialises the function's body until nothing changes, unless that has been begun.
    fn finish(&mut self, id: FunId) {
        if self.info(id).state != State::Waiting {
            return;
        }
        self.infos[id.index()].state = State::InProgress;
        self.infos[id.index()].called_once = false;
        self.in_progress.push(id);
        self.infos[id.index()].size = self.program[id].body.size();
        let mut fuel = inline::FUEL + 2 * self.info(id).size;
        // A copy that is still in the making draws on the budget of the function that it is made for.
        let outer = (!self.info(id).is_new).then(|| std::mem::take(&mut self.growth));
        for pass in 1..=MOST_PASSES {
            let mut function = simplify::simplify(self, self.program[id].clone(), &mut fuel);
            if self.does(Part::Unbound) {
                unbound::join_tests(&mut function);
            }
            if self.does(Part::Joins) && pass < MOST_PASSES {
                joins::split(&mut function, &self.program.statics);
            }
            if self.does(Part::Sink) {
                sink::sink(&mut function);
            }
            let mut changed = function.body != self.program[id].body;
            if outer.is_some() && pass == 1 {
                self.growth.allowed = LEAST_GROWTH + GROWTH * function.body.size();
            }
            self.program[id] = function.clone();
            if self.round < Round::Tidy && pass < MOST_PASSES && self.specialise(&mut function) {
                self.program[id] = function;
                changed = true;
            }
            if !changed {
                break;
            }
        }
        self.growth = outer.unwrap_or(self.growth);
        self.program[id].renumber();
        self.summarise(id);
        self.in_progress.pop();
    }

    /// A closure is specialised only once no call takes it any more.
    fn specialise(&mut self, function: &mut Function) -> bool {
        self.does(Part::Specialise) && self.specialise_calls(function)
            || self.does(Part::Closures)
                && self.round > Round::First
                && self.specialise_closures(&mut function.body, &mut FxHashMap::default())
    }

    fn summarise(&mut self, id: FunId) {
        let function = &self.program[id];
        let (mut calls_itself, mut cycle, mut inner) = (false, None, 0);
        function.body.walk(&mut |expr| {
            let Expr::Call(callee, _) = expr else { return };
            calls_itself |= *callee == id;
            let info = self.info(*callee);
            inner = inner.max(info.depth);
            let leads_to = if info.state == State::InProgress { Some(*callee) } else { info.cycle };
            if let Some(leads_to) = leads_to.filter(|other| self.info(*other).state == State::InProgress) {
                let depth = self.in_progress.iter().rposition(|other| *other == leads_to);
                cycle = cycle.into_iter().chain(depth).min();
            }
        });
        let mut uses = function.uses();
        uses.truncate(function.arity);
        self.infos[id.index()] = Info {
            state: State::Finished,
            size: function.body.size(),
            calls_itself,
            depth: inner + usize::from(calls_itself),
            cycle: cycle.map(|depth: usize| self.in_progress[depth]),
            uses,
            ..self.info(id).clone()
        };
    }
}

impl Function {
    /// Closes the gaps among the variables.
    fn renumber(&mut self) {
        let mut numbers: FxHashMap<Var, Var> = self.parameters().map(|var| (var, var)).collect();
        self.body.rename(&mut |var| {
            let next = Var(numbers.len() as u32);
            *numbers.entry(var).or_insert(next)
        });
        self.variables = numbers.len() as u32;
    }

    /// A copy of an expression of this function, binding new variables.
    fn copy(&mut self, expr: &Expr) -> Expr {
        let mut new = FxHashMap::default();
        expr.walk(&mut |expr| expr.binders(|var| new.extend([(*var, self.fresh())])));
        let mut copy = expr.clone();
        copy.rename(&mut |var| new.get(&var).copied().unwrap_or(var));
        copy
    }

    /// The body of another function as a part of this one, and the variables that are its parameters there.
    fn import(&mut self, other: &Function) -> (Vec<Var>, Expr) {
        let first = self.variables;
        self.variables += other.variables;
        let mut body = other.body.clone();
        body.rename(&mut |var| Var(first + var.0));
        (other.parameters().map(|var| Var(first + var.0)).collect(), body)
    }
}

/// Builds the nodes, then goes on with the body.
fn with_nodes(nodes: Vec<(Var, Node)>, body: Expr) -> Expr {
    nodes.into_iter().rev().fold(body, |body, (var, node)| Expr::Let(var, node, Box::new(body)))
}
