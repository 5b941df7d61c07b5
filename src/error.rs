//! Why a command could not do its work.

use crate::terminal;
use std::path::Path;
use std::process::ExitCode;
use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    /// The program is faulty, and its diagnostics have been shown.
    Faulty,
    /// Something is wrong with a file or with the system.
    Message { cause: String, help: Option<String> },
    /// A fault in flc itself.
    Internal { pass: &'static str, cause: String },
}

impl Error {
    pub fn new(cause: impl Into<String>) -> Error {
        Error::Message { cause: cause.into(), help: None }
    }

    pub fn with_help(cause: impl Into<String>, help: impl Into<String>) -> Error {
        Error::Message { cause: cause.into(), help: Some(help.into()) }
    }

    /// "cannot read `Main.curry`: permission denied".
    pub fn file(verb: &str, path: &Path, error: &io::Error) -> Error {
        Error::new(format!("cannot {verb} `{}`: {}", path.display(), describe(error)))
    }

    /// Shows the error, and gives the exit status that goes with it.
    pub fn report(&self) -> ExitCode {
        /// `EX_SOFTWARE` of `sysexits.h`.
        const INTERNAL_ERROR: u8 = 70;
        if !matches!(self, Error::Faulty) {
            terminal::error(self);
        }
        if matches!(self, Error::Internal { .. }) { INTERNAL_ERROR.into() } else { ExitCode::FAILURE }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Faulty => write!(out, "the program has errors"),
            Error::Message { cause, help: None } => write!(out, "{cause}"),
            Error::Message { cause, help: Some(help) } => write!(out, "{cause}\n  help: {help}"),
            Error::Internal { pass, cause } => write!(
                out,
                "internal error in the pass `{pass}`: {cause}\n  \
                 note: this is a fault in flc {}, not in your program; please report it with the program",
                env!("CARGO_PKG_VERSION")
            ),
        }
    }
}

/// The system's words for an error, without its number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
