//! Which of the well-known packages has a module, for the hint at an import that finds nothing.

use super::Package;

/// A line for each package: its name, and then its modules.
const TABLE: &str = include_str!("known.txt");

pub fn package_of(module: &str) -> Option<&'static str> {
    TABLE.lines().find_map(|line| {
        let (package, modules) = line.split_once(' ')?;
        modules.split_whitespace().any(|it| it == module).then_some(package)
    })
}

/// What to type to get a module, given the package that the program is in.
pub fn hint(module: &str, around: Option<&Package>) -> Option<String> {
    let name = package_of(module)?;
    let advice = match around {
        None => format!("; in a package, which `flc new NAME` starts, `flc add {name}` installs it"),
        Some(package) if package.missing.iter().any(|it| it == name) => "; `flc install` installs it".into(),
        Some(package) => match package.manifests().find(|it| it.name.as_deref() == Some(name)) {
            Some(manifest) => format!(", but not in its version {}", manifest.version.as_ref()?),
            None => format!("; `flc add {name}` installs it"),
        },
    };
    Some(format!("`{module}` is in the package `{name}`{advice}"))
}
