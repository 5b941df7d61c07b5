-- Dynamic programming, a row at a time, with Prelude functions.
common :: String -> String -> Int
common xs ys = final (foldl next (replicate (length ys + 1) 0) xs)
 where
  next row x = let new = 0 : zipWith3 (cell x) ys (zip row (tail row)) new in final new `seq` new
  cell x y (diagonal, above) left = if x == y then diagonal + 1 else max above left

final :: [Int] -> Int
final = foldl (\_ x -> x) 0

gene :: Int -> Int -> String
gene size seed = [ "acgt" !! (s `div` 16 `mod` 4) | s <- take size (iterate (\s -> s * 48271 `mod` 2147483647) seed) ]

main :: IO ()
main = print (foldl (+) 0 [common (gene 1000 seed) (gene 1000 (seed + 100)) | seed <- [1 .. 12]])
