-- A search that holds a variable from outside goes on with a copy once its paths are long. Its values stay the same.
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)

-- Has a value for each length of the list up to the bound: 0, but the last argument for the longest.
atEnd :: Int -> [()] -> Int -> Int
atEnd n []         x         = if n == 0 then x else 0
atEnd n (_ : rest) x | n > 0 = (atEnd $! n - 1) rest x

positive :: Int -> Int
positive n | n > 0 = n

-- What the function and an argument both hold still fails outside.
failing :: Int -> Int
failing n = maxValue (set1 (\_ -> atEnd n p (head ds)) c)
 where c  = positive (n - n)
       ds = [c + k | k <- [1 .. n]]
       p free

-- >>> failing 3 ? failing 100 ? 7
-- 7

-- The set sees what another thread binds while an argument is evaluated: one that waits, or one that has yet to run.
woken, overtaken :: Int -> Int
woken n = ((ensureNotFree v `seq` w =:= 1) & maxValue (set1 (\x -> atEnd n p (x `seq` w + 10)) (v =:= True)) =:= r) &> r
 where v, w, p, r free
overtaken n = (maxValue (set1 (\x -> atEnd n p (x `seq` w + 10)) (v + 1)) =:= r & w =:= 1 & v =:= (2 :: Int)) &> r
 where v, w, p, r free

-- >>> overtaken 100
-- 11
-- >>> (woken 3, woken 100, overtaken 3)
-- (11,11,11)

-- A thread that is ready to run does so when the search has to wait.
helped :: Int -> Int
helped n = (h > 0 & (h `seq` w =:= 1) & (v =:= 1 &> foldr max 0 (allValues (atEnd n p (w + 10))) =:= r)) &> r
 where v, w, p, r free
       h = v + (1 :: Int)

-- >>> helped 100
-- 11
