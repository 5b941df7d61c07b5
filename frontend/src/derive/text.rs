//! `Show` and `Read`, both from one description of how a constructor is written.

use super::Methods;
use super::builder::{Builder, FEW_ARGUMENTS};
use crate::resolved::*;
use crate::syntax::is_operator;

/// The precedence of applying a function.
const APPLICATION: usize = 10;

#[derive(Clone, Copy)]
enum Piece<'a> {
    Token(&'a str),
    Space,
    /// The argument at this position, in a context of this precedence.
    Argument(usize, usize),
}

/// The pieces of a constructor, and the precedence above which they need parentheses, if ever.
fn written(program: &Program, id: ConstructorId) -> (Vec<Piece<'_>>, Option<usize>) {
    use Piece::{Argument, Space, Token};
    let prefix =
        |name| if is_operator(name) { vec![Token("("), Token(name), Token(")")] } else { vec![Token(name)] };
    let Constructor { name, arguments, notation, fixity, .. } = &program[id];
    let mut pieces = prefix(name);
    match notation {
        Notation::Infix => {
            let precedence = usize::from(fixity.precedence);
            let [left, right] = [0, 1].map(|position| Argument(position, precedence + 1));
            return (vec![left, Space, Token(name), Space, right], Some(precedence));
        }
        Notation::Record(labels) => {
            for (position, &label) in labels.iter().enumerate() {
                pieces.extend(if position == 0 { [Space, Token("{")] } else { [Token(","), Space] });
                pieces.extend(prefix(&program[label].name));
                pieces.extend([Space, Token("="), Space, Argument(position, 0)]);
            }
            pieces.push(Token("}"));
        }
        Notation::Prefix | Notation::Tuple => {
            pieces.extend(
                (0..arguments.len()).flat_map(|position| [Space, Argument(position, APPLICATION + 1)]),
            );
        }
    }
    (pieces, (!arguments.is_empty()).then_some(APPLICATION))
}

fn needs_parentheses(build: &Builder, context: LocalId, precedence: usize) -> Expression {
    build.call("gtInt", [build.local(context), build.number(precedence)])
}

/// ```text
/// showsPrec d (C x) = showParen (d > 10) (\s -> showString "C " (showsPrec 11 x s))
/// ```
pub fn show(build: &Builder) -> Methods {
    let rule = |&id: &ConstructorId| {
        let (pieces, precedence) = written(build.program, id);
        let (mut patterns, arguments): (Vec<_>, Vec<_>) =
            build.groups(id).into_iter().map(|positions| build.unpack(id, "x", positions)).unzip();
        let whole = (patterns.len() > 1).then(|| build.variable("x"));
        let pattern = match whole {
            Some(whole) => build.named_shape(whole, id),
            None => patterns.pop().unwrap_or_else(|| build.shape(id)),
        };
        let arguments = arguments.concat();
        let [context, rest] = ["d", "s"].map(|name| build.variable(name));
        let is_text = |piece: &Piece| !matches!(piece, Piece::Argument(..));
        let runs = pieces.chunk_by(|left, right| is_text(left) && is_text(right));
        let text = runs.rev().fold(build.local(rest), |rest, run| match run[0] {
            Piece::Argument(position, precedence) => {
                let shown = build
                    .call("showsPrec", [build.number(precedence), build.local(arguments[position]), rest]);
                match whole.filter(|_| position % FEW_ARGUMENTS == 0) {
                    Some(whole) => {
                        build.fcase(build.local(whole), patterns.pop().map(|group| (group, shown)))
                    }
                    None => shown,
                }
            }
            _ => {
                let spelt = run.iter().map(|piece| if let Piece::Token(token) = piece { token } else { " " });
                build.call("showString", [build.string(&spelt.collect::<String>()), rest])
            }
        });
        let mut shows = build.lambda(rest, text);
        if let Some(precedence) = precedence {
            shows = build.call("showParen", [needs_parentheses(build, context, precedence), shows]);
        }
        build.rule([build.bind(context), pattern], shows)
    };
    vec![("showsPrec", build.constructors.iter().map(rule).collect())]
}

/// A table for the library's one reader.
///
/// ```text
/// readsPrec d s = readForms [formUpTo 10 C (withToken "C" (withField 11 readsPrec noParts)), ...] d s
/// ```
pub fn read(build: &Builder) -> Methods {
    let [context, input] = ["d", "s"].map(|name| build.variable(name));
    let forms = build.constructors.iter().map(|&id| {
        let (pieces, precedence) = written(build.program, id);
        let parts = pieces.iter().rev().fold(build.call("noParts", []), |rest, piece| match *piece {
            Piece::Space => rest,
            Piece::Token(token) => build.call("withToken", [build.string(token), rest]),
            Piece::Argument(_, precedence) => {
                build.call("withField", [build.number(precedence), build.call("readsPrec", []), rest])
            }
        });
        match precedence {
            Some(precedence) => {
                build.call("formUpTo", [build.number(precedence), build.construct(id, []), parts])
            }
            None => build.call("formAnywhere", [build.construct(id, []), parts]),
        }
    });
    let table = build.expression(ExpressionKind::List(forms.collect()));
    let readings = build.call("readForms", [table, build.local(context), build.local(input)]);
    vec![("readsPrec", vec![build.rule([build.bind(context), build.bind(input)], readings)])]
}
