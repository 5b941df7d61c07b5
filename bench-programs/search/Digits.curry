-- A cryptarithm, DONALD + GERALD = ROBERT: digits are drawn lazily, and tested only at the end.
draw :: [Int] -> (Int, [Int])
draw (x : xs) = (x, xs) ? (y, x : ys) where (y, ys) = draw xs

distinct :: Int -> [Int] -> [Int]
distinct n pool | n == 0    = []
                | otherwise = x : distinct (n - 1) rest
 where (x, rest) = draw pool

number :: [Int] -> Int
number = foldl (\n d -> 10 * n + d) 0

check :: [Int] -> [Int]
check [d, o, n, a, l, g, e, r, b, t] | first + second == total = [first, second, total]
 where first  = number [d, o, n, a, l, d]
       second = number [g, e, r, a, l, d]
       total  = number [r, o, b, e, r, t]

main :: [Int]
main = check (distinct 10 [0 .. 9])
