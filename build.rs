//! flc carries `lib/` inside itself, and so must be built again when anything there changes.

fn main() {
    println!("cargo::rerun-if-changed=lib");
}
