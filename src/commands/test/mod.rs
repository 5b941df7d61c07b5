//! `flc test`: finds the properties of each module, compiles a program that can check any of them, and runs
//! that once for each, so that nothing one property does can stop the others.

mod harness;
mod properties;
mod samples;
mod verdict;

use crate::cli::Test;
use crate::error::{Error, Result};
use crate::project::Project;
use crate::{pipeline, terminal};
use flc_frontend::diagnostic::count;
use flc_llvm_backend::Effort;
use flc_middle::{Options, Search};
use harness::Harness;
use std::path::Path;
use std::process::ExitCode;
use verdict::Verdict;

#[derive(Default)]
struct Summary {
    passed: usize,
    failed: usize,
    faulty_files: usize,
}

pub fn test(test: &Test) -> Result<ExitCode> {
    let mut summary = Summary::default();
    for file in &test.files {
        match test_file(file, test, &mut summary) {
            Ok(()) => {}
            Err(error @ Error::Internal { .. }) => return Err(error),
            Err(error) => {
                error.report();
                summary.faulty_files += 1;
            }
        }
    }
    let Summary { passed, failed, faulty_files } = summary;
    let mut line = format!("{passed} passed, {failed} failed");
    if faulty_files > 0 {
        line += &format!(", {} could not be tested", count(faulty_files, "file"));
    }
    terminal::print(line + "\n")?;
    Ok(if failed + faulty_files == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn test_file(file: &Path, test: &Test, summary: &mut Summary) -> Result<()> {
    let project = Project::open(file, &test.source.includes)?;
    let properties = properties::find(&project, &test.source)?;
    if properties.list.is_empty() {
        return terminal::print(format!("{}: no properties\n", file.display()));
    }
    let Harness { goal, positions } = Harness::new(&properties, test.tests);
    let outcome = pipeline::quietly(&project, goal, &test.source)?;
    let options = Options { level: test.level, stats: false, search: Search::Dfs, max_values: Some(1) };
    let executable = pipeline::linked(&outcome.program.ok_or(Error::Faulty)?, &options, Effort::Quick)?;

    for (property, position) in properties.list.iter().zip(positions) {
        let verdict = match position {
            Ok(position) => verdict::obtain(&executable, file, position, test.timeout)?,
            Err(verdict) => verdict,
        };
        let heading = format!("{}: {}", property.place, property.name);
        let (word, lines) = match verdict {
            Verdict::Passed { tests, labels } => {
                summary.passed += 1;
                (format!("ok, {tests}"), labels)
            }
            Verdict::Failed(lines) => {
                summary.failed += 1;
                ("FAILED".into(), lines)
            }
            Verdict::Skipped(reason) => (format!("skipped: {reason}"), Vec::new()),
        };
        let details: String = lines.iter().map(|line| format!("    {line}\n")).collect();
        terminal::print(format!("{heading}: {word}\n{details}"))?;
    }
    Ok(())
}
