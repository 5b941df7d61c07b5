//! Runs the sessions that the documentation shows.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines below are what it prints on
//! both streams. A line `...` stands for the rest. The commands of one page share a copy of `examples/`.

use crate::sandbox::{REPOSITORY, Sandbox};
use std::fs;
use std::path::Path;

fn commands_in(page: &str) -> Vec<(&str, String)> {
    let mut commands: Vec<(&str, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, String::new())),
                None => commands.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
    }
    commands
}

fn check_page(name: &str) {
    let page = fs::read_to_string(Path::new(REPOSITORY).join(name)).unwrap();
    let commands = commands_in(&page);
    assert!(!commands.is_empty());
    let sandbox = Sandbox::with(&[]);
    for example in fs::read_dir(Path::new(REPOSITORY).join("examples")).unwrap().map(Result::unwrap) {
        sandbox.write(Path::new("examples").join(example.file_name()), fs::read(example.path()).unwrap());
    }
    for (command, expected) in commands {
        let ran = sandbox.shell(&format!("exec 2>&1; {command}"));
        match expected.strip_suffix("...\n") {
            Some(start) => assert!(ran.stdout.starts_with(start), "$ {command}\n{}", ran.stdout),
            None => assert_eq!(ran.stdout.trim_end(), expected.trim_end(), "$ {command}"),
        }
    }
}

#[test]
fn the_readme_holds() {
    check_page("README.md");
}

#[test]
fn the_page_on_commands_holds() {
    check_page("docs/commands.md");
}

#[test]
fn the_page_on_packages_holds() {
    check_page("docs/packages.md");
}

#[test]
fn the_page_on_the_paper_holds() {
    check_page("docs/paper.md");
}

#[test]
fn the_page_on_the_language_holds() {
    check_page("docs/language.md");
}

#[test]
fn the_page_on_calling_c_holds() {
    check_page("docs/c.md");
}
