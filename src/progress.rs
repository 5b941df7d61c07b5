//! One line on a terminal that tells how far a long compilation has come.

use crate::terminal;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// A shorter compilation shows nothing.
const DELAY: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(250);
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Progress(Sender<String>);

impl Progress {
    pub fn set(&self, stage: String) {
        self.0.send(stage).ok();
    }
}

/// Does the work, and leaves the line empty again.
pub fn shown<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let (sender, stages) = mpsc::channel();
    let can_redraw = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
    thread::scope(|scope| {
        if can_redraw {
            _ = thread::Builder::new().spawn_scoped(scope, || show(stages));
        }
        let progress = Progress(sender);
        work(&progress)
    })
}

fn show(stages: Receiver<String>) {
    let (started, mut stage, mut is_drawn) = (Instant::now(), String::from("optimising"), false);
    loop {
        match stages.recv_timeout(TICK) {
            Ok(next) => stage = next,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if started.elapsed() > DELAY {
            terminal::tell(&format!("{CLEAR_LINE}{stage} ({} s)", started.elapsed().as_secs()));
            is_drawn = true;
        }
    }
    if is_drawn {
        terminal::tell(CLEAR_LINE);
    }
}
