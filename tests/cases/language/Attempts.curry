-- An accumulator may be evaluated ahead of its time, but the outcome is that of the lazy order.
import Data.IORef

spin :: Int -> Int
spin n = if n < 0 then n else spin (n + 1)

climb :: Int -> Int
climb n = if n < 0 then n else 1 + climb (n + 1)

-- The last of a list that is built as it is read.
drift :: [Int] -> Int
drift (x : xs) = if x < 0 then x else drift xs

steps :: Int -> Int
steps n | n == 1 = 0
        | n > 1  = 1 + steps (if even n then n `div` 2 else 3 * n + 1)

-- It has no end but a failure, unless it meets 0.
upTo :: Int -> Int -> [Int]
upTo n limit | n == 0    = []
             | n < limit = n : upTo (n + 1) limit

total :: (Int -> Int) -> [Int] -> Int
total f = foldl (\sum x -> sum + f x) 0

outcome :: Int -> IO ()
outcome n = catch (print n) (\e -> putStrLn (take 27 (show e)))

-- >>> total (steps . negate) (upTo (-1000) 1)
-- 59542
-- >>> foldl max 0 (map steps [1 .. 1000])
-- 178

-- The list fails before a loop is needed, whether that allocates, recurses or does neither.
-- >>> total spin (upTo 1 100)
-- >>> total climb (upTo 1 3)
-- >>> total (\n -> drift [n ..]) (upTo 1 3)
-- >>> total (\n -> let ns = n : ns in length ns) (upTo 1 3)
-- >>> total (\n -> let ns = n : ns in const n $!! ns) (upTo 1 3)
-- >>> total (\n -> total spin (upTo (-n) 1 ++ [n])) (upTo 1 3)

-- The error is the one that is needed first.
-- >>> outcome (total (\n -> steps n + error "element") (1 : 2 : error "list"))
-- i/o error: list
-- >>> outcome (foldl max 0 (map (\n -> steps n + error (show n)) [1 .. 9]))
-- i/o error: 9
-- >>> outcome (total (\n -> steps n `div` (n - 2)) (upTo 1 5 ++ error "list"))
-- fail error: no rule applies

-- What an abandoned attempt has begun is shared, and goes on where it stopped.
-- >>> let n = length (show (total steps [1 .. 300])) in outcome (total (\x -> n + steps x) (upTo 1 3)) >> outcome n
-- fail error: no rule applies
-- 5
-- >>> total (\n -> total (steps . negate) (upTo (3 * n) 1)) (upTo (-3) 1)
-- 92

-- An attempt meets a value that is under evaluation, and is never needed.
-- >>> let n = total (\x -> steps x + n) (upTo 1 3) in n

-- A loop is abandoned however it has come into the attempt: by a closure, a constant, a cell or a branch.
apart :: Int -> [[Int] -> Int]
apart n = [foldl (\sum x -> sum + steps x) n, length]

whirl, twirl, swirl, curl :: Int -> Int
whirl n = if n < 0 then n else whirl (n + 2)
twirl n = if n < 0 then n else twirl (n + 3)
swirl n = if n < 0 then n else swirl (n + 4)
curl n  = if n < 0 then n else curl (n + 5)

endless :: [Int]
endless = 1 : twirl 1 : upTo 1 3

-- >>> map ($ (1 : whirl 1 : upTo 1 3)) (apart 0)
-- >>> total steps endless + total steps (tail endless)
-- >>> newIORef [] >>= \r -> writeIORef r (swirl 1 : upTo 1 3) >> readIORef r >>= outcome . total steps
-- fail error: no rule applies
-- >>> total steps (if steps 27 > 9 then curl 1 : upTo 1 3 else [])
