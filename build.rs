//! Refuses a target that flc cannot compile for, and has flc built again when the `lib/` that it carries changes.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=lib");

    let target = |property: &str| env::var(format!("CARGO_CFG_TARGET_{property}")).unwrap_or_default();
    // LLVM has the calling convention `preserve_none` for these two only.
    let has_convention = matches!(target("ARCH").as_str(), "x86_64" | "aarch64");
    if !(has_convention
        && target("OS") == "linux"
        && target("POINTER_WIDTH") == "64"
        && target("ENDIAN") == "little")
    {
        let name = env::var("TARGET").unwrap_or_default();
        println!("cargo::error=flc cannot be built for {name}: it needs 64-bit Linux on x86-64 or AArch64");
    }
}
