-- | Terms of any type as text, over the runtime's printer and reader. The reader takes both
-- notations. It checks each field against its constructor, but knows no type for the whole term.
module Flc.Term (showTerm, showPrefixTerm, readsAnyTerm, readsGroundTerm) where

-- | The normal form, in the notation of `show`.
showTerm :: a -> String
showTerm external

-- | The same in the notation of PAKCS: `(Just (:+ 1 (-2)))`.
showPrefixTerm :: a -> String
showPrefixTerm external

-- | A term that may have variables. Constructors are looked for in these modules, then in all.
readsAnyTerm :: [String] -> ReadS a
readsAnyTerm modules text = readTerm modules True [unknown | '_' <- text] text

-- | A term that has only constructors of these modules.
readsGroundTerm :: [String] -> ReadS a
readsGroundTerm modules text = readTerm modules False [] text

-- | Takes the modules, whether to look beyond them, and enough free variables, of whatever type.
readTerm :: [String] -> Bool -> [Bool] -> String -> [(a, String)]
readTerm external
