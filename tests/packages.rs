//! Programs inside a Curry package.

use crate::sandbox::Sandbox;

#[test]
fn source_folders_and_installed_dependencies_are_found() {
    let sandbox = Sandbox::with(&[
        (
            "package.json",
            r#"{"name": "app", "sourceDirs": ["src", "more"],
                "dependencies": {"base": ">= 3.0.0, < 4.0.0", "text": ">= 1.0.0, < 2.0.0"}}"#,
        ),
        ("test/Main.curry", "import Own\nimport Text.Shout\nmain = shout own\n"),
        ("more/Own.curry", "own = \"hey\"\n"),
        (".cpm/packages/text-1.10.0/package.json", r#"{"dependencies": {"text-marks": "~0.1", "app": "*"}}"#),
        (
            ".cpm/packages/text-1.10.0/src/Text/Shout.curry",
            "module Text.Shout where\nimport Marks\nshout = (++ mark)\n",
        ),
        (".cpm/packages/text-1.9.0/package.json", "{}"),
        (".cpm/packages/text-2.0.0/package.json", "{}"),
        (".cpm/packages/text-marks-0.1.2/package.json", r#"{"sourceDirs": ["lib"]}"#),
        (".cpm/packages/text-marks-0.1.2/lib/Marks.curry", "mark = \"!\"\n"),
    ]);
    assert_eq!(sandbox.shell("cd test && flc run Main.curry").prints("\"hey!\"\n").stderr, "");
}

#[test]
fn a_missing_dependency_is_named_and_stops_only_what_imports_it() {
    let sandbox = Sandbox::with(&[
        ("package.json", r#"{"name": "app", "dependencies": {"wl-pprint": ">= 3.0.0"}}"#),
        ("src/Needy.curry", "import Text.Pretty\nmain = 1\n"),
        ("src/Modest.curry", "main = 1\n"),
    ]);
    sandbox.flc(&["src/Needy.curry", "-W", "none"]).exits(1).says("`wl-pprint` is not installed");
    sandbox.flc(&["check", "src/Modest.curry"]).exits(0).says("`wl-pprint` is not installed");
    sandbox.flc(&["check", "src/Modest.curry", "-W", "none"]).is_silent();
}

#[test]
fn the_library_stands_in_for_the_sources_of_base() {
    let sandbox = Sandbox::with(&[
        ("package.json", r#"{"name": "base"}"#),
        ("src/Data/List.curry", "another system's"),
        ("test/Main.curry", "import Data.List\nmain = nub [1, 1]\n"),
    ]);
    sandbox.flc(&["check", "test/Main.curry"]).is_silent();
}

#[test]
fn a_broken_manifest_is_named() {
    let sandbox = Sandbox::with(&[("package.json", "{\n\"sourceDirs\": 3}"), ("Main.curry", "main = 1\n")]);
    sandbox.flc(&["Main.curry"]).exits(1).says("package.json` is not a valid manifest").says("line 2");
}

#[test]
fn the_manifest_of_a_javascript_project_is_passed_over() {
    let manifest = r#"{"scripts": {}, "dependencies": {"left-pad": "^1.0.0"}}"#;
    let sandbox = Sandbox::with(&[("package.json", manifest), ("Main.curry", "main = 1\n")]);
    sandbox.flc(&["check", "Main.curry"]).is_silent();
}
