//! The `LANGUAGE` pragmas among the comments that open a module. All other pragmas are comments.

use super::{conditionals, lexer, span_of};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::resolved::Extensions;
use crate::source::FileId;

type Switch = fn(&mut Extensions);

const EXTENSIONS: [(&str, Switch); 12] = [
    ("AnonFreeVars", |on| on.no_anonymous_free_variables = false),
    ("CPP", |on| on.cpp = true),
    ("FlexibleContexts", |on| on.flexible_contexts = true),
    ("FlexibleInstances", |on| on.flexible_instances = true),
    ("FunctionalDependencies", |on| (on.functional_dependencies, on.multi_parameter_classes) = (true, true)),
    ("FunctionalPatterns", |on| on.no_functional_patterns = false),
    ("MultiParamTypeClasses", |on| on.multi_parameter_classes = true),
    ("NegativeLiterals", |on| on.negative_literals = true),
    ("NoAnonFreeVars", |on| on.no_anonymous_free_variables = true),
    ("NoDataDeriving", |on| on.no_data_deriving = true),
    ("NoFunctionalPatterns", |on| on.no_functional_patterns = true),
    ("NoImplicitPrelude", |on| on.no_implicit_prelude = true),
];

pub fn asks_for_cpp(code: &str) -> bool {
    extension_names(code).contains(&"CPP")
}

pub fn extensions(file: FileId, code: &str) -> Result<Extensions, Vec<Diagnostic>> {
    let mut extensions = Extensions::default();
    let mut errors = Vec::new();
    for name in extension_names(code) {
        match EXTENSIONS.iter().find(|(known, _)| *known == name) {
            Some((_, switch_on)) => switch_on(&mut extensions),
            None => {
                let known = EXTENSIONS.map(|(known, _)| known);
                let help = did_you_mean(name, known)
                    .unwrap_or_else(|| format!("the extensions are {}", known.join(", ")));
                let title = format!("unknown language extension `{name}`");
                errors.push(Diagnostic::error(span_of(file, code, name), title).help(help));
            }
        }
    }
    if errors.is_empty() { Ok(extensions) } else { Err(errors) }
}

fn extension_names(mut code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    loop {
        code = code.trim_start();
        if let Ok((rest, comment)) = lexer::comment(code) {
            let listed = language_pragma(comment).into_iter().flat_map(|list| list.split(','));
            names.extend(listed.map(str::trim));
            code = rest;
        } else if let Some(line) = code.lines().next().filter(|line| conditionals::directive(line).is_some())
        {
            code = &code[line.len()..];
        } else {
            return names;
        }
    }
}

fn language_pragma(comment: &str) -> Option<&str> {
    let inside = comment.strip_prefix("{-#")?.strip_suffix("#-}")?;
    let (word, list) = inside.trim_start().split_once(char::is_whitespace)?;
    word.eq_ignore_ascii_case("LANGUAGE").then_some(list)
}
