//! `flc run`: flc becomes the program, so input, signals and the exit status are the program's own.

use crate::cli::Run;
use crate::error::{Error, Result, describe};
use crate::pipeline;
use crate::project::Project;
use std::convert::Infallible;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// Returns only if the program could not be started.
pub fn run(run: &Run) -> Result<Infallible> {
    let project = Project::open(&run.file, &run.source.includes)?;
    let program = pipeline::rules(&project, run.goal.goal(), &run.source)?;
    let executable = pipeline::executable(&program, &run.goal.compiled(run.code), run.code.effort())?;

    // The file is deleted before it starts, so that nothing is left however the program ends.
    let path = executable.path();
    let open = File::open(&path).map_err(|error| Error::file("read", &path, &error))?;
    drop(executable);
    let error = Command::new(format!("/proc/self/fd/{}", open.as_raw_fd()))
        .arg0(run.file.file_stem().unwrap_or_default())
        .args(&run.arguments)
        .exec();
    Err(Error::with_help(
        format!("cannot start the program: {}", describe(&error)),
        "if programs may not run from the temporary folder, set TMPDIR to one where they may",
    ))
}
