//! The two folders of programs: `functional/` against GHC, and `search/` against MCC.

use crate::compilers::{Build, Compilers, GHC_SETTINGS, MCC_SETTINGS, stem};
use crate::measure::{Contender, Cost, race};
use crate::{Options, PROGRAMS};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// MCC's time as a multiple of GHC's for `functional/Fib.curry`, as once measured on an AMD EPYC.
const MCC_ESTIMATES: [(&str, f64); 6] = [
    ("Half", 1.8),
    ("Last", 0.9),
    ("PermSort", 3.7),
    ("QueensChoice", 3.3),
    ("SharedWork", 4.1),
    ("Simplify", 2.2),
];

pub struct Suite {
    pub name: &'static str,
    pub peer: &'static str,
    /// The peer did not run, and only its times are given.
    pub is_estimated: bool,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub name: String,
    pub peer: Option<Cost>,
    /// One for each level; none where the program failed.
    pub levels: Vec<Option<Cost>>,
    /// The peer's, and then each level's. Empty unless asked for.
    pub compilations: Vec<Option<Cost>>,
}

impl Row {
    pub fn time_ratio(&self, level: usize) -> Option<f64> {
        Some(self.levels[level]?.seconds / self.peer?.seconds)
    }

    pub fn memory_ratio(&self, level: usize) -> Option<f64> {
        Some(self.levels[level]?.megabytes / self.peer?.megabytes)
    }

    pub fn compile_ratio(&self, level: usize) -> Option<f64> {
        Some(self.compilations[1 + level]?.seconds / self.compilations[0]?.seconds)
    }
}

pub fn functional(compilers: &Compilers, options: &Options) -> Result<Suite> {
    let mut rows = Vec::new();
    for source in wanted("functional", options)? {
        let peers = peer_contenders(&source, GHC_SETTINGS, || compilers.ghc(&source))?;
        let mut row = measure(&source, peers, compilers, options)?;
        if options.compile_time {
            let flc = options.levels.iter().map(|level| compilers.flc(&source, level, "main"));
            let builds = [compilers.ghc(&source)].into_iter().chain(flc);
            row.compilations = race(builds.map(|build| Ok(build?.compiler)).collect(), options.rounds.min(3));
        }
        rows.push(row);
    }
    Ok(Suite { name: "functional", peer: "GHC -O2", is_estimated: false, rows })
}

pub fn search(compilers: &Compilers, options: &Options) -> Result<Suite> {
    let mut rows = Vec::new();
    for source in wanted("search", options)? {
        let peers = match &compilers.mcc {
            Some(cyc) => peer_contenders(&source, MCC_SETTINGS, || compilers.mcc(cyc, &source))?,
            None => Vec::new(),
        };
        rows.push(measure(&source, peers, compilers, options)?);
    }
    let is_estimated = compilers.mcc.is_none();
    if is_estimated && !rows.is_empty() {
        let fib = Path::new(PROGRAMS).join("functional/Fib.curry");
        let unit =
            fastest(&race(peer_contenders(&fib, GHC_SETTINGS, || compilers.ghc(&fib))?, options.rounds));
        for row in &mut rows {
            let estimate = MCC_ESTIMATES.iter().find(|(name, _)| *name == row.name);
            row.peer =
                unit.zip(estimate).map(|(unit, (_, times))| Cost { seconds: unit.seconds * times, ..unit });
        }
    }
    Ok(Suite { name: "search", peer: "MCC", is_estimated, rows })
}

pub fn programs(folder: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Path::new(PROGRAMS).join(folder))?;
    let mut sources = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "curry"));
    sources.sort();
    Ok(sources)
}

fn wanted(folder: &str, options: &Options) -> Result<Vec<PathBuf>> {
    let mut sources = programs(folder)?;
    sources.retain(|path| options.wants(&format!("{folder}/{}", stem(path))));
    Ok(sources)
}

pub fn answer(source: &Path) -> Result<String> {
    fs::read_to_string(source.with_extension("out"))
        .with_context(|| format!("{} has no answer", stem(source)))
}

/// A peer that cannot build the program ends the whole run, as nothing could be compared.
fn peer_contenders(
    source: &Path,
    settings: [&str; 2],
    build: impl Fn() -> Result<Build>,
) -> Result<Vec<Result<Contender>>> {
    let answer = answer(source)?;
    settings.iter().map(|setting| build()?.contender(Some(setting), &answer).map(Ok)).collect()
}

fn measure(
    source: &Path,
    mut contenders: Vec<Result<Contender>>,
    compilers: &Compilers,
    options: &Options,
) -> Result<Row> {
    eprintln!("measuring {}", stem(source));
    let peers = contenders.len();
    let answer = answer(source)?;
    let flc = |level: &String| compilers.flc(source, level, "main")?.contender(None, &answer);
    contenders.extend(options.levels.iter().map(flc));
    let costs = race(contenders, options.rounds);
    Ok(Row {
        name: stem(source),
        peer: fastest(&costs[..peers]),
        levels: costs[peers..].into(),
        compilations: vec![],
    })
}

fn fastest(costs: &[Option<Cost>]) -> Option<Cost> {
    costs.iter().flatten().copied().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}
