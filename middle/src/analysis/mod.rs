//! What the passes know about a whole program.

mod flow;
mod pin;
mod signs;
mod value;

pub use flow::{Copies, Flow, waiting};
pub use pin::{Caution, pin_shared_work};
