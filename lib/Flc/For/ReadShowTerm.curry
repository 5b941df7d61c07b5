-- | The external operations of `ReadShowTerm`, in the package `read-legacy`.
module Flc.For.ReadShowTerm where

import Flc.Term (readsGroundTerm, showPrefixTerm)

prim_showTerm :: a -> String
prim_showTerm x = showPrefixTerm x

prim_readsUnqualifiedTerm :: [String] -> String -> [(a, String)]
prim_readsUnqualifiedTerm modules text = readsGroundTerm modules text
