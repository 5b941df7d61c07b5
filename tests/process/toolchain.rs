//! Compiling C against the runtime's sources, and having flc link with it.

use crate::sandbox::{FLC, REPOSITORY, Sandbox};
use flc_runtime::layout::CONSTANTS;

/// The options with which the runtime's sources compile, as words for a shell that is in the sandbox.
pub fn runtime_options(sandbox: &Sandbox) -> String {
    let defines = CONSTANTS.iter().map(|(name, value)| format!("#define {name} {value}ul\n"));
    sandbox.write("layout.h", defines.collect::<String>());
    let version = env!("CARGO_PKG_VERSION").replace('.', ",");
    format!(
        "-std=gnu11 -D_GNU_SOURCE -DFLC_VERSION_PARTS={version} -fno-pie -fno-strict-aliasing \
         -I . -I '{REPOSITORY}/runtime-c/c'"
    )
}

/// Makes a `cc` that runs a script, and gives the `PATH` under which flc finds it.
pub fn path_with_cc(sandbox: &Sandbox, script: &str) -> String {
    let path = std::env::var("PATH").unwrap();
    sandbox.write("cc.sh", format!("#!/bin/sh\nPATH='{path}'\n{script}\n"));
    // A file that this process wrote could still be open in another thread's child, and so refuse to run.
    sandbox.shell("mkdir bin && install cc.sh bin/cc").is_silent();
    format!("{}:{path}", sandbox.path("bin").display())
}

/// A folder with the program compiled as `Main`, and linked with a C file of this folder ahead of the runtime.
pub fn built_with(source: &str, c_file: &str, link_options: &str) -> Sandbox {
    let sandbox = Sandbox::with_main(source);
    let options = runtime_options(&sandbox);
    sandbox.shell(&format!("cc {options} -c '{REPOSITORY}/tests/process/{c_file}' -o extra.o")).exits(0);
    let script = format!("exec cc {link_options} '{}' \"$@\"", sandbox.path("extra.o").display());
    sandbox.shell(&format!("PATH='{}'; '{}' Main.curry", path_with_cc(&sandbox, &script), FLC)).exits(0);
    sandbox
}
