{-# LANGUAGE NoImplicitPrelude #-}
-- | The Prelude's functions on lists. Each recurses directly and names all its arguments, which
-- is the form that the optimiser fuses.
module Flc.List where

import Flc.Machine
import Flc.Basic
import Flc.Order

infixl 9 !!
infixr 5 ++
infix  4 `elem`, `notElem`

-- Taking apart --------------------------------------------------------------

head :: [a] -> a
head (first : _) = first

tail :: [a] -> [a]
tail (_ : rest) = rest

null :: [a] -> Bool
null []      = True
null (_ : _) = False

length :: [a] -> Int
length xs = lengthPlus 0 xs

lengthPlus :: Int -> [a] -> Int
lengthPlus count []       = count
lengthPlus count (_ : xs) = let next = plusInt count 1 in next `seq` lengthPlus next xs

-- | The element at an index, counted from 0.
(!!) :: [a] -> Int -> a
(x : xs) !! index
  | gtInt index 0 = xs !! minusInt index 1
  | eqInt index 0 = x

-- Building ------------------------------------------------------------------

(++) :: [a] -> [a] -> [a]
[]       ++ back = back
(x : xs) ++ back = x : (xs ++ back)

concat :: [[a]] -> [a]
concat []           = []
concat (xs : lists) = xs ++ concat lists

reverse :: [a] -> [a]
reverse xs = reverseOnto [] xs

reverseOnto :: [a] -> [a] -> [a]
reverseOnto back []       = back
reverseOnto back (x : xs) = reverseOnto (x : back) xs

-- | `[x, step x, step (step x), ...]`
iterate :: (a -> a) -> a -> [a]
iterate step x = x : iterate step (step x)

repeat :: a -> [a]
repeat x = x : repeat x

replicate :: Int -> a -> [a]
replicate count x = if leInt count 0 then [] else x : replicate (minusInt count 1) x

-- Mapping and folding -------------------------------------------------------

map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

filter :: (a -> Bool) -> [a] -> [a]
filter _    []       = []
filter keep (x : xs)
  | keep x    = x : filter keep xs
  | otherwise = filter keep xs

-- | `foldl (-) s [a, b]` is `(s - a) - b`.
foldl :: (a -> b -> a) -> a -> [b] -> a
foldl _    state []       = state
foldl step state (x : xs) = foldl step (step state x) xs

foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 step (first : rest) = foldl step first rest

-- | `foldr (-) e [a, b]` is `a - (b - e)`.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _       end []       = end
foldr combine end (x : xs) = combine x (foldr combine end xs)

foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 combine (x : xs) = fcase xs of
  []    -> x
  _ : _ -> combine x (foldr1 combine xs)

-- Searching -----------------------------------------------------------------

and, or :: [Bool] -> Bool
and []       = True
and (x : xs) = x && and xs

or []       = False
or (x : xs) = x || or xs

all, any :: (a -> Bool) -> [a] -> Bool
all _    []       = True
all test (x : xs) = test x && all test xs

any _    []       = False
any test (x : xs) = test x || any test xs

elem, notElem :: Eq a => a -> [a] -> Bool
elem _      []       = False
elem sought (x : xs) = sought == x || elem sought xs

notElem _      []       = True
notElem sought (x : xs) = sought /= x && notElem sought xs

-- Prefixes and suffixes -----------------------------------------------------

take, drop :: Int -> [a] -> [a]
take count list = if leInt count 0 then [] else takeSome count list

-- The last element does not hold on to the rest of the list.
takeSome :: Int -> [a] -> [a]
takeSome _     []       = []
takeSome count (x : xs) = x : if eqInt count 1 then [] else takeSome (minusInt count 1) xs

drop count list = if leInt count 0 then list else case list of
  []     -> []
  _ : xs -> drop (minusInt count 1) xs

-- | `take` and `drop` in one pass.
splitAt :: Int -> [a] -> ([a], [a])
splitAt count list = if leInt count 0 then ([], list) else fcase list of
  []     -> ([], [])
  x : xs -> let (front, back) = splitAt (minusInt count 1) xs in (x : front, back)

takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _    []       = []
takeWhile test (x : xs)
  | test x    = x : takeWhile test xs
  | otherwise = []

dropWhile _    []            = []
dropWhile test list@(x : xs)
  | test x    = dropWhile test xs
  | otherwise = list

-- | Cut a list before the first element that fails the test (`span`) or passes it (`break`).
span, break :: (a -> Bool) -> [a] -> ([a], [a])
span _    []            = ([], [])
span test list@(x : xs) =
  if test x then let (front, back) = span test xs in (x : front, back) else ([], list)

break test list = span (\x -> not (test x)) list

-- Zipping -------------------------------------------------------------------

-- A zip ends with its shortest list.

zip :: [a] -> [b] -> [(a, b)]
zip xs ys = zipWith (,) xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _       = []
zipWith f (x : xs) seconds = fcase seconds of
  []     -> []
  y : ys -> f x y : zipWith f xs ys

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _       _      = []
zipWith3 f (x : xs) seconds thirds = fcase seconds of
  []     -> []
  y : ys -> fcase thirds of
    []     -> []
    z : zs -> f x y z : zipWith3 f xs ys zs

unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)
