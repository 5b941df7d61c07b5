-- An ambiguous grammar as a non-deterministic parser: every bracketing of a sum is tried.
data Tree = Leaf Int | Node Tree Tree

split :: [a] -> ([a], [a])
split (x : y : zs) = ([x], y : zs) ? case split (y : zs) of (front, back) -> (x : front, back)

bracket :: [Int] -> Tree
bracket [x]            = Leaf x
bracket xs@(_ : _ : _) = case split xs of (front, back) -> Node (bracket front) (bracket back)

value :: Tree -> Int
value (Leaf x)   = x
value (Node a b) = (value a * 31 - value b) `mod` 10000019

main :: Int
main | v < 10 = v where v = value (bracket [1 .. 15])
