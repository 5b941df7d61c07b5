-- Recursions on numbers alone run on the native stack, and start again where that cannot go on.
power :: Int -> Int
power n = if n == 0 then 1 else 3 * power (n - 1)

count :: Int -> Int
count n = if n == 0 then 0 else 1 + count (n - 1)

halve :: Int -> Int -> Int
halve n by = if abs n < 2 then n else halve (n `div` by) by + 1

drift :: Float -> Int -> Float
drift x n = if n == 0 then x else drift (x - x / 0) (n - 1)

ping, pong :: Int -> Bool
ping n = n == 0 || pong (n - 1)
pong n = n /= 0 && ping (n - 1)

down :: Int -> Int
down n | n > 0 = down (n - 2) + 1
       | n == 0 = 0

-- >>> (map power [3, 50, 4], count 300000, count 3, halve 100 2, halve 100 (-3), drift 1 0, drift 1 3, ping 300001)
-- ([27,717897987691852588770249,81],300000,3,7,5,1.0,NaN,False)
-- >>> down 6 ? down 7 ? down 4
-- 3
-- 2
-- >>> map abs [-4611686018427387904, 4611686018427387903, -3, 0, negate (power 50)]
-- [4611686018427387904,4611686018427387903,3,0,717897987691852588770249]
-- >>> (0 ? 10) >= (5 ? -5 :: Int)
-- False
-- True
-- True
-- True
