//! The settings by which the middle end's passes are switched off, dumped, timed and checked. See `docs/testing.md`.

use crate::error::{Error, Result};
use crate::terminal;
use flc_middle::{Monitor, optional_names, pass_names};
use std::env;
use std::time::Instant;

struct Settings {
    skipped: Vec<String>,
    dumped: Vec<String>,
    is_timed: bool,
    is_checked: bool,
    started: Instant,
    running: Option<&'static str>,
}

/// The names that a variable lists, with commas between them.
fn names(variable: &str, known: Vec<String>) -> Result<Vec<String>> {
    let setting = env::var(variable).unwrap_or_default();
    if setting == "all" {
        return Ok(known);
    }
    let names: Vec<String> = setting.split_terminator(',').map(|name| name.trim().into()).collect();
    match names.iter().find(|name| !known.contains(name)) {
        Some(name) => Err(Error::with_help(
            format!("{variable} cannot name `{name}`"),
            format!("it takes `all`, or some of {}", known.join(", ")),
        )),
        None => Ok(names),
    }
}

fn is_on(variable: &str) -> Option<bool> {
    env::var_os(variable).map(|setting| setting == "1")
}

impl Settings {
    fn read() -> Result<Settings> {
        Ok(Settings {
            skipped: names("FLC_SKIP_PASSES", optional_names())?,
            dumped: names("FLC_DUMP_PASSES", pass_names())?,
            is_timed: is_on("FLC_TIME_PASSES").unwrap_or(false),
            is_checked: is_on("FLC_CHECK_PASSES").unwrap_or(cfg!(debug_assertions)),
            started: Instant::now(),
            running: None,
        })
    }
}

impl Monitor for Settings {
    fn skips(&self, name: &str) -> bool {
        self.skipped.iter().any(|skipped| skipped == name)
    }

    fn checks(&self) -> bool {
        self.is_checked
    }

    fn before(&mut self, pass: &'static str) {
        (self.running, self.started) = (Some(pass), Instant::now());
    }

    fn after(&mut self, pass: &'static str, code: &dyn Fn() -> String) {
        self.running = None;
        if self.is_timed {
            terminal::tell(&format!("{pass:<12}{:8.3} s\n", self.started.elapsed().as_secs_f64()));
        }
        if self.dumped.iter().any(|dumped| dumped == pass) {
            terminal::tell(&format!("-- after {pass}\n{}\n", code()));
        }
    }
}

/// Runs the middle end under the settings. An internal error names the pass that was running.
pub fn watched<T>(work: impl FnOnce(&mut dyn Monitor) -> T) -> Result<T> {
    let mut settings = Settings::read()?;
    match (crate::guard::pass("middle end", || work(&mut settings)), settings.running) {
        (Err(Error::Internal { cause, .. }), Some(pass)) => Err(Error::Internal { pass, cause }),
        (result, _) => result,
    }
}
