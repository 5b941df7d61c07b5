//! The `flc` command: everything that touches files, processes and the terminal.

mod cli;
mod commands;
mod error;
mod externals;
mod guard;
mod library;
mod link;
mod monitor;
mod output;
mod package;
mod pipeline;
mod progress;
mod project;
mod terminal;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let command = cli::Cli::read();
    guard::run(|| commands::run(&command)).unwrap_or_else(|error| error.report())
}
