//! `flc install` and `flc add`: which versions they choose, and where they put them.

use super::world::{World, manifest};
use std::fs;

#[test]
fn dependencies_are_resolved_and_laid_out_as_cpm_does() {
    let world = World::new(r#""a": ">= 1.0.0", "b": "^1.0.0", "base": "^3.0.0""#);
    world.publish("a", "1.0.0", r#""c": "^1.0.0""#);
    world.publish("a", "2.0.0", r#""c": "^2.0.0""#);
    world.publish_with(
        "b",
        "1.0.0",
        r#""c": "< 2.0.0", "app": "1.0.0""#,
        r#", "compilerCompatibility": {"pakcs": "3.0.0"}"#,
    );
    world.publish_with("b", "1.1.0", "", r#", "compilerCompatibility": {"flc": "< 0.0.1"}"#);
    world.publish("b", "1.2.0", r#""base": ">= 9.0.0""#);
    world.publish("b", "1.3.0-rc1", "");
    world.publish("c", "1.5.0", "");
    world.publish("c", "2.0.0", "");
    assert_eq!(
        world.app(&["install"]).prints("").stderr,
        "installed a-1.0.0\ninstalled b-1.0.0\ninstalled c-1.5.0\n"
    );

    for folder in ["app/.cpm/packages", "app/.cpm/package_cache", "home/.cpm/packages"] {
        assert_eq!(world.contents(folder), "a-1.0.0 b-1.0.0 c-1.5.0");
    }
    let link = fs::read_link(world.path("app/.cpm/package_cache/c-1.5.0")).unwrap();
    assert_eq!(link, world.path("home/.cpm/packages/c-1.5.0").canonicalize().unwrap());
    assert!(!world.path("app/.cpm/packages/c-1.5.0").is_symlink());
    assert_eq!(world.contents("home/.cpm/index"), "README.md a b c");
    assert_eq!(world.read("home/.cpm/index/c/2.0.0/package.json"), world.read("index/c/2.0.0/package.json"));
    world.write("app/Main.curry", "import A\nimport B\nimport C\nmain = [a, b, c]\n");
    world.app(&["check", "Main.curry"]).is_silent();
}

#[test]
fn what_is_installed_stays_until_an_upgrade_and_is_never_overwritten() {
    let world = World::new(r#""a": "^1.0.0""#);
    world.publish("a", "1.0.0", "");
    world.app(&["install"]).exits(0);
    world.write("app/.cpm/packages/a-1.0.0/src/A.curry", "edited");
    world.write("home/.cpm/index/mine/1.0.0/package.json", "mine");
    world.publish("a", "1.1.0", "");
    world.publish("b", "1.0.0", "");
    world.app(&["install"]).exits(0).says("nothing to install");
    world.app(&["add", "b"]).exits(0);
    assert_eq!(world.installed(), "a-1.0.0 b-1.0.0");
    world.write("app/.cpm/CURRYPATH_CACHE", "CPM's");
    world.app(&["install", "--upgrade"]).exits(0);
    world
        .shell("test -s app/.cpm/CURRYPATH_CACHE -a app/.cpm/CURRYPATH_CACHE -ot app/package.json")
        .is_silent();
    assert_eq!(world.installed(), "a-1.0.0 a-1.1.0 b-1.0.0");
    assert_eq!(world.read("app/.cpm/packages/a-1.0.0/src/A.curry"), "edited");
    assert_eq!(world.read("home/.cpm/index/mine/1.0.0/package.json"), "mine");
    world.write("app/Main.curry", "import A\n");
    world.app(&["check", "Main.curry"]).is_silent();
}

#[test]
fn the_index_and_cache_that_cpm_left_serve_without_a_server() {
    let world = World::new(r#""a": "1.0.0""#);
    let settings = "# mine\nrepository_path = $HOME/i\nPackageInstallPath=$HOME/p \r\nCURRY_BIN=pakcs\n";
    world.write("home/.cpmrc", world.read("home/.cpmrc") + settings);
    for folder in ["home/i/a/1.0.0", "home/p/a-1.0.0"] {
        world.write(format!("{folder}/package.json"), manifest("a", "1.0.0", "", ""));
    }
    world.app(&["install"]).exits(0).says("cannot get the index").says("/home/i` is used");
    fs::remove_dir_all(world.path("app/.cpm")).unwrap();
    world.write("home/i/README.md", "");
    assert_eq!(world.app(&["install"]).exits(0).stderr, "installed a-1.0.0\n");

    world.write("home/.cpmrc", world.read("home/.cpmrc") + "PACKAGE_INDEX = x\n");
    world.app(&["install"]).exits(1).says("`PACKAGE_INDEX` in line 6 of");
}

#[test]
fn another_index_is_named_by_its_archive_or_by_a_folder() {
    let world = World::new(r#""a": "1.0.0""#);
    world.publish("a", "1.0.0", "");
    world.write("home/.cpmrc", "PACKAGE_INDEX_URL = file:///absent/INDEX.tar.gz\n");
    world.write("home/.cpm/packages/a-1.0.0/package.json", "from another index");
    world.shell("cp -r server 'my server' && cp -r index server/unpacked").is_silent();
    let url = world.url();
    let escaped = url.replace("/server", "/my%20server/");
    for index in [format!("{url}/INDEX.tar.gz"), escaped, format!("{url}/unpacked"), "../server".into()] {
        world.app(&["install", "--index", &index]).exits(0);
        assert_eq!(world.read("app/.cpm/packages/a-1.0.0/src/A.curry"), "a = \"1.0.0\"\n");
        fs::remove_dir_all(world.path("app/.cpm")).unwrap();
    }
    assert_eq!(world.read("home/.cpm/packages/a-1.0.0/package.json"), "from another index");
}

#[test]
fn a_conflict_names_the_constraints_that_clash_and_changes_nothing() {
    let world = World::new(r#""a": ">= 1.0.0", "c": "1.0.0", "d": "1.0.0""#);
    world.publish("a", "1.0.0", r#""c": "~2.0.0""#);
    world.publish("a", "1.1.0", r#""c": "~2.0.0""#);
    world.publish("a", "2.0.0", r#""absent": "1.0.0""#);
    world.publish("a", "3.0.0", r#""base": "^1.0.0""#);
    ["1.0.0", "2.0.0"].iter().for_each(|version| world.publish("c", version, ""));
    world.publish("d", "1.0.0", "");
    let expected = "error: no choice of versions meets these constraints:
  `app` needs `a` >= 1.0.0
  `app` needs `c` 1.0.0
  `a` 2.0.0 needs `absent` 1.0.0, but the index has no such package
  `a` 3.0.0 needs `base` ^1.0.0, but flc's library is 3.4.0
  `a` 1.0.0, 1.1.0 needs `c` ~2.0.0\n";
    assert_eq!(world.app(&["install"]).exits(1).stderr, expected);
    world.depend_on(r#""c": "^3.0.0""#);
    world.app(&["install"]).exits(1).says("`app` needs `c` ^3.0.0, but there is only 1.0.0, 2.0.0");
    world.depend_on(r#""c": "1.0.0", "c": "2.0.0""#);
    world.app(&["install"]).exits(1).says("needs `c` 1.0.0\n").says("needs `c` 2.0.0\n");
    assert_eq!(world.contents("app"), "package.json");
}

#[test]
fn add_records_the_newest_version_that_fits_and_leaves_the_rest_of_the_manifest() {
    let world = World::new("");
    let before = "{ \"name\" : \"app\", \"odd\": [1.50, \"\\u00e9\"],\r\n  \"dependencies\": {\r\n\t\"c\"  : \"1.0.0\"\r\n  } }";
    world.write("app/package.json", before);
    world.publish("text", "1.2.0", r#""c": "1.0.0""#);
    world.publish("text", "2.0.0", r#""c": "2.0.0""#);
    world.publish("picky", "1.0.0", r#""c": "2.0.0""#);
    ["1.0.0", "2.0.0"].iter().for_each(|version| world.publish("c", version, ""));

    world.app(&["add", "test"]).exits(1).says("no package `test`").says("did you mean `text`?");
    world.app(&["add", "Data.Map"]).exits(1).says("that module is in `containers`");
    world.app(&["add", "app"]).exits(1).says("cannot depend on itself");
    world.app(&["add", "text", "picky"]).exits(1).says("`picky` 1.0.0 needs `c` 2.0.0");
    assert_eq!(world.read("app/package.json"), before);

    world.app(&["add", "text", "c"]).exits(0).says("CPM would refuse").says("`c` is a dependency already");
    let after = before.replace("\"1.0.0\"", "\"1.0.0\",\r\n\t\"text\": \">= 1.2.0, < 2.0.0\"");
    assert_eq!(world.read("app/package.json"), after);
    assert_eq!(world.installed(), "c-1.0.0 text-1.2.0");
    assert_eq!(world.contents("app"), ".cpm package.json");
}

#[test]
fn no_other_command_installs_and_these_need_a_package() {
    let world = World::new(r#""a": "1.0.0""#);
    world.publish("a", "1.0.0", "");
    world.write("app/src/Main.curry", "import A\n");
    for command in ["build", "test"] {
        world.app(&[command]).exits(1).says("`flc install` installs it");
    }
    assert_eq!((world.contents("home"), world.installed()), (".cpmrc".into(), "".into()));

    fs::remove_file(world.path("app/package.json")).unwrap();
    for command in [&["build"][..], &["install"], &["add", "a"]] {
        world.app(command).exits(1).says("`flc new NAME` starts one");
    }
    world.app(&["test"]).exits(2).says("name the files to test");
}
