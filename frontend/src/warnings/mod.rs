//! The warnings about a user's modules that the resolved tree shows: overlapping rules and missing methods.

mod functions;
mod overlap;

use crate::diagnostic::Diagnostic;
use crate::lower::Exceptions;
use crate::request::RuleMode;
use crate::resolved::{Instance, Program};
use rustc_hash::FxHashSet;

/// Gives the rules that the exception for numbers applies to. They have a warning of their own.
pub fn warn(program: &Program, mode: RuleMode, diagnostics: &mut Vec<Diagnostic>) -> Exceptions {
    let (exceptions, warnings) = Exceptions::find(program, mode);
    diagnostics.extend(warnings);
    for module in program.modules.iter().filter(|module| !module.in_library) {
        diagnostics.extend(module.instances.iter().filter_map(|&id| missing_methods(program, &program[id])));
        if mode != RuleMode::Ordered {
            let functions = functions::in_module(program, module).into_iter();
            diagnostics.extend(
                functions.filter_map(|(name, function)| overlap::warning(name, function, &exceptions)),
            );
        }
    }
    exceptions
}

fn missing_methods(program: &Program, instance: &Instance) -> Option<Diagnostic> {
    let class = &program[instance.class];
    let defined: FxHashSet<_> = instance.methods.iter().map(|&(method, _)| method).collect();
    let missing = class.methods.iter().filter(|&&id| program[id].default.is_none() && !defined.contains(&id));
    let missing: Vec<_> = missing.map(|&id| format!("`{}`", program[id].name)).collect();
    (!missing.is_empty()).then(|| {
        let title = format!("this instance of `{}` does not define {}", class.name, missing.join(", "));
        Diagnostic::warning(instance.span, title).note("the class gives no default")
    })
}
