-- Integers that turn big or small again in the middle of a round, beside a choice and beside floats.
wander :: Int -> Int -> [Int] -> Int
wander a b l = let c = a + b in c `seq` case l of
  []    -> 0 ? 1
  x : r -> if x < c then wander (c * x + a * b - x * a + b * c - x) (c * c - x * b + a * x - b) r
                    else wander (c * b - a * x + x * x - b * a + x) (a * c + x * b - a * a) r

-- >>> wander 4611686018427387903 5 [1, 2]
-- 0
-- 1

mix :: Int -> Int -> [Int] -> Int
mix a b l = let e = 2 - a in e `seq` case l of
  []    -> a - b
  x : r ->
    let d = truncate (fromInt ((if b >= x then x else a) `rem` 46116860184273879040) * 1.5 :: Float) in
    if (if d <= d then a else a) > (if b < 1 then x else 100)
      then mix ((abs 7 + (d + x)) `rem` 1000003) (max (100 `mod` 4 `quot` 4611686018427387904) x `rem` 4611686018427387905) r
      else d + mix (((a + b) - (a `quot` (-1))) `rem` 1000003) e r

edges :: [Int]
edges = 4611686018427387904 : 2 : 3 : 18446744073709551619 : 18446744073709551619 : -4611686018427387904 : 2 : edges

-- >>> mix 2147483648 1 (take 40 (map (+ 1) edges))
-- -13835058055289098643
