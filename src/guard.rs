//! Gives the compiler a very large stack, and turns a panic into an error that names the pass.

use crate::error::{Error, Result, describe};
use rustix::process::{Resource, getrlimit};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// The passes recurse over the program. Only the pages that they touch cost memory.
const LARGEST_STACK: u64 = 4 << 30;
const SMALLEST_STACK: u64 = 8 << 20;

/// The message and place of the first panic that is not yet reported, whichever thread it was in.
static PANIC: Mutex<Option<String>> = Mutex::new(None);

fn pending_panic() -> MutexGuard<'static, Option<String>> {
    PANIC.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a whole command, on the largest stack that the system grants.
pub fn run<T: Send>(command: impl Fn() -> Result<T> + Sync) -> Result<T> {
    let with_backtrace = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map(|place| format!(" ({place})")).unwrap_or_default();
        pending_panic().get_or_insert(format!("{}{place}", panic.payload_as_str().unwrap_or("panic")));
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|setting| setting != "0") {
            with_backtrace(panic);
        }
    }));

    // Under `ulimit -v` or `-d`, most of the address space is left to the heap.
    let limits = [Resource::As, Resource::Data].into_iter().filter_map(|limit| getrlimit(limit).current);
    let mut size = limits.fold(LARGEST_STACK, |size, all| size.min(all / 8));
    thread::scope(|scope| {
        loop {
            let builder = thread::Builder::new().name("flc".into()).stack_size(size as usize);
            match builder.spawn_scoped(scope, || pass("command", &command)?) {
                Ok(thread) => return thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
                Err(_) if size > SMALLEST_STACK => size /= 2,
                Err(error) => return Err(Error::new(format!("cannot start a thread: {}", describe(&error)))),
            }
        }
    })
}

/// Runs one pass.
pub fn pass<T>(name: &'static str, work: impl FnOnce() -> T) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .map_err(|_| Error::Internal { pass: name, cause: pending_panic().take().unwrap_or_default() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_that_names_the_pass() {
        let message = run(|| pass("need analysis", || panic!("no such variable"))).unwrap_err().to_string();
        let expected = "internal error in the pass `need analysis`: no such variable (src/guard.rs:";
        assert!(message.starts_with(expected), "{message}");
    }
}
