-- Any part of a unification may wait for any other, and the whole holds only once all do.
data Tree = Leaf | Node Tree Int Tree
newtype Box = Box (Int, Int)

-- >>> Node (Node Leaf (x + y) Leaf) (x * 2) (Node Leaf x Leaf) =:= Node (Node Leaf z Leaf) y (Node Leaf 1 Leaf) where x, y, z free
-- {x=1, y=2, z=3} True
-- >>> Box (x + 1, x) =:= Box (3, 2) && constrEq [y + 1, y] [z, 1] && [u + 1, u] =:<= [3, 2] where x, y, z, u free
-- {x=2, y=1, z=2, u=2} True
-- >>> (x + 1, x) =:= (3, 1 ? 2 ? 3) where x free
-- {x=2} True
-- >>> let x free in ((x + 1, 2) =:= (3, 2) ? (1, x + 1, 2, 3) =:= (1, 3, 2, 3)) &> x =:= 2
-- >>> let x, xs free in xs =:= replicate 40 0 ++ [x + 1, x =:= 1 &> 0] &> xs !! 40
-- 2

-- Variables that come by way of a function.
shifted :: (Int -> Int) -> Int -> Bool
shifted step x = map step [x] ++ [x] =:= [3, 2]

-- >>> shifted (+ 1) x where x free
-- {x=2} True

next :: Int -> Int
next x = x + 1

apart :: Int -> Int -> Int
apart (next x) (id x) = x

again :: Int -> Int -> Int -> Int
again (next x) x x = x

-- >>> let a free in (apart 3 2, again 3 a 2)
-- (2,2)
