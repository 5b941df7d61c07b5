//! Folders that get their names in one step, once they are complete. Until then they are hidden, also from CPM.

use crate::error::{Error, Result};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{fs, io};
use tempfile::TempDir;
use walkdir::WalkDir;

/// Dropping it deletes what was not published.
pub struct Staged {
    holder: TempDir,
    /// The folder to fill.
    pub path: PathBuf,
}

impl Staged {
    /// An empty one, which can be published in this folder.
    pub fn new(parent: &Path) -> Result<Staged> {
        let make = || {
            fs::create_dir_all(parent)?;
            let holder = TempDir::with_prefix_in(".flc-", parent)?;
            let path = holder.path().join("contents");
            fs::create_dir(&path)?;
            Ok(Staged { holder, path })
        };
        make().map_err(|error| Error::file("write in", parent, &error))
    }

    /// A copy of a package, without what its own compilations and its version control have left there.
    pub fn copy_of(original: &Path, parent: &Path) -> Result<Staged> {
        let staged = Staged::new(parent)?;
        let copy = |entry: std::result::Result<walkdir::DirEntry, walkdir::Error>| {
            let entry = entry?;
            let path = staged.path.join(entry.path().strip_prefix(original).map_err(io::Error::other)?);
            match entry.file_type() {
                kind if kind.is_dir() => fs::create_dir(path),
                kind if kind.is_symlink() => symlink(fs::read_link(entry.path())?, path),
                kind if kind.is_file() => fs::copy(entry.path(), path).map(drop),
                _ => Ok(()),
            }
        };
        let is_wanted =
            |entry: &walkdir::DirEntry| ![".cpm", ".curry", ".git"].iter().any(|it| entry.file_name() == *it);
        let mut entries = WalkDir::new(original).min_depth(1).into_iter().filter_entry(is_wanted);
        entries.try_for_each(copy).map_err(|error| Error::file("copy", original, &error))?;
        Ok(staged)
    }

    /// Removes the symbolic links that lead to nothing inside, which CPM would follow, and gives their names.
    pub fn remove_stray_links(&mut self) -> io::Result<Vec<PathBuf>> {
        // A link must not leave the folder and come back by its name, which will change. This one cannot be guessed.
        let renamed = self.holder.path().join(self.holder.path().file_name().unwrap_or_default());
        fs::rename(&self.path, &renamed)?;
        self.path = renamed;
        let inside = self.path.canonicalize()?;
        let mut strays = Vec::new();
        for entry in WalkDir::new(&inside) {
            let path = entry?.into_path();
            if path.is_symlink() && !path.canonicalize().is_ok_and(|target| target.starts_with(&inside)) {
                strays.push(path);
            }
        }
        strays.iter().try_for_each(fs::remove_file)?;
        Ok(strays.iter().filter_map(|path| Some(path.strip_prefix(&inside).ok()?.into())).collect())
    }

    /// Never replaces anything: a package that is there already stays, as when another flc was quicker.
    pub fn publish(self, path: &Path) -> Result<()> {
        match fs::rename(&self.path, path) {
            Ok(()) => Ok(()),
            Err(_) if path.join(super::MANIFEST).is_file() => Ok(()),
            Err(_) if path.symlink_metadata().is_ok() => Err(Error::with_help(
                format!("`{}` is in the way, and holds no package", path.display()),
                "move it away, or delete it",
            )),
            Err(error) => Err(Error::file("write", path, &error)),
        }
    }
}
