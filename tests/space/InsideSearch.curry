-- A fold beside a possible failure, in each branch of a search.
import Control.Search.Unsafe (allValues)

total :: Int -> Int
total n = foldl (+) 0 [head [x | x > 0] | x <- upTo 1]
  where upTo k | k <= n = k : upTo (k + 1)
               | k > n  = []

main = print (allValues (total 4000000 ? total 4000001))
-- >>> main
-- [8000002000000,8000006000001]
