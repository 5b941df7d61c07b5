//! The programs of `tests/space` must run in little memory at `-O shortcut`, with and without `--quick`.
//! Each ends in the output of its `main`.

use crate::sandbox::{REPOSITORY, Ran, Sandbox};
use std::fs;
use std::path::Path;

#[test]
fn each_program_runs_in_a_hundred_megabytes() {
    let files: Vec<_> = fs::read_dir(Path::new(REPOSITORY).join("tests/space")).unwrap().collect();
    assert!(!files.is_empty());
    for file in files {
        let source = fs::read_to_string(file.unwrap().path()).unwrap();
        let (_, output) = source.split_once("-- >>> main\n").unwrap();
        let sandbox = Sandbox::with_main(&source);
        for option in ["-Oshortcut", "--quick"] {
            sandbox.flc(&["Main.curry", "-W", "none", option]).is_silent();
            let ran = Ran::of(sandbox.command(sandbox.path("Main")).env("FLC_MAX_MEMORY", "100M"));
            ran.prints(&output.replace("-- ", ""));
        }
    }
}
