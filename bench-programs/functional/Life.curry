-- The game of life on lists of lists: zips, rotations and small closures.
type Board = [[Bool]]

neighbourhoods :: a -> [a] -> [(a, a, a)]
neighbourhoods edge xs = zip3 (edge : xs) xs (drop 1 xs ++ [edge])

step :: Board -> Board
step board = map row (neighbourhoods (repeat False) board)
 where
  row (above, here, below) = zipWith3 cell (around above) (around here) (around below)
  around = neighbourhoods False
  cell (a, b, c) (d, alive, e) (f, g, h) =
    let count = length (filter id [a, b, c, d, e, f, g, h]) in count == 3 || alive && count == 2

population :: Board -> Int
population = length . filter id . concat

main :: IO ()
main = print (foldl (+) 0 (map population (take 1500 (iterate step start))))
 where start = [[(x * x + y * 7 + x * y) `mod` 5 < 2 | x <- [1 .. 64 :: Int]] | y <- [1 .. 64]]
