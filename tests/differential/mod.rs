//! Random programs must do at every level what a plain evaluator of their rules does.
//! `docs/testing.md` describes the long run.

mod module;
mod random;
mod reference;
mod shrink;

use module::{Build, Module};
use std::collections::BTreeMap;
use std::ops::Range;
use std::{env, fs, thread};

/// The reference recurses once for each step of a run.
const STACK: usize = 1 << 30;

#[test]
fn programs_without_choice() {
    check(Plan { seeds: 0..24, batch: 24, size: 24, with_logic: |_| false, shrinks: true });
}

#[test]
fn programs_with_logic() {
    check(Plan { seeds: 100..120, batch: 20, size: 20, with_logic: |_| true, shrinks: true });
}

#[test]
fn programs_alone_in_their_module() {
    check(Plan { seeds: 200..204, batch: 1, size: 36, with_logic: is_odd, shrinks: true });
}

#[test]
#[ignore = "takes many minutes"]
fn long_run() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().expect(name));
    let first = setting("FLC_FIRST_SEED", 1000);
    check(Plan {
        seeds: first..first + setting("FLC_PROGRAMS", 11_000),
        batch: setting("FLC_BATCH", 50),
        size: setting("FLC_SIZE", 12) as usize,
        with_logic: is_odd,
        shrinks: setting("FLC_SHRINK", 1) != 0,
    });
}

struct Plan {
    seeds: Range<u64>,
    /// How many programs share a module.
    batch: u64,
    size: usize,
    /// Whether the module with this number has choices and free variables.
    with_logic: fn(u64) -> bool,
    shrinks: bool,
}

fn is_odd(number: u64) -> bool {
    number % 2 == 1
}

fn check(Plan { seeds, batch, size, with_logic, shrinks }: Plan) {
    let run = move || {
        let mut tally = BTreeMap::new();
        for first in seeds.clone().step_by(batch as usize) {
            let (number, end) = (first / batch, seeds.end.min(first + batch));
            let with_logic = with_logic(number);
            let programs = (first..end).map(|seed| random::program(seed, size, with_logic)).collect();
            check_module(Module { programs, with_logic }, number, shrinks, &mut tally);
            println!("seeds {}..{end}: {tally:?}", seeds.start);
        }
        tally
    };
    let tally = thread::Builder::new().stack_size(STACK).spawn(run).unwrap().join().unwrap();
    assert_eq!(tally.get("faults"), None);
    assert!(tally.get("run") > tally.get("not judged"), "{tally:?}");
}

fn check_module(module: Module, number: u64, shrinks: bool, tally: &mut BTreeMap<&str, u64>) {
    let mut count = |what| *tally.entry(what).or_default() += 1;
    let meanings = match module.meanings() {
        Ok(meanings) => meanings,
        Err(errors) => {
            println!("the front end refuses {}:\n{errors}", keep(&module, module.programs[0].seed));
            return count("faults");
        }
    };
    for meaning in &meanings {
        let Some(meaning) = meaning else {
            count("not judged");
            continue;
        };
        count("run");
        count(match meaning.values.len() {
            _ if meaning.error.is_some() => "with an error",
            0 => "with no value",
            1 => "with one value",
            _ => "with several values",
        });
    }
    let mut builds = Build::depth_first();
    if module.with_logic {
        builds.extend(
            ["bfs", "fair"].get(number as usize / 2 % 4).map(|search| Build { level: "shortcut", search }),
        );
    }
    for fault in module.faults(&meanings, &builds) {
        count("faults");
        let (module, fault) =
            if shrinks { shrink::shrink(module.clone(), fault) } else { (module.clone(), fault) };
        let path = keep(&module, fault.seed.unwrap_or(module.programs[0].seed));
        println!("{path} goes wrong at {:?}: {}", fault.builds, fault.description);
    }
}

/// Writes a module where it outlasts the test, and gives its path.
fn keep(module: &Module, seed: u64) -> String {
    let path = format!("{}/Seed{seed}.curry", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, module.source()).unwrap();
    path
}
