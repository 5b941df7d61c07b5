//! Compiled programs at their limits: memory, errors, streams that end, and very deep terms.

use crate::sandbox::{LEVELS, Sandbox};

/// The paper's own compiler and the optimiser. The two levels between them share all that these tests are about.
const OUTER_LEVELS: [&str; 2] = ["cr", "shortcut"];

/// Compiles the program as `Main` at each of the levels, and checks it.
fn at(levels: &[&str], source: &str, check: impl Fn(&Sandbox)) {
    let sandbox = Sandbox::with_main(source);
    for level in levels {
        println!("at -O {level}");
        sandbox.flc(&["Main.curry", "-O", level]).exits(0);
        check(&sandbox);
    }
}

/// A `main` that performs the action which its argument names.
fn actions(declarations: &str, actions: &[(&str, &str)]) -> String {
    let arms: String = actions.iter().map(|(name, action)| format!("  [\"{name}\"] -> {action}\n")).collect();
    format!(
        "import System.Environment\n{declarations}\nmain = getArgs >>= \\arguments -> case arguments of\n{arms}"
    )
}

const GREEDY: &str = "
held n = let xs = [1 .. n] in length xs + length (reverse xs)
deep n = if n == 0 then 0 else 1 + deep (n - 1) `div` 2
huge n = if n < 0 then n else huge (n * n)
";

fn runs_out_of_memory(sandbox: &Sandbox, argument: &str) {
    let ran = sandbox.shell(&format!("FLC_MAX_MEMORY=40M ./Main {argument}"));
    ran.exits(1).says("out of memory").says("FLC_MAX_MEMORY");
    // The rest is the program's code and the C library.
    assert!(ran.statistic("peak memory").unwrap() < 46 << 20, "{argument}: {ran:?}");
}

#[test]
fn the_memory_limit_bounds_the_heap_the_stack_and_integers() {
    let greedy = [
        ("heap", "print (held (10 ^ 12 :: Int))"),
        ("stack", "print (deep (-1 :: Int) :: Int)"),
        ("integer", "print (huge (3 :: Int))"),
    ];
    let sandbox = Sandbox::with_main(&actions(GREEDY, &greedy));
    for level in OUTER_LEVELS {
        sandbox.flc(&["Main.curry", "-O", level, "--stats"]).exits(0);
        greedy.iter().for_each(|(name, _)| runs_out_of_memory(&sandbox, name));
        sandbox.shell("ulimit -v 200000 && ./Main heap").exits(1).says("FLC_MAX_MEMORY");
        sandbox.shell("ulimit -v 200000 && ./Main stack").exits(1).says("FLC_MAX_MEMORY");
    }
}

#[test]
fn the_memory_limit_bounds_choice_points_the_trail_and_the_queue() {
    let sandbox = Sandbox::with_main("grow xs = xs =:= (True ? False) : ys &> grow ys where ys free\n");
    for search in ["dfs", "bfs", "fair"] {
        let goal = "(grow xs :: Bool) where xs free";
        sandbox.flc(&["Main.curry", "-e", goal, "--search", search, "--stats"]).exits(0);
        runs_out_of_memory(&sandbox, "");
    }
}

#[test]
fn no_strategy_lets_a_second_value_reach_an_action() {
    let sandbox = Sandbox::with_main("main = putStrLn \"a\" >> print (10 ? 1)\n");
    for search in ["dfs", "bfs", "fair"] {
        let ran = sandbox.flc(&["run", "Main.curry", "--search", search]);
        assert_eq!(ran.exits(1).says("non-deterministic").stdout, "a\n10\n");
    }
}

#[test]
fn a_faulty_memory_limit_is_named() {
    at(&["shortcut"], "main = 1\n", |sandbox| {
        sandbox.shell("FLC_MAX_MEMORY=lots ./Main").exits(1).says("FLC_MAX_MEMORY is `lots`");
        sandbox.shell("FLC_MAX_MEMORY=1K ./Main").exits(1).says("FLC_MAX_MEMORY must be at least");
        sandbox.shell("FLC_MAX_MEMORY=4M ./Main && FLC_MAX_MEMORY=1000T ./Main").prints("1\n1\n");
        sandbox.shell("ulimit -v 30000 && ./Main").prints("1\n");
    });
}

#[test]
fn errors_give_a_message_and_status_1_after_the_earlier_output() {
    let faulty = [
        ("zero", "after (1 `div` (length arguments - 1))"),
        ("big", "after (2 ^ 70 `rem` (length arguments - 1))"),
        ("error", "after (error \"no cheese\")"),
        ("self", "after (let x = x + length arguments in x)"),
        ("pair", "after (let (x, y) = (y + 1, x + 1) in x)"),
        ("alias", "after (let { x = y; y = x } in x)"),
    ];
    let declarations = "after :: Int -> IO ()\nafter n = putStr \"before\" >> print n";
    at(&LEVELS, &actions(declarations, &faulty), |sandbox| {
        for (name, _) in faulty {
            let words = match name {
                "zero" | "big" => "division by zero",
                "error" => "no cheese",
                _ => "depends on itself",
            };
            assert_eq!(sandbox.shell(&format!("./Main {name}")).exits(1).says(words).stdout, "before");
        }
    });
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_an_error() {
    let writers = [
        ("endless", "mapM_ print [1 :: Int ..]"),
        ("short", "putStr \"x\""),
        ("file", "writeFile \"/dev/full\" \"x\""),
    ];
    at(&["shortcut"], &actions("", &writers), |sandbox| {
        assert_eq!(sandbox.shell("./Main endless | head -n 1").prints("1\n").stderr, "");
        for (name, _) in writers {
            sandbox.shell(&format!("./Main {name} > /dev/full")).exits(1).says("space left");
        }
    });
    at(&["shortcut"], "main = anyOf [1 ..]\n", |sandbox| {
        assert_eq!(sandbox.shell("./Main | head -n 1").prints("1\n").stderr, "");
        sandbox.shell("./Main > /dev/full").exits(1).says("space left");
    });
}

/// The terms are deep in their first field, which no walk can take as a loop.
#[test]
fn terms_a_million_deep_are_compared_unified_copied_shown_and_collected() {
    let source = "
import Control.Search.Unsafe
data Chain = End | Link Chain Bool deriving (Eq, Ord)
chain :: Int -> Chain -> Chain
chain n end = if n == 0 then end else Link (chain (n - 1) end) True
deep = chain 1000000
main = ( deep End == deep End, compare (deep End) (deep (Link End False)), deep End === deep End
       , deep x =:= deep (Link End False) &> x, y =:= deep End &> y == deep End
       , map (== deep End) (allValues (deep End)) ) where x, y free
";
    at(&OUTER_LEVELS, source, |sandbox| {
        sandbox.run("Main").prints("(True,LT,True,Link End False,True,[True])\n");
    });
    let source = "data Chain = End | Link Chain ()\nmain = iterate (`Link` ()) End !! 1000000\n";
    let expected = format!("{}Link End (){}\n", "Link (".repeat(999_999), ") ()".repeat(999_999));
    at(&OUTER_LEVELS, source, |sandbox| assert!(sandbox.run("Main").exits(0).stdout == expected));
}

fn streams(bytes: u64) {
    at(
        &LEVELS,
        "import Data.Char\nimport System.IO\nmain = getContents >>= putStr . map toUpper\n",
        |sandbox| {
            let script = format!("yes 'some text' | head -c {bytes} | FLC_MAX_MEMORY=8M ./Main | uniq -c");
            sandbox.shell(&script).exits(0).shows(&format!("{} SOME TEXT\n", bytes / 10));
        },
    );
}

#[test]
fn a_filter_streams_more_than_its_memory() {
    streams(10_000_000);
}

#[test]
#[ignore = "takes minutes"]
fn a_filter_streams_a_gigabyte() {
    streams(1_000_000_000);
}

#[test]
fn a_loop_that_makes_and_exhausts_choices_runs_in_constant_space() {
    let source = "
loop :: Int -> Int
loop n | n == 0 = 0 | otherwise = let x = False ? True in solve x &> loop (n - 1)
main = loop 3000000
";
    at(&LEVELS, source, |sandbox| {
        sandbox.shell("FLC_MAX_MEMORY=8M ./Main").prints("0\n");
    });
}

#[test]
fn a_suspension_names_the_operation_that_waits() {
    let sandbox = Sandbox::with_main("");
    for goal in ["x * 2 =:= (2 :: Int) & True where x free", "True & x * 2 =:= (2 :: Int) where x free"] {
        sandbox.flc(&["run", "Main.curry", "-e", goal]).exits(2).says("suspended: `*`");
    }
}

#[test]
fn a_fair_search_goes_on_beside_a_value_that_depends_on_itself() {
    let sandbox = Sandbox::with_main("loop :: Int\nloop = loop");
    for level in LEVELS {
        let fair = |goal| {
            sandbox.flc(&[
                "run",
                "Main.curry",
                "-O",
                level,
                "--search",
                "fair",
                "--max-values",
                "1",
                "-e",
                goal,
            ])
        };
        fair("loop ? 1 ? loop").exits(0).prints("1\n");
        fair("let x = x + 1 in x ? 2").exits(0).prints("2\n");
        fair("let x = x + 1 in x ? x :: Int").exits(1).says("depends on itself");
    }
}
