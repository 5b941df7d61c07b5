//! Curry source to the rewrite system R. This crate does no I/O.

pub mod rules;
