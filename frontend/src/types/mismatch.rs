//! What a place expects and why, and the messages for a type that does not fit there.

use super::Checker;
use super::display::Printer;
use super::store::{Clash, Node, Ty, View};
use crate::diagnostic::{Diagnostic, count};
use crate::resolved::{Expression, MethodId, Pattern, TypeVariable};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Expected<'p> {
    pub ty: Ty,
    pub because: Because<'p>,
}

impl<'p> Expected<'p> {
    pub fn new(ty: Ty, because: Because<'p>) -> Expected<'p> {
        Expected { ty, because }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Because<'p> {
    /// There is no single reason.
    Inferred,
    Signature(Span),
    Annotation(Span),
    /// A method has this type in the instance.
    Method(MethodId, Ty),
    /// The argument of a function at a position, counted from 0.
    Argument(&'p str, usize),
    Field(&'p str),
    /// A record in which this field is updated.
    Updated(&'p str),
    Condition,
    Element,
    Generator,
    Statement,
    /// The `then` branch.
    Branch(Span),
    /// What a `case` inspects.
    Subject(Span),
    /// What stands right of `<-`.
    Drawn(Span),
    /// The left-hand side of a pattern binding.
    Pattern(Span),
}

impl<'p> Checker<'p> {
    pub(super) fn expect(&mut self, span: Span, found: Ty, expected: Expected<'p>) {
        if let Err(clash) = self.store.unify(expected.ty, found) {
            self.report_clash(self.mismatch(span, found, expected, clash));
        }
    }

    pub(super) fn report_clash(&mut self, error: Diagnostic) {
        self.has_clashed = true;
        self.report(error);
    }

    /// What is expected of a branch after the one at `earlier`, which settles a type that is open so far.
    pub(super) fn like_earlier(&self, expected: Expected<'p>, earlier: Span) -> Expected<'p> {
        match self.store.view(expected.ty) {
            View::Unknown(_) => Expected::new(expected.ty, Because::Branch(earlier)),
            _ => expected,
        }
    }

    fn mismatch(&self, span: Span, found: Ty, expected: Expected, clash: Clash) -> Diagnostic {
        let mut types = vec![expected.ty, found];
        if let Because::Method(_, ty) = expected.because {
            types.push(ty);
        }
        let printer = self.printer(&types);
        let (wanted, got) = (printer.ty(expected.ty), printer.ty(found));
        let label = format!("expected `{wanted}`, found `{got}`");
        let error = match clash {
            Clash::Infinite => Diagnostic::error(span, "this would need an infinite type")
                .label(label)
                .note("one of the two types would have to be a part of itself"),
            Clash::Escape(variable) => {
                let name = printer.ty(variable);
                let error =
                    Diagnostic::error(span, "the signature is too general").label(label).note(format!(
                        "`{name}` stands for any type, but here it is one that is fixed outside its scope"
                    ));
                self.point_at_variables(error, &[variable], &printer)
            }
            Clash::Different(left, right) => {
                let mut error = Diagnostic::error(span, "mismatched types").label(label);
                let (part, other_part) = (printer.ty(left), printer.ty(right));
                let is_part = (&part, &other_part) != (&wanted, &got);
                if is_part
                    && !part.contains('_')
                    && !other_part.contains('_')
                    && wanted.len() + got.len() > 30
                {
                    error = error.note(format!("`{other_part}` is not `{part}`"));
                }
                if let Some(help) = self.missing_arguments(found, expected.ty) {
                    error = error.help(help);
                }
                self.point_at_variables(error, &[left, right], &printer)
            }
        };
        self.explain(error, expected.because, &printer)
    }

    fn missing_arguments(&self, found: Ty, expected: Ty) -> Option<String> {
        let missing =
            self.store.arity(found).checked_sub(self.store.arity(expected)).filter(|&missing| missing > 0)?;
        Some(format!("this is a function; it may need {}", count(missing, "more argument")))
    }

    /// Shows where those of the types that are written variables come from.
    fn point_at_variables(&self, mut error: Diagnostic, types: &[Ty], printer: &Printer) -> Diagnostic {
        let variables: Vec<_> =
            types.iter().filter_map(|&ty| Some((ty, self.written_variable(ty)?))).collect();
        for &(ty, variable) in &variables {
            error = error.also(variable.span, format!("`{}` stands for any type", printer.ty(ty)));
        }
        match variables[..] {
            [(_, first), (_, second)] if first.name == second.name && &*first.name != "_" => error
                .note(format!("each signature has its own `{}`", first.name))
                .help("leave out the inner signature, or rename the variable"),
            _ => error,
        }
    }

    pub(super) fn written_variable(&self, ty: Ty) -> Option<&TypeVariable> {
        let View::Rigid(variable) = self.store.head(ty) else { return None };
        let Node::Rigid { name, .. } = self.store.node(variable) else { return None };
        Some(&self.program[name?])
    }

    fn explain(&self, error: Diagnostic, because: Because, printer: &Printer) -> Diagnostic {
        let covers = |span: Span| {
            error.secondary.iter().any(|label| span.file == label.span.file && span.to(label.span) == span)
        };
        match because {
            Because::Inferred => error,
            Because::Signature(span) | Because::Annotation(span) if covers(span) => error,
            Because::Signature(span) => error.also(span, "expected because of this signature"),
            Because::Annotation(span) => error.also(span, "expected because of this annotation"),
            Because::Method(id, ty) => error.note(format!(
                "in this instance, `{}` has the type `{}`",
                self.program[id].name,
                printer.ty(ty)
            )),
            Because::Argument(name, position) => {
                error.note(format!("this is the {} argument of `{name}`", ordinal(position + 1)))
            }
            Because::Field(name) => error.note(format!("this is the value of the field `{name}`")),
            Because::Updated(name) => {
                error.note(format!("this is updated as a record with the field `{name}`"))
            }
            Because::Condition => error.note("a condition must be a `Bool`"),
            Because::Element => error.note("the elements of a list all have one type"),
            Because::Generator => error.note("a generator draws from a list"),
            Because::Statement => error.note("the statements of a `do` block are all actions of one monad"),
            Because::Branch(span) => error.also(span, "expected because of this branch"),
            Because::Subject(span) => error.also(span, "the pattern is matched against this"),
            Because::Drawn(span) => error.also(span, "the pattern is matched against what this gives"),
            Because::Pattern(span) => error.also(span, "expected because of this pattern"),
        }
    }

    pub(super) fn too_many_arguments(
        &self,
        function: &Expression,
        ty: Ty,
        takes: usize,
        given: usize,
    ) -> Diagnostic {
        let subject = self.name_in(function).map_or("this".to_string(), |name| format!("`{name}`"));
        let title = match takes {
            0 => format!("{subject} is not a function, but is given {}", count(given, "argument")),
            _ => format!("{subject} takes {}, but is given {given}", count(takes, "argument")),
        };
        Diagnostic::error(function.span, title)
            .label(format!("this has the type `{}`", self.printer(&[ty]).ty(ty)))
    }

    pub(super) fn too_many_patterns(
        &self,
        name: &str,
        patterns: &[Pattern],
        takes: usize,
        expected: Expected,
    ) -> Diagnostic {
        let printer = self.printer(&[expected.ty]);
        let title = format!(
            "`{name}` is defined with {}, but its type has {takes}",
            count(patterns.len(), "argument")
        );
        let error = Diagnostic::error(patterns[takes].span, title)
            .label(format!("one too many for `{}`", printer.ty(expected.ty)));
        self.explain(error, expected.because, &printer)
    }
}

fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}
