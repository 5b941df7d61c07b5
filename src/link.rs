//! Object files and the runtime in, an executable in a temporary folder out, by way of the system's `cc`.
//!
//! The linker sees only names that flc chose, so no path of the user's can be taken for an option.

use crate::error::{Error, Result, describe};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, io};
use tempfile::TempDir;

/// A linked program. Dropping it deletes it.
pub struct Executable {
    folder: TempDir,
}

impl Executable {
    pub fn path(&self) -> PathBuf {
        self.folder.path().join("program")
    }
}

pub fn link(objects: &[Vec<u8>]) -> Result<Executable> {
    let folder = tempfile::Builder::new()
        .prefix("flc-")
        .tempdir()
        .map_err(|error| Error::file("make a temporary folder in", &env::temp_dir(), &error))?;
    let executable = Executable { folder };
    let mut inputs = Vec::new();
    let objects =
        objects.iter().enumerate().map(|(index, object)| (format!("program{index}.o"), &object[..]));
    for (name, bytes) in objects.chain([("runtime.a".into(), flc_runtime::ARCHIVE)]) {
        let path = executable.folder.path().join(name);
        fs::write(&path, bytes).map_err(|error| Error::file("write", &path, &error))?;
        inputs.push(path);
    }
    let cc = |linker: Option<&str>| {
        let mut cc = Command::new("cc");
        cc.args(linker).args(["-no-pie", "-o"]).arg(executable.path()).args(&inputs);
        cc.args(["-Wl,--as-needed", "-lgmp", "-lm"]).env("LC_ALL", "C").stdin(Stdio::null());
        cc.output().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => missing("a C compiler, `cc`,", "gcc", "gcc"),
            _ => Error::new(format!("cannot run `cc`: {}", describe(&error))),
        })
    };

    // gold takes half the time of GNU's default linker, but not every system has it.
    if cc(Some("-fuse-ld=gold"))?.status.success() {
        return Ok(executable);
    }
    let output = cc(None)?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    if output.status.success() {
        Ok(executable)
    } else if complaint.contains("-lgmp") {
        Err(missing("the GMP library", "libgmp-dev", "gmp-devel"))
    } else if complaint.contains("crt1.o") {
        Err(missing("the C library's development package", "libc6-dev", "glibc-devel"))
    } else {
        Err(Error::new(format!("`cc` could not link the program ({})\n{}", output.status, complaint.trim())))
    }
}

fn missing(what: &str, on_debian: &str, on_fedora: &str) -> Error {
    Error::with_help(
        format!("flc needs {what} to link programs, and it was not found"),
        format!(
            "install it: `apt install {on_debian}` on Debian or Ubuntu, `dnf install {on_fedora}` on Fedora"
        ),
    )
}
