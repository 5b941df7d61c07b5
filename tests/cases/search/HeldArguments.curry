-- All that an argument of a set holds belongs outside: also within a function, and also if the set's function holds it too.
import Control.Search.SetFunctions

coin :: Int
coin = 0 ? 1

positive :: Int -> Int
positive n | n > 0 = n

-- A function among the arguments keeps its choices outside. Those that it makes when it is called are the set's.
-- >>> let c = coin in sortValues (set2 (\g x -> g 0 ? x) (+ c) c)
-- [0,0]
-- [1,1]
-- >>> sortValues (set1 (\gs -> head gs 0) [(\x -> x + 10 * coin) . (+ coin)])
-- [0,10]
-- [1,11]
-- >>> let c = coin in selectValue (set1 id (+ c)) 10 + c
-- 10
-- 12
-- >>? let b free in (sortValues (set1 (\g -> g ()) (\_ -> not b)), b)
-- ([True],False)
-- ([False],True)

accepts :: (Int -> Int) -> Bool
accepts g | g 0 > (0 ? 5) = True
accepts'default _ = False

-- >>? let c = coin in (accepts (+ c), c)
-- (True,1)
-- (False,0)

-- So it does its failures, in each branch outside.
near :: Int -> () -> [Int]
near k _ = [k + 1, k * 2]

-- >>> sortValues (set2 (\g c -> let t = head (g ()) in c `seq` t) (near (positive (length []))) coin)

-- A function in a value may hold an argument that only another branch of the set has evaluated.
-- >>> let s = set2 (\x z -> (x `seq` z `seq` (+ x)) ? (\y -> y - x)) coin coin in sortValues (mapValues ($ 5) s)
-- [5,5]
-- [5,5]
-- [4,6]
-- [4,6]

-- A variable that both hold is narrowed outside.
-- >>? let b free in (sortValues (set1 (\x -> not b ? x) (not b)), b)
-- ([True,True],False)
-- ([False,False],True)
-- >>? let b free in (sortValues (set1 (\x -> sortValues (set1 (\_ -> not x) x)) b), b)
-- ([[True]],False)
-- ([[False]],True)

-- A part that both hold fails outside, however often it is needed.
lacks :: Int -> Bool
lacks n = let { c = positive n; d = c + 1; s = set1 (\_ -> d) c } in isEmpty s ? null (sortValues s)

-- >>> lacks 0 ? lacks 1
-- False
-- False
-- >>> let c = head [] :: Int in c > 0 ? isEmpty (set1 (\_ -> c) c)

-- What the function has not asked for is evaluated if the set would otherwise wait for good.
-- >>> let v free in sortValues (set2 (\x _ -> x + 1) v (v =:= coin &> ()))
-- [1]
-- [2]
-- >>> let v free in sortValues (set1 (\(x, y) -> y + x) (v =:= 1 &> 0, v + (1 :: Int)))
-- [2]
-- >>> let v, w, r free in (w + 1 =:= v & sortValues (set2 (+) v (w =:= coin &> 2)) =:= r & True) &> r
-- [3]
-- [4]
-- >>> let v, r free in (sortValues (set2 (\x _ -> x + 1) v (v =:= 5 &> ())) =:= r & v =:= (1 :: Int)) &> r
-- [2]
-- >>> let { v free; xs = v : coin : xs } in sortValues (set2 (\x _ -> x + 1) v xs)

exceeds :: Int -> Int -> Bool
exceeds x y | x + y > (3 ? 4) = True
exceeds'default _ _ = False

-- >>> let v free in exceeds v (v =:= 1 &> 2)
-- False

-- A half-read set still holds its own arguments.
others :: Values a -> (Values a -> b) -> b
others s next = case select s of (_, rest) -> next rest

-- >>> let c = coin in others (set1 (\x -> 5 ? x) c) (\s -> sortValues (set1 (\t -> c ? 10 + maxValue t) s))
-- [0,10]
-- [1,11]
-- >>> let c = coin in others (set1 (\x -> 5 ? x) c) (\s -> sortValues (set1 (\x -> 10 + maxValue s ? x) c))
-- [0,10]
-- [1,11]
-- >>? let b free in others (set1 (\x -> True ? not x) b) (\s -> sortValues (set1 (\t -> not b ? maxValue t) s))
-- [True,True]
-- [False,False]
