-- Accumulators that are attempted while choice points are open.
import Control.Search.Unsafe (allValues)

part :: Int -> Int
part x | x > 0  = x
       | x == 0 = error "zero"

upTo :: Int -> Int -> [Int]
upTo k n | k <= n = k : upTo (k + 1) n
         | k == n + 1 && n < 20 = []

total :: Int -> Int -> Int
total k n = foldl (\sum x -> sum + part x) 0 (upTo k n)

-- An attempt that fails or raises an error leaves no trace, and the list's own failure comes first.
-- >>> total 1 9 ? total (-3) 30 ? total 0 30 ? total (-1) 5 ? total 2 3
-- 45
-- 5
-- >>> let t = total (-2) 4 in allValues (t ? 1 ? t ? total 1 4)
-- [1,10]

handled :: Int -> IO ()
handled n = catch (print n) (putStrLn . takeWhile (/= ' ') . show)
-- >>> let { t = total 0 4; u = total (-1) 4 } in print (allValues (1 ? 2)) >> mapM_ handled [t, u, t, u, total 1 2]
-- [1,2]
-- i/o
-- fail
-- i/o
-- fail
-- 3
