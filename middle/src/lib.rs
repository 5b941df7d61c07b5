//! The rewrite system R to object code, and on to machine-level code. This crate does no I/O.

#[macro_use(index)]
extern crate flc_frontend;

mod analysis;
mod codegen;
pub mod machine;
mod object;
mod options;
mod paper;
mod shortcut;
mod show;

pub use options::{Level, Options, Search};
pub use show::trace::{Counters, Ending};

use flc_frontend::rules;
use paper::{compile, need, phase1, phase2, wrapper};
use show::{notation, trace};
use std::ops::ControlFlow;

pub fn compile(rules: &rules::Program, options: &Options) -> machine::Program {
    codegen::lower(object_code(rules, options.level, options.stats), options)
}

/// The `shortcut` level keeps the marks of steps only if they are `counted`.
fn object_code(rules: &rules::Program, level: Level, counted: bool) -> object::Program<'_> {
    let mut program = compile::compile(rules);
    if level >= Level::Tr {
        phase1::phase1(&mut program);
        phase2::phase2(&mut program);
    }
    wrapper::set_apart(&mut program);
    match level {
        Level::Cr | Level::Tr => {}
        Level::Or => need::evaluate_needed(&mut program, need::Policy::InPlace),
        Level::Shortcut => shortcut::shortcut(&mut program, counted),
    }
    program
}

pub fn show_trees(rules: &rules::Program) -> String {
    notation::trees_as_text(&compile::compile(rules))
}

pub fn draw_trees(rules: &rules::Program) -> String {
    notation::trees_as_dot(&compile::compile(rules))
}

pub fn show_object(rules: &rules::Program, level: Level) -> String {
    notation::object_rules(&object_code(rules, level, false), level)
}

/// Runs the goal at one of the paper's three levels, and gives `show` a line for each state.
pub fn trace(
    rules: &rules::Program,
    level: Level,
    show: &mut dyn FnMut(&str) -> ControlFlow<()>,
) -> (Ending, Counters) {
    assert!(level < Level::Shortcut, "optimised code has no states that are terms");
    trace::trace(&object_code(rules, level, true), show)
}
