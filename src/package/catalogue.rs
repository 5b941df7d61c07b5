//! The versions of each package that there are to choose from, and where each lies.
//!
//! | Place | Holds |
//! |---|---|
//! | `.cpm/packages/NAME-VERSION` | the package's own copy of a dependency |
//! | `.cpm/package_cache/NAME-VERSION` | a link to what that is a copy of: in the cache, or made by `cypm link` |
//! | `NAME-VERSION` in the cache | a download, for all of the user's packages |
//! | `NAME/VERSION` in an index | only a manifest |

use super::is_name;
use super::manifest::MANIFEST;
use super::version::Version;
use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

pub const COPIES: &str = ".cpm/packages";
pub const LINKS: &str = ".cpm/package_cache";

#[derive(Clone)]
pub struct Candidate {
    pub name: String,
    pub version: Version,
    /// The folder with its manifest.
    pub folder: PathBuf,
    pub place: Place,
}

/// Of one version in several places, the first counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// A folder of the user's, which `cypm link` has put in the place of a published version.
    WorkingCopy,
    Copy,
    Link,
    Index,
    Cache,
}

impl Candidate {
    /// `NAME-VERSION`.
    pub fn id(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }
}

#[derive(Clone, Copy)]
pub struct Catalogue<'a> {
    /// The package whose dependencies are chosen.
    pub root: &'a Path,
    pub index: Option<&'a Path>,
    pub cache: Option<&'a Path>,
    /// Whether a newer version comes before one that is in use.
    pub upgrades: bool,
}

impl<'a> Catalogue<'a> {
    /// Only what the package has already.
    pub fn local(root: &'a Path) -> Catalogue<'a> {
        Catalogue { root, index: None, cache: None, upgrades: false }
    }

    /// The best first: as with CPM, a version that is in use stays, and otherwise the newest is taken.
    pub fn versions(&self, name: &str) -> Vec<Candidate> {
        let prefix = format!("{name}-");
        let mut links = listing(&self.root.join(LINKS), name, &prefix, Place::Link);
        for link in &mut links {
            if let Ok(target) = link.folder.canonicalize()
                && !target.ends_with(link.id())
            {
                (link.folder, link.place) = (target, Place::WorkingCopy);
            }
        }
        let linked: Vec<Version> = links.iter().map(|link| link.version.clone()).collect();

        let mut all = links;
        all.extend(listing(&self.root.join(COPIES), name, &prefix, Place::Copy));
        if let Some(index) = self.index.filter(|_| is_name(name)) {
            all.extend(listing(&index.join(name), name, "", Place::Index));
        }
        all.extend(self.cache.iter().flat_map(|cache| listing(cache, name, &prefix, Place::Cache)));
        all.sort_by_key(|it| (Reverse(it.version.clone()), it.place));
        all.dedup_by(|later, first| later.version == first.version);
        all.sort_by_key(|it| match it.place {
            Place::WorkingCopy => 0,
            _ if self.upgrades => 3,
            _ if linked.contains(&it.version) => 1,
            Place::Copy => 2,
            _ => 3,
        });
        all
    }
}

/// The packages in a folder whose names are a version after this prefix.
fn listing(folder: &Path, name: &str, prefix: &str, place: Place) -> Vec<Candidate> {
    let candidate = |entry: fs::DirEntry| {
        let version = Version::parse(entry.file_name().to_str()?.strip_prefix(prefix)?)?;
        let folder = entry.path();
        folder.join(MANIFEST).is_file().then(|| Candidate { name: name.into(), version, folder, place })
    };
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(candidate).collect()
}
