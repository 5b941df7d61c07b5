//! Gets the files of a published package: its archive from the index's side, or else what its `source` names.

use super::catalogue::Candidate;
use super::manifest::{MANIFEST, Manifest, Source};
use super::staging::Staged;
use super::{archive, download};
use crate::error::{Error, Result, describe};
use crate::terminal;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The package, ready to be published in the folder `parent`.
pub fn acquire(wanted: &Candidate, archive_urls: &[String], parent: &Path) -> Result<Staged> {
    let id = wanted.id();
    let mut failures = String::new();
    let mut attempt = |url: &str, fill: &mut dyn FnMut(&Path) -> io::Result<()>| -> Result<Option<Staged>> {
        let mut staged = Staged::new(parent)?;
        match fill(&staged.path).and_then(|()| inspect(&mut staged, wanted)) {
            Ok(()) => return Ok(Some(staged)),
            Err(error) => failures += &format!("\n  {url}: {}", describe(&error)),
        }
        Ok(None)
    };

    // An archive that is there but bad is reported, rather than made up for from elsewhere.
    let mut has_archive = false;
    for folder in archive_urls {
        let url = format!("{}/{id}.tar.gz", folder.trim_end_matches('/'));
        let mut fill =
            |folder: &Path| archive::unpack(download::file(&url).inspect(|_| has_archive = true)?, folder);
        if let Some(staged) = attempt(&url, &mut fill)? {
            return Ok(staged);
        }
    }
    let staged = match Manifest::read(&wanted.folder)?.source()? {
        Some(Source::Archive(url)) if !has_archive => {
            attempt(url, &mut |folder| archive::unpack(download::file(url)?, folder))?
        }
        Some(Source::Git { url, revision }) if !has_archive => {
            attempt(url, &mut |folder| download::repository(url, revision.as_deref(), folder))?
        }
        _ => None,
    };
    staged.ok_or_else(|| Error::new(format!("cannot get the package `{id}`{failures}")))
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
