//! Warnings, and the modes that control them.

use crate::project::Project;
use flc_frontend::{RuleMode, WarningMode};

const OVERLAPPING: &str = "f True = 'a'\nf _ = 'b'";

#[test]
fn warnings_can_be_dropped_or_made_errors() {
    let outcome = |mode| Project::new(OVERLAPPING).with(|request| request.warnings = mode).compile();
    assert!(outcome(WarningMode::None).diagnostics.is_empty());
    assert!(!outcome(WarningMode::All).has_errors());
    assert!(outcome(WarningMode::Error).has_errors());
}

#[test]
fn overlap_depends_on_how_rules_are_read() {
    let titles = |source, mode| Project::new(source).with(|request| request.rules = mode).titles();
    let countdown = "f :: Int -> ()\nf 0 = ()\nf n = f (n - 1)";
    assert_eq!(titles(countdown, RuleMode::Default), ["this rule is read as applying only to other numbers"]);
    assert_eq!(titles(countdown, RuleMode::Curry), ["two rules of `f` overlap"]);
    assert!(titles(OVERLAPPING, RuleMode::Ordered).is_empty());
}

accepted! {
    rules_that_exclude_each_other: "f True False _ = ()\nf _ True False = ()\nf False _ True = ()\ng \"ab\" = ()\ng ['a'] = ()\ng ('b' : _) = ()",
    unused_on_purpose: "f x = () where _spare = ()",
}

snapshots! {
    overlapping_rules: "f \"ab\" = ()\nf [] = ()\nf (_ : _ : _) = local ()\n  where\n    local _ = ()\n    local () = ()",
    rules_apart: "f True = 'a'\ng = ()\nf False = 'b'",
    missing_methods: "class Shape a where\n  area, edge :: a -> Int\n  name :: a -> String\n  name _ = \"\"\ninstance Shape ()",
    unused_bindings: "f = a\n  where\n    (a, b) = ((), ())\n    helper x = x",
    capitalised_variables: "f :: Boool -> ()\nf Ture = ()",
}
