-- The first benchmark of "Needed Computations Shortcutting Needed Steps". Its `++` and `length`
-- hide the Prelude's.
(++) :: [a] -> [a] -> [a]
[]     ++ y = y
(x:xs) ++ y = x : (xs ++ y)

length :: [a] -> Int
length []     = 0
length (_:xs) = 1 + length xs

main :: Int
main = length ([1 .. 1000000 :: Int] ++ [1 .. 1000000])
