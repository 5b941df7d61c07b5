//! Curry packages, as the Curry Package Manager lays them out: `package.json` at the root, and every
//! dependency, direct or not, installed as `.cpm/packages/NAME-VERSION`. Nothing is downloaded.

use crate::error::{Error, Result};
use semver::{Version, VersionReq};
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

const MANIFEST: &str = "package.json";
/// flc's own library stands in for this package.
const BASE: &str = "base";

pub struct Package {
    pub manifest: PathBuf,
    /// The package's own, then those of its dependencies.
    pub source_folders: Vec<PathBuf>,
    /// The names of the dependencies that are not installed.
    pub missing: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    name: Option<String>,
    source_dirs: Option<Vec<PathBuf>>,
    #[serde(default)]
    dependencies: BTreeMap<String, String>,
    // JavaScript's packages have a manifest of the same name, which these keys give away.
    scripts: Option<IgnoredAny>,
    dev_dependencies: Option<IgnoredAny>,
}

impl Package {
    /// The nearest package that holds this folder.
    pub fn around(folder: &Path) -> Result<Option<Package>> {
        let Ok(folder) = folder.join(".").canonicalize() else { return Ok(None) };
        for root in folder.ancestors().filter(|root| root.join(MANIFEST).is_file()) {
            if root.join("node_modules").exists() {
                continue;
            }
            let manifest = Manifest::read(root)?;
            if manifest.scripts.is_none() && manifest.dev_dependencies.is_none() {
                return Package::resolve(root, manifest).map(Some);
            }
        }
        Ok(None)
    }

    fn resolve(root: &Path, manifest: Manifest) -> Result<Package> {
        let installed = root.join(".cpm/packages");
        let mut package = Package { manifest: root.join(MANIFEST), source_folders: vec![], missing: vec![] };
        let mut seen: BTreeSet<String> = manifest.name.iter().cloned().chain([BASE.into()]).collect();
        let mut pending = VecDeque::from([(root.to_path_buf(), manifest)]);
        while let Some((root, manifest)) = pending.pop_front() {
            if manifest.name.as_deref() != Some(BASE) {
                let folders = manifest.source_dirs.unwrap_or_else(|| vec!["src".into()]);
                package.source_folders.extend(folders.iter().map(|folder| root.join(folder)));
            }
            for (name, constraint) in manifest.dependencies {
                if !seen.insert(name.clone()) {
                    continue;
                }
                match find_installed(&installed, &name, &constraint) {
                    Some(root) => pending.push_back((root.clone(), Manifest::read(&root)?)),
                    None => package.missing.push(name),
                }
            }
        }
        Ok(package)
    }

    /// One sentence for each missing dependency.
    pub fn complaints(&self) -> impl Iterator<Item = String> {
        self.missing.iter().map(|name| {
            format!(
                "the dependency `{name}` is not installed under `.cpm/packages`; `cypm install` installs it"
            )
        })
    }
}

impl Manifest {
    fn read(root: &Path) -> Result<Manifest> {
        let path = root.join(MANIFEST);
        let bytes = fs::read(&path).map_err(|error| Error::file("read", &path, &error))?;
        serde_json::from_str(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}'))
            .map_err(|error| Error::new(format!("`{}` is not a valid manifest: {error}", path.display())))
    }
}

/// The newest installed version that meets the constraint, or else the newest of all.
fn find_installed(installed: &Path, name: &str, constraint: &str) -> Option<PathBuf> {
    let alternatives: Vec<VersionReq> = constraint.split("||").filter_map(|one| one.parse().ok()).collect();
    let versions = fs::read_dir(installed).ok()?.flatten().filter_map(|entry| {
        let folder = entry.file_name();
        let version: Version = folder.to_str()?.strip_prefix(name)?.strip_prefix('-')?.parse().ok()?;
        let fits = alternatives.iter().any(|alternative| alternative.matches(&version));
        entry.path().join(MANIFEST).is_file().then(|| (fits, version, entry.path()))
    });
    versions.max().map(|(.., root)| root)
}
