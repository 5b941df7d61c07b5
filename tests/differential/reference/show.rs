//! A normal form, as a program prints it. Random programs print no records, newtypes or operators.

use super::{Id, Machine, Node};
use flc_frontend::rules::{ConId, Literal, Type, TypeId};

impl Machine<'_, '_> {
    /// The type tells an empty string from an empty list.
    pub(super) fn show(&self, id: Id, of_type: &Type) -> String {
        self.show_within(id, of_type, false, &mut Vec::new())
    }

    pub(super) fn list_type(&self) -> TypeId {
        self.program.constructors[ConId::NIL.index()].data_type
    }

    fn show_within(&self, id: Id, of_type: &Type, is_argument: bool, variables: &mut Vec<Id>) -> String {
        let parameters = if let Type::Data(_, parameters) = of_type { &parameters[..] } else { &[] };
        let mut join = |ids: &[Id], types: &[Type], is_argument: bool, separator: &str| {
            let show = |(id, of_type): (&Id, &Type)| self.show_within(*id, of_type, is_argument, variables);
            ids.iter().zip(types.iter().cycle()).map(show).collect::<Vec<_>>().join(separator)
        };
        let (text, is_compound) = match self.node(id) {
            Node::Literal(Literal::Int(value)) => (value.to_string(), false),
            Node::Literal(Literal::Float(bits)) => (show_float(f64::from_bits(*bits)), false),
            Node::Literal(Literal::Char(code)) => {
                (quoted(&char::from_u32(*code).unwrap().to_string(), '\''), false)
            }
            Node::Data(ConId::PAIR, fields) => (format!("({})", join(fields, parameters, false, ",")), false),
            Node::Data(ConId::CONS | ConId::NIL, _) => {
                let (mut elements, mut end) = (Vec::new(), id);
                while let [element, rest] = self.fields(end)[..] {
                    elements.push(element);
                    end = rest;
                }
                let is_bound = |id: &Id| !matches!(self.node(*id), Node::Variable);
                if !is_bound(&end) {
                    elements.push(end);
                    (format!("({})", join(&elements, parameters, false, ":")), false)
                } else if parameters == [Type::Char] && elements.iter().all(is_bound) {
                    (quoted(&self.text(id), '"'), false)
                } else {
                    (format!("[{}]", join(&elements, parameters, false, ",")), false)
                }
            }
            Node::Data(constructor, fields) => match &self.program.constructors[constructor.index()] {
                it if fields.is_empty() => (it.name.clone(), false),
                it => {
                    let types: Vec<Type> =
                        it.fields.iter().map(|field| instance(field, parameters)).collect();
                    (format!("{} {}", it.name, join(fields, &types, true, " ")), true)
                }
            },
            Node::Variable => (name_of(self.follow(id), variables), false),
            other => panic!("{other:?} cannot be printed"),
        };
        if is_argument && (is_compound || text.starts_with('-')) { format!("({text})") } else { text }
    }
}

fn instance(field: &Type, parameters: &[Type]) -> Type {
    match field {
        Type::Parameter(index, _) => parameters[*index as usize].clone(),
        Type::Data(name, types) => {
            Type::Data(*name, types.iter().map(|it| instance(it, parameters)).collect())
        }
        _ => field.clone(),
    }
}

/// A newline is the only control character of random programs.
fn quoted(text: &str, quote: char) -> String {
    let escaped = text.replace('\\', "\\\\").replace('\n', "\\n").replace(quote, &format!("\\{quote}"));
    format!("{quote}{escaped}{quote}")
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
