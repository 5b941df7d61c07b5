//! The passes over object code, in their order. A [`Monitor`] can dump or time each, and switch off most.

use crate::object::{self, Program};
use crate::options::{Effort, Level, Options, Reports};
use crate::paper::need::Policy;
use crate::paper::{compile, phase1, phase2, wrapper};
use crate::shortcut::{Optimiser, Round, choices, invariants, pairs, parameters, separate, strip};
use crate::show::notation;
use flc_frontend::rules;

struct Pass {
    name: &'static str,
    levels: &'static [Level],
    is_optional: bool,
    run: fn(&mut Optimiser),
}

const fn required(name: &'static str, levels: &'static [Level], run: fn(&mut Optimiser)) -> Pass {
    Pass { name, levels, is_optional: false, run }
}

const fn shortcut(name: &'static str, run: fn(&mut Optimiser)) -> Pass {
    Pass { name, levels: &[Level::Shortcut], is_optional: true, run }
}

const ALL: &[Level] = &[Level::Cr, Level::Tr, Level::Or, Level::Shortcut];
const FROM_TR: &[Level] = &[Level::Tr, Level::Or, Level::Shortcut];

const PASSES: &[Pass] = &[
    required("compile", ALL, |it| *it.program = compile::compile(it.program.rules, it.options.reports)),
    required("phase1", FROM_TR, |it| phase1::phase1(it.program)),
    required("phase2", FROM_TR, |it| phase2::phase2(it.program)),
    required("wrapper", ALL, |it| wrapper::set_apart(it.program)),
    Pass {
        name: "need",
        levels: &[Level::Or],
        is_optional: true,
        run: |it| it.evaluate_needed(Policy::InPlace),
    },
    shortcut("strip", strip::strip),
    // Each round starts from a flow analysis of the one before, which has fewer unknown closures in it.
    shortcut("simplify1", |it| it.round(Round::First)),
    shortcut("separate1", |it| separate::separate_from_search(it.program)),
    // The first round has left these unfused, since they could no longer be taken out of a recursion.
    shortcut("structures", |it| invariants::hoist_dear_structures(it.program)),
    shortcut("simplify2", |it| it.round(Round::Again)),
    shortcut("separate2", |it| separate::separate_from_search(it.program)),
    shortcut("simplify3", |it| it.round(Round::Last)),
    shortcut("invariants", |it| it.hoist_invariants()),
    shortcut("parameters", |it| parameters::drop_needless(it.program)),
    shortcut("tidy1", |it| it.round(Round::Tidy)),
    // Need comes after fusion, since a list that has been evaluated in place can no longer be fused.
    shortcut("need1", |it| it.evaluate_needed(Policy::NumbersByValue)),
    shortcut("tidy2", |it| it.tidy()),
    shortcut("choices", choices::test_before_choosing),
    shortcut("need2", |it| it.evaluate_needed(Policy::NumbersByValue)),
    // What is still lazy now cannot be proved safe to evaluate early.
    shortcut("attempts", |it| it.attempt_accumulators()),
    shortcut("pairs", |it| pairs::pair_calls(it.program)),
];

/// A quick build does without these. Each of the others may keep a program from running out of memory.
const FOR_SPEED_ALONE: &[&str] = &["structures", "invariants", "pairs"];

/// What the rounds of the simplifier and the code generator do on their way, and can be switched off by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Inline,
    Fold,
    Specialise,
    Closures,
    Constants,
    Joins,
    Identities,
    Sink,
    Unbound,
    Positions,
    Speculate,
    Ahead,
    Native,
    Smallness,
    Unbox,
    Sure,
    Merge,
    Compact,
    Direct,
}

impl Part {
    const ALL: [Part; 19] = {
        use Part::*;
        [
            Inline, Fold, Specialise, Closures, Constants, Joins, Identities, Sink, Unbound, Positions,
            Speculate, Ahead, Native, Smallness, Unbox, Sure, Merge, Compact, Direct,
        ]
    };

    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub(crate) fn skipped_by(monitor: &dyn Monitor, options: &Options) -> Vec<Part> {
        Part::ALL.into_iter().filter(|part| is_skipped(&part.name(), monitor, options)).collect()
    }
}

/// `--debug` needs each function of the source to stay one, with all its parameters.
const NOT_FOR_DEBUGGING: [&str; 8] =
    ["inline", "specialise", "closures", "invariants", "parameters", "pairs", "native", "ahead"];

fn is_skipped(name: &str, monitor: &dyn Monitor, options: &Options) -> bool {
    monitor.skips(name) || options.reports == Reports::Debug && NOT_FOR_DEBUGGING.contains(&name)
}

/// Watches the passes. The unit type is a monitor that does nothing.
pub trait Monitor {
    /// Whether a pass or a part is switched off.
    fn skips(&self, _name: &str) -> bool {
        false
    }

    /// Whether the invariants of object code are checked after each pass.
    fn checks(&self) -> bool {
        cfg!(debug_assertions)
    }

    fn before(&mut self, _pass: &'static str) {}

    /// `code` prints the program as the pass has left it.
    fn after(&mut self, _pass: &'static str, _code: &dyn Fn() -> String) {}
}

impl Monitor for () {}

pub fn pass_names() -> Vec<String> {
    PASSES.iter().map(|pass| pass.name.into()).collect()
}

/// The passes and parts that can be switched off.
pub fn optional_names() -> Vec<String> {
    let passes = PASSES.iter().filter(|pass| pass.is_optional).map(|pass| pass.name.into());
    passes.chain(Part::ALL.map(Part::name)).collect()
}

pub fn object_code<'r>(
    rules: &'r rules::Program,
    options: &Options,
    effort: Effort,
    monitor: &mut dyn Monitor,
) -> Program<'r> {
    let mut program = Program::empty(rules);
    let mut optimiser = Optimiser::new(&mut program, options, Part::skipped_by(monitor, options));
    for Pass { name, is_optional, run, .. } in
        PASSES.iter().filter(|pass| pass.levels.contains(&options.level))
    {
        if *is_optional && is_skipped(name, monitor, options)
            || effort == Effort::Quick && FOR_SPEED_ALONE.contains(name)
        {
            continue;
        }
        monitor.before(name);
        run(&mut optimiser);
        monitor.after(name, &|| notation::object_rules(optimiser.program, options.level));
        if monitor.checks()
            && let Err(fault) = object::check(optimiser.program)
        {
            panic!("`{name}` has left faulty object code: {fault}");
        }
    }
    program
}
