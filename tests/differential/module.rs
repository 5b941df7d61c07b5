//! Several random programs as one module, so that they share the cost of a compilation, and the check of it.

use super::random::Program;
use super::reference::{Meaning, meaning};
use crate::sandbox::{FLC, LEVELS, Ran, Sandbox};
use flc_frontend::{File, Goal, Loader, Request, RuleMode, WarningMode, rules};
use include_dir::{Dir, include_dir};
use std::env;
use std::fmt::Write;
use std::time::Duration;

/// A program that ends within the reference's fuel takes milliseconds.
const PATIENCE: Duration = Duration::from_secs(20);
/// A longer run would be slow with a collection at every allocation.
const MOST_STEPS_UNDER_STRESS: u64 = 600;

#[derive(Clone)]
pub struct Module {
    pub programs: Vec<Program>,
    pub with_logic: bool,
}

/// One way to compile a module.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Build {
    pub level: &'static str,
    pub search: &'static str,
}

pub struct Fault {
    /// Absent if the module did not compile.
    pub seed: Option<u64>,
    pub builds: Vec<Build>,
    pub description: String,
}

/// The argument that selects the program at this position.
fn argument(position: usize) -> char {
    char::from_u32(0x100 + position as u32).unwrap()
}

impl Build {
    pub fn depth_first() -> Vec<Build> {
        LEVELS.map(|level| Build { level, search: "dfs" }).into()
    }
}

impl Module {
    pub fn source(&self) -> String {
        let mut text =
            String::from(if self.with_logic { "import Control.Search.SetFunctions\n" } else { "" });
        text += "import Data.List (product, sum)\n";
        if let [only] = &self.programs[..] {
            return format!("{text}\n{}\nmain = {}\n", only.declarations, only.goal);
        }
        text += "import System.Environment\nimport System.IO.Unsafe\n\n";
        let mut rules = String::from("main = program (head (head (unsafePerformIO getArgs)))\n");
        let mut results = String::from("data Result = None");
        for (position, Program { seed, declarations, goal, goal_type }) in self.programs.iter().enumerate() {
            writeln!(text, "{declarations}").unwrap();
            writeln!(rules, "program '{}' = R{seed} {goal}", argument(position)).unwrap();
            write!(results, " | R{seed} {goal_type}").unwrap();
        }
        format!("{text}{results}\n{rules}")
    }

    /// The meaning of each program, if it has one. An error is the front end's.
    pub fn meanings(&self) -> Result<Vec<Option<Meaning>>, String> {
        let rules = rules_of(&self.source())?;
        Ok((0..self.programs.len()).map(|position| meaning(&rules, argument(position))).collect())
    }

    /// Compiles the module in each of these ways, and runs each program that has a meaning.
    pub fn faults(&self, meanings: &[Option<Meaning>], builds: &[Build]) -> Vec<Fault> {
        let sandbox = Sandbox::with_main(&self.source());
        let mut faults: Vec<Fault> = Vec::new();
        let mut allocations: Vec<Option<(Build, u64)>> = vec![None; meanings.len()];
        for &build in builds {
            let counts = !self.with_logic && build.level != "shortcut";
            let mut flc = sandbox.command(env::var_os("FLC_UNDER_TEST").unwrap_or(FLC.into()));
            flc.args(["Main.curry", "-W", "none", "-O", build.level, "--search", build.search]);
            let compiled = Ran::of(flc.args(counts.then_some("--stats")));
            if compiled.status != Some(0) {
                faults.push(Fault { seed: None, builds: vec![build], description: compiled.stderr });
                continue;
            }
            for (position, meaning) in meanings.iter().enumerate() {
                let (Some(meaning), seed) = (meaning, Some(self.programs[position].seed)) else { continue };
                if faults.iter().any(|fault| fault.seed == seed) {
                    continue;
                }
                let mut blame = |builds, description| faults.push(Fault { seed, builds, description });
                match run(&sandbox, argument(position), build, meaning) {
                    Err(description) => blame(vec![build], description),
                    Ok(ran) if counts && meaning.is_deterministic && !meaning.values.is_empty() => {
                        let count = |name| ran.statistic(name).unwrap();
                        let steps = count("rewrite steps") + count("shortcut steps");
                        let nodes = count("node allocations");
                        match allocations[position].replace((build, nodes)) {
                            _ if steps != meaning.steps => blame(
                                vec![build],
                                format!("{steps} steps, where {} are needed", meaning.steps),
                            ),
                            Some((lower, fewer)) if fewer < nodes => {
                                blame(vec![lower, build], format!("{nodes} allocations, up from {fewer}"))
                            }
                            _ => {}
                        }
                    }
                    Ok(_) => {}
                }
            }
        }
        faults
    }
}

/// Runs a program under each setting of the collector, and gives the last run.
fn run(sandbox: &Sandbox, argument: char, build: Build, meaning: &Meaning) -> Result<Ran, String> {
    let run_with = |(name, value): (&str, &str)| {
        let mut command = sandbox.command(sandbox.path("Main"));
        command.arg(argument.to_string()).env("FLC_MAX_MEMORY", "256M").env(name, value).timeout(PATIENCE);
        let ran = Ran::of(&mut command);
        match agrees(&ran, meaning, build.search == "dfs") {
            true => Ok(ran),
            false => Err(format!("with {name}={value}: {ran:?}\nwhere the rules give {meaning:?}")),
        }
    };
    if meaning.steps <= MOST_STEPS_UNDER_STRESS {
        run_with(("FLC_GC_STRESS", "1"))?;
    }
    run_with(("FLC_NURSERY", "256"))?;
    run_with(("FLC_GC_STRESS", "0"))
}

fn agrees(ran: &Ran, meaning: &Meaning, in_order: bool) -> bool {
    let mut found: Vec<&str> = ran.stdout.lines().collect();
    let mut expected: Vec<&str> = meaning.values.iter().map(String::as_str).collect();
    if !in_order {
        found.sort();
        expected.sort();
    }
    match &meaning.error {
        Some(_) if !in_order => ran.status == Some(1),
        Some(words) => found == expected && ran.status == Some(1) && ran.stderr.contains(words),
        None => found == expected && ran.status == Some(if expected.is_empty() { 2 } else { 0 }),
    }
}

fn rules_of(source: &str) -> Result<rules::Program, String> {
    let main = File { path: "Main.curry".into(), bytes: source.into(), in_library: false };
    let request = Request { main, goal: Goal::Main, rules: RuleMode::Default, warnings: WarningMode::None };
    let outcome = flc_frontend::compile(&request, &Library);
    outcome
        .program
        .ok_or_else(|| outcome.diagnostics.iter().map(|it| it.render(&outcome.sources, false)).collect())
}

struct Library;

impl Loader for Library {
    fn user_module(&self, _: &str, _: &str) -> Result<Option<File>, String> {
        Ok(None)
    }

    fn library_module(&self, name: &str) -> Option<File> {
        static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/lib");
        let path = format!("{}.curry", name.replace('.', "/"));
        Some(File { bytes: LIBRARY.get_file(&path)?.contents().into(), path, in_library: true })
    }

    fn module_names(&self, _: &str) -> Vec<String> {
        Vec::new()
    }
}
