-- Collections while choice points, threads, searches and handlers are alive.
import Control.Search.Unsafe
import Data.IORef

-- Holds a list while it allocates, and gives n * (n + 1).
churn :: Int -> Int
churn n = let xs = [1 .. n] in foldr (+) 0 xs + foldl (+) 0 (reverse xs)

-- An old thunk is evaluated in one branch, undone, and evaluated again in the next.
redone :: (Int, Int)
redone = let { c = 3 ? 4; t = map (+ c) [1 .. 9] } in churn 9 `seq` (foldr (+) 0 t, churn c)

-- Choice points lie deep in the stack, below frames that are returned through twice.
deep :: Int -> Int
deep n = if n == 0 then 0 ? 100 else if n == 20 then (0 ? 1000) + deep (n - 1) else deep (n - 1) + 1

-- Each thread waits for the one after it.
relay :: Int -> Int -> Int -> Bool
relay n result start
  | n == 0    = result =:= start
  | otherwise = result =:= next + churn 3 & relay (n - 1) next start
 where next free

-- Two threads need one thunk, which waits for a variable.
blocked :: (Int, Int)
blocked = let t = x + churn 5 in (a =:= t + 1 & b =:= t + 2 & x =:= (churn 2 ? churn 3)) &> (a, b)
  where x, a, b free

from :: Int -> Int
from n = churn n ? from (n + 1)

-- Two searches are resumed in turn, and again after backtracking.
zipped :: [Int]
zipped = let xs = zipWith (+) (allValues (from 1)) (allValues (from 2)) in head xs `seq` take (2 ? 4) xs

nested :: [[Int]]
nested = allValues (let n = 1 ? 2 in n `seq` take n (allValues (from n)))

caught :: IO [Int]
caught = do
  cell <- newIORef []
  let shared = churn 4 + error "late"
      step n = catch (modifyIORef cell (churn n :) >> (return $! shared + (n ? n)) >> return ())
                     (\_ -> modifyIORef cell (n :))
  mapM_ step [1, 2, 3]
  readIORef cell

caughtWithoutChoice :: IO [Int]
caughtWithoutChoice = let shared = churn 4 `div` (churn 1 - 2) in
  mapM (\n -> catch (return $! churn n + shared) (\_ -> return (churn n))) [1, 2, 3]

-- >>> redone
-- (72,12)
-- (81,20)
-- >>> deep 40
-- 39
-- 139
-- 1039
-- 1139
-- >>> let r free in relay 8 r (1 ? 2) &> r
-- 97
-- 98
-- >>> blocked
-- (37,38)
-- (43,44)
-- >>> zipped
-- [8,18]
-- [8,18,32,50]
-- >>> nested
-- [[2],[6,12]]
-- >>> caught
-- [3,12,2,6,1,2]
-- >>> caughtWithoutChoice
-- [2,6,12]
