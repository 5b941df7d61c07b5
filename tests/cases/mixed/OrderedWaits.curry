-- flags: --rules ordered
-- A rule that gives way to the next does so only once it is known not to apply.
endsInTwo :: [Int] -> Int
endsInTwo (_ ++ [2]) = 1
endsInTwo _          = 2

-- >>> map endsInTwo [[failed, 2], [2, 1], []]
-- [1,2,2]
-- >>> let x, r free in (endsInTwo [1, x] =:= r & x =:= 3) &> r
-- 2
