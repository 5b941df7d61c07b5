//! What can be derived, and at what size. The meaning of the instances is tested end to end.

use crate::project::Project;

#[test]
fn derived_code_grows_with_the_type() {
    let size = |count: usize| {
        let constructors: Vec<_> = (0..count).map(|number| format!("C{number} Int")).collect();
        let source = format!("data T = {} deriving (Eq, Ord, Show, Read)", constructors.join(" | "));
        Project::new(&source).rules("\\x -> (x == C0 1, compare x x, show x, x : read \"\")").len()
    };
    assert!(size(200) < 15 * size(20));
}

snapshots! {
    not_derivable: "data A = A deriving Num\ndata B deriving Eq\ndata C = C Int deriving Enum\ndata D = D Int | E deriving Bounded",
}
