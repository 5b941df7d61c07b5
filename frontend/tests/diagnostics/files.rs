//! Encodings, literate files, pragmas and conditionals.

use crate::project::{Project, snapshot};

const GREETING: &str =
    "greeting :: String\ngreeting = start ++ \"ü\"\n where\tstart = \"gr\"\n        _other = ()";

fn rules(path: &str, bytes: Vec<u8>) -> String {
    Project::new("")
        .with(|request| (request.main.path, request.main.bytes) = (path.into(), bytes))
        .rules("greeting")
}

#[test]
fn every_way_of_saving_gives_the_same_rules() {
    let marked = format!("\u{FEFF}{GREETING}");
    let saved: [Vec<u8>; 7] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        GREETING.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        GREETING.replace('\n', "\r\n").into(),
        GREETING.replace('\n', "\r").into(),
        GREETING.replace(' ', "\u{A0}").into(),
    ];
    let expected = rules("Main.curry", GREETING.into());
    for bytes in saved {
        assert_eq!(rules("Main.curry", bytes), expected);
    }
}

#[test]
fn a_literate_file_gives_the_rules_of_its_code() {
    let expected = rules("Main.curry", "greeting = ()".into());
    assert_eq!(rules("Main.lcurry", "Prose, with \" and é.\n\n> greeting =\n>   ()\n".into()), expected);
    assert_eq!(rules("Main.lcurry", "\\begin{code}\ngreeting = ()\n\\end{code}\nProse.".into()), expected);
}

#[test]
fn a_module_without_a_header_is_named_after_its_file() {
    let project =
        Project::new("x = ()").with(|request| request.main.path = "some dir/my (1st) try.v2.curry".into());
    let program = project.compile().checked.unwrap().resolved;
    assert_eq!(&*program[program.main_module()].name, "my (1st) try.v2");
}

#[test]
fn literate_without_code() {
    let project = Project::new("x = 1").with(|request| request.main.path = "Main.lcurry".into());
    snapshot(module_path!(), "literate_without_code", &project);
}

accepted! {
    other_pragmas_are_comments: "{-# OPTIONS_FRONTEND -Wall #-}\n{-# language FunctionalPatterns,\n  CPP #-}\n{-# INLINE f #-}\nf = ()",
    conditionals: "{-# LANGUAGE CPP #-}
#ifdef __KICS2__
wrong (
#elif defined(__PAKCS__) && __PAKCS__ >= 310 && !(__KMCC__ > 0 || 0)
#  ifndef __FLC__
wrong (
#  else
right = ()
#  endif
#else
#if 1
wrong (
#endif
#endif
#define LEVEL 2
#if LEVEL /= 2 -- a comment
wrong (
#endif
#undef LEVEL
#ifdef LEVEL
wrong (
#endif
use = right",
}

snapshots! {
    error_in_literate_file: "import Notes\n=== Notes.lcurry\nDéjà vu.\n\n> x = missing",
    unknown_extension: "{-# LANGUAGE FlexibleInstance, GADTs #-}",
    directive_without_cpp: "#ifdef __PAKCS__\nx = 1",
    conditional_without_end: "{-# LANGUAGE CPP #-}\n#ifdef __PAKCS__\nx = 1",
    conditional_without_start: "{-# LANGUAGE CPP #-}\nx = 1\n#endif",
    malformed_condition: "{-# LANGUAGE CPP #-}\n#if 1 +\n#endif",
    unsupported_directive: "{-# LANGUAGE CPP #-}\n#include \"config.h\"",
    pasted_characters: "a = “text”\nb = ’x’\nc = 1 − 2\nd = \\x → x\ne =\u{200B} 1\nf = a ∘ b\ng = \"text”",
}
