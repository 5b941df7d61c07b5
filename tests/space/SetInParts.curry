-- Whatever reads a set makes choices and binds variables between any two of its values.
import Control.Search.Unsafe

bits :: Int -> Int
bits k = if k == 0 then 0 else 2 * bits (k - 1) + (0 ? 1)

final :: [Int] -> Int
final (_ ++ [x]) = x

main :: IO ()
main = print (foldr (+) 0 (map (\x -> final [1, x]) (take 5000 (allValues (bits 20)))))
-- >>> main
-- 12497500
