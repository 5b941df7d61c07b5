//! Curry source to the rewrite system R. This crate does no I/O.

pub mod core;
pub mod diagnostic;
pub mod lower;
mod request;
pub mod resolved;
pub mod rules;
pub mod source;
pub mod types;

pub use request::{File, Goal, Loader, Request, RuleMode, WarningMode};

use diagnostic::Diagnostic;
use source::Sources;

/// What came of a request.
#[derive(Debug)]
pub struct Outcome {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// Present if there is a goal and no error.
    pub program: Option<rules::Program>,
}

impl Outcome {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

pub fn compile(_request: &Request, _loader: &dyn Loader) -> Outcome {
    Outcome { sources: Sources::default(), diagnostics: Vec::new(), program: None }
}
