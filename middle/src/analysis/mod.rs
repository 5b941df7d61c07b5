//! What the passes know about a whole program.

mod effects;
mod flow;
mod signs;

pub use effects::Effects;
pub use flow::{Flow, waiting};
