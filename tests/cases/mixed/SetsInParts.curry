-- A set has the values that it would have if it were read at once, whatever happens outside meanwhile.
import Control.Search.SetFunctions
import Control.Search.Unsafe

-- The search has not yet met the choice when the outside makes it.
later = let { c = 0 ? 1 :: Int; s = set1 (\x -> x ? 20 + c) 10 } in (valueOf 10 s, c, sortValues s)
-- >>> later
-- (True,0,[10,20,21])
-- (True,1,[10,20,21])

-- The outside makes it by way of something that is the same in every branch.
inside = let { t = wrap 3; xs = allValues (1 ? 2 ? head t) } in (head xs, t, xs !! 1, t, xs)
  where wrap :: Int -> [Int]
        wrap n = if n == 0 then [5 ? 6] else wrap (n - 1)
-- >>> inside
-- (1,[5],2,[5],[1,2,5,6])
-- (1,[6],2,[6],[1,2,5,6])

bound = let { b free; xs = allValues (0 ? number b) } in (head xs, b =:= True, xs)
  where number False = 1
        number True  = 2 :: Int
-- >>> bound
-- (0,True,[0,1,2])

-- Two searches take turns with one choice, and a third is around them.
turns = let { c = 0 ? 1 ? 2 :: Int; xs = allValues c; ys = allValues (10 + c) } in (take 1 (zip xs ys), c, zip xs ys)
-- >>> allValues turns
-- [([(0,10)],0,[(0,10),(1,11),(2,12)]),([(0,10)],1,[(0,10),(1,11),(2,12)]),([(0,10)],2,[(0,10),(1,11),(2,12)])]

-- The variable is made after the search has stopped, by something that depends on an earlier binding.
young = let { y free; v = fresh y; xs = allValues (0 ? number (head v)) } in y =:= True &> (head xs, head v =:= True, xs)
  where fresh True = [unknown]
        number False = 1
        number True  = 2 :: Int
-- >>> allValues young
-- [(0,True,[0,1,2])]

-- The outside chooses between any two values. What the search can reach of that stays hidden, however late it looks.
often :: Int -> (Int, [Int])
often n = (foldr (\x rest -> sign (x + c) + rest) 0 (take n xs), drop n xs)
  where c = 0 ? failed ? 1
        xs = allValues (anyOf [1 .. n] ? c)
        sign x | x > 0  = 1
        sign x | x <= 0 = 0
-- >>> often 6
-- (6,[0,1])
-- (6,[0,1])
-- >>> often 300
-- (300,[0,1])
-- (300,[0,1])

-- The outside uses its choice, or its binding, only after the search has gone on once more.
stale = let { c = 0 ? 1 :: Int; k = c + 10; xs = allValues (1 ? 2 ? k) } in (head xs, c, xs !! 1, k, xs)
-- >>> stale
-- (1,0,2,10,[1,2,10,11])
-- (1,1,2,11,[1,2,10,11])
staleBinding = let { b free; k = number b; xs = allValues (7 ? 8 ? k) } in (head xs, b =:= True, xs !! 1, k, xs)
  where number False = 1
        number True  = 2 :: Int
-- >>> staleBinding
-- (7,True,8,2,[7,8,1,2])
