//! The cases, compiled for AArch64 and run under `qemu-user`.
//!
//! flc carries a runtime for its own processor only. So the check builds another, and gives flc a `cc` that links
//! with that.

use super::toolchain::{path_with_cc, runtime_options};
use crate::cases::{self, Machine};
use crate::sandbox::{REPOSITORY, Sandbox};
use std::env;

const TARGET: &str = "aarch64-linux-gnu";

#[test]
#[ignore = "needs a cross compiler and qemu, and takes minutes"]
fn the_cases_hold_under_qemu() {
    let sandbox = Sandbox::with(&[]);
    let gmp = env::var("FLC_ARM64_GMP").unwrap_or_default();
    let options = runtime_options(&sandbox);
    sandbox
        .shell(&format!(
            "find '{REPOSITORY}/runtime-c/c' -name '*.c' -exec \
             {TARGET}-gcc {options} -O2 -Wall -Wextra -Werror -I '{gmp}/usr/include/{TARGET}' -c {{}} + \
             && {TARGET}-ar rcs runtime.a *.o"
        ))
        .exits(0);
    let runtime = sandbox.path("runtime.a").display().to_string();
    let script = format!(
        "for word; do shift; case $word in */runtime.a) word='{runtime}';; esac; set -- \"$@\" \"$word\"; done\n\
         exec {TARGET}-gcc -static -L '{gmp}/usr/lib/{TARGET}' \"$@\""
    );
    let settings = vec![("PATH", path_with_cc(&sandbox, &script)), ("FLC_TARGET", TARGET.into())];
    cases::check_all(&Machine { settings, emulator: Some("qemu-aarch64") });
}
