//! Two spellings of one random program give the same rules.

use crate::project::Project;
use fastrand::Rng;

/// `spell` gives two spellings of an expression. Many go into one program, which is checked once.
fn same_rules(declarations: &str, spell: fn(&mut Rng) -> [String; 2]) {
    let spellings: Vec<[String; 2]> = (0..200).map(|seed| spell(&mut Rng::with_seed(seed))).collect();
    let [first, second] = [0, 1].map(|side| {
        let definitions =
            spellings.iter().enumerate().map(|(number, it)| format!("x{number} = {}\n", it[side]));
        let names: Vec<String> = (0..spellings.len()).map(|number| format!("x{number}")).collect();
        let source = format!("{declarations}\n{}", definitions.collect::<String>());
        Project::new(&source).rules(&format!("[{}]", names.join(", ")))
    });
    assert!(first.lines().count() >= spellings.len());
    first.lines().zip(second.lines()).for_each(|(left, right)| assert_eq!(left, right));
    assert_eq!(first, second);
}

#[test]
fn a_number_is_the_same_in_every_base() {
    same_rules("", |random| {
        let n = random.u128(..) >> random.u32(..128);
        let other =
            [format!("0x{n:x}"), format!("0X{n:X}"), format!("0o{n:o}"), format!("0b{n:b}"), format!("0{n}")];
        [n.to_string(), random.choice(other).unwrap()]
    });
}

#[test]
fn a_character_is_the_same_under_every_escape() {
    same_rules("", |random| {
        let (mut decimal, mut other) = (String::new(), String::new());
        for _ in 0..random.usize(1..8) {
            let character = if random.bool() { random.char(..'\u{100}') } else { random.char(..) };
            let code = u32::from(character);
            decimal += &format!("\\{code}\\&");
            other += &match random.usize(..4) {
                0 if character.is_alphanumeric() => character.to_string(),
                1 if code < 32 => format!("\\^{}", char::from(b'@' + code as u8)),
                2 => format!("\\o{code:o}\\ \n  \\"),
                _ => format!("\\x{code:x}\\&"),
            };
        }
        [format!("\"{decimal}\""), format!("\"{other}\"")]
    });
}

#[test]
fn needless_parentheses_change_nothing() {
    /// With every pair of parentheses and with only those needed, in a place that binds so tightly.
    fn expression(random: &mut Rng, depth: u32, context: u8) -> [String; 2] {
        if depth == 0 || random.usize(..5) == 0 {
            return ["E", "E"].map(String::from);
        }
        let operators =
            [(":<", 3, 3, 4), (":>", 5, 6, 5), (":=", 4, 5, 5), ("`F`", 9, 9, 10), (":.", 0, 1, 0)];
        let (operator, precedence, on_left, on_right) = random.choice(operators).unwrap();
        let (left, right) = (expression(random, depth - 1, on_left), expression(random, depth - 1, on_right));
        let [full, least] = [0, 1].map(|side| format!("{} {operator} {}", left[side], right[side]));
        [format!("({full})"), if precedence < context { format!("({least})") } else { least }]
    }
    let fixities = "infixl 3 :<\ninfixr 5 :>\ninfix 4 :=\ninfixr 0 :.\n";
    let declarations = format!("{fixities}data T = E | T :< T | T :> T | T := T | T :. T | F T T");
    same_rules(&declarations, |random| expression(random, 5, 0));
}

#[test]
fn layout_and_comments_mean_what_braces_do() {
    /// With braces and with layout, inside a block whose lines start at this column.
    fn expression(random: &mut Rng, depth: u32, column: usize) -> [String; 2] {
        if depth == 0 {
            return [random.choice(["True", "False"]).unwrap(); 2].map(String::from);
        }
        let (opening, starts, closing) = match random.bool() {
            true => {
                ("let", [format!("a{depth} ="), format!("b{depth} =")], format!("in a{depth} && b{depth}"))
            }
            false => ("case not True of", ["True ->".into(), "False ->".into()], String::new()),
        };
        let inner = column + random.usize(2..6);
        let (mut braced, mut laid_out) = (format!("({opening} {{"), format!("({opening}"));
        for start in starts {
            let inner_depth = random.u32(..depth);
            let [with_braces, with_layout] = expression(random, inner_depth, inner);
            let gap = random.choice(["", " -- { (", " {- \n{- -} ) -}", "\n", "\r", "\n-- |\n\t"]).unwrap();
            braced += &format!(" {start} {with_braces};");
            laid_out += &format!("{gap}\n{:inner$}{start} {with_layout}", "");
        }
        let outdent = if random.bool() { format!("\n{:1$}", "", column + 1) } else { " ".into() };
        [format!("{} }} {closing})", braced.trim_end_matches(';')), format!("{laid_out}{outdent}{closing})")]
    }
    same_rules("", |random| expression(random, 3, 0));
}
