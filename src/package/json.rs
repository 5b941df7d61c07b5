//! JSON as CPM reads it: a string may hold line breaks, and a key may be repeated. Each value knows its place.

use jsonc_parser::ast::{ObjectProp, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};

/// The error says what is wrong, and in which line.
pub type Read<T> = Result<T, String>;

const PLAIN_JSON: ParseOptions = ParseOptions {
    allow_comments: false,
    allow_loose_object_property_names: false,
    allow_trailing_commas: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

pub fn parse(text: &str) -> Read<Value<'_>> {
    let parsed =
        jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &PLAIN_JSON).map_err(|error| {
            let (cause, line, column) =
                (error.kind().to_string(), error.line_display(), error.column_display());
            format!("{} in line {line}, column {column}", cause.to_lowercase())
        })?;
    parsed.value.ok_or_else(|| "it is empty".into())
}

/// A value, with what a message needs to name it.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub key: &'a str,
    value: &'a Value<'a>,
    text: &'a str,
}

impl<'a> Field<'a> {
    pub fn top(value: &'a Value<'a>, text: &'a str) -> Field<'a> {
        Field { key: "", value, text }
    }

    pub fn fault(self, complaint: &str) -> String {
        let line = self.text[..self.value.start()].matches('\n').count() + 1;
        let subject = if self.key.is_empty() { "the text".into() } else { format!("`{}`", self.key) };
        format!("{subject} in line {line} {complaint}")
    }

    /// Those of an object, in order.
    pub fn members(self) -> Read<impl Iterator<Item = Field<'a>>> {
        let Value::Object(object) = self.value else { return Err(self.fault("must be an object")) };
        let field = move |it: &'a ObjectProp| Field { key: it.name.as_str(), value: &it.value, ..self };
        Ok(object.properties.iter().map(field))
    }

    /// The first member of this name, unless that is `null`.
    pub fn get(self, key: &str) -> Option<Field<'a>> {
        let member = self.members().ok()?.find(|member| member.key == key)?;
        (!matches!(member.value, Value::NullKeyword(_))).then_some(member)
    }

    pub fn string(self) -> Read<String> {
        let Value::StringLit(string) = self.value else { return Err(self.fault("must be a string")) };
        Ok(string.value.to_string())
    }

    /// The elements of an array, or else the value itself.
    pub fn each(self) -> Vec<Field<'a>> {
        match self.value {
            Value::Array(array) => array.elements.iter().map(|value| Field { value, ..self }).collect(),
            _ => vec![self],
        }
    }

    pub fn optional(self, key: &str) -> Read<Option<String>> {
        self.members().map(drop)?;
        self.get(key).map(Field::string).transpose()
    }

    pub fn required(self, key: &str) -> Read<String> {
        self.optional(key)?.ok_or_else(|| self.fault(&format!("has no `{key}`")))
    }

    /// A member that is an array of strings, if it is there at all.
    pub fn strings(self, key: &str) -> Read<Vec<String>> {
        let Some(member) = self.get(key) else { return Ok(Vec::new()) };
        let strings: Option<Vec<String>> = member.each().into_iter().map(|it| it.string().ok()).collect();
        let is_array = matches!(member.value, Value::Array(_));
        strings.filter(|_| is_array).ok_or_else(|| member.fault("must be an array of strings"))
    }
}
