-- A large right-hand side is built in parts, which must share its variables, its choices and its cycles.
shared :: Int -> [Int]
shared n = take 2 (reverse xs) where
  coin = n ? n + 1
  xs = [coin, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
        n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
        n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
        n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
        n, n, n, n, n, n, n, n, n, n, n, n, n, n, let y = coin + n in y * y, head xs]

aliases :: Int -> (Int, [Int])
aliases n = (a, take 2 c) where
  c = let d = a : c in d
  a = b
  b = n

-- >>> shared 1
-- [1,4]
-- [2,9]
-- >>> aliases 3
-- (3,[3,3])
