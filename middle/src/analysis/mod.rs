//! What the passes know about a whole program.

mod agenda;
mod attempted;
mod closures;
mod flow;
mod outline;
mod pin;
mod signs;
mod value;

pub use attempted::within_attempts;
pub use flow::{Flow, waiting};
pub use outline::Copies;
pub use pin::{Caution, pin_shared_work};
