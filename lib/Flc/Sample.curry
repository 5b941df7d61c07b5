-- | The arguments that `flc test` tries: the values of a type from small to large, each with its text.
-- For a data type, flc writes an expression of `constructor`, `field` and `oneOf`.
module Flc.Sample
  ( Samples, Sample (..), Text, fieldsOf, inOrder
  , constructor, field, oneOf, ints, floats, chars, strings, lists, functions
  , fromTree, toTree
  ) where

import Control.Search.SearchTree (SearchTree (..))
import Data.List (intercalate)
import System.IO.Unsafe (compareAnyTerm, showAnyTerm)

data Sample a = Sample a Text

-- | Finitely many of each size, from size 0 on.
type Samples a = [[Sample a]]

-- Text ----------------------------------------------------------------------

-- | `Loose` text needs parentheses as an argument. `Applied` has its last argument first.
data Text = Atom String | Loose String | Applied String [Text]

plain :: Text -> String
plain (Atom text)           = text
plain (Loose text)          = text
plain (Applied name fields) = case (name, reverse fields) of
  ('(' : _, parts)         -> "(" ++ intercalate "," (map plain parts) ++ ")"
  (':' : _, [left, right]) -> unwords [atomic left, name, atomic right]
  (':' : _, arguments)     -> unwords (("(" ++ name ++ ")") : map atomic arguments)
  (_, arguments)           -> unwords (name : map atomic arguments)

-- | The text as an argument.
atomic :: Text -> String
atomic text = case text of
  Atom _              -> plain text
  Applied _ []        -> plain text
  Applied ('(' : _) _ -> plain text
  _                   -> "(" ++ plain text ++ ")"

-- | The arguments that `field` has given.
fieldsOf :: Text -> String
fieldsOf text = unwords [atomic argument | Applied _ fields <- [text], argument <- reverse fields]

-- | For a value that is already written out.
written :: String -> Text
written text | take 1 text == "-"                              = Loose text
             | ' ' `elem` text && head text `notElem` "([\"'" = Loose text
             | otherwise                                       = Atom text

-- Sizes ---------------------------------------------------------------------

-- | The bound ends the search in a type that has no finite values.
inOrder :: Samples a -> [Sample a]
inOrder samples = concat (take 1000 samples)

merge :: [[a]] -> [[a]] -> [[a]]
merge xss yss = case (xss, yss) of
  (xs : larger, ys : others) -> (xs ++ ys) : merge larger others
  ([], _)                    -> yss
  _                          -> xss

-- | Every combination of two. Their sizes add up.
combine :: (a -> b -> c) -> [[a]] -> [[b]] -> [[c]]
combine _ [] _ = []
combine f (xs : larger) yss
  | null yss  = []
  | null xs   = [] : combine f larger yss
  | otherwise = merge [[f x y | x <- xs, y <- ys] | ys <- yss] ([] : combine f larger yss)

-- Data types ----------------------------------------------------------------

constructor :: String -> a -> Samples a
constructor name x = [[Sample x (Applied name [])]]

-- | Gives a constructor, or a property, its next argument.
field :: Samples (a -> b) -> Samples a -> Samples b
field partial arguments = combine apply partial arguments
  where
    apply (Sample f text) (Sample x argument) = Sample (f x) (case text of
      Applied name earlier -> Applied name (argument : earlier)
      _                    -> Applied (atomic text) [argument])

-- | The constructors without fields, and then those with fields, which add 1 to the size.
oneOf :: [Samples a] -> [Samples a] -> Samples a
oneOf constants others = concat (concat constants) : foldr merge [] others

-- Built-in types ------------------------------------------------------------

oneBySize :: Show a => [a] -> Samples a
oneBySize xs = [[Sample x (written (show x))] | x <- xs]

ints :: Samples Int
ints = oneBySize (0 : [signed | n <- [1 ..], signed <- [n, negate n]])

floats :: Samples Float
floats = oneBySize (0 : [signed | n <- [1 ..], x <- [fromInt n, 1 / fromInt (n + 1)], signed <- [x, negate x]])

chars :: Samples Char
chars = oneBySize (first ++ filter (`notElem` first) ([' ' .. '\DEL'] ++ ['\NUL' .. '\US']) ++ "\228\955\8364")
  where first = "ab A0\n"

lists :: Samples a -> Samples [a]
lists elements = map (map list) sequences
  where
    sequences  = [[]] : combine (:) elements sequences
    list items = Sample [x | Sample x _ <- items]
                        (Atom ("[" ++ intercalate "," [plain text | Sample _ text <- items] ++ "]"))

strings :: Samples String
strings = [[Sample text (Atom (show text)) | Sample text _ <- size] | size <- lists chars]

-- | The constant functions, and those that differ from a constant at one argument.
functions :: Samples a -> Samples b -> Samples (a -> b)
functions arguments results =
  merge (map (map constant) results) ([] : combine ($) (combine except arguments results) results)
  where
    constant (Sample y text) = Sample (const y) (Loose ("\\_ -> " ++ plain text))
    except (Sample key at) (Sample special there) (Sample usual elsewhere) =
      Sample (\x -> if compareAnyTerm x key == EQ then special else usual)
             (Loose (unwords ["\\x -> if x ==", plain at, "then", plain there, "else", plain elsewhere]))

-- Generators ----------------------------------------------------------------

-- | The size of a value is its depth in the tree.
fromTree :: SearchTree a -> Samples a
fromTree (Value x)       = [[Sample x (written (showAnyTerm x))]]
fromTree (Fail _)        = []
fromTree (Or left right) = [] : merge (fromTree left) (fromTree right)

toTree :: Samples a -> SearchTree a
toTree samples = foldr (\(Sample x _) later -> Or (Value x) later) (Fail 0) (inOrder samples)
