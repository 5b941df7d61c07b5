//! Definitional trees and object code in the paper's notation, for people to read.
//!
//! All of it is read off the object code that the back end compiles: [`outline`] folds the cases of a function
//! back into left-hand sides, and [`right_side`] its named nodes back into terms. R gives only the names.

mod object_rules;
mod outline;
mod right_side;
mod spelling;
mod symbols;
mod term;
mod trees;

pub use object_rules::object_rules;
pub use right_side::RightSides;
pub use spelling::{Names, Spelling};
pub use symbols::Symbols;
pub use term::{Form, Term};
pub use trees::{trees_as_dot, trees_as_text};
