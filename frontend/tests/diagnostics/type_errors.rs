//! The diagnostics of kinds, types, classes and instances.

use crate::project::{Project, snapshot};
use flc_frontend::Goal;

// Kinds and declarations.
snapshots! {
    kinds: "f :: Maybe -> Int Bool\nf _ = 1\ndata T f = T (f f)\ninstance Functor Int where fmap _ = id",
    partial_synonym: "type Pair a = (a, a)\ndata Box f = Box (f Int)\nb :: Box Pair\nb = failed",
    field_with_two_types: "data T = A { size :: Int } | B { size :: Float }",
    ambiguous_signature: "type Count a = Int\nf :: Show a => Count a\nf = 1\ng = f + 1",
    method_signatures: "class C a where\n  count :: Int\n  same :: Eq a => a -> Bool",
    default_types: "default (Int, Bool)",
}

// Mismatches.
snapshots! {
    signature: "name :: Int -> String\nname n = n\n\nsize :: String -> Int\nsize True = 0",
    argument: "f = words 'a'\ng = (&& 'b')",
    whole_and_not_parts: "size :: [a] -> Int\nsize (_ : xs) = 'a' : size xs",
    inner_difference: "f :: Maybe (Int, [Bool]) -> Maybe (Int, [Char])\nf x = x",
    conditions_and_branches: "f x | 'a' = x\ng x = if x then 'a' else \"b\"",
    lists: "f = ['a', \"b\"]\ng = [x | x <- Just 'a']\nh = [x | Just x <- \"a\"]",
    cases_and_bindings: "f = case 'a' of True -> ()\ng = a where (a, _) = 'a'\nh = 'a' :: Bool",
    statements: "main :: IO ()\nmain = do\n  line <- getLine\n  reverse line\n  putStrLn\n\nf :: Int\nf = do { print 'a'; print 'b' }",
    records: "data R = R { size :: Int }\nf = R { size = 'a' }\ng = 'a' { size = 1 }",
    method: "data T = T\ninstance Show T where show T = 'T'",
    number: "f :: Bool\nf = 1\ng :: Int\ng = 1.5\nh :: String -> ()\nh 0 = ()",
    too_many_arguments: "f = not True False\ng = 'a' 'b'",
    too_many_patterns: "f :: Int -> Int\nf x y = x + y",
    infinite_type: "self f = f f",
    rigid_variables: "swap :: (a, b) -> (a, b)\nswap (x, y) = (y, y)",
    inner_signature: "f :: a -> a\nf x = g x\n  where\n    g :: a -> a\n    g _ = x",
    escaping_variable: "f x = g ()\n  where\n    g :: b -> b\n    g _ = x",
    polymorphic_variable: "f = xs\n  where\n    xs :: [a]\n    xs = []",
    types_of_one_name: "import qualified Other\ndata T = T\nf :: T\nf = Other.T\n=== Other.curry\ndata T = T",
    no_cascade: "broken x = not x + 'a'\nuser = broken 1 ++ broken \"b\"\nother = show (broken ())",
    too_large: "f0 x = (x, x)\nf1 x = f0 (f0 x)\nf2 x = f1 (f1 x)\nf3 x = f2 (f2 x)\nf4 x = f3 (f3 x)\nf5 x = f4 (f4 x)",
}

// Constraints.
snapshots! {
    missing_constraint: "larger :: a -> a -> Bool\nlarger x y = x > y && x /= y",
    missing_instance: "data T = T\nf = show [T]\ng = print not\nh = length [] / 2",
    no_data: "f = x True && True where x free\ng (id h) = not (h True)\nsame :: a -> a -> ()\nsame x x = ()\ndata R = R { run :: IO () }\nr = R { }",
    refutable_statement: "f :: Monad m => m [a] -> m a\nf m = do\n  [x] <- m\n  return x",
    ambiguous_type: "f s = show (read s)",
    no_default: "default ()\nf = show 1",
    flexible_context: "{-# LANGUAGE MultiParamTypeClasses #-}\nclass C a b where c :: a -> b\nf = c True",
    contradiction: "{-# LANGUAGE FunctionalDependencies #-}\nclass C c e | c -> e where put :: e -> c -> c\nf = put True . put 'a'",
}

// Instances.
snapshots! {
    two_instances: "data T = T deriving Eq\ninstance Eq T",
    instances_for_wide_tuples: "instance Show (a, b, c, d, e, f, g)\ninstance Show (g, f, e, d, c, b, a)",
    missing_superclass: "data T = T\ninstance Ord T where _ <= _ = True",
    underivable: "data T = T Int (Int -> Int) deriving (Show, Data)\ndata U = U deriving Ord",
    overlapping_instances: "{-# LANGUAGE FlexibleInstances #-}\nclass C a where c :: a\ninstance C [a] where c = []\ninstance C [Char] where c = []\nf = 'a' : c",
    endless_instances: "{-# LANGUAGE MultiParamTypeClasses, FlexibleContexts #-}\nclass C a b\ninstance C a a => C [a] Int\ninstance C [a] [b] => C (Maybe a) [b]",
    broken_dependencies: "{-# LANGUAGE FunctionalDependencies #-}\nclass C a b | a -> b\ninstance C Int [b]\ninstance C Bool Int\ninstance C Bool Char",
}

#[test]
fn ambiguous_goal() {
    let project = Project::new("class C a where c :: a");
    let project = project.with(|request| request.goal = Goal::Expression("c".into()));
    snapshot(module_path!(), "ambiguous_goal", &project);
}
