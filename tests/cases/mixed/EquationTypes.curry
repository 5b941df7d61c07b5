-- Which equations bind, and which stay calls of their instance.
data Shape a b = Dot | Line b a | Both (Shape a b) [Float] deriving Eq
newtype Name = Name String deriving Eq

newtype Parity = Parity Int
instance Eq Parity where Parity a == Parity b = even a == even b
data Holder = Holder [Parity] deriving Eq

only :: Eq a => a -> a -> Bool
only x y | x == y = True

-- >>> solve (Both (Line 'a' n) [x] == Both (Line c 1) [0.5] && Just (Name s) == Just (Name "ab")) where n, x, c, s free
-- {n=1, x=0.5, c='a', s="ab"} True
-- >>> only (Left [n + 1, n]) (Left [3, 2] :: Either [Int] ()) where n free
-- {n=2} True
-- >>> let n free in n =:= 1 &> only (Parity n) (Parity 3) && only [Holder [Parity n]] [Holder [Parity 5]]
-- True

-- Only one truth value is of use.
-- >>> (solve (not ([a] /= [1])), if [b] == [2] then b else failed, case [c] == [3] of True -> c) where a, b, c free
-- {a=1, b=2, c=3} (True,2,3)

-- Both are.
-- >>> if [b] == [True] then 1 else 2 where b free
-- {b=False} 2
-- {b=True} 1

-- An equation stops at the first difference, as before.
-- >>> let n free in only (n, 1 : failed) (0, [2 ..]) ? only (take 2 [1 ..]) [1, n]
-- True
