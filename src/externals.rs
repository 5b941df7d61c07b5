//! The C files of the user's modules: `M.flc.c` beside `M.curry`, or the one that the runtime carries for `M`.
//!
//! The macros of `flc.h` leave a name in the object file for each function and library, and so flc reads no C.

use crate::error::{Error, Result};
use crate::link::{run_cc, temporary_folder};
use flc_frontend::{CFile, CFunction};
use std::fs;
use std::path::{self, Path};
use std::process::Command;

const EXTENSION: &str = "flc.c";

pub fn is_c_file(path: &Path) -> bool {
    path.to_string_lossy().ends_with(&format!(".{EXTENSION}"))
}

pub fn c_file(module: &str, source: &Path) -> Result<Option<CFile>> {
    // It becomes a part of symbols, and a main module is named after its file.
    let module = module.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_");
    let path = source.with_extension(EXTENSION);
    if !path.exists() {
        let (functions, title) = (functions(&module, flc_runtime::ARCHIVE), "flc's runtime".into());
        let file = CFile { title, functions, object: Vec::new(), libraries: Vec::new() };
        return Ok(Some(file).filter(|file| !file.functions.is_empty()));
    }
    let absolute = path::absolute(&path).map_err(|error| Error::file("find", &path, &error))?;
    let object = compile(&module, &path)?;
    let library = |name: &str| match name.contains('/') {
        true => absolute.with_file_name("").join(name).to_string_lossy().into_owned(),
        false => format!("-l{name}"),
    };
    let libraries = names_after("flc_link.", &object).map(library).collect();
    Ok(Some(CFile {
        title: format!("`{}`", path.display()),
        functions: functions(&module, &object),
        libraries,
        object,
    }))
}

fn compile(module: &str, path: &Path) -> Result<Vec<u8>> {
    let folder = temporary_folder()?;
    let [header, object] = ["flc.h", "externals.o"].map(|name| folder.path().join(name));
    fs::write(&header, flc_runtime::HEADER).map_err(|error| Error::file("write", &header, &error))?;
    let mut cc = Command::new("cc");
    // A function that is not declared, or a pointer of another type, would be a crash at run time.
    cc.args(["-c", "-O2", "-Werror=implicit-function-declaration", "-Werror=return-type"]);
    cc.args(["-Werror=int-conversion", "-Werror=incompatible-pointer-types"]);
    cc.arg(format!("-DFLC_MODULE=\"{module}\"")).arg("-I").arg(folder.path()).arg("-o").arg(&object);
    let output = run_cc(cc.arg(Path::new(".").join(path)))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::new(format!(
            "`cc` could not compile `{}`:\n{}",
            path.display(),
            complaint.trim()
        )));
    }
    fs::read(&object).map_err(|error| Error::file("read", &object, &error))
}

/// The symbol of each is `flc_external.MODULE.NAME.PARAMETERS`.
fn functions(module: &str, object: &[u8]) -> Vec<CFunction> {
    let prefix = format!("flc_external.{module}.");
    let function = |rest: &str| {
        let (name, parameters) = rest.split_once('.')?;
        Some(CFunction {
            name: name.into(),
            parameters: parameters.parse().ok()?,
            symbol: format!("{prefix}{rest}"),
        })
    };
    names_after(&prefix, object).filter_map(function).collect()
}

/// The rest of each zero-terminated name that starts with the prefix.
fn names_after<'o>(prefix: &str, object: &'o [u8]) -> impl Iterator<Item = &'o str> {
    memchr::memmem::find_iter(object, prefix).filter_map(move |at| {
        std::ffi::CStr::from_bytes_until_nul(&object[at + prefix.len()..]).ok()?.to_str().ok()
    })
}
