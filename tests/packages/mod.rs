//! Packages. Every index here is made of files, or served on loopback, and every test has a home folder of its own.

mod building;
mod downloads;
mod imports;
mod installing;
mod world;
