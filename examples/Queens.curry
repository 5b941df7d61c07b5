-- The n queens by generate and test. The test is lazy, so it prunes the search: a
-- placement is given up as soon as its first queens attack each other.
import Control.Search.AllValues (getAllValues)
import System.Environment (getArgs)

-- Any one order of the list: `a ? b` is either.
permutation :: [a] -> [a]
permutation []       = []
permutation (x : xs) = insert x (permutation xs)
 where insert y []       = [y]
       insert y (z : zs) = (y : z : zs) ? (z : insert y zs)

-- The column of the queen in each row.
queens :: Int -> [Int]
queens n | safe [] columns = columns
 where columns = permutation [1 .. n]

safe :: [Int] -> [Int] -> Bool
safe _     []       = True
safe above (q : qs) = and [abs (q - p) /= distance | (distance, p) <- zip [1 ..] above]
                        && safe (q : above) qs

board :: [Int] -> String
board qs = unlines [unwords [if c == q then "Q" else "." | c <- [1 .. length qs]] | q <- qs]

main :: IO ()
main = do
  arguments <- getArgs
  let n = case arguments of
        [size] -> read size
        _      -> 8
  solutions <- getAllValues (queens n)
  putStrLn (show (length solutions) ++ " solutions")
  mapM_ (putStr . board) (take 1 solutions)
