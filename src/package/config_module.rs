//! A package's `configModule`, which tells a program its version and where its files are.
//!
//! CPM writes it among the sources. flc supplies it from memory, so it is never out of date and never in the way.

use super::settings::Settings;
use super::{Manifest, Package};
use crate::project::module_path;
use flc_frontend::File;
use std::path::{Path, PathBuf};

/// Where `flc build` puts executables by default, within the package.
pub const EXECUTABLES: &str = "bin";

/// The module of this name, if the package or a dependency asks for it.
///
/// A file of that name goes first. But `flc build` passes over one that CPM wrote, as CPM would write it anew.
pub fn supply(package: &Package, name: &str, file: Option<&File>) -> Option<File> {
    let manifest = package.manifests().find(|it| it.config_module.as_deref() == Some(name))?;
    let is_by_cpm =
        |file: &File| String::from_utf8_lossy(&file.bytes).contains("\n--- Package version as a string.\n");
    if file.is_some_and(|file| package.destination.is_none() || !is_by_cpm(file)) {
        return None;
    }
    let path = manifest.root.join("src").join(module_path(name, "curry"));
    let bytes = text(package, manifest, name).into_bytes();
    Some(File { path: path.to_string_lossy().into_owned(), bytes, in_library: false })
}

fn text(package: &Package, manifest: &Manifest, name: &str) -> String {
    let (load_path, folder): (Vec<&Path>, PathBuf) = if manifest.root == package.manifest.root {
        let folder = package.destination.clone().unwrap_or_else(|| manifest.root.join(EXECUTABLES));
        (package.source_folders().collect(), folder)
    } else {
        (Vec::new(), Settings::read().map(|settings| settings.executables).unwrap_or_default())
    };
    let load_path: Vec<String> = load_path.iter().map(|folder| folder.to_string_lossy().into()).collect();
    let executables = manifest.executables().into_iter().flatten();
    let executables: Vec<String> =
        executables.map(|it| folder.join(&it.name).to_string_lossy().into()).collect();
    let root = literal(&manifest.root.to_string_lossy());

    let mut text = format!("module {name} where\n");
    let mut define =
        |name: &str, ty: &str, value: &str| text += &format!("\n{name} :: {ty}\n{name} = {value}\n");
    define("packageVersion", "String", &literal(&manifest.version.clone().unwrap_or_default().to_string()));
    define("packagePath", "String", &root);
    define("getPackagePath", "IO String", "return packagePath");
    define("packageLoadPath", "String", &literal(&load_path.join(":")));
    define("getPackageLoadPath", "IO [String]", &format!("return {}", list(&load_path)));
    if let [only] = &executables[..] {
        define("packageExecutable", "String", &literal(only));
        define("getPackageExecutable", "IO String", "return packageExecutable");
    } else if !executables.is_empty() {
        define("packageExecutables", "[String]", &list(&executables));
        define("getPackageExecutables", "IO [String]", "return packageExecutables");
    }
    text
}

fn list(strings: &[String]) -> String {
    format!("[{}]", strings.iter().map(|string| literal(string)).collect::<Vec<_>>().join(", "))
}

fn literal(string: &str) -> String {
    let escaped = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        ' '..='~' => letter.into(),
        _ => format!("\\{}\\&", u32::from(letter)),
    };
    format!("\"{}\"", string.chars().map(escaped).collect::<String>())
}
