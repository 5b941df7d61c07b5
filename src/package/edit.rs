//! Adds dependencies to a manifest. Text is only inserted, in the file's own encoding and layout.

use super::json::{self, Read};
use super::manifest::{Dependency, invalid};
use crate::error::{Error, Result};
use jsonc_parser::ast::{Object, Value};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A new manifest that lies ready beside the old one. Dropping it deletes it.
pub struct Draft {
    file: NamedTempFile,
    /// With symbolic links followed.
    path: PathBuf,
}

impl Draft {
    pub fn new(path: &Path, dependencies: &[Dependency]) -> Result<Draft> {
        let old = fs::read(path).map_err(|error| Error::file("read", path, &error))?;
        let new = dependencies.iter().try_fold(old, insert).map_err(|fault| invalid(path, &fault))?;
        Draft::write(path, &new).map_err(|error| Error::file("write", path, &error))
    }

    fn write(path: &Path, bytes: &[u8]) -> io::Result<Draft> {
        let path = path.canonicalize()?;
        let permissions = fs::metadata(&path)?.permissions();
        if permissions.readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let mut file = NamedTempFile::with_prefix_in(".flc-", path.parent().unwrap_or(&path))?;
        file.write_all(bytes)?;
        file.as_file().set_permissions(permissions)?;
        file.as_file().sync_all()?;
        Ok(Draft { file, path })
    }

    /// Takes the old one's place, in one step.
    pub fn commit(self) -> Result<()> {
        self.file
            .persist(&self.path)
            .map(drop)
            .map_err(|failure| Error::file("write", &self.path, &failure.error))
    }
}

fn insert(mut bytes: Vec<u8>, Dependency { name, constraint }: &Dependency) -> Read<Vec<u8>> {
    // The bytes of the byte-order mark, those of a code unit, and which of those is the lowest.
    let (mark, width, lowest) = match bytes[..] {
        [0xFF, 0xFE, ..] => (2, 2, 0),
        [0xFE, 0xFF, ..] => (2, 2, 1),
        [0xEF, 0xBB, 0xBF, ..] => (3, 1, 0),
        _ => (0, 1, 0),
    };
    let unit = |byte: u8| (0..width).map(move |place| if place == lowest { byte } else { 0 });
    // JSON's structure is all in ASCII, so with one character for each unit, places in the text are those in the file.
    let is_ascii = |it: &[u8]| it[lowest].is_ascii() && unit(it[lowest]).eq(it.iter().copied());
    let text: String = bytes[mark..]
        .chunks_exact(width)
        .map(|it| if is_ascii(it) { it[lowest].into() } else { '_' })
        .collect();

    let (place, addition) = addition(&text, &format!("\"{name}\": \"{constraint}\""))?;
    let place = mark + place * width;
    bytes.splice(place..place, addition.bytes().flat_map(unit));
    Ok(bytes)
}

/// What to insert, and where, for `dependencies` to have this entry.
fn addition(text: &str, entry: &str) -> Read<(usize, String)> {
    let Value::Object(top) = json::parse(text)? else { return Err("it must be an object".into()) };
    let outer = space_before_last(text, &top).unwrap_or_default();
    let indent = outer.rsplit_once(['\n', '\r']).map_or("", |(_, indent)| indent);
    let alone = format!("{outer}{indent}{entry}");
    let append = |object: &Object, first: String, later: &str| match object.properties.last() {
        Some(last) => (last.range.end, format!(",{}{later}", space_before_last(text, object).unwrap_or(" "))),
        None => (object.range.start + 1, first),
    };
    match top.get("dependencies").map(|it| &it.value) {
        Some(Value::Object(object)) => {
            let has_space = object.range.end - object.range.start > "{}".len();
            Ok(append(object, if has_space { alone } else { alone + outer }, entry))
        }
        Some(_) => Err("`dependencies` must be an object".into()),
        None => {
            let whole = format!("\"dependencies\": {{{alone}{outer}}}");
            Ok(append(&top, whole.clone(), &whole))
        }
    }
}

/// The white space before an object's last member, from its last line break on.
fn space_before_last<'a>(text: &'a str, object: &Object) -> Option<&'a str> {
    let before = &text[..object.properties.last()?.range.start];
    let space = &before[before.trim_end().len()..];
    let line_break = space.rfind("\r\n").or(space.rfind(['\n', '\r'])).unwrap_or(0);
    Some(&space[line_break..])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::package::version::Constraint;

    fn added(bytes: Vec<u8>) -> Vec<u8> {
        insert(bytes, &Dependency { name: "n".into(), constraint: Constraint::new("1.0.0") }).unwrap()
    }

    /// In each, what is inserted stands between the bars, and `@` for the entry.
    const LAYOUTS: [&str; 7] = [
        "{|\"dependencies\": {@}|}",
        "{ \"é\": 1|, \"dependencies\": { @ }| }",
        "{\n  \"a\": \"two\nlines\"|,\n  \"dependencies\": {\n    @\n  }|\n}\n",
        "{\n\t\"dependencies\": {|\n\t\t@\n\t|},\n\t\"z\": 1e0}",
        "{\n \"dependencies\": {|\n  @|\n }\n}",
        "{\"é\": {\"dependencies\": {}},\r\n \"dependencies\" : {\r\n\r\n   \"a\" : \"*\"|,\r\n   @|\r\n }}",
        "{\"dependencies\":{\"a\":\"*\"|,@|}}",
    ];

    #[test]
    fn only_the_entry_is_inserted_in_any_layout_and_encoding() {
        let encodings: [fn(&str) -> Vec<u8>; 5] = [
            |text| text.into(),
            |text| format!("\u{feff}{text}").into(),
            |text| text.chars().map(|letter| letter as u8).collect(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for layout in LAYOUTS {
            let before: String = layout.split('|').step_by(2).collect();
            let after = layout.replace('|', "").replace('@', "\"n\": \"1.0.0\"");
            assert_eq!(String::from_utf8(added(before.clone().into())).unwrap(), after);
            encodings
                .iter()
                .for_each(|encode| assert_eq!(added(encode(&before)), encode(&after), "{layout}"));
        }
    }
}
