//! The Prelude and the base library, which flc carries inside itself.

use crate::project::{module_name, module_path};
use flc_frontend::File;
use include_dir::{Dir, include_dir};

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/lib");

pub fn module(name: &str) -> Option<File> {
    let path = module_path(name, "curry");
    let bytes = LIBRARY.get_file(&path)?.contents().to_vec();
    Some(File { path: format!("lib/{}", path.display()), bytes, in_library: true })
}

/// The modules that a program may import.
pub fn module_names() -> Vec<String> {
    let mut names = Vec::new();
    let mut folders = vec![&LIBRARY];
    while let Some(folder) = folders.pop() {
        names.extend(folder.files().filter_map(|file| module_name(file.path())));
        folders.extend(folder.dirs());
    }
    names.retain(|name| !name.starts_with("Flc."));
    names
}
