-- Recursions run ahead of the demand only over what is evaluated, and change no value.
import Control.Search.SetFunctions
import Data.List

evaluated :: [a] -> [a]
evaluated xs = length xs `seq` xs

quotients :: Int -> [Int] -> [Int]
quotients _ []       = []
quotients n (d : ds) = if n `div` d > 1 then d : quotients n ds else quotients n ds

-- >>> take 2 (quotients 12 (evaluated [1, 2, 0, 3]))
-- [1,2]
-- >>> take 3 (filter (> 2) (1 : 3 : 4 : 5 : failed))
-- [3,4,5]
-- >>> take 1 (filter (== 1) (1 : repeat (2 :: Int)))
-- [1]
-- >>> length (show (iterate (\n -> n * n) (3 :: Int) !! 8))
-- 123
-- >>> let xs = 1 : 1 : zipWith (+) xs (tail xs) in xs !! 100 :: Int
-- 573147844013817084101
-- >>> sum (map (* 0.5) (evaluated (take 100 (iterate (+ 1) (0 :: Float)))))
-- 2475.0

deal :: [a] -> ([a], [a])
deal []       = ([], [])
deal (x : xs) = (x : odds, evens) where (evens, odds) = deal xs

-- >>> deal (evaluated [1 .. 7 :: Int])
-- ([1,3,5,7],[2,4,6])
-- >>> let (a, b) = deal (evaluated [1 .. 100 :: Int]) in (sum a, sum b)
-- (2500,2550)
-- >>> take 2 (fst (span (< 9) (1 : 2 : failed :: [Int])))
-- [1,2]
-- >>> let (a, b) = splitAt 40 (evaluated [1 .. 50 :: Int]) in (sum b, sum a)
-- (455,820)

data Tree = Leaf | Node Tree Int Tree
  deriving Show

add :: Int -> Tree -> Tree
add n Leaf = Node Leaf n Leaf
add n (Node l m r) | n < m     = Node (add n l) m r
                   | otherwise = Node l m (add n r)

size :: Tree -> Int
size Leaf         = 0
size (Node l _ r) = size l + 1 + size r

-- >>> size (foldl (\t n -> size t `seq` add n t) Leaf ([1 .. 40] ++ [40, 39 .. 1]))
-- 80

-- A cell that a choice has made is not kept for the other branch.
-- >>> let { xs = 1 : 2 : ([3] ? [4, 5]); ys = map (+ 1) xs } in (head ys ? 0, length xs, ys :: [Int])
-- (2,3,[2,3,4])
-- (2,4,[2,3,5,6])
-- (0,3,[2,3,4])
-- (0,4,[2,3,5,6])
-- >>> let xs = 1 : 2 : (3 ? 4) : [] in sortValues (set1 (\ys -> sum (filter odd ys) ? 0) (xs :: [Int]))
-- [0,4]
-- [0,1]

-- Copying a list narrows it.
-- >>> (case xs ++ [] of { [] -> 0; _ : _ -> 1 :: Int }, isPrefixOf [] (xs :: [()])) where xs free
-- {xs=[]} (0,True)
-- {xs=(_a:_b)} (1,True)
