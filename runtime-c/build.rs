//! Writes `layout.h` and compiles `c/` into the archive that flc carries.

use std::path::PathBuf;
use std::{env, fs};

include!("src/layout.rs");

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=c");
    println!("cargo::rerun-if-changed=src/layout.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let defines: String =
        CONSTANTS.iter().map(|(name, value)| format!("#define {name} {value}ul\n")).collect();
    fs::write(out.join("layout.h"), defines)?;

    let mut sources = Vec::new();
    for entry in walkdir::WalkDir::new("c") {
        sources.push(entry?.into_path());
    }
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    sources.sort();
    let version =
        [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")];
    cc::Build::new()
        .files(sources)
        .include(&out)
        .include("c")
        .std("gnu11")
        .define("_GNU_SOURCE", None)
        .define("FLC_VERSION_PARTS", version.join(",").as_str())
        .opt_level(2)
        .debug(false)
        .pic(false)
        .flag("-fno-pie")
        .flag("-fno-strict-aliasing")
        .warnings(true)
        .extra_warnings(true)
        .warnings_into_errors(true)
        .cargo_metadata(false)
        .compile("flc");
    Ok(())
}
