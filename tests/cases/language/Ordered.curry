-- flags: --rules ordered
-- The first rule that applies gives the value, whatever keeps an earlier one from applying.
size :: Int -> String
size 0         = "none"
size n | n > 9 = "many"
size _         = "some"

equal :: Int -> Int -> Bool
equal x x = True
equal _ _ = False

beforeZero :: [Int] -> [Int]
beforeZero (xs ++ [0]) = xs
beforeZero xs          = xs

-- >>> map size [0, 10, 3]
-- ["none","many","some"]
-- >>> equal 1 (1 ? 2)
-- True
-- False
-- >>> (beforeZero [1, 0], beforeZero [1, 2])
-- ([1],[1,2])
