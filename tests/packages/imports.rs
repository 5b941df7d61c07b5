//! Programs inside a Curry package: how manifests are read, and which installed versions are used.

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
fn a_source_folder_that_is_not_there_is_named_when_a_module_is_missed() {
    let sandbox = Sandbox::with(&[("package.json", r#"{"sourceDirs": ["lbi"]}"#), ("lib/Own.curry", "")]);
    sandbox.flc(&["check", "lib/Own.curry"]).is_silent();
    sandbox.write("Main.curry", "import Own\n");
    sandbox.flc(&["check", "Main.curry"]).exits(1).says("/lbi`, one of the package's `sourceDirs`");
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

/// A package with these dependencies, in which several versions of `text` are installed. Each has a module of its own.
fn with_versions(dependencies: &str) -> Sandbox {
    let sandbox = Sandbox::with_main("");
    sandbox.write("package.json", format!(r#"{{"name": "app", "dependencies": {{{dependencies}}}}}"#));
    for version in ["0.1.0", "0.2.0", "1.0.0", "1.0.4", "1.1.0", "2.0.0", "3.0.0-rc"] {
        sandbox.write(format!(".cpm/packages/text-{version}/package.json"), "{}");
        sandbox.write(format!(".cpm/packages/text-{version}/src/Text.curry"), "(");
    }
    sandbox.write(".cpm/packages/user-1.0.0/package.json", r#"{"dependencies": {"text": "< 1.1.0"}}"#);
    sandbox.write("Main.curry", "import Text\n");
    sandbox
}

#[test]
fn the_installed_version_is_the_newest_that_meets_every_constraint() {
    for (dependencies, version) in [
        (r#""text": "1.0.0""#, "1.0.0"),
        (r#""text": "~>1.0.0""#, "1.0.4"),
        (r#""text": "^0.1.0""#, "0.2.0"),
        (r#""text": ">= 0.1.0""#, "2.0.0"),
        (r#""text": ">= 0.1.0", "user": "1.0.0""#, "1.0.4"),
        (r#""text": "< 2.0.0", "text": ">= 0.1.0""#, "1.1.0"),
    ] {
        let ran = with_versions(dependencies).flc(&["check", "Main.curry"]);
        assert!(!ran.says(&format!("text-{version}/src/Text.curry:")).stderr.contains("warning"), "{ran:#?}");
    }
}

#[test]
fn a_version_that_cpm_has_linked_goes_first_and_a_working_copy_is_read_in_place() {
    let sandbox = with_versions(r#""text": ">= 1.0.0""#);
    sandbox.write("cache/text-1.0.4/package.json", "{}");
    let link =
        |target| format!("mkdir -p .cpm/package_cache; ln -sfn $PWD/{target} .cpm/package_cache/text-1.0.4");
    sandbox.shell(&link("cache/text-1.0.4")).is_silent();
    sandbox.flc(&["check", "Main.curry"]).says(".cpm/packages/text-1.0.4/src/Text.curry:");
    sandbox.write("mine/package.json", "{}");
    sandbox.write("mine/src/Text.curry", "");
    sandbox.shell(&link("mine")).is_silent();
    sandbox.flc(&["check", "Main.curry"]).is_silent();
}

#[test]
fn an_unmet_constraint_is_named_but_stops_no_program() {
    let sandbox = with_versions(r#""base": "< 3.0.0", "text": "2.0.0", "user": "newest""#);
    sandbox.write("Main.curry", "");
    sandbox
        .flc(&["check", "Main.curry", "-W", "error"])
        .exits(0)
        .says("`user` needs `text` < 1.1.0, but the installed 2.0.0 is used")
        .says("`app` needs `base` < 3.0.0, but flc's library is 3.")
        .says("`app` needs `user` newest, which is no constraint");
}

#[test]
fn a_manifest_is_decoded_as_a_source_is_and_read_as_cpm_reads_it() {
    let manifest = "{\"author\": \"Jörg\", \"description\": \"two\r\n\tlines \\\"\n\", \"sourceDirs\": [],\n\
        \"sourceDirs\": [\"second\"], \"compilerCompatibility\": {\"pakcs\": \">= 3.0.0\"}, \"executable\": 1}";
    let marked = format!("\u{feff}{manifest}");
    let encodings: [Vec<u8>; 4] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        manifest.chars().map(|letter| letter as u8).collect(),
    ];
    let sandbox = Sandbox::with(&[("src/Own.curry", ""), ("test/Main.curry", "import Own\n")]);
    for bytes in encodings {
        sandbox.write("package.json", bytes);
        sandbox.flc(&["check", "test/Main.curry"]).is_silent();
    }
    sandbox.flc(&["build"]).exits(1).says("`executable` in line 4 must be an object");
}

#[test]
fn a_missing_module_of_a_well_known_package_comes_with_what_to_type() {
    let sandbox = Sandbox::with_main("import Data.Map\nimport System.Directory\n");
    sandbox.flc(&["check", "Main.curry"]).exits(1).says("`flc new NAME`").says("`flc add containers`");
    sandbox.write("package.json", r#"{"dependencies": {"containers": "^3.0.0"}}"#);
    sandbox
        .flc(&["check", "Main.curry"])
        .exits(1)
        .says("`Data.Map` is in the package `containers`; `flc install` installs it")
        .says("`System.Directory` is in the package `directory`; `flc add directory` installs it");
}
