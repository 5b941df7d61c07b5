//! Terms as text, spelt as the paper spells them: `H((x:xs)++y)`, `H_+(1,length(xs))`.
//!
//! An operator between two operands has no spaces, and no precedence: only a chain of `:` goes without
//! parentheses.

use super::term::{Form, Term};
use crate::object::Var;
use flc_frontend::rules::{Literal, quoted};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::sync::Arc;

/// The names that are wanted for some variables.
pub type Names = FxHashMap<Var, Arc<str>>;

/// One rule or state, as it is written.
pub struct Spelling {
    pub text: String,
    /// Where in the text the inductive variable stands.
    pub boxed: Range<usize>,
    names: Names,
    /// Whether each definition gets a line of its own, as suits code that is more than one term.
    breaks_lines: bool,
    indent: usize,
}

impl Spelling {
    /// Names the variables of a left-hand side and of what follows it, all differently. One that has no name and
    /// occurs once is `_`.
    pub fn new(left: &[&Term], right: &[&Term], wanted: &Names) -> Spelling {
        let mut occurrences: FxHashMap<Var, usize> = FxHashMap::default();
        let mut variables = Vec::new();
        for (terms, letters) in [(left, "xyzuvw"), (right, "abcde")] {
            let mut note = |var| {
                let count = occurrences.entry(var).or_default();
                variables.extend((*count == 0).then_some((var, letters)));
                *count += 1;
            };
            terms.iter().for_each(|term| term.each_variable(&mut note));
        }
        variables.sort_by_key(|(var, _)| !wanted.contains_key(var));

        let (mut names, mut taken) = (Names::default(), FxHashSet::default());
        let mut tried: FxHashMap<&str, usize> = FxHashMap::default();
        for (var, letters) in variables {
            let stem = wanted.get(&var).map(|name| &**name);
            let attempts = tried.entry(stem.unwrap_or(letters)).or_default();
            let name = loop {
                let (stem, round) = match stem {
                    None if occurrences[&var] == 1 => break "_".to_string(),
                    None => (&letters[*attempts % letters.len()..][..1], *attempts / letters.len()),
                    Some(stem) => (stem, *attempts),
                };
                *attempts += 1;
                let name = if round == 0 { stem.to_string() } else { format!("{stem}{round}") };
                if taken.insert(name.clone()) {
                    break name;
                }
            };
            names.insert(var, name.into());
        }
        Spelling { text: String::new(), boxed: 0..0, names, breaks_lines: false, indent: 0 }
    }

    pub fn breaking_lines(self, breaks_lines: bool) -> Spelling {
        Spelling { breaks_lines, ..self }
    }

    pub fn words(&mut self, words: &str) -> &mut Spelling {
        self.text.push_str(words);
        self
    }

    /// Writes ` = term`, or the like with another sign.
    pub fn result(&mut self, sign: &str, term: &Term) -> &mut Spelling {
        self.words(" ").words(sign);
        self.block(term)
    }

    /// Writes the condition that these variables match only what is evaluated.
    pub fn evaluated(&mut self, variables: &[Term]) -> &mut Spelling {
        for (position, variable) in variables.iter().enumerate() {
            self.words(if position == 0 { "  -- " } else { ", " }).term(variable);
        }
        self.words(if variables.is_empty() { "" } else { " evaluated" })
    }

    pub fn term(&mut self, term: &Term) -> &mut Spelling {
        let parts = &term.parts[..];
        match &term.form {
            Form::Var(var) => self.words(&self.names[var].clone()),
            Form::Literal(literal) => self.words(&literal.to_string()),
            Form::Free => self.words("_"),
            Form::Symbol(name) if is_cons(term) => self.list(name, term),
            Form::Symbol(name) if is_infix(term) => self.operand(&parts[0]).words(name).operand(&parts[1]),
            Form::Symbol(name) if name.starts_with("(,") && name.len() == parts.len() + 1 => {
                self.arguments(parts)
            }
            Form::Symbol(name) if is_operator(name) => self.words(&format!("({name})")).arguments(parts),
            Form::Symbol(name) => self.words(name).arguments(parts),
            Form::Head => self.words("H").arguments(parts),
            Form::Call(name) => self.words("H_").words(name).arguments(parts),
            Form::Eval => self.words("eval").arguments(parts),
            Form::Apply => self.operand(&parts[0]).arguments(&parts[1..]),
            Form::Primitive(name) if is_infix(term) => {
                self.operand(&parts[0]).words(&format!(" {name}# ")).operand(&parts[1])
            }
            Form::Primitive(name) => self.words(name).words("#").arguments(parts),
            Form::As => self.term(&parts[0]).words("@").operand(&parts[1]),
            Form::Boxed => {
                self.boxed = self.text.len()..self.term(&parts[0]).text.len();
                self
            }
            Form::Instance => self.operand(&parts[0]),
            Form::Let => self.definitions(parts),
            Form::Case { flexible } => {
                self.words(if *flexible { "fcase " } else { "case " }).argument(&parts[0]).words(" of");
                self.indent += 2;
                for arm in parts[1..].chunks(2) {
                    self.new_line().term(&arm[0]).result("->", &arm[1]);
                }
                self.indent -= 2;
                self
            }
            Form::Choice => self.words("either").block(&parts[0]).new_line().words("or").block(&parts[1]),
        }
    }

    fn new_line(&mut self) -> &mut Spelling {
        self.words(&format!("\n{:1$}", "", self.indent))
    }

    /// Writes a term after a space; or, if it takes several lines, indented below.
    fn block(&mut self, term: &Term) -> &mut Spelling {
        self.indent += 2;
        if self.takes_lines(term) { self.new_line() } else { self.words(" ") }.term(term);
        self.indent -= 2;
        self
    }

    fn takes_lines(&self, term: &Term) -> bool {
        matches!(term.form, Form::Case { .. } | Form::Choice) || self.breaks_lines && term.form == Form::Let
    }

    fn definitions(&mut self, parts: &[Term]) -> &mut Spelling {
        let (pairs, body) = (parts.chunks_exact(2), &parts[parts.len() - 1]);
        if self.breaks_lines {
            for pair in pairs {
                self.words("let ").definition(&pair[0], &pair[1]).new_line();
            }
            return self.term(body);
        }
        self.argument(body);
        for (position, pair) in pairs.enumerate() {
            self.words(if position == 0 { " where " } else { "; " }).definition(&pair[0], &pair[1]);
        }
        self
    }

    fn definition(&mut self, name: &Term, meaning: &Term) -> &mut Spelling {
        self.term(name);
        match meaning.form {
            Form::Free => self.words(" free"),
            Form::Let if !self.breaks_lines => self.words(" = ").argument(meaning),
            _ => self.result("=", meaning),
        }
    }

    /// A chain of `:`. A whole list of characters is a string.
    fn list(&mut self, cons: &str, mut rest: &Term) -> &mut Spelling {
        let mut elements = Vec::new();
        while is_cons(rest) {
            elements.push(&rest.parts[0]);
            rest = &rest.parts[1];
        }
        let code = |element: &&Term| match element.form {
            Form::Literal(Literal::Char(code)) => Some(code),
            _ => None,
        };
        if let Some(codes) = elements.iter().map(code).collect::<Option<Vec<u32>>>()
            && *rest == Term::symbol("[]", [])
        {
            return self.words(&quoted('"', &codes));
        }
        for element in elements {
            self.operand(element).words(cons);
        }
        self.operand(rest)
    }

    fn arguments(&mut self, arguments: &[Term]) -> &mut Spelling {
        for (position, argument) in arguments.iter().enumerate() {
            self.words(if position == 0 { "(" } else { "," });
            if self.takes_lines(argument) {
                self.block(argument);
            } else {
                self.argument(argument);
            }
        }
        self.words(if arguments.is_empty() { "" } else { ")" })
    }

    fn argument(&mut self, term: &Term) -> &mut Spelling {
        self.enclosed(term, is_open_ended(term))
    }

    fn operand(&mut self, term: &Term) -> &mut Spelling {
        let is_negative = matches!(&term.form, Form::Literal(it) if it.to_string().starts_with('-'));
        self.enclosed(term, is_negative || is_open_ended(term) || is_infix(term) && !is_string(term))
    }

    fn enclosed(&mut self, term: &Term, needs_parentheses: bool) -> &mut Spelling {
        if needs_parentheses { self.words("(").term(term).words(")") } else { self.term(term) }
    }
}

fn is_operator(name: &str) -> bool {
    name.chars().all(|character| "~!@#$%^&*+-=<>?./|\\:".contains(character))
}

fn is_infix(term: &Term) -> bool {
    term.parts.len() == 2
        && matches!(&term.form, Form::Symbol(name) | Form::Primitive(name) if is_operator(name))
}

fn is_cons(term: &Term) -> bool {
    term.parts.len() == 2 && matches!(&term.form, Form::Symbol(name) if **name == *":")
}

fn is_string(mut term: &Term) -> bool {
    while is_cons(term) && matches!(term.parts[0].form, Form::Literal(Literal::Char(_))) {
        term = &term.parts[1];
    }
    *term == Term::symbol("[]", [])
}

/// Whether the term would take in what is written after it.
fn is_open_ended(term: &Term) -> bool {
    matches!(term.form, Form::Let | Form::Case { .. } | Form::Choice)
}
