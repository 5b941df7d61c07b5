//! Runs the goals and expected errors that are written in the Curry files under `tests/cases`.
//!
//! - `-- >>> EXPR` is a goal. The comment lines right below it are its output, in order, or after `-- >>? EXPR`
//!   in any order. No lines mean that it has no value.
//! - A line that ends in `-- error: WORD` must be refused, with `FILE:LINE` and the word in the message.
//! - `-- flags: ...` as the first line gives further options for the whole file.
//!
//! `FLC_CASES=logic/Choice` picks the files whose path holds those words, and `FLC_LEVELS=cr,or` the levels.

use crate::sandbox::{FLC, LEVELS, REPOSITORY, Ran, Sandbox};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::{env, fs};

const TINY_NURSERY: (&str, &str) = ("FLC_NURSERY", "4K");
const STRESS: (&str, &str) = ("FLC_GC_STRESS", "1");
/// Verifying the heap at every allocation takes quadratic time, so only goals that allocate less do it.
const STRESS_BYTES: u64 = 100_000;
const ERROR_MARKER: &str = "-- error: ";

/// What the goals run on. The default is this machine.
#[derive(Default)]
pub struct Machine {
    /// The environment of flc.
    pub settings: Vec<(&'static str, String)>,
    pub emulator: Option<&'static str>,
}

struct Case {
    file: PathBuf,
    line: usize,
    flags: Vec<String>,
    expectation: Expectation,
}

enum Expectation {
    Values { goal: String, lines: Vec<String>, in_order: bool },
    Error { word: String },
}

fn goal_of(line: &str) -> Option<(&str, bool)> {
    let marked = |marker, in_order| line.strip_prefix(marker).map(|goal| (goal, in_order));
    marked("-- >>> ", true).or(marked("-- >>? ", false))
}

fn cases_in(file: &Path) -> Vec<Case> {
    let text = fs::read_to_string(file).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let flags = lines.first().and_then(|line| line.strip_prefix("-- flags: ")).unwrap_or_default();
    let case = |index: usize| {
        let expectation = if let Some((goal, in_order)) = goal_of(lines[index]) {
            let below = lines[index + 1..].iter().take_while(|line| goal_of(line).is_none());
            let lines = below.map_while(|line| line.strip_prefix("-- ")).map(String::from).collect();
            Expectation::Values { goal: goal.into(), lines, in_order }
        } else {
            let (_, word) = lines[index].rsplit_once(ERROR_MARKER).filter(|(_, word)| !word.contains(' '))?;
            Expectation::Error { word: word.into() }
        };
        let flags = flags.split_whitespace().map(String::from).collect();
        Some(Case { file: file.into(), line: index + 1, flags, expectation })
    };
    (0..lines.len()).filter_map(case).collect()
}

impl Case {
    fn check(&self, levels: &[&str], machine: &Machine) -> Result<(), String> {
        match &self.expectation {
            Expectation::Values { goal, lines, in_order } => {
                self.check_goal(goal, lines, *in_order, levels, machine)
            }
            Expectation::Error { word } => self.check_error(word),
        }
    }

    /// The first level also counts, which tells whether the goal is small enough to run under stress.
    fn check_goal(
        &self,
        goal: &str,
        lines: &[String],
        in_order: bool,
        levels: &[&str],
        machine: &Machine,
    ) -> Result<(), String> {
        let sandbox = Sandbox::with(&[]);
        let mut allocated = None;
        for (index, level) in levels.iter().enumerate() {
            let mut flc = sandbox.command(FLC);
            flc.arg(&self.file).args(&self.flags).args(["-O", level, "-e", goal, "-o", "goal", "-W", "none"]);
            flc.envs(machine.settings.clone());
            flc.args((*level != "shortcut" && index != self.line % 3).then_some("--quick"));
            let compiled = Ran::of(flc.args((index == 0).then_some("--stats")));
            if compiled.status != Some(0) {
                return Err(format!("{goal}\n  was not compiled at -O {level}:\n{}", compiled.stderr));
            }
            let run = |setting: Option<(&str, &str)>| {
                let goal_file = sandbox.path("goal");
                let mut command = sandbox.command(machine.emulator.map_or(goal_file.as_path(), Path::new));
                let ran = Ran::of(command.args(machine.emulator.map(|_| &goal_file)).envs(setting));
                if agrees(&ran, lines, in_order) {
                    return Ok(ran);
                }
                let setting =
                    setting.map(|(name, value)| format!(" with {name}={value}")).unwrap_or_default();
                Err(format!(
                    "{goal}\n  at -O {level}{setting}\n  expected {lines:?}\n  got {:.600}",
                    format!("{ran:?}")
                ))
            };
            allocated = allocated.or(run(None)?.statistic("bytes allocated"));
            run(Some(TINY_NURSERY))?;
            if allocated.ok_or("`--stats` did not report the bytes allocated")? < STRESS_BYTES {
                run(Some(STRESS))?;
            }
        }
        Ok(())
    }

    /// The markers are taken out first, so that a quoted source line cannot supply the word.
    fn check_error(&self, word: &str) -> Result<(), String> {
        let name = self.file.file_name().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&self.file).unwrap();
        let unmarked =
            text.lines().map(|line| line.split(ERROR_MARKER).next().unwrap().trim_end().to_owned() + "\n");
        let sandbox = Sandbox::with(&[(name, &unmarked.collect::<String>())]);
        let ran = Ran::of(
            sandbox.command(FLC).args([name, "-I"]).arg(self.file.parent().unwrap()).args(&self.flags),
        );
        let place = format!("{name}:{}:", self.line);
        if ran.status == Some(1) && ran.stderr.contains(&place) && ran.stderr.contains(word) {
            return Ok(());
        }
        Err(format!("expected an error here that names {word}, got status {:?}:\n{}", ran.status, ran.stderr))
    }
}

fn agrees(ran: &Ran, expected: &[String], in_order: bool) -> bool {
    let mut expected: Vec<&str> = expected.iter().map(String::as_str).collect();
    let mut found: Vec<&str> = ran.stdout.lines().collect();
    if !in_order {
        expected.sort();
        found.sort();
    }
    found == expected && ran.status == Some(if expected.is_empty() { 2 } else { 0 })
}

#[test]
fn every_case_holds() {
    check_all(&Machine::default());
}

pub fn check_all(machine: &Machine) {
    let wanted = env::var("FLC_CASES").unwrap_or_default();
    let levels = env::var("FLC_LEVELS").unwrap_or(LEVELS.join(","));
    let levels: Vec<&str> = levels.split(',').collect();
    let cases: Vec<Case> = walkdir::WalkDir::new(Path::new(REPOSITORY).join("tests/cases"))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| {
            path.extension().is_some_and(|extension| extension == "curry" || extension == "lcurry")
        })
        .filter(|path| path.to_string_lossy().contains(&wanted))
        .flat_map(|path| cases_in(&path))
        .collect();
    assert!(!cases.is_empty(), "no case matches `{wanted}`");

    let fault = |case: &Case| {
        let file = case.file.strip_prefix(REPOSITORY).unwrap().display();
        case.check(&levels, machine).err().map(|fault| format!("{file}:{}: {fault}", case.line))
    };
    let faults: Vec<String> = cases.par_iter().with_max_len(1).filter_map(fault).collect();
    assert!(faults.is_empty(), "{}\n\n{} of {} cases failed", faults.join("\n\n"), faults.len(), cases.len());
}
