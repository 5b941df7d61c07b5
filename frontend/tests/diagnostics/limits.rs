//! Large programs are accepted, and past the limits they are refused.

use crate::project::Project;

fn nested(open: &str, close: &str, depth: usize) -> Project {
    Project::new(&format!("x = {}(){}", open.repeat(depth), close.repeat(depth)))
}

#[test]
fn deep_nesting_is_accepted() {
    assert_eq!(nested("(", ")", 5000).diagnostics(), "");
    assert_eq!(nested("if True then () else ", "", 5000).diagnostics(), "");
}

#[test]
fn nesting_has_a_limit() {
    let forms =
        [("(", ")"), ("[", ""), ("\\_ -> ", ""), ("do ", ""), ("~ ", ""), ("", "{}"), ("let y = ", "")];
    let signature = Project::new(&format!("x :: {}()", "() -> ".repeat(20_000)));
    for project in forms.map(|(open, close)| nested(open, close, 20_000)).into_iter().chain([signature]) {
        assert_eq!(project.titles(), ["this is nested deeper than the limit of 10000 levels"]);
    }
}

#[test]
fn chains_have_a_limit() {
    let titles = nested("x : ", "", 200_001).titles();
    assert_eq!(titles, ["this expression has more than the limit of 200000 operators"]);
}

#[test]
fn files_have_a_limit() {
    let project = Project::new("").with(|request| request.main.bytes = vec![b' '; (64 << 20) + 1]);
    assert_eq!(project.titles(), ["this file is larger than the limit of 64 MiB"]);
}

#[test]
fn errors_have_a_limit() {
    let source: String = (0..1000).map(|number| format!("x{number} = missing{number}\n")).collect();
    assert_eq!(Project::new(&source).titles().len(), 100);
}
