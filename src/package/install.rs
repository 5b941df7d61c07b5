//! Chooses the versions of a package's dependencies, gets those that it lacks, and puts them under `.cpm`.
//!
//! The package is not touched until all of them are at hand, and nothing that it has is replaced or removed.

use super::acquire::acquire;
use super::catalogue::{COPIES, Candidate, Catalogue, LINKS, Place};
use super::edit::Draft;
use super::manifest::{Dependency, MANIFEST, Manifest};
use super::resolve::{Resolver, Solution};
use super::settings::Settings;
use super::staging::Staged;
use super::version::{Constraint, Version};
use super::{BASE, BASE_VERSION, index, is_name, known, shortened, title, unfit_for_flc};
use crate::error::{Error, Result};
use crate::terminal;
use flc_frontend::diagnostic::{count, did_you_mean};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::time::UNIX_EPOCH;
use std::{fs, io};

pub struct Request<'a> {
    /// The packages to add to the manifest.
    pub additions: &'a [String],
    /// The address of an index to use instead of the user's.
    pub index: Option<&'a str>,
    /// Whether to take the newest versions, rather than keep those in use.
    pub upgrade: bool,
}

struct Installation<'a> {
    request: &'a Request<'a>,
    /// With the additions, in any version.
    manifest: Manifest,
    /// Those that the file does not have yet.
    additions: Vec<&'a str>,
    settings: Settings,
    /// Kept while a solution refers to it.
    fetched: Option<index::Fetched>,
}

pub fn install(manifest: Manifest, request: &Request) -> Result<()> {
    if let Some(objection) = &manifest.objection {
        terminal::warning(format!("CPM would refuse `{}`: {objection}", manifest.path().display()));
    }
    if let Some(reason) = unfit_for_flc(&manifest) {
        terminal::warning(format!("{} {reason}", title(&manifest)));
    }
    let mut settings = Settings::read()?;
    if let Some((url, archive_urls)) = request.index.map(index::locate) {
        (settings.index_urls, settings.archive_urls) = (vec![url], archive_urls);
    }
    let mut installation = Installation { request, manifest, additions: Vec::new(), settings, fetched: None };
    request.additions.iter().try_for_each(|name| installation.add(name))?;
    let solution = installation.resolve()?;
    installation.carry_out(&solution)
}

impl<'a> Installation<'a> {
    fn add(&mut self, name: &'a str) -> Result<()> {
        let module_help = || known::package_of(name).map(|package| format!("that module is in `{package}`"));
        if !is_name(name) {
            let help =
                module_help().unwrap_or_else(|| "a name is made of letters, digits, `-` and `_`".into());
            return Err(Error::with_help(format!("`{name}` is not the name of a package"), help));
        } else if self.manifest.name.as_deref() == Some(name) {
            return Err(Error::new(format!("`{name}` cannot depend on itself")));
        } else if !self.manifest.dependencies.iter().any(|it| it.name == name) {
            self.manifest
                .dependencies
                .push(Dependency { name: name.into(), constraint: Constraint::new(">= 0.0.0") });
            self.additions.push(name);
        } else if !self.additions.contains(&name) {
            terminal::tell(&format!("`{name}` is a dependency already\n"));
        }
        Ok(())
    }

    /// Looks no further than it must: in the package, in the user's copy of the index, and then at the index.
    fn resolve(&mut self) -> Result<Solution> {
        let Installation { request, manifest, settings, .. } = &*self;
        let local = Catalogue { upgrades: request.upgrade, ..Catalogue::local(&manifest.root) };
        let usual = Catalogue { index: Some(&settings.index), cache: Some(&settings.cache), ..local };
        let attempt = |catalogue: Catalogue| Resolver::strict(manifest, catalogue).resolve();
        let solve =
            |catalogue: Catalogue| attempt(catalogue).map_err(|facts| self.conflict(&facts, catalogue));
        let is_usual = request.index.is_none();
        if !request.upgrade {
            let copy = (is_usual && index::is_fresh(&settings.index)).then_some(usual);
            if let Some(solution) = [local].into_iter().chain(copy).find_map(|it| attempt(it).ok()) {
                return Ok(solution);
            }
        }
        let fetched = match index::fetch(&settings.index_urls) {
            Ok(fetched) => fetched,
            Err(error) if is_usual && index::entries(&settings.index).next().is_some() => {
                terminal::warning(format!(
                    "{error}\n  note: the copy in `{}` is used",
                    settings.index.display()
                ));
                return solve(usual);
            }
            Err(error) => return Err(error),
        };
        if is_usual {
            index::update(&settings.index, &fetched)?;
            return solve(usual);
        }
        let solution = solve(Catalogue { index: Some(&fetched.folder), ..local });
        self.fetched = Some(fetched);
        solution
    }

    fn conflict(&self, facts: &[String], catalogue: Catalogue) -> Error {
        let is_unknown = |name: &str| name != BASE && catalogue.versions(name).is_empty();
        let Some(unknown) = self.additions.iter().find(|name| is_unknown(name)) else {
            return Error::new(format!(
                "no choice of versions meets these constraints:\n  {}",
                facts.join("\n  ")
            ));
        };
        let entries: Vec<_> = catalogue.index.into_iter().flat_map(index::entries).collect();
        let help = did_you_mean(unknown, entries.iter().filter_map(|entry| entry.parent()?.to_str()));
        Error::Message { cause: format!("the index has no package `{unknown}`"), help }
    }

    fn carry_out(&self, solution: &Solution) -> Result<()> {
        let recorded = |&name: &&str| {
            let version = solution.get(name).map(|it| it.version.clone()).or(Version::parse(BASE_VERSION))?;
            Some(Dependency { name: name.into(), constraint: Constraint::compatible_with(&version) })
        };
        let additions: Vec<Dependency> = self.additions.iter().filter_map(recorded).collect();

        let copies = self.manifest.root.join(COPIES);
        let lacking: Vec<&Candidate> =
            solution.values().filter(|it| !copies.join(it.id()).join(MANIFEST).is_file()).collect();
        let downloads: Vec<Option<Staged>> =
            lacking.iter().map(|it| self.download(it)).collect::<Result<_>>()?;
        let mut staged = Vec::new();
        for (candidate, download) in lacking.iter().zip(&downloads) {
            let original = match (download, candidate.place) {
                (Some(download), _) => download.path.clone(),
                (None, Place::Index) => self.settings.cache.join(candidate.id()),
                (None, _) => candidate.folder.clone(),
            };
            staged.push(Staged::copy_of(&original, &copies)?);
        }
        let draft =
            (!additions.is_empty()).then(|| Draft::new(&self.manifest.path(), &additions)).transpose()?;
        for (candidate, copy) in lacking.iter().zip(staged) {
            copy.publish(&copies.join(candidate.id()))?;
            terminal::tell(&format!("installed {}\n", candidate.id()));
        }
        solution.values().try_for_each(|candidate| self.link(candidate))?;
        if !lacking.is_empty() {
            // CPM trusts its note of the source folders for as long as that is newer than the manifest.
            let note = fs::File::open(self.manifest.root.join(".cpm/CURRYPATH_CACHE"));
            note.and_then(|note| note.set_modified(UNIX_EPOCH)).ok();
        }
        draft.map(Draft::commit).transpose()?;
        let manifest = shortened(self.manifest.path());
        for Dependency { name, constraint } in &additions {
            terminal::tell(&format!("added `{name}` {constraint} to {}\n", manifest.display()));
        }
        if lacking.is_empty() && additions.is_empty() {
            terminal::tell(&format!("nothing to install; {} in use\n", count(solution.len(), "package")));
        }
        Ok(())
    }

    /// Gets a package that only the index has into the cache. The cache may have got its name and version from
    /// another index than the one that was asked for. Then it stays as it is, and the download is given back.
    fn download(&self, candidate: &Candidate) -> Result<Option<Staged>> {
        let Settings { index, cache, archive_urls, .. } = &self.settings;
        let cached = cache.join(candidate.id());
        let is_cached = cached.join(MANIFEST).is_file();
        if candidate.place != Place::Index || is_cached && self.request.index.is_none() {
            return Ok(None);
        }
        let download = acquire(candidate, archive_urls, cache)?;
        if is_cached {
            return Ok(Some(download));
        }
        download.publish(&cached)?;
        // CPM uses only what its copy of the index lists.
        let entry = index.join(&candidate.name).join(candidate.version.to_string());
        if !entry.exists() {
            index::record(&candidate.folder, &entry)?;
        }
        Ok(None)
    }

    /// The link keeps CPM, too, at this version.
    fn link(&self, candidate: &Candidate) -> Result<()> {
        let links = self.manifest.root.join(LINKS);
        let link = links.join(candidate.id());
        let Ok(target) = self.settings.cache.join(candidate.id()).canonicalize() else { return Ok(()) };
        let make = |link: &Path| {
            fs::create_dir_all(&links)?;
            // `cypm update` empties the cache, and leaves the links.
            if link.is_symlink() && !link.exists() {
                fs::remove_file(link)?;
            }
            symlink(target, link)
        };
        match make(&link) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                Err(Error::file("make", &link, &error))
            }
            _ => Ok(()),
        }
    }
}
