//! `flc trace`: the computation of a goal, a state a line, and then its counters.

use crate::cli::Trace;
use crate::error::{Error, Result};
use crate::guard::pass;
use crate::project::Project;
use crate::{pipeline, terminal};
use flc_frontend::Goal;
use flc_middle::{Counters, Ending};
use std::ops::ControlFlow;
use std::process::ExitCode;

/// As a compiled program's.
const NO_VALUE: u8 = 2;

pub fn trace(trace: &Trace) -> Result<ExitCode> {
    let project = Project::open(&trace.file, &trace.source.includes)?;
    let goal = trace.expression.clone().map_or(Goal::Main, Goal::Expression);
    let program = pipeline::rules(&project, goal, &trace.source)?;

    let (mut steps, mut is_read) = (0..=trace.steps, Ok(true));
    let mut show = |line: &str| {
        if steps.next().is_none() {
            return ControlFlow::Break(());
        }
        is_read = terminal::print_if_read(format!("{line}\n"));
        if matches!(is_read, Ok(true)) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let (ending, counters) = pass("trace", || flc_middle::trace(&program, trace.level, &mut show))?;
    if !is_read? {
        return Ok(ExitCode::SUCCESS);
    }
    match &ending {
        Ending::Untraceable(what) => {
            let help = "`flc run` runs any goal, and `flc compare` counts its steps";
            return Err(Error::with_help(format!("cannot trace {what}"), help));
        }
        Ending::Error(message) => terminal::error(message),
        Ending::Stopped => {
            terminal::warning(format!("stopped after {} steps; `--steps` allows more", trace.steps))
        }
        Ending::NoValue => terminal::tell("the goal has no value\n"),
        Ending::Values => {}
    }
    report(counters);
    Ok(match ending {
        Ending::NoValue => NO_VALUE.into(),
        Ending::Error(_) => ExitCode::FAILURE,
        _ => ExitCode::SUCCESS,
    })
}

/// In the words of `--stats`.
fn report(Counters { rewrite_steps, shortcut_steps, node_allocations, node_matches }: Counters) {
    terminal::tell(&format!(
        "rewrite steps: {rewrite_steps}\nshortcut steps: {shortcut_steps}\n\
         node allocations: {node_allocations}\nnode matches: {node_matches}\n"
    ));
}
