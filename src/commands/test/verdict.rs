//! Runs the compiled harness on one property, and reads the report that `lib/Flc/Test.curry` describes.

use super::Plan;
use crate::error::{Error, Result};
use crate::link::Executable;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

pub enum Verdict {
    Passed { tests: String, labels: Vec<String> },
    Failed(Vec<String>),
    Skipped(&'static str),
}

pub fn obtain(
    executable: &Executable,
    file: &Path,
    plan: &Plan,
    position: usize,
    seconds: u64,
) -> Result<Verdict> {
    let path = executable.path();
    let report = path.with_file_name(format!("report-{position}"));
    let status = Command::new(&path)
        .arg0(file.file_stem().unwrap_or_default())
        .current_dir(plan.folder)
        .envs(plan.curry_path.iter().map(|folders| ("CURRYPATH", folders)))
        .env("FLC_PROPERTY", position.to_string())
        .env("FLC_REPORT", &report)
        .spawn()
        .and_then(|child| wait_at_most(child, Duration::from_secs(seconds)))
        .map_err(|error| Error::file("run", &path, &error))?;

    let report = fs::read(report).unwrap_or_default();
    let report = String::from_utf8_lossy(&report);
    let mut lines = report.rsplit('\0').next().unwrap_or_default().lines().map(str::to_owned);
    Ok(match lines.next().as_deref() {
        Some("passed") => {
            Verdict::Passed { tests: lines.next().unwrap_or_default(), labels: lines.collect() }
        }
        Some("failed") => Verdict::Failed(lines.collect()),
        _ => {
            let cause = match status {
                Some(status) => format!("the program ended before it had an answer ({status})"),
                None => format!("no answer after {seconds} s; `--timeout` allows more"),
            };
            Verdict::Failed(lines.chain([cause]).collect())
        }
    })
}

/// Gives no status if the process had to be stopped.
fn wait_at_most(mut child: Child, limit: Duration) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep((start.elapsed() / 4).clamp(Duration::from_millis(1), Duration::from_millis(100)));
    }
    child.kill()?;
    child.wait().map(|_| None)
}
