//! `flc test` without files: the test suites of the package, each in its own folder, as `cypm test` runs them.

use super::{Plan, Summary, test_module};
use crate::cli::Test;
use crate::error::{Error, Result};
use crate::package::{Package, TestSuite, shortened};
use crate::project::Project;
use crate::terminal;
use std::env;
use std::ffi::OsString;
use std::path::{self, Path};
use std::process::Command;

/// A package that has none has its public modules tested.
pub fn run_all(package: &Package, test: &Test, summary: &mut Summary) -> Result<()> {
    let manifest = &package.manifest;
    let mut suites = manifest.test_suites()?.clone();
    if suites.is_empty() {
        let folder = manifest.source_folders.iter().find(|it| it.is_dir()).unwrap_or(&manifest.root).clone();
        suites.push(TestSuite { folder, modules: package.public_modules()?, ..TestSuite::default() });
    }
    for suite in &suites {
        let ran = match &suite.script {
            _ if !suite.folder.is_dir() => {
                Err(Error::new(format!("the test suite's folder `{}` is missing", suite.folder.display())))
            }
            Some(script) => run_script(package, suite, script, summary),
            None => test_modules(package, suite, test, summary),
        };
        summary.tolerate(ran)?;
    }
    Ok(())
}

fn test_modules(package: &Package, suite: &TestSuite, test: &Test, summary: &mut Summary) -> Result<()> {
    let plan = Plan { curry_path: curry_path(package).ok(), ..plan(suite)? };
    let includes = [&[shortened(suite.folder.clone())], &test.source.includes[..]].concat();
    for module in &suite.modules {
        // CurryCheck takes a module's file in place of its name.
        let module = module.trim_end_matches(".curry").trim_end_matches(".lcurry").replace('/', ".");
        let file = package.file_of(&module, Some(&suite.folder));
        let project = file.and_then(|file| Project::within(package, &file, &includes));
        let tested = project.and_then(|project| test_module(project, &plan, test, summary));
        summary.tolerate(tested)?;
    }
    Ok(())
}

/// The suite's options are CurryCheck's.
fn plan(suite: &TestSuite) -> Result<Plan<'_>> {
    let mut plan = Plan { folder: &suite.folder, ..Plan::default() };
    let mut words = suite.options.split_whitespace();
    while let Some(word) = words.next() {
        let (option, attached) = match word.starts_with("--") {
            true => word.split_once('=').unwrap_or((word, "")),
            false => word.split_at_checked(2).unwrap_or((word, "")),
        };
        let mut value = || if attached.is_empty() { words.next().unwrap_or_default() } else { attached };
        match option {
            "-m" | "--maxtests" => {
                let fault =
                    || Error::new(format!("the test suite's option `{option}` needs a number above 0"));
                plan.tests = value().parse().ok().filter(|&tests| tests > 0).ok_or_else(fault)?;
            }
            "-d" | "--deftype" => plan.default_type = value(),
            "--noprop" => plan.checks_values = false,
            "--noiotest" => plan.checks_actions = false,
            // These concern CurryCheck's output, or what flc does in one way only.
            "-e" | "--equivalence" | "-f" | "--maxfails" | "--mainprog" | "--statfile" => _ = value(),
            "-q" | "--quiet" | "-v" | "--verbosity" | "-k" | "--keep" | "-t" | "--time" | "--nocolor" => {}
            "--nosource" | "--nospec" | "--nodet" | "--noproof" => {}
            _ => terminal::warning(format!("the test suite's option `{word}` is unknown, and has no effect")),
        }
    }
    Ok(plan)
}

/// The folders that imports are found in, in the same order.
fn curry_path(package: &Package) -> Result<OsString> {
    let inherited = env::var_os("CURRYPATH").unwrap_or_default();
    let inherited = env::split_paths(&inherited).filter_map(|folder| path::absolute(folder).ok());
    env::join_paths(inherited.chain(package.source_folders().map(Path::to_path_buf))).map_err(|_| {
        Error::new("CURRYPATH cannot hold the package's folders, since one has a `:` in its name")
    })
}

/// A script counts as one test, which its exit status decides.
fn run_script(package: &Package, suite: &TestSuite, script: &str, summary: &mut Summary) -> Result<()> {
    let path = shortened(suite.folder.join(script));
    let status = Command::new("sh")
        .args(["-c", &format!("./{script} {}", suite.options)])
        .current_dir(&suite.folder)
        .env("CURRYPATH", curry_path(package)?)
        .env("CURRYBIN", env::current_exe().unwrap_or_else(|_| "flc".into()))
        .status()
        .map_err(|error| Error::file("run", &path, &error))?;
    if status.success() {
        summary.passed += 1;
        terminal::print(format!("{}: ok\n", path.display()))
    } else {
        summary.failed += 1;
        terminal::print(format!("{}: FAILED\n    the script ended with {status}\n", path.display()))
    }
}
