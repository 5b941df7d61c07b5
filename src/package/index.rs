//! An index: a folder with `NAME/VERSION/package.json` for each published package.
//!
//! flc shares CPM's copy of it. `cypm add --package` keeps the user's own packages there, so flc deletes nothing.

use super::download::{self, Failure};
use super::manifest::{MANIFEST, Source};
use super::settings::{INDEX_ARCHIVE, beside};
use super::staging::Staged;
use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use walkdir::WalkDir;

/// CPM dates its copy by this file, and takes a copy without it for empty.
const STAMP: &str = "README.md";
/// The age at which CPM asks for an update.
const LIFETIME: Duration = Duration::from_hours(10 * 24);

/// An index as it is now, at an address.
pub struct Fetched {
    _download: Option<Staged>,
    pub folder: PathBuf,
}

/// What `--index` names, which may also be the folder that holds it: the index, and the folders of its archives.
pub fn locate(url: &str) -> (String, Vec<String>) {
    let folder = url.trim_end_matches('/');
    match download::local_path(url) {
        _ if [".tar.gz", ".tgz", ".tar", ".zip", ".git"].iter().any(|ending| folder.ends_with(ending)) => {
            (folder.into(), vec![beside(url)])
        }
        Some(path) if path.is_dir() && !path.join(INDEX_ARCHIVE).exists() => {
            (url.into(), vec![folder.into(), format!("{folder}/..")])
        }
        _ => (format!("{folder}/{INDEX_ARCHIVE}"), vec![folder.into()]),
    }
}

/// From the first of the addresses that has one.
pub fn fetch(urls: &[String]) -> Result<Fetched> {
    let mut failures = String::new();
    for url in urls {
        let fetched = match download::local_path(url).filter(|path| path.is_dir() && !url.ends_with(".git")) {
            Some(folder) => Ok(Fetched { _download: None, folder }),
            None => unpacked(url),
        };
        match fetched {
            Ok(index) if entries(&index.folder).next().is_some() => return Ok(index),
            Ok(_) => failures += &format!("\n  {url}: it holds no `NAME/VERSION/{MANIFEST}`"),
            Err(failure) => failures += &format!("\n  {url}: {failure}"),
        }
    }
    Err(Error::new(format!("cannot get the index of packages{failures}")))
}

fn unpacked(url: &str) -> std::result::Result<Fetched, Failure> {
    let is_git = url.ends_with(".git");
    let source =
        if is_git { Source::Git { url: url.into(), revision: None } } else { Source::Archive(url.into()) };
    let mut staged = download::stage(&source, &std::env::temp_dir())?;
    staged.remove_stray_links().map_err(Failure::Unusable)?;
    Ok(Fetched { folder: staged.path.clone(), _download: Some(staged) })
}

/// The folder of each version, relative to the index.
pub fn entries(index: &Path) -> impl Iterator<Item = PathBuf> {
    let folders = WalkDir::new(index).min_depth(2).max_depth(2).follow_links(true).into_iter().flatten();
    folders
        .filter(|entry| entry.path().join(MANIFEST).is_file())
        .filter_map(move |entry| Some(entry.path().strip_prefix(index).ok()?.into()))
}

pub fn is_fresh(copy: &Path) -> bool {
    let updated = fs::metadata(copy.join(STAMP)).and_then(|stamp| stamp.modified());
    updated.is_ok_and(|time| time.elapsed().unwrap_or_default() < LIFETIME)
}

/// Brings the user's copy up to date.
pub fn update(copy: &Path, index: &Fetched) -> Result<()> {
    for entry in entries(&index.folder) {
        record(&index.folder.join(&entry), &copy.join(&entry))?;
    }
    let stamp = copy.join(STAMP);
    let touched = File::options().create(true).append(true).open(&stamp);
    touched
        .and_then(|it| it.set_modified(SystemTime::now()))
        .map_err(|error| Error::file("write", &stamp, &error))
}

/// Gives an entry the manifest of this folder. CPM cannot read an index that has an entry without one.
pub fn record(folder: &Path, entry: &Path) -> Result<()> {
    let (original, path) = (folder.join(MANIFEST), entry.join(MANIFEST));
    let bytes = fs::read(&original).map_err(|error| Error::file("read", &original, &error))?;
    let written = match fs::read(&path) {
        Ok(old) if old == bytes => Ok(()),
        Ok(_) => replace(&path, &bytes),
        Err(_) => {
            let staged = Staged::new(entry.parent().unwrap_or(entry))?;
            let written = fs::write(staged.path.join(MANIFEST), bytes);
            if written.is_ok() {
                staged.publish(entry)?;
            }
            written
        }
    };
    written.map_err(|error| Error::file("write", &path, &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = tempfile::Builder::new()
        .prefix(".flc-")
        .permissions(fs::Permissions::from_mode(0o666))
        .tempfile_in(path.parent().unwrap_or(path))?;
    draft.write_all(bytes)?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
