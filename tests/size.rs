//! Large programs compile at every level, and ten times the source costs at most fifteen times as much.

use crate::sandbox::{FLC, LEVELS, Sandbox};
use std::env;
use std::process::Command;
use wait4::Wait4;

/// A kind of program that can be made in any size.
struct Shape {
    name: &'static str,
    /// A size that flc promises to compile.
    size: usize,
    /// The source, and what it prints.
    program: fn(usize) -> (String, usize),
}

fn joined(size: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..size).map(item).collect::<Vec<_>>().join(separator)
}

/// A number that the optimiser does not know. It is 1.
const ONE: &str = "one :: Int\none = length (filter (== 7) [1 .. 99 :: Int])\n";

const SHAPES: [Shape; 16] = [
    Shape {
        name: "list",
        size: 100_000,
        program: |n| (format!("main = length [{}]", joined(n, ",", |i| i.to_string())), n),
    },
    Shape {
        name: "functions",
        size: 5000,
        program: |n| {
            let function =
                |i| format!("f{i} :: Int -> Int\nf{i} x = if x < 0 then 0 else f{} (x + 1)\n", i + 1);
            (format!("{}f{n} x = x\nmain = f0 one", joined(n, "", function)), n + 1)
        },
    },
    Shape {
        name: "parentheses",
        size: 1000,
        program: |n| (format!("main = {}0{}", "(one + ".repeat(n), ")".repeat(n)), n),
    },
    Shape {
        name: "constructors",
        size: 1000,
        program: |n| {
            let constructors = joined(n, " | ", |i| format!("C{i}"));
            let uses = "length [c | c <- [minBound ..], c == c, c >= C0, show c /= \"\"]";
            (format!("data T = {constructors} deriving (Eq, Ord, Show, Enum, Bounded)\nmain = {uses}"), n)
        },
    },
    Shape {
        name: "constructors with fields",
        size: 1000,
        program: |n| {
            let constructors = joined(n, " | ", |i| format!("C{i} Int"));
            let uses = "length [c | c <- [C0 one, C1 one], c == c, c >= C0 0]";
            (format!("data T = {constructors} deriving (Eq, Ord)\nmain = {uses}"), 2)
        },
    },
    Shape {
        name: "recursive group",
        size: 1000,
        program: |n| {
            let function = |i| format!("f{i} [] y = y + {i}\nf{i} (_ : xs) y = f{} xs y\n", (i + 1) % n);
            (format!("{}main = f0 [one .. 5] one", joined(n, "", function)), 6)
        },
    },
    Shape {
        name: "list of calls",
        size: 2000,
        program: |n| {
            (format!("main = foldr (+) 0 [{}]", joined(n, ",", |i| format!("one `div` {}", i + 1))), 1)
        },
    },
    Shape {
        name: "bindings",
        size: 2000,
        program: |n| {
            let binding = |i: usize| format!("  x{} = x{i} + x{} * 0 + one\n", i + 1, i.saturating_sub(1));
            (format!("main = x{n} where\n  x0 = 0\n{}", joined(n, "", binding)), n)
        },
    },
    Shape {
        name: "statements",
        size: 1000,
        program: |n| {
            let statement = |i| format!("  x{} <- putStr \"\" >> return (x{i} + 1)\n", i + 1);
            (format!("main = do\n  let x0 = one\n{}  print x{n}", joined(n, "", statement)), n + 1)
        },
    },
    Shape {
        name: "guards",
        size: 1000,
        program: |n| {
            (format!("f x\n{}main = f one", joined(n, "", |i| format!("  | x * x == {i} = {i}\n"))), 1)
        },
    },
    Shape {
        name: "strings",
        size: 1000,
        program: |n| {
            let alternatives = joined(n, "", |i| format!("  \"{i}\" -> {i}\n"));
            (format!("main = case show one of\n{alternatives}  _ -> 0"), 1)
        },
    },
    Shape {
        name: "choices",
        size: 1000,
        program: |n| (format!("main | x == one = x where x = {}", joined(n, " ? ", |i| i.to_string())), 1),
    },
    Shape {
        name: "fields",
        size: 300,
        program: |n| {
            let fields = joined(n, ", ", |i| format!("f{i} :: Int"));
            let others = format!("[r, r {{ f0 = 0 }}, r {{ f{} = 2 }}, r {{ f{} = 2 }}]", n / 2, n - 1);
            let uses = format!("length [s | s <- {others}, r /= s, r < s, show s /= \"\"]");
            (
                format!(
                    "data R = R {{ {fields} }} deriving (Eq, Ord, Show)\nr = R{}\nmain = {uses}",
                    " one".repeat(n)
                ),
                2,
            )
        },
    },
    Shape {
        name: "instances",
        size: 500,
        program: |n| {
            let instance = |i| format!("data T{i} = T{i} Int\ninstance C T{i} where m (T{i} x) = x\n");
            let uses = joined(n, ",", |i| format!("m (T{i} one)"));
            (
                format!(
                    "class C a where m :: a -> Int\n{}main = foldr (+) 0 [{uses}]",
                    joined(n, "", instance)
                ),
                n,
            )
        },
    },
    Shape {
        name: "local functions",
        size: 1000,
        program: |n| {
            let function = |i| format!("  f{i} x = if x < 0 then one else f{} (x + 1)\n", i + 1);
            (format!("main = f0 one where\n{}  f{n} x = x", joined(n, "", function)), n + 1)
        },
    },
    // Inlining these without a limit, or matching them by a tree, would take exponential time.
    Shape {
        name: "doubling",
        size: 200,
        program: |n| {
            let function =
                |i| format!("f{i} g x = if x > 0 then f{0} (g . g) x else f{0} g (f{0} g x)\n", i + 1);
            let row = |i| {
                format!(
                    "  [{}] -> {i}\n",
                    joined(20, ",", |j| if j / 2 == i % 10 { "0" } else { "_" }.into())
                )
            };
            let rows = joined(n / 10, "", row);
            let matcher = format!("m x = case replicate 20 x of\n{rows}  _ -> x\n");
            (format!("{}f{n} _ x = x\n{matcher}main = m (f0 (+ 1) one)", joined(n, "", function)), 1)
        },
    },
];

/// Compiles and runs the program, and gives the seconds and the bytes that flc took.
fn cost(shape: &Shape, size: usize, level: &str) -> (f64, f64) {
    let (source, answer) = (shape.program)(size);
    let sandbox = Sandbox::with_main(&format!("{ONE}{source}\n"));
    let mut flc = Command::new(FLC);
    flc.current_dir(sandbox.path("")).args(["Main.curry", "-W", "none", "-O", level]);
    let used = flc.spawn().unwrap().wait4().unwrap();
    assert!(used.status.success(), "{} of size {size} at {level}", shape.name);
    sandbox.run("Main").prints(&format!("{answer}\n"));
    ((used.rusage.utime + used.rusage.stime).as_secs_f64(), used.rusage.maxrss as f64)
}

#[test]
fn each_shape_compiles_at_a_tenth_of_its_size() {
    for shape in &SHAPES {
        cost(shape, shape.size / 10, "cr");
        cost(shape, shape.size / 10, "shortcut");
    }
}

#[test]
#[ignore = "measures time, and takes minutes"]
fn growth() {
    let wanted = env::var("FLC_SHAPES").unwrap_or_default();
    let levels = env::var("FLC_LEVELS").unwrap_or(LEVELS.join(","));
    let mut too_steep = Vec::new();
    for shape in
        SHAPES.iter().filter(|shape| wanted.is_empty() || wanted.split(',').any(|it| it == shape.name))
    {
        for level in levels.split(',') {
            let (small, large) = (cost(shape, shape.size / 10, level), cost(shape, shape.size, level));
            let (time, memory) = (large.0 / small.0, large.1 / small.1);
            let (Shape { name, size, .. }, seconds, megabytes) = (shape, large.0, large.1 / 1e6);
            println!(
                "{size:>6} {name:<25}{level:<9}{seconds:6.2} s (x{time:4.1}) {megabytes:5.0} MB (x{memory:4.1})"
            );
            too_steep.extend((time.max(memory) > 15.0).then_some((name, level)));
        }
    }
    assert_eq!(too_steep, []);
}
