//! Literate files: code follows `>` at the start of a line, or stands in LaTeX's `code` environment.

use super::blank_out;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// The text with spaces in the place of everything but code.
pub fn code(file: FileId, text: &str) -> Result<String, Box<Diagnostic>> {
    let mut code = String::with_capacity(text.len());
    let mut in_environment = false;
    for line in text.split_inclusive('\n') {
        in_environment &= !line.starts_with("\\end{code}");
        if in_environment {
            code.push_str(line);
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code.push_str(rest);
        } else {
            in_environment = line.starts_with("\\begin{code}");
            blank_out(line, &mut code);
        }
    }
    if code.trim().is_empty() {
        return Err(Diagnostic::error(Span::new(file, 0..0), "this literate file holds no code")
            .help("start each line of code with `> `, or name the file `.curry`")
            .into());
    }
    Ok(code)
}
