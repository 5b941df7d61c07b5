//! Object code for people: as rules in the paper's notation, and as the states of a computation.

pub mod notation;
pub mod trace;
