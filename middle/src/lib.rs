//! The rewrite system R to object code, and on to machine-level code.
