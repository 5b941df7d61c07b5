//! A normal form, as a program prints it. Random programs print no characters, records or operators.

use super::{Id, Machine, Node};
use flc_frontend::rules::{ConId, Literal};

impl Machine<'_> {
    pub(super) fn show(&self, id: Id) -> String {
        self.show_within(id, false, &mut Vec::new())
    }

    fn show_within(&self, id: Id, is_argument: bool, variables: &mut Vec<Id>) -> String {
        let mut join = |ids: &[Id], is_argument: bool, separator: &str| {
            ids.iter()
                .map(|id| self.show_within(*id, is_argument, variables))
                .collect::<Vec<_>>()
                .join(separator)
        };
        let (text, is_compound) = match self.node(id) {
            Node::Literal(Literal::Int(value)) => (value.to_string(), false),
            Node::Literal(Literal::Float(bits)) => (show_float(f64::from_bits(*bits)), false),
            Node::Data(ConId::PAIR, fields) => (format!("({})", join(fields, false, ",")), false),
            Node::Data(ConId::CONS, _) => {
                let (mut elements, mut end) = (Vec::new(), id);
                while let [element, rest] = self.fields(end)[..] {
                    elements.push(element);
                    end = rest;
                }
                match self.node(end) {
                    Node::Variable => {
                        (format!("({})", join(&[elements, vec![end]].concat(), false, ":")), false)
                    }
                    _ => (format!("[{}]", join(&elements, false, ",")), false),
                }
            }
            Node::Data(constructor, fields) => match &self.program.constructors[constructor.index()].name {
                name if fields.is_empty() => (name.clone(), false),
                name => (format!("{name} {}", join(fields, true, " ")), true),
            },
            Node::Variable => (name_of(self.follow(id), variables), false),
            other => panic!("{other:?} cannot be printed"),
        };
        if is_argument && (is_compound || text.starts_with('-')) { format!("({text})") } else { text }
    }
}

fn name_of(variable: Id, seen: &mut Vec<Id>) -> String {
    if !seen.contains(&variable) {
        seen.push(variable);
    }
    let number = seen.iter().position(|other| *other == variable).unwrap();
    let round = if number < 26 { String::new() } else { (number / 26).to_string() };
    format!("_{}{round}", char::from(b'a' + (number % 26) as u8))
}

/// With the fewest digits that read back. A very small number has an exponent, and so has a large whole one.
fn show_float(value: f64) -> String {
    let scientific = format!("{value:e}");
    let Some((digits, power)) = scientific.split_once('e') else {
        return scientific.replace("inf", "Infinity");
    };
    let with_point = |text: String| if text.contains('.') { text } else { text + ".0" };
    match power.parse::<i32>().unwrap() {
        power if power < -4 || power > 14 && value.fract() == 0.0 => {
            format!("{}e{power:+}", with_point(digits.into()))
        }
        _ => with_point(value.to_string()),
    }
}
