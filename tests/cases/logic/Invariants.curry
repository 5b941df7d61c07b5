-- What looks the same in every round of a recursion may still choose anew, or never be needed.
coins :: Int -> [Int]
coins n = if n == 0 then [] else (0 ? 1) : coins (n - 1)

add :: [Int] -> Int
add = foldr (+) 0

shifted :: Int -> [Int] -> [Int]
shifted n xs = map (\x -> x + add (coins n)) xs

-- >>> shifted 1 [10, 20]
-- [10,20]
-- [10,21]
-- [11,20]
-- [11,21]

raised :: [Int] -> [Int] -> [Int]
raised ys xs = [if x == 0 then x else x + foldl1 max ys * length ys | x <- xs]

-- >>> raised ([1, 2] ? [3]) (reverse [20, 10, 0])
-- [0,14,24]
-- [0,13,23]
-- >>> raised failed (reverse [0, 0])
-- [0,0]
-- >>> raised [1 ..] (reverse [0, 0])
-- [0,0]
