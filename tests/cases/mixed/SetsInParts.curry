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
