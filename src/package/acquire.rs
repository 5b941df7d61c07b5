//! Gets the files of a published package: its archive from the index's side, or else what its `source` names.

use super::catalogue::Candidate;
use super::download::{self, Failure};
use super::manifest::{MANIFEST, Manifest, Source};
use super::staging::Staged;
use crate::error::{Error, Result};
use crate::terminal;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The package, ready to be published in the folder `parent`.
pub fn acquire(wanted: &Candidate, archive_urls: &[String], parent: &Path) -> Result<Staged> {
    let id = wanted.id();
    let attempt = |source: &Source| {
        let mut staged = download::stage(source, parent)?;
        inspect(&mut staged, wanted).map(|()| staged).map_err(Failure::Unusable)
    };
    let archive = |folder: &String| Source::Archive(format!("{}/{id}.tar.gz", folder.trim_end_matches('/')));
    let mut sources: VecDeque<Source> = archive_urls.iter().map(archive).collect();
    let mut last_resort = Manifest::read(&wanted.folder)?.source().cloned().unwrap_or_default();
    let mut failures = String::new();
    while let Some(source) = sources.pop_front().or_else(|| last_resort.take()) {
        let failure = match attempt(&source) {
            Ok(staged) => return Ok(staged),
            Err(failure) => failure,
        };
        // An archive that is there but bad is reported, rather than made up for from elsewhere.
        if matches!(failure, Failure::Unusable(_)) {
            last_resort = None;
        }
        let (Source::Archive(url) | Source::Git { url, .. }) = source;
        failures += &format!("\n  {url}: {failure}");
    }
    Err(Error::new(format!("cannot get the package `{id}`{failures}")))
}

/// Makes sure that this is the package, and that it reaches nothing outside itself.
fn inspect(staged: &mut Staged, wanted: &Candidate) -> io::Result<()> {
    // The archives that Git's hosts make have everything in one folder.
    let top: Vec<PathBuf> = fs::read_dir(&staged.path)?.flatten().map(|entry| entry.path()).collect();
    if let [only] = &top[..]
        && only.symlink_metadata()?.is_dir()
    {
        staged.path = only.clone();
    }
    let id = wanted.id();
    for link in staged.remove_stray_links()? {
        terminal::warning(format!(
            "the link `{}` of `{id}` leads to nothing inside it, and is left out",
            link.display()
        ));
    }
    if !staged.path.join(MANIFEST).is_file() {
        return Err(io::Error::other(format!("it holds no `{MANIFEST}`")));
    }
    let Ok(Manifest { name, version, .. }) = Manifest::read(&staged.path) else {
        return Err(io::Error::other(format!("its `{MANIFEST}` is not a valid manifest")));
    };
    if let Some(other) = name.filter(|name| *name != wanted.name) {
        return Err(io::Error::other(format!("it holds the package `{other}`")));
    }
    // Authors forget to raise the version before they tag it, and CPM lets that pass.
    if let Some(other) = version.filter(|version| *version != wanted.version) {
        terminal::warning(format!("the manifest in `{id}` gives its version as {other}"));
    }
    Ok(())
}
