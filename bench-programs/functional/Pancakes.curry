-- The most flips that any stack of pancakes takes: a fold over elements that might fail or loop.
permutations :: [a] -> [[a]]
permutations []       = [[]]
permutations (x : xs) = concatMap (insertions x) (permutations xs)

insertions :: a -> [a] -> [[a]]
insertions x []       = [[x]]
insertions x (y : ys) = (x : y : ys) : map (y :) (insertions x ys)

flips :: [Int] -> Int
flips stack | head stack == 1 = 0
            | otherwise       = 1 + flips (reverse upper ++ lower)
 where (upper, lower) = splitAt (head stack) stack

main :: IO ()
main = print [foldl max 0 (map flips (permutations [1 .. n])) | n <- [1 .. 9]]
