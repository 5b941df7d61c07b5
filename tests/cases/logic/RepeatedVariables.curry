-- A variable that a pattern uses twice is unified strictly; one that it uses once is not evaluated.
pair :: a -> b -> (a, b)
pair x y = (x, y)

same :: (Bool, Bool) -> Int
same (pair x x) = 0

once :: (Int, Bool) -> Int
once (pair (const 0 x) x) = 1

twice :: a -> (a, a)
twice x = (x, x)

half :: Data a => (a, a) -> a
half (twice x) = x

member :: Int -> [Int] -> Bool
member x (_ ++ x : _) = True

after :: [Int] -> Int -> [Int]
after (_ ++ x : rest) x = rest

named :: [Int] -> ([Int], Int)
named (_ ++ end@[x, _]) = (end, x)

halves :: Int -> Int
halves n | x + x == n && x == 2 = x where x = 1 ? 2

-- >>> same (True, True)
-- 0
-- >>> same (True, False)
-- >>> same (y, failed) where y free
-- >>> half (1, 1)
-- 1
-- >>> half (1, 2)
-- >>> const () $! half (y, Just failed :: Maybe Int) where y free
-- >>> half (y, (y =:= Just 0) &> z) where y, z free
-- {y=Just 0, z=Just 0} Just 0
-- >>> once (0, failed)
-- 1
-- >>> member 2 [1, 2, 3, 2]
-- True
-- True
-- >>> after [1, 2, 3] 2
-- [3]
-- >>> named [1, 2, 3]
-- ([2,3],2)
-- >>> halves 4
-- 2
-- >>> solve (x == 'a' && 3 == n && m === Just [n]) where { x, m free; n :: Int; n free }
-- {x='a', m=Just [3], n=3} True
