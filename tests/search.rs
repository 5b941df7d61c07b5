//! Searches that are linear work, at sizes where quadratic time would not end within a test's limit.

use crate::sandbox::{REPOSITORY, Sandbox};
use std::fs;

const MORE: &str = "
left :: Int -> Int
left n = left (n + 1) ? n

down :: Int -> Int
down n = if n == 0 then 0 else down (n - 1) ? n

walk :: Int -> [()] -> Int
walk k []         = k
walk k (_ : rest) = (walk $! k + 1) rest

-- Each round keeps a long list while it chooses, and then lets it go.
rounds :: Int -> IO ()
rounds k = if k == 0 then print k else if length (filter natural xs) == length xs then rounds (k - 1) else failed
 where xs = [if n < 0 then 0 ? 1 else n | n <- [k .. k + 1000]]
       natural n | n < 0 = False
       natural n | n >= 0 = True
";

fn sandbox() -> Sandbox {
    let scale = fs::read_to_string(format!("{REPOSITORY}/bench-programs/Scale.curry")).unwrap();
    Sandbox::with_main(&format!("import Control.Search.SearchTree\n{scale}{MORE}"))
}

fn first_value(search: &str, goal: &str, value: &str) {
    let options = ["--search", search, "--max-values", "1", "-W", "none"];
    sandbox().flc(&[&["run", "Main.curry", "-e", goal], &options[..]].concat()).prints(&format!("{value}\n"));
}

#[test]
fn sets_trees_choice_points_and_threads_take_linear_time() {
    let goal = "( members 300000, maxValue (set1 down 200000), allValuesBFS (someSearchTree (left 0)) !! 200000, \
                selectValue (set1 length (foldr (\\k rest -> (k : rest) ? []) [] [1 .. 100000])), \
                waiting 200000, pile 300000 )";
    first_value("dfs", goal, "(45000150000,200000,200000,100000,20000100000,19888896)");
}

#[test]
fn a_deep_answer_takes_linear_time_under_bfs_and_fair() {
    for search in ["bfs", "fair"] {
        let goal = "print (valueOf 200000 (set1 left 0), members 200000, let p free in valueOf 200000 (set1 (`walk` p) (0 ? failed))) \
                    `catch` print >> (breadth 200000 `seq` error \"deep\") `catch` \\_ -> print (breadth 200000)";
        first_value(search, goal, "(True,20000100000,True)\n200000");
    }
}

#[test]
fn a_search_that_holds_a_variable_from_outside_takes_linear_time() {
    let goal = "let p free in (allValuesDFS (someSearchTree (walk 0 p)) !! 100000, valueOf 200000 (set1 (`walk` p) 0), length p)";
    first_value("dfs", goal, "(100000,True,0)");
}

#[test]
fn a_set_whose_function_holds_its_long_argument_takes_linear_time() {
    let goal = "let xs = [if k < 0 then 0 ? 1 else k | k <- [1 .. 100000]] in \
                length xs `seq` length (sortValues (set1 (\\ys -> anyOf ys + head xs) xs))";
    first_value("dfs", goal, "100000");
}

#[test]
fn a_handler_under_bfs_does_not_keep_what_its_action_has_let_go() {
    let sandbox = sandbox();
    let goal = "rounds 600 `catch` print";
    sandbox
        .flc(&[
            "Main.curry",
            "-e",
            goal,
            "-O",
            "or",
            "--quick",
            "--search",
            "bfs",
            "-W",
            "none",
            "-o",
            "main",
        ])
        .exits(0);
    sandbox.shell("FLC_MAX_MEMORY=60M ./main").prints("0\n");
}

/// Among so many delays, one ends a turn between making the inner set's arguments and starting it. That branch then
/// goes on once for each value of the outer set's argument.
#[test]
fn a_fair_turn_may_end_anywhere_in_making_a_set() {
    let sandbox = Sandbox::with_main(
        "import Control.Search.SetFunctions
spin :: Int -> Int
spin n = if n == 0 then 0 else spin (n - 1)
inner :: Int -> Int
inner x = foldValues (+) 0 (set1 (\\(p, q) -> p + q) (id ((0 ? 1, 0 ? 10) ? failed))) + 0 * x
outer :: Int -> Int -> Int
outer delay x = (spin delay `seq` inner delay) ? (x `seq` failed)
delays :: [Int]
delays = [div 20000 calls - k | calls <- [1 .. 8], k <- [0 .. div 120 calls]]
main :: Bool
main = isEmpty (set0 (let d = anyOf delays in d `seq` sortValues (set1 (outer d) (0 ? 1)) /= [0, 1, 10, 11] &> d))
",
    );
    sandbox
        .flc(&["run", "Main.curry", "--search", "fair", "-O", "cr", "--quick", "-W", "none"])
        .prints("True\n");
}
