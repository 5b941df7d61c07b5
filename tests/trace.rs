//! `flc trace`.

use crate::paper::{PAPER, counters};
use crate::sandbox::{Ran, Sandbox};
use insta::assert_snapshot;
use rayon::prelude::*;

const MORE: &str = "
data Nat = Z | S Nat
add Z y = y
add (S x) y = S (add x y)
coin = 0 ? 1
double x = x + x
insert x ys = x : ys
insert x (y:ys) = y : insert x ys
permutation [] = []
permutation (x:xs) = insert x (permutation xs)
final (_ ++ [x]) = x
ones = let xs = 1 : xs in xs
scaled :: Int -> Int -> Int
scaled x y = x + double (y * 3)
";

fn flc(command: &str, goal: &str, level: &str, options: &[&str]) -> Ran {
    let arguments = [&[command, "Main.curry", "-W", "none", "-e", goal, "-O", level], options].concat();
    Sandbox::with_main(&[PAPER, MORE].concat()).flc(&arguments)
}

fn trace(goal: &str, level: &str) -> Ran {
    flc("trace", goal, level, &[])
}

fn lines(states: &[&str]) -> String {
    states.join("\n  → ") + "\n"
}

#[test]
fn the_papers_trace_of_append() {
    trace("[1]++[2]", "cr").prints(&lines(&[
        "N((1:[])++(2:[]))",
        "N(H((1:[])++(2:[])))",
        "N(1:([]++(2:[])))",
        "N(1):N([]++(2:[]))",
        "1:N(H([]++(2:[])))",
        "1:N(2:[])",
        "1:N(2):N([])",
        "1:2:[]",
    ]));
}

#[test]
fn the_papers_traces_of_length() {
    let check = |level, states: &[&str]| {
        trace("length [7]", level).prints(&lines(&[&["N(length(7:[]))"], states, &["N(1)", "1"]].concat()));
    };
    check("cr", &["N(H(length(7:[])))", "N(H(1+length([])))", "N(H(1+H(length([]))))", "N(H(1+0))"]);
    check(
        "tr",
        &["N(H_length(7:[]))", "N(H_+(1,length([])))  -- shortcut", "N(H_+(1,H_length([])))", "N(H_+(1,0))"],
    );
    check("or", &["N(H_length(7:[]))", "N(H_+(1,H_length([])))  -- shortcut", "N(H_+(1,0))"]);
}

#[test]
fn sharing_choice_narrowing_and_higher_order() {
    assert_snapshot!("choice", trace("double coin", "cr").exits(0).stdout);
    assert_snapshot!("narrowing", trace("null (take 1 x) where x free", "or").exits(0).stdout);
    assert_snapshot!("higher_order", trace("map (* 1.5) [2]", "tr").exits(0).stdout);
}

#[test]
fn it_counts_what_a_binary_counts() {
    let goals = [
        "length ([1, 2, 3] ++ [4, 5])",
        "fib 8",
        "scaled (1 + 2) (fib 3)",
        "foldr (+) 0 (map double (take 4 ones))",
        "zipWith (,) (map Just \"ab\") (iterate (* 2 ^ 40) (-7 `div` 2))",
        "(show (zip [1, -2] [True, False]), truncate (sqrt 2 * exp 1.0))",
        "head (tail [1])",
        "permutation [1, 2, 3]",
        "let y = fib 4 in (coin, y)",
        "add x y =:= S (S Z) where x, y free",
        "final [1, 2, 3]",
    ];
    goals.into_par_iter().for_each(|goal| {
        for level in ["cr", "tr", "or"] {
            let (traced, ran) =
                (flc("trace", goal, level, &["--steps", "9999"]), flc("run", goal, level, &["--stats"]));
            assert_eq!((traced.status, counters(&traced)), (ran.status, counters(&ran)), "{goal} at {level}");
        }
    });
}

#[test]
fn it_computes_as_a_binary_does() {
    for goal in
        ["7 `div` (-2)", "7 `mod` (-2)", "(-7) `quot` 2", "(-7) `rem` 2", "2 ^ 70", "1.5 / 4 - 1", "show 12"]
    {
        let value = flc("run", goal, "or", &[]).stdout;
        trace(goal, "or").exits(0).shows(&format!("  → {value}"));
    }
}

#[test]
fn it_stops_at_the_limit() {
    let ran = flc("trace", "ones", "tr", &["--steps", "4"]);
    assert_eq!(ran.exits(0).says("stopped after 4 steps").stdout.lines().count(), 5);
    ran.shows("1:N(1):N(a) where a = 1:a\n");
    trace("length ones", "or").exits(0).says("stopped after 500 steps");
}

#[test]
fn it_cuts_a_huge_state_short() {
    let ran = flc("trace", &format!("length \"{}\"", "a".repeat(50_000)), "cr", &["--steps", "1"]);
    assert!(ran.exits(0).shows("'a':…)").stdout.len() < 10_000);
}

#[test]
fn it_ends_when_nobody_reads() {
    let sandbox = Sandbox::with_main("main = [1 ..]\n");
    sandbox.shell("flc trace Main.curry --steps 1000000000 | head -n 1").prints("N(main)\n");
}

#[test]
fn it_tells_why_there_is_no_value() {
    trace("head []", "cr").exits(2).shows("abort  -- `head` has no rule").says("no value");
    trace("x + 1 where x free", "cr").exits(2).shows("suspended  -- `+` waits");
    trace("div 1 0", "tr").exits(1).says("division by zero");
    trace("error \"no luck\" :: Int", "or").exits(1).says("no luck");
    trace("let x = x + 1 in x", "tr").exits(1).says("depends on itself");
}

#[test]
fn it_names_what_it_cannot_trace() {
    trace("print 1", "cr").exits(1).says("cannot trace an I/O action");
    for goal in ["x + 1 =:= 3 & x =:= 2 where x free", "(x + 1, x) =:= (3, 2) where x free"] {
        trace(goal, "cr").exits(1).says("cannot trace a concurrent part that has to wait");
    }
    trace("foldr ($) 2 (replicate 30 (\\x -> x * x))", "or")
        .exits(1)
        .says("cannot trace arithmetic on more than");
    trace("fib 1", "shortcut").exits(2).says("cr, tr, or");
}
