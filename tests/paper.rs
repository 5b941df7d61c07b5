//! The paper's constructions and figures: trees, object code, LLVM IR, and what `--stats` counts.

use crate::sandbox::{LEVELS, Ran, Sandbox};
use insta::assert_snapshot;

/// The paper's programs, as it prints them.
pub const PAPER: &str = "\
[]++y = y
(x:xs)++y = x:(xs++y)

length [] = 0
length (_:xs) = 1+length xs

fib 0 = 0
fib 1 = 1
fib n = fib (n-1) + fib (n-2)
";

/// Each of them, with a goal that reaches it.
const GOALS: [(&str, &str, &str); 3] =
    [("append", "++", "[1]++[2]"), ("length", "length", "length [7]"), ("fib", "fib", "fib 32")];

/// Whatever the paper's own programs lack.
const BEYOND: &str = "\
data Tree = Leaf | Node Tree Tree
left (Node l _) = l
insert x ys = x : ys
insert x (y:ys) = y : insert x ys
second _ True = 'y'
second True False = 'n'
whole all@(x:_) \"a\" = (all, x, -1, 2.5)
ones = let xs = 1 : xs in xs
twice f x = let y = f x in (y, y)
main = (left Leaf, insert 1 ones, second True True, whole [()] \"\", twice Just x) where x free
";

pub const COUNTERS: [&str; 4] = ["rewrite steps", "shortcut steps", "node allocations", "node matches"];

pub fn counters(ran: &Ran) -> [u64; 4] {
    COUNTERS.map(|name| ran.statistic(name).unwrap_or_else(|| panic!("no {name} in {ran:#?}")))
}

fn emit(source: &str, goal: &str, level: &str, stage: &str) -> String {
    let arguments = ["Main.curry", "-W", "none", "-e", goal, "-O", level, "--emit", stage];
    Sandbox::with_main(source).flc(&arguments).exits(0).stdout.clone()
}

#[test]
fn append_compiles_to_the_five_rules_of_the_example() {
    let rules = "H([]++[]) = []\nH([]++(y:ys)) = (y:ys)\nH([]++y) = H(y)\nH((x:xs)++y) = x:(xs++y)\n\
                 H(x++y) = H(H(x)++y)\n\n";
    let object = emit(PAPER, "[1]++[2]", "cr", "object");
    assert!(object.starts_with(rules), "{object}");
}

#[test]
fn the_transformed_rules_are_the_papers() {
    for (level, rule) in [
        ("cr", "H(length(_:xs)) = H(1+length(xs))"),
        ("cr", "N(x:xs) = N(x):N(xs)"),
        ("cr", "N(x++y) = N(H(x++y))"),
        ("tr", "H_++([],u++v) = H_++(u,v)"),
        ("tr", "H_length(_:xs) = H_+(1,length(xs))"),
        ("or", "H_length(_:xs) = H_+(1,H_length(xs))"),
        ("or", "H_fib(n) = H_+(H_fib(H_-(n,1)),H_fib(H_-(n,2)))  -- n evaluated"),
    ] {
        let object = emit(PAPER, "fib (length ([1]++[2]))", level, "object");
        assert!(object.lines().any(|line| line == rule), "no {rule} in\n{object}");
        assert_eq!(object.contains("H("), level == "cr", "{object}");
    }
}

#[test]
fn trees() {
    assert_snapshot!("trees", emit(PAPER, "fib (length ([1]++[2]))", "cr", "trees"));
    assert_snapshot!("trees_dot", emit(PAPER, "[1]++[2]", "cr", "trees-dot"));
    assert_snapshot!("trees_beyond", emit(BEYOND, "main", "cr", "trees"));
}

#[test]
fn object_code() {
    for (name, _, goal) in GOALS {
        for level in LEVELS {
            assert_snapshot!(format!("object_{name}_{level}"), emit(PAPER, goal, level, "object"));
        }
    }
    assert_snapshot!("object_beyond_cr", emit(BEYOND, "main", "cr", "object"));
}

#[test]
fn rules_for_very_many_operations_are_shown_as_one() {
    let chain: String = (0..300).map(|n| format!("f{n} True = f{} False\n", n + 1)).collect();
    let object = emit(&format!("{chain}f300 x = not x\n"), "f0 True", "tr", "object");
    assert!(object.contains("H_f0(f(…)) = H_f0(H_f(…))  -- for each of 302 operations f\n"), "{object}");
}

#[test]
fn names_and_literals_reach_graphviz_as_text() {
    let drawing = emit("'<' <\\&> _ = \"\\\\N</td>\\\"]\"\n", "'<' <\\&> ()", "cr", "trees-dot");
    assert!(drawing.contains(r"<td>'&lt;'&lt;\\&amp;&gt;_</td>"), "{drawing}");
    assert!(drawing.contains(r"<td>&#34;\\\\N&lt;/td&gt;\\&#34;&#93;&#34;</td>"), "{drawing}");
}

/// The functions made of one operation, without what is the same in all or is numbered across the module.
fn functions_of(operation: &str, module: &str) -> String {
    let mut text = String::new();
    let mut is_wanted = false;
    for line in module.lines() {
        if line.starts_with("define") {
            let (start, _) = line.split_once('(').unwrap();
            is_wanted = start.split_once('@').unwrap().1.contains(operation);
            text.extend(is_wanted.then(|| format!("{start}(...) {{\n")));
        } else if is_wanted {
            let code =
                [", !", " #", "; preds"].iter().fold(line, |code, end| code.split(end).next().unwrap());
            text +=
                &format!("{}\n", code.replace(", i64 poison", "").replace(", double poison", "").trim_end());
            is_wanted = line != "}";
        }
    }
    text
}

#[test]
fn llvm_ir() {
    for (name, operation, _) in GOALS {
        for level in LEVELS {
            let module = emit(PAPER, "([1 .. 100] ++ [2], length [1 .. 100], fib 32)", level, "llvm");
            assert_snapshot!(format!("llvm_{name}_{level}"), functions_of(operation, &module));
        }
    }
}

fn count(goal: &str, level: &str) -> [u64; 4] {
    let arguments = ["run", "Main.curry", "-W", "none", "-e", goal, "-O", level, "--stats"];
    counters(Sandbox::with_main(PAPER).flc(&arguments).exits(0))
}

/// Each level's counters per ten steps of C_R, to two places.
fn table(levels: [[u64; 4]; 3]) -> [[f64; 4]; 3] {
    levels.map(|counters| counters.map(|count| (count as f64 * 1000.0 / levels[0][0] as f64).round() / 100.0))
}

#[test]
fn the_figures_of_length_and_append() {
    let on_built_list = |function, level| count(&format!("(\\l -> {function}) $!! [1 .. 1000000]"), level);
    let levels = ["cr", "tr", "or"].map(|level| {
        let (all, building) = (on_built_list("length (l ++ l)", level), on_built_list("null l", level));
        std::array::from_fn(|counter| all[counter].saturating_sub(building[counter]))
    });
    assert_eq!(levels[0][0] / 1000, 5000);
    assert_eq!(table(levels), [[10., 0., 20., 40.], [6., 4., 16., 24.], [6., 4., 12., 16.]]);
}

#[test]
fn the_figures_of_fib() {
    let levels = ["cr", "tr", "or"].map(|level| count("fib 32", level));
    // There are 2 fib(33) - 1 calls, and the fib(33) - 1 that recur make three steps of arithmetic each.
    assert_eq!(levels[0][0], 5 * 3_524_578 - 4);
    assert_eq!(table(levels), [[10., 0., 22., 44.], [8., 2., 20., 26.], [8., 2., 12., 16.]]);
}

#[test]
fn building_and_printing_the_goal_is_not_counted() {
    for level in ["cr", "tr", "or"] {
        assert_eq!(count("(Just [1, 2], 'x')", level), [0; 4]);
    }
}

#[test]
fn a_binding_that_only_names_a_node_makes_no_step() {
    let source = "f :: ()\nf = let (x, _) = (let y = () in (y, y)) in x\n";
    let ran = Sandbox::with_main(source).flc(&["run", "Main.curry", "-e", "f", "-O", "cr", "--stats"]);
    assert_eq!(ran.prints("()\n").statistic("rewrite steps"), Some(2));
}
