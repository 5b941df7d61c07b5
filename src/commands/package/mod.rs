//! The commands that work on a whole package, and the answers that CPM wants of a Curry system.

mod build;
mod new;

pub use build::build;
pub use new::new;

use crate::cli::{Install, Questions};
use crate::error::Result;
use crate::package::install::Request;
use crate::package::{self, BASE_VERSION, COMPILER, COMPILER_VERSION};
use crate::terminal;

/// `flc install`, and with names `flc add`.
pub fn install(additions: &[String], options: &Install) -> Result<()> {
    let request = Request { additions, index: options.index.as_deref(), upgrade: options.upgrade };
    package::install::install(package::current_manifest()?, &request)
}

/// A line for each, in the order in which they were asked.
pub fn answer(asked: Questions) -> Result<()> {
    let mut answers = [
        (asked.compiler_name, "--compiler-name", COMPILER),
        (asked.numeric_version, "--numeric-version", COMPILER_VERSION),
        (asked.base_version, "--base-version", BASE_VERSION),
    ];
    answers.sort_by_key(|(_, option, _)| std::env::args_os().position(|argument| argument == *option));
    let mut wanted = answers.iter().filter(|(is_asked, ..)| *is_asked);
    wanted.try_for_each(|(.., answer)| terminal::print(format!("{answer}\n")))
}
