-- | What `Test.Prop` shares with the programs that `flc test` makes.
module Flc.Property (judge, equivalent, sides, listing) where

import Control.Search.Unsafe (allValues)
import Data.List (intercalate)
import System.IO.Unsafe (compareAnyTerm, showAnyTerm)
import Test.Prop.Types

-- | A single case, with what to show if it does not hold.
judge :: Bool -> [String] -> Prop
judge holds evidence = Prop [Test result [] []]
  where
    result = case take 2 (allValues holds) of
      [True]  -> Ok
      [False] -> Falsified evidence
      answers -> Ambigious answers evidence

-- | The two expressions have the same set of values, compared by their structure.
equivalent :: a -> a -> Prop
equivalent x y = judge (xs `within` ys && ys `within` xs) [sides showAnyTerm xs ys]
  where
    xs = allValues x
    ys = allValues y
    within some others = all (\one -> any (\other -> compareAnyTerm one other == EQ) others) some

sides :: (a -> String) -> [a] -> [a] -> String
sides display xs ys = "left:  " ++ listing display xs ++ "\nright: " ++ listing display ys

-- | The first few values, as a choice.
listing :: (a -> String) -> [a] -> String
listing display values
  | null values = "no value"
  | otherwise   = intercalate " ? " (abridged 10 ["..."] (map text values))
  where
    -- A `Show` instance may be partial, or narrow a free variable.
    text x = abridged 1000 "..." (case allValues (display x) of
      [only] -> only
      _      -> showAnyTerm x)

abridged :: Int -> [a] -> [a] -> [a]
abridged limit dots items = take limit items ++ if null (drop limit items) then [] else dots
