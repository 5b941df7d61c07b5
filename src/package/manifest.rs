//! `package.json`, read as CPM reads it.
//!
//! Only `name`, `sourceDirs` and `dependencies` must be sound for a program to compile. A fault in another key
//! stops just the command that needs that key.

use super::json::{self, Field, Read};
use super::version::{Constraint, Version};
use super::{COMPILER, is_name};
use crate::error::{Error, Result};
use crate::project::read_source;
use std::path::{Path, PathBuf};

pub const MANIFEST: &str = "package.json";

#[derive(Clone)]
pub struct Manifest {
    /// The folder that holds it.
    pub root: PathBuf,
    pub name: Option<String>,
    pub version: Option<Version>,
    pub source_folders: Vec<PathBuf>,
    /// By name. A name that is there twice has two constraints to meet.
    pub dependencies: Vec<Dependency>,
    /// What `compilerCompatibility` asks of flc's version. What it asks of other compilers does not count.
    pub compiler: Option<Constraint>,
    pub config_module: Option<String>,
    /// JavaScript's packages have a manifest of the same name.
    pub is_javascript: bool,
    /// Why CPM would refuse it.
    pub objection: Option<String>,
    pub(super) details: Details,
}

#[derive(Clone)]
pub(super) struct Details {
    exported_modules: Read<Vec<String>>,
    executables: Read<Vec<Executable>>,
    test_suites: Read<Vec<TestSuite>>,
    source: Read<Option<Source>>,
}

#[derive(Clone)]
pub struct Dependency {
    pub name: String,
    pub constraint: Constraint,
}

#[derive(Clone)]
pub struct Executable {
    pub name: String,
    /// The module that has `main`.
    pub main: String,
    /// Those for flc.
    pub options: String,
}

/// It has either modules or a script.
#[derive(Clone, Default)]
pub struct TestSuite {
    pub folder: PathBuf,
    pub modules: Vec<String>,
    pub script: Option<String>,
    /// For the script, or else for CurryCheck.
    pub options: String,
}

/// Where the package is to be had, if the index has no archive of it.
#[derive(Clone)]
pub enum Source {
    Archive(String),
    Git { url: String, revision: Option<String> },
}

impl Manifest {
    pub fn read(root: &Path) -> Result<Manifest> {
        let path = root.join(MANIFEST);
        let file = read_source(&path).map_err(|error| Error::file("read", &path, &error))?;
        Manifest::parse(root, &flc_frontend::decode(&file.bytes)).map_err(|fault| invalid(&path, &fault))
    }

    fn parse(root: &Path, text: &str) -> Read<Manifest> {
        let value = json::parse(text)?;
        let top = Field::top(&value, text);
        let is_javascript = top.get("scripts").or(top.get("devDependencies")).is_some();
        let string = |field: Option<Field>| field?.string().ok();
        let mut folders = top.strings("sourceDirs")?;
        if folders.is_empty() {
            folders.push("src".into());
        }
        let compiler = top.get("compilerCompatibility").and_then(|compilers| compilers.get(COMPILER));
        let version = string(top.get("version")).unwrap_or_default();
        let mut manifest = Manifest {
            root: root.into(),
            name: top.optional("name")?,
            version: Version::parse(version.trim()),
            source_folders: folders.iter().map(|folder| root.join(folder)).collect(),
            dependencies: top.get("dependencies").map_or(Ok(Vec::new()), dependencies)?,
            compiler: string(compiler).as_deref().map(Constraint::new),
            config_module: string(top.get("configModule")).filter(|name| !name.is_empty()),
            is_javascript,
            objection: None,
            details: Details {
                exported_modules: top.strings("exportedModules"),
                executables: listed(top, ["executable", "executables"]).map(executable).collect(),
                test_suites: listed(top, ["testsuite", "testsuites"])
                    .map(|it| test_suite(it, root))
                    .collect(),
                source: top.get("source").map(|field| source(field, &version)).transpose(),
            },
        };
        manifest.objection = manifest.satisfy_cpm(top).err();
        Ok(manifest)
    }

    fn satisfy_cpm(&self, top: Field) -> Read<()> {
        let needed = |key| top.get(key).ok_or_else(|| format!("it has no `{key}`"));
        let check = |key, holds: &dyn Fn(&str) -> bool, complaint| {
            let field = needed(key)?;
            if holds(&field.string()?) { Ok(()) } else { Err(field.fault(complaint)) }
        };
        check("name", &is_name, "must be made of letters, digits, `-` and `_`")?;
        check("version", &|text| Version::parse(text).is_some(), "must have three numbers, such as 1.0.0")?;
        needed("author")?;
        check("synopsis", &|text| !text.is_empty(), "is empty")?;
        if let Some(Dependency { name, constraint }) =
            self.dependencies.iter().find(|it| !it.constraint.suits_cpm())
        {
            return Err(format!(
                "the constraint `{constraint}` on `{name}` is not of the form `>= 1.0.0, < 2.0.0`"
            ));
        }
        let Details { exported_modules, executables, test_suites, source } = self.details.clone();
        exported_modules.and(executables).and(test_suites).and(source).map(drop)
    }

    pub fn path(&self) -> PathBuf {
        self.root.join(MANIFEST)
    }

    pub fn exported_modules(&self) -> Result<&Vec<String>> {
        self.detail(&self.details.exported_modules)
    }

    pub fn executables(&self) -> Result<&Vec<Executable>> {
        self.detail(&self.details.executables)
    }

    pub fn test_suites(&self) -> Result<&Vec<TestSuite>> {
        self.detail(&self.details.test_suites)
    }

    pub fn source(&self) -> Result<&Option<Source>> {
        self.detail(&self.details.source)
    }

    fn detail<'a, T>(&self, detail: &'a Read<T>) -> Result<&'a T> {
        detail.as_ref().map_err(|fault| invalid(&self.path(), fault))
    }
}

pub fn invalid(path: &Path, fault: &str) -> Error {
    Error::new(format!("`{}` is not a valid manifest: {fault}", path.display()))
}

fn listed<'a>(top: Field<'a>, keys: [&str; 2]) -> impl Iterator<Item = Field<'a>> {
    keys.map(|key| top.get(key)).into_iter().flatten().flat_map(Field::each)
}

fn dependencies(field: Field) -> Read<Vec<Dependency>> {
    let dependency =
        |it: Field| Ok(Dependency { name: it.key.into(), constraint: Constraint::new(&it.string()?) });
    let mut all: Vec<Dependency> = field.members()?.map(dependency).collect::<Read<_>>()?;
    all.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(all)
}

fn executable(field: Field) -> Read<Executable> {
    let name = field.required("name")?;
    if Path::new(&name).file_name() != Some(name.as_ref()) {
        return Err(field.fault(&format!("has the name `{name}`, which is not that of a file")));
    }
    let options = field.get("options").map_or(Ok(None), |options| options.optional(COMPILER))?;
    let main = field.optional("main")?.unwrap_or_else(|| "Main".into());
    Ok(Executable { name, main, options: options.unwrap_or_default() })
}

fn test_suite(field: Field, root: &Path) -> Read<TestSuite> {
    let suite = TestSuite {
        folder: root.join(field.required("src-dir")?),
        modules: field.strings("modules")?,
        script: field.optional("script")?.filter(|script| !script.is_empty()),
        options: field.optional("options")?.unwrap_or_default(),
    };
    if suite.modules.is_empty() == suite.script.is_none() {
        return Err(field.fault("must have either `modules` or a `script`"));
    }
    Ok(suite)
}

fn source(field: Field, version: &str) -> Read<Source> {
    if let Some(url) = field.optional("http")? {
        return Ok(Source::Archive(url));
    }
    let revision = match field.optional("tag")? {
        Some(tag) if tag == "$version" => Some(format!("v{version}")),
        Some(tag) => Some(tag.replace("$version$", version)),
        None => field.optional("ref")?,
    };
    Ok(Source::Git { url: field.required("git")?, revision })
}
