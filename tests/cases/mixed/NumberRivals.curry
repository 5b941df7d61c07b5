-- A rule under the exception for numbers gives way to the earlier rules together, and to nothing else.
nested :: (Int, Maybe Int) -> Int
nested (0, Just 0) = 0
nested (1, Nothing) = 1
nested (n, m) = if n > 1 then 10 * n else nested (n + 1, m)

word :: Int -> String -> Int
word 0 "ab" = 0
word n s = if n > 0 then length s else word 1 s

-- >>> map nested [(0, Just 0), (0, Just 1), (0, Nothing), (1, Just 0), (1, Nothing)]
-- [0,20,1,20,1]
-- >>> map (word 0) ["ab", "a", "abc", "b", ""]
-- [0,1,3,1,0]

-- The earlier rules still overlap each other, and the number is looked at before what only they need.
either0 :: Int -> Int -> Int
either0 0 b = b + 1
either0 a 0 = a + 2
either0 a b = either0 (a - 1) (b - 1)

late :: [Int] -> Int -> Int
late [] 0 = 0
late xs n = if n > 0 then n else late xs 1

-- >>> either0 2 2
-- 1
-- 2
-- >>> (either0 3 1, late failed 2, late [1] 0)
-- (4,2,1)

-- Conditions: several rules with guards, guards without a value, and repeated variables.
steps :: Int -> Int -> Int
steps 0 y | y > 5 = 1
steps 0 y | y > 7 || y < 0 = 2
steps n y = if n > 0 then 3 else steps 1 y

leading :: Int -> [Int] -> Int
leading 0 xs | head xs > 0 = 1
leading n xs = if n > 0 then 2 else leading 1 xs

twins :: Int -> Bool -> Bool -> Int
twins 0 x x = 1
twins n x y = if n > 0 then 2 else twins 1 x y

local :: Int -> Int
local limit = go 0 0
 where go 0 y | y > limit = y
       go n y = if y > 3 then 100 + n else go n (y + 1)

-- >>> (steps 0 6, steps 0 (-1), steps 0 3, map local [1, 9])
-- (1,2,3,[2,100])
-- >>> steps 0 8
-- 1
-- 2
-- >>> (map (leading 0) [[], [0], [1]], twins 0 True True, twins 0 True False)
-- ([2,2,1],1,2)
-- >>? (leading 0 ([] ? [1]), twins 0 True (False ? True))
-- (1,1)
-- (1,2)
-- (2,1)
-- (2,2)
-- >>> map (leading 0) [[0 ..], [1 ..]]
-- [2,1]

-- Any type of numbers.
data N = Z | S N deriving Eq

instance Num N where
  Z   + n = n
  S m + n = S (m + n)
  m   - Z   = m
  S m - S n = m - n
  _ * _ = failed
  abs n = n
  signum n = n
  fromInt n = if n == 0 then Z else S (fromInt (n - 1))

fib :: (Eq a, Num a) => a -> a
fib 0 = 0
fib 1 = 1
fib n = fib (n - 1) + fib (n - 2)

down :: (Eq a, Num a) => a -> a -> Int
down 0 0 = 0
down a b = if a == 0 then 1 + down b 0 else down (a - 1) b

-- >>> (fib 4 :: N, fib 6 :: Float, down (S Z) 2, down 1.0 2)
-- (S (S (S Z)),8.0,1,1)
