//! `flc new`: a package with an executable, a module and a property of it.

use crate::error::{Error, Result};
use crate::package::{BASE, MANIFEST, is_name};
use crate::terminal;
use std::fs;
use std::path::Path;

/// In each, `$NAME` is filled in.
const FILES: [(&str, &str); 5] = [
    (MANIFEST, include_str!("template/manifest.json")),
    (".gitignore", "/bin/\n.cpm/\n.curry/\n"),
    ("src/Main.curry", include_str!("template/Main.curry")),
    ("src/Greeting.curry", include_str!("template/Greeting.curry")),
    ("test/GreetingTest.curry", include_str!("template/GreetingTest.curry")),
];

pub fn new(folder: &Path) -> Result<()> {
    let name = folder.file_name().unwrap_or(folder.as_os_str()).to_string_lossy();
    if !is_name(&name) || name == BASE {
        return Err(Error::with_help(
            format!("a package cannot be called `{name}`"),
            format!(
                "a name starts with a letter or digit, goes on with those, `-` and `_`, and is not `{BASE}`"
            ),
        ));
    }
    let is_empty = fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    if folder.symlink_metadata().is_ok() && !is_empty {
        return Err(Error::with_help(
            format!("`{}` exists already", folder.display()),
            "choose another name",
        ));
    }
    for (file, template) in FILES {
        let path = folder.join(file);
        let text = template.replace("$NAME", &name);
        let written =
            fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| fs::write(&path, text));
        written.map_err(|error| Error::file("write", &path, &error))?;
    }
    terminal::tell(&format!("made the package `{name}`; in its folder, try `flc build` and `flc test`\n"));
    Ok(())
}
