-- Products that are never needed, and would not fit any memory.
cube, grow :: Int -> Int -> Int
cube a n | n < 0 = a
         | n > 0 = cube (a * a * a + 1) (n - 1)

grow a n = case [a, a + 1] of
  [x, y] | n < 0 -> a
         | n > 0 -> grow (abs (x * y `div` 2)) (n - 1)

factorial :: Int -> Int -> Int
factorial a n | n < 0 = a
              | n > 0 = factorial (a * n) (n - 1)

-- >>> cube 3 40 ? grow 3 60 ? 7
-- 7

-- Without a choice they are attempted, until they grow large.
-- >>> cube 3 60
-- >>> catch (print (grow 3 5000 + factorial 1 5)) (\_ -> putStrLn "none")
-- none

-- One that is put off for its length is computed when it is needed after all.
-- >>> let n = foldl (\a k -> a * a + head [k]) 3 (filter (< 20) [1 .. 30]) in n `mod` 1000003
-- 86253
