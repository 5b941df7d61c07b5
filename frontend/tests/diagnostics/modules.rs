//! Loading, imports, exports and goals.

use crate::project::{Project, snapshot};
use flc_frontend::Goal;

#[test]
fn goals() {
    let cases = [
        ("no_main", Goal::Main),
        ("empty_goal", Goal::Expression(String::new())),
        ("malformed_goal", Goal::Expression("double 1)".into())),
        ("unknown_name_in_goal", Goal::Expression("duble x where x free".into())),
    ];
    for (name, goal) in cases {
        snapshot(module_path!(), name, &Project::new("double x = x + x").with(|request| request.goal = goal));
    }
}

#[test]
fn a_goal_sees_the_inside_of_the_module_and_names_its_free_variables() {
    let goal = Goal::Expression("hidden x && y && z where y, x free; z = True".into());
    let project = Project::new("module Main () where\nhidden = not").with(|request| request.goal = goal);
    assert_eq!(project.compile().program.unwrap().goal.variables, ["y", "x"]);
}

accepted! {
    definitions_hide_imports: "length :: Bool\nlength = True\ndata Maybe = Just\nx = (not length, Main.length, Prelude.length \"\", Just :: Maybe)",
    forms_of_import: "import qualified A.B as C\nimport A.B (T(K), label)\nimport Prelude hiding (Just, Either(..))
x = (C.L, K, label (C.L { C.label = () }) :: ())
=== A/B.curry
module A.B (T(..)) where\ndata T = K | L { label :: () }",
    one_entity_by_two_ways: "import A\nimport B\ny = (x, A.x, B.x)\n=== A.curry\nmodule A (module B) where\nimport B\n=== B.curry\nx = ()",
    a_module_of_the_user_hides_the_library: "import Data.List\nx = mine\n=== Data/List.curry\nmodule Data.List where\nmine = ()",
    module_in_lower_case: "import qualified util\nx = util.unit\n=== util.curry\nunit = ()",
    method_hidden_by_a_definition: "import Prelude hiding (show)\ndata T = T\nshow = ()\ninstance Show T where show _ = \"T\"",
}

snapshots! {
    missing_modules: "import Data.Lsit\nimport List\nimport Graphics.Window",
    internal_module: "import Flc.Machine",
    unreadable_module: "import Secret\n=== Secret.locked\n",
    misnamed_module: "import A\n=== A.curry\nmodule B where",
    cyclic_imports: "import A\n=== A.curry\nimport B\n=== B.curry\nimport A",
    no_implicit_prelude: "{-# LANGUAGE NoImplicitPrelude #-}\nx = id",
    faulty_imports: "import Data.List (sortby)\nimport Prelude (Just, Bool(Tru), Eq(equal), String(..))",
    faulty_exports: "module Main (missing, Absent, K, label, T(M), module Data.List) where\ndata T = K { label :: Int }",
    conflicting_exports: "module Main (Main.id, Prelude.id) where\nid = ()",
    ambiguous_name: "import A\nx = map\n=== A.curry\nmap = ()",
    only_qualified: "import qualified Data.List as L\nx = nub\ny = Data.List.nub\nz = L.nubb",
    hidden_method: "import A\ninstance C () where secret = ()\n=== A.curry\nmodule A (C) where\nclass C a where secret :: a",
}
