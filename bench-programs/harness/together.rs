//! The programs of `functional/` as modules of one that also reads, searches and catches, against each alone.

use crate::Options;
use crate::compilers::{Compilers, stem};
use crate::measure::{Cost, race};
use crate::suite::{answer, programs};
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Together {
    pub rows: Vec<Row>,
    /// The time to compile the whole, over the sum of those of its parts.
    pub compile_ratio: f64,
}

pub struct Row {
    pub name: String,
    pub inside: Option<Cost>,
    pub alone: Option<Cost>,
}

pub fn measure(compilers: &Compilers, options: &Options) -> Result<Option<Together>> {
    let mut sources = programs("functional")?;
    sources.retain(|source| options.wants(&format!("together/{}", stem(source))));
    if sources.is_empty() {
        return Ok(None);
    }
    let main = write_program(&sources, &compilers.cache.join("together"))?;
    let mut whole = compilers.flc(&main, "shortcut", "main")?;
    let (whole_seconds, mut part_seconds) = (whole.compiler.run()?.seconds, 0.0);
    let mut rows = Vec::new();
    for source in &sources {
        let (name, answer) = (stem(source), answer(source)?);
        eprintln!("measuring {name} in a large program");
        let mut part = compilers.flc(source, "shortcut", "main")?;
        part_seconds += part.compiler.run()?.seconds;
        let mut inside = whole.built(&answer);
        inside.command.arg(format!("Request {{part = {name:?}, weights = [Just 1]}}"));
        let costs = race(vec![Ok(inside), Ok(part.built(&answer))], options.rounds);
        rows.push(Row { name, inside: costs[0], alone: costs[1] });
    }
    Ok(Some(Together { rows, compile_ratio: whole_seconds / part_seconds }))
}

/// Gives the file of the main module.
fn write_program(sources: &[PathBuf], folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let (mut imports, mut entries) = (String::new(), String::new());
    for source in sources {
        let name = stem(source);
        fs::write(folder.join(format!("{name}.curry")), as_module(&name, &fs::read_to_string(source)?))?;
        imports += &format!("import qualified {name}\n");
        entries += &format!("  ({name:?}, {name}.main) :\n");
    }
    let main = folder.join("Together.curry");
    fs::write(&main, format!("{imports}{}{entries}  []\n", include_str!("Together.curry")))?;
    Ok(main)
}

fn as_module(name: &str, program: &str) -> String {
    let (pragmas, rest): (Vec<&str>, Vec<&str>) = program.lines().partition(|line| line.starts_with("{-#"));
    format!("{}\nmodule {name} (main) where\n{}\n", pragmas.join("\n"), rest.join("\n"))
}
