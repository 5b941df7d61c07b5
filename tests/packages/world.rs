//! A sandbox with a home folder, an index in `server`, and a package in `app`.

use crate::sandbox::{FLC, Ran, Sandbox};
use std::ops::Deref;

pub struct World(Sandbox);

impl Deref for World {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.0
    }
}

/// `more` are further members, each after a comma.
pub fn manifest(name: &str, version: &str, dependencies: &str, more: &str) -> String {
    format!(
        r#"{{"name": "{name}", "version": "{version}", "author": "", "synopsis": "A test",
            "dependencies": {{{dependencies}}}{more}}}"#
    )
}

impl World {
    /// `.cpmrc` names the index, so that no test can reach the default one.
    pub fn new(dependencies: &str) -> World {
        let world = World(Sandbox::with(&[]));
        world.write("home/.cpmrc", format!("PACKAGE_INDEX_URL = {}/INDEX.tar.gz\n", world.url()));
        world.depend_on(dependencies);
        world
    }

    pub fn url(&self) -> String {
        format!("file://{}", self.path("server").display())
    }

    pub fn depend_on(&self, dependencies: &str) {
        self.write("app/package.json", manifest("app", "1.0.0", dependencies, ""));
    }

    pub fn publish(&self, name: &str, version: &str, dependencies: &str) {
        self.publish_with(name, version, dependencies, "");
    }

    /// Its files are those of `sources/NAME-VERSION`, with the manifest and a module.
    pub fn publish_with(&self, name: &str, version: &str, dependencies: &str, more: &str) {
        let (id, text) = (format!("{name}-{version}"), manifest(name, version, dependencies, more));
        self.write(format!("index/{name}/{version}/package.json"), &text);
        self.write(format!("sources/{id}/package.json"), &text);
        self.write(
            format!("sources/{id}/src/{}.curry", name.to_uppercase()),
            format!("{name} = \"{version}\"\n"),
        );
        let script = format!(
            "mkdir -p server && tar -czf server/{id}.tar.gz -C sources/{id} . && tar -czf server/INDEX.tar.gz -C index ."
        );
        self.shell(&script).is_silent();
    }

    /// Runs flc in the package.
    pub fn app(&self, arguments: &[&str]) -> Ran {
        let mut command = self.command(FLC);
        command.current_dir(self.path("app")).env("HOME", self.path("home")).env("NO_PROXY", "127.0.0.1");
        Ran::of(command.args(arguments))
    }

    /// All that a folder holds, hidden or not. One that is not there holds nothing.
    pub fn contents(&self, folder: &str) -> String {
        if self.path(folder).exists() { self.list(folder).join(" ") } else { String::new() }
    }

    pub fn installed(&self) -> String {
        self.contents("app/.cpm/packages")
    }
}
