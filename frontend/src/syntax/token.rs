//! The tokens of Curry.

use crate::resolved::{Literal, Name};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Counted from 1, with a tab stop every eight columns.
    pub column: u32,
    pub starts_line: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Letters and digits, after the name of a module or not. Case does not tell what it names.
    Word(Option<Name>, Name),
    /// An operator, after the name of a module or not.
    Symbol(Option<Name>, Name),
    Literal(Literal),
    Reserved(Reserved),
    /// Closes every list of tokens.
    End,
}

macro_rules! reserved {
    ($($name:ident $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Reserved {
            $($name,)*
        }

        impl Reserved {
            pub fn spelt(text: &str) -> Option<Reserved> {
                match text {
                    $($text => Some(Reserved::$name),)*
                    _ => None,
                }
            }

            /// The spelling in backquotes, for messages.
            pub fn quoted(self) -> &'static str {
                match self {
                    $(Reserved::$name => concat!("`", $text, "`"),)*
                }
            }
        }
    };
}

reserved! {
    Case "case", Class "class", Data "data", Default "default", Deriving "deriving", Do "do", Else "else",
    External "external", Fcase "fcase", Free "free", If "if", Import "import", In "in", Infix "infix",
    Infixl "infixl", Infixr "infixr", Instance "instance", Let "let", Module "module", Newtype "newtype",
    Of "of", Then "then", Type "type", Where "where", Underscore "_",

    At "@", Backslash "\\", Bar "|", DoubleArrow "=>", DoubleColon "::", DoubleDot "..", Equals "=",
    LeftArrow "<-", RightArrow "->", Tilde "~",

    Backquote "`", Comma ",", LeftBrace "{", LeftBracket "[", LeftParenthesis "(", RightBrace "}",
    RightBracket "]", RightParenthesis ")", Semicolon ";",
}
