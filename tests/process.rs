//! A compiled program as a process: what it inherits, what it may use, and how it ends.

mod aarch64;
mod descriptors;
mod ending;
mod memory;
mod toolchain;

use crate::sandbox::{REPOSITORY, Ran, Sandbox};

/// A folder with a program `Main` that performs the action which its argument names.
fn built_at(level: &str, declarations: &str, actions: &[(&str, &str)]) -> Sandbox {
    let arms: String = actions.iter().map(|(name, action)| format!("  [\"{name}\"] -> {action}\n")).collect();
    let sandbox = Sandbox::with_main(&format!(
        "import System.Environment\nimport System.Exit\nimport System.IO\n{declarations}\n\
         main :: IO ()\nmain = getArgs >>= \\arguments -> case arguments of\n{arms}"
    ));
    sandbox.flc(&["Main.curry", "-O", level]).exits(0);
    sandbox
}

fn built(declarations: &str, actions: &[(&str, &str)]) -> Sandbox {
    built_at("shortcut", declarations, actions)
}

#[test]
fn gmp_is_called_as_its_manual_demands() {
    let source = r#"
numbers :: [Int]
numbers = [sign * n | n <- [0, 1, 2 ^ 62, 2 ^ 64 - 1, 2 ^ 64, 3 ^ 200], sign <- [1, -1]]

lawful :: Int -> Int -> Bool
lawful a b = a + b - b == a && compare a b == compare (a - b) 0 && (a + b) * (a - b) == a * a - b * b
  && (b == 0 || div a b * b + mod a b == a && quot a b * b + rem a b == a)

main :: IO ()
main = print ( and [lawful a b | a <- numbers, b <- numbers], map (read . show) numbers == numbers
             , map (\n -> read (replicate 40 '0' ++ show n)) [0, 2 ^ 64 :: Int] :: [Int]
             , fromInt (2 ^ 130) == (2 ^ 130 :: Float) )
"#;
    let sandbox = toolchain::built_with(source, "checked_integer.c", "");
    sandbox.run("Main").prints("(True,True,[0,18446744073709551616],True)\n");
}

#[test]
fn flc_is_built_only_for_the_processors_that_it_can_compile_for() {
    let sandbox = Sandbox::with(&[]);
    let script = format!("{REPOSITORY}/build.rs");
    Ran::of(sandbox.command("rustc").args(["--edition", "2024", &script])).exits(0);
    let for_target = |processor: &str, system: &str, width: u32| {
        let settings = format!(
            "CARGO_CFG_TARGET_ARCH={processor} CARGO_CFG_TARGET_OS={system} CARGO_CFG_TARGET_POINTER_WIDTH={width}"
        );
        sandbox
            .shell(&format!("{settings} CARGO_CFG_TARGET_ENDIAN=little TARGET=it ./build"))
            .exits(0)
            .stdout
            .clone()
    };
    for processor in ["x86_64", "aarch64"] {
        assert!(!for_target(processor, "linux", 64).contains("cargo::error"));
    }
    for (processor, system, width) in
        [("riscv64", "linux", 64), ("x86_64", "linux", 32), ("aarch64", "macos", 64)]
    {
        assert!(for_target(processor, system, width).contains("cargo::error=flc cannot be built for it"));
    }
}
