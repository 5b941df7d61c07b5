-- A thunk that cannot choose is not trailed. It must still fail again, and hold choices that can be made again.
count :: Int -> [Int]
count n = if n == 0 then [] else n : count (n - 1)

final :: [Int] -> Int
final (x : xs) = if x == 0 then x else final xs

-- >>> let x = final (count 5) in (x ? 1 ? x + 1 ? 2)
-- 1
-- 2
-- >>> let { x = final (count 5); y = length (count 3) + x } in (y ? x ? 7 ? y)
-- 7

coins :: Int -> [Int]
coins n = if n == 0 then [] else (n ? 0) : coins (n - 1)

-- >>> let xs = coins 2 in (10 ? 20) + foldr (+) 0 xs
-- 13
-- 12
-- 11
-- 10
-- 23
-- 22
-- 21
-- 20

-- It reads a value that was chosen before it was built.
-- >>> let c = 1 ? 2 in c `seq` let n = length (count c) in (10 ? 20) + n
-- 11
-- 21
-- 12
-- 22

raise :: Int -> [Int] -> [Int]
raise _ []       = []
raise n (x : xs) = n + x : raise n xs

-- It passes on a choice that it does not need, and which has been made by the time it runs.
-- >>> raise (0 ? 1) [10, 20, 30]
-- [10,20,30]
-- [11,21,31]
-- >>> let ys = raise n [10, 20, 30] in (n =:= 1 ? n =:= 2) &> ys where n free
-- {n=1} [11,21,31]
-- {n=2} [12,22,32]
