//! What the passes know about a whole program.

mod effects;
mod flow;
mod pin;
mod signs;

pub use effects::Effects;
pub use flow::{Flow, waiting};
pub use pin::pin_shared_work;
