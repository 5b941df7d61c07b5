//! The C runtime of compiled programs, and the layout that it shares with the back end.

pub mod layout;

/// The runtime, as a static library. It needs GMP and the maths library.
pub const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libflc.a"));

/// The header that external operations are written against.
pub const HEADER: &str = include_str!("../c/flc.h");
