//! `flc new`, `flc build`, `flc test` without files, and what CPM asks of a Curry system.

use super::world::{World, manifest};
use crate::sandbox::Sandbox;

#[test]
fn a_new_package_suits_cpm_and_takes_nobody_elses_place() {
    let world = World::new("");
    world.flc(&["new", "app"]).exits(1).says("`app` exists already");
    for name in ["my app", "base", "_a", ".."] {
        world.flc(&["new", name]).exits(1).says("cannot be called");
    }
    world.shell("rm app/package.json && flc new app").exits(0);
    assert_eq!(world.app(&["install"]).exits(0).stderr, "nothing to install; 0 packages in use\n");
}

#[test]
fn build_makes_each_executable_with_the_config_modules() {
    let world = World::new("");
    world
        .write("sources/a-2.0.0/src/Data/A.curry", "module Data.A (packageVersion) where\nimport A.Config\n");
    world.publish_with("a", "2.0.0", "", r#", "configModule": "A.Config""#);
    let more = r#", "configModule": "App.Config", "executable": {"name": "one", "options": {"kics2": ":set rts -T"}},
        "executables": [{"name": "two", "main": "App.Two", "options": {"flc": "--max-values 2"}}]"#;
    world.write("app/package.json", manifest("app", "1.2.3", r#""a": "2.0.0""#, more));
    world.write(
        "app/src/Main.curry",
        "import App.Config\nimport qualified Data.A\nmain = do\n  folders <- getPackageLoadPath\n  \
         mapM_ putStrLn (packageVersion : Data.A.packageVersion : packagePath : folders ++ packageExecutables)\n",
    );
    world.write("app/src/App/Two.curry", "module App.Two where\nmain = 1 ? 2 ? 3\n");
    world.app(&["install"]).exits(0);
    world.app(&["check", "src/Main.curry"]).is_silent();

    let stale = "module App.Config where\n\n--- Package version as a string.\npackageVersion = \"0.0.0\"\n";
    world.write("app/src/App/Config.curry", stale);
    world
        .app(&["build", "-o", "out/ü\"1", "-O", "or"])
        .exits(0)
        .says("built out/ü\"1/one\nbuilt out/ü\"1/two\n");
    let expected = "1.2.3\n2.0.0\n@\n@/src\n@/.cpm/packages/a-2.0.0/src\n@/out/ü\"1/one\n@/out/ü\"1/two\n";
    world
        .run("app/out/ü\"1/one")
        .prints(&expected.replace('@', world.path("app").canonicalize().unwrap().to_str().unwrap()));
    world.run("app/out/ü\"1/two").prints("1\n2\n");
    assert_eq!(world.read("app/src/App/Config.curry"), stale);
    world.app(&["build", "three"]).exits(1).says("it has `one`, `two`");
}

#[test]
fn build_checks_a_library_and_names_what_is_wrong_with_an_executable() {
    let sandbox = Sandbox::with(&[("package.json", "{}"), ("src/A.curry", ""), ("src/B/C.curry", "c = 1\n")]);
    sandbox.flc(&["build"]).exits(0).says("checked 2 modules");
    sandbox.write("src/B/C.curry", "c = absent\n");
    sandbox.flc(&["build"]).exits(1).says("src/B/C.curry:1:5");
    for (executable, words) in [
        (r#"{"name": "a"}"#, "cannot find the module `Main`"),
        (r#"{"name": "../a"}"#, "not that of a file"),
        (r#"{"main": "A"}"#, "has no `name`"),
        (r#"{"name": "a", "options": {"flc": ":set x"}}"#, "flc does not take"),
    ] {
        sandbox.write("package.json", format!(r#"{{"executable": {executable}}}"#));
        sandbox.flc(&["build"]).exits(1).says(words);
    }
    assert_eq!(sandbox.list("."), ["package.json", "src"]);
}

#[test]
fn test_runs_each_suite_in_its_folder_with_its_options() {
    let manifest = r#"{"testsuite": [
        {"src-dir": "test", "modules": ["Absent", "Deep.Files"], "options": "-m7 --deftype=Ordering -e ground --odd"},
        {"src-dir": "test", "script": "run.sh", "options": "0"},
        {"src-dir": "test", "script": "run.sh", "options": "3"}]}"#;
    let sandbox = Sandbox::with(&[
        ("package.json", manifest),
        ("src/Own.curry", "own = \"here\"\n"),
        ("test/data", "here"),
        (
            "test/Deep/Files.curry",
            "module Deep.Files where\nimport Own\nimport Test.Prop; import System.Environment\nreads' = readFile \"data\" `returns` own\n\
             many n = n + 0 -=- n\nfew x = x -=- x\n\
             path = (getEnv \"CURRYPATH\" >>= readFile . (++ \"/Own.curry\") >>= return . take 3) `returns` \"own\"\n",
        ),
        (
            "test/run.sh",
            "#!/bin/sh\ntest -f data && test -f $CURRYPATH/Own.curry && $CURRYBIN --compiler-name; exit $1\n",
        ),
    ]);
    let ran = sandbox.shell("chmod +x test/run.sh && flc test -O or");
    ran.exits(1).says("cannot find the module `Absent`").says("option `--odd` is unknown");
    let expected = "test/Deep/Files.curry:4: reads': ok, 1 test
test/Deep/Files.curry:5: many: ok, 7 tests
test/Deep/Files.curry:6: few: ok, 3 tests
test/Deep/Files.curry:7: path: ok, 1 test
flc\ntest/run.sh: ok
flc\ntest/run.sh: FAILED
    the script ended with exit status: 3
5 passed, 1 failed, 1 file could not be tested\n";
    assert_eq!(ran.stdout, expected);
}

#[test]
fn a_package_without_a_suite_has_its_public_modules_tested() {
    let sandbox = Sandbox::with(&[("package.json", "{}"), ("src/A.curry", ""), ("src/B.curry", "")]);
    sandbox
        .flc(&["test"])
        .prints("src/A.curry: no properties\nsrc/B.curry: no properties\n0 passed, 0 failed\n");
    sandbox.write("package.json", r#"{"exportedModules": ["B"]}"#);
    sandbox.flc(&["test"]).prints("src/B.curry: no properties\n0 passed, 0 failed\n");
}

#[test]
fn cpm_gets_its_answers_a_line_each() {
    let sandbox = Sandbox::with_main("import Curry.Compiler.Distribution\nmain = putStrLn baseVersion\n");
    let base = sandbox.flc(&["run", "Main.curry", "-O", "or"]).exits(0).stdout.clone();
    let all = format!("flc\n{}\n{base}", env!("CARGO_PKG_VERSION"));
    sandbox.flc(&["--compiler-name", "--numeric-version", "--base-version"]).prints(&all);
    sandbox.flc(&["--base-version"]).prints(&base);
    sandbox.flc(&["--base-version", "--compiler-name"]).prints(&format!("{base}flc\n"));
    sandbox.flc(&["--base-version", "Main.curry"]).exits(2);
    sandbox.flc(&["-O", "or"]).exits(2);
}

#[test]
fn a_source_may_have_the_name_of_a_package_command() {
    let sandbox = Sandbox::with(&[("package.json", "{}")]);
    for name in ["new", "add", "install", "build"] {
        sandbox.write(name, "main = 'x'\n");
        assert!(sandbox.flc(&[name, "--emit", "rules"]).exits(0).stdout.contains("main = 'x'"));
    }
    sandbox.shell("flc build -o out && ./out").prints("'x'\n");
    sandbox.flc(&["build"]).exits(0).says("the package has no executable");
    sandbox.shell("chmod +x build && flc build -o bin").exits(0).says("the package has no executable");
}
