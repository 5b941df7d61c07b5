//! Chooses one version of each dependency, direct or not, so that every constraint is met. The search is PubGrub.
//!
//! A constraint becomes the set of those versions in the catalogue that it allows.

use super::catalogue::{Candidate, Catalogue, Place};
use super::manifest::{Dependency, Manifest};
use super::version::Version;
use super::{BASE, conflict, unfit_for_flc};
use pubgrub::{Dependencies, DependencyProvider, PackageResolutionStatistics, PubGrubError, Ranges};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::convert::Infallible;
use std::rc::Rc;

/// What PubGrub calls the package whose dependencies these are. No other has this name.
pub const ROOT: &str = "/";

pub type Solution = BTreeMap<String, Candidate>;

pub struct Resolver<'a> {
    pub root: &'a Manifest,
    catalogue: Catalogue<'a>,
    /// Whether to make do with what is installed, and so to pass over a package that is not, or does not suit flc.
    is_lenient: bool,
    versions: RefCell<HashMap<String, Rc<[Candidate]>>>,
}

impl<'a> Resolver<'a> {
    pub fn strict(root: &'a Manifest, catalogue: Catalogue<'a>) -> Resolver<'a> {
        Resolver { root, catalogue, is_lenient: false, versions: RefCell::default() }
    }

    pub fn lenient(root: &'a Manifest, catalogue: Catalogue<'a>) -> Resolver<'a> {
        Resolver { is_lenient: true, ..Resolver::strict(root, catalogue) }
    }

    /// The error has a line for each of the constraints that clash.
    pub fn resolve(&self) -> Result<Solution, Vec<String>> {
        match pubgrub::resolve(self, ROOT.to_owned(), Version::default()) {
            Ok(chosen) => {
                let entry =
                    |(name, version): (String, Version)| Some((name.clone(), self.find(&name, &version)?));
                Ok(chosen.into_iter().filter_map(entry).collect())
            }
            Err(PubGrubError::NoSolution(proof)) => Err(conflict::explain(self, &proof)),
        }
    }

    /// The best first.
    pub fn versions(&self, name: &str) -> Rc<[Candidate]> {
        let mut known = self.versions.borrow_mut();
        let is_usable = |it: &Candidate| !self.is_lenient || it.place != Place::Link;
        let list = || self.catalogue.versions(name).into_iter().filter(is_usable).collect();
        known.entry(name.into()).or_insert_with(list).clone()
    }

    fn find(&self, name: &str, version: &Version) -> Option<Candidate> {
        self.versions(name).iter().find(|it| it.version == *version).cloned()
    }

    /// flc's library stands in for `base`, and the package itself for any version of its name.
    pub fn is_supplied(&self, name: &str) -> bool {
        name == BASE || Some(name) == self.root.name.as_deref()
    }

    /// The error says why this version cannot be used.
    pub fn dependencies(&self, name: &str, version: &Version) -> Result<Vec<Dependency>, String> {
        let Some(candidate) = self.find(name, version) else { return Ok(self.root.dependencies.clone()) };
        match Manifest::read(&candidate.folder) {
            Ok(manifest) if self.is_lenient => Ok(manifest.dependencies),
            Ok(manifest) => unfit_for_flc(&manifest).map_or(Ok(manifest.dependencies), Err),
            Err(_) if self.is_lenient => Ok(Vec::new()),
            Err(error) => Err(format!("cannot be used: {error}")),
        }
    }
}

impl DependencyProvider for Resolver<'_> {
    type P = String;
    type V = Version;
    type VS = Ranges<Version>;
    type M = String;
    type Priority = u32;
    type Err = Infallible;

    fn prioritize(&self, _: &String, _: &Self::VS, statistics: &PackageResolutionStatistics) -> u32 {
        statistics.conflict_count()
    }

    fn choose_version(&self, name: &String, allowed: &Self::VS) -> Result<Option<Version>, Infallible> {
        if name == ROOT {
            return Ok(Some(Version::default()));
        }
        Ok(self.versions(name).iter().map(|it| &it.version).find(|&it| allowed.contains(it)).cloned())
    }

    fn get_dependencies(
        &self,
        name: &String,
        version: &Version,
    ) -> Result<Dependencies<String, Self::VS, String>, Infallible> {
        let dependencies = match self.dependencies(name, version) {
            Ok(dependencies) => dependencies,
            Err(reason) => return Ok(Dependencies::Unavailable(reason)),
        };
        let mut sets: BTreeMap<String, Self::VS> = BTreeMap::new();
        for Dependency { name: needed, constraint } in dependencies {
            let versions = self.versions(&needed);
            if self.is_supplied(&needed) || needed == *name || self.is_lenient && versions.is_empty() {
                continue;
            }
            let allowed = versions.iter().filter(|it| constraint.allows(&it.version));
            let set =
                allowed.fold(Ranges::empty(), |set, it| set.union(&Ranges::singleton(it.version.clone())));
            let both = sets.entry(needed).or_insert_with(Ranges::full);
            *both = both.intersection(&set);
        }
        Ok(Dependencies::Available(sets.into_iter().collect()))
    }
}
