-- Unification at a known type does what it does at any type.
data Nat = Z | S Nat
data Tree a = Leaf | Node (Tree a) a (Tree a)
data Nest a = End | Nest a (Nest (a, a))
newtype Name = Name String
data Colour = Red | Green

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

-- >>> add x y =:= S (S Z) where x, y free
-- {x=Z, y=S (S Z)} True
-- {x=S Z, y=S Z} True
-- {x=S (S Z), y=Z} True
-- >>> add (S Z) (S x) =:= y &> x =:= Z &> y where x, y free
-- {x=Z, y=S (S Z)} S (S Z)
-- >>> S x =:= x where x free
-- >>> Node l 1 r =:= Node Leaf n l where l, n, r free
-- {l=Leaf, n=1, r=Leaf} True
-- >>> (x, x, y) =:= (Red, y, Green) where x, y free
-- >>> [Name ('a' : s)] =:= [Name "ab"] where s free
-- {s="b"} True
-- >>> [x, 2.5] =:= [0.5, y] where x, y free
-- {x=0.5, y=2.5} True
-- >>> [x, 10 ^ 30] =:= [10 ^ 20, 10 ^ 30] where x free
-- {x=100000000000000000000} True

-- The right side binds the left while it is evaluated.
-- >>> [x] =:= [x =:= 1 &> 2] where x free
-- >>> [x] =:= [x =:= 2 &> 2] where x free
-- {x=2} True
-- >>> x =:= y &> y =:= (fcase x of S _ -> Z) where x, y free

-- Fields are unified from left to right, each left side before its right.
-- >>> let { a = 0 ? 1; b = 1 ? 0; c = 2 ? 3 } in (a, c) =:= (b, c) &> (a, c)
-- (0,2)
-- (0,3)
-- (1,2)
-- (1,3)
-- >>> (1, error "too far") =:= (2, 0)

deepen :: Data a => Int -> a -> Nest a
deepen n x = if n == 0 then End else Nest x (deepen (n - 1) (x, x))

-- >>> deepen 12 x =:= deepen 12 True where x free
-- {x=True} True

-- A thread that waits for a field is woken.
-- >>> (x + 1 =:= y) & ([x] =:= [3]) where x, y free
-- {x=3, y=4} True

within :: Data a => Tree a -> Tree a
within t = t ? Node (within t) _ _ ? Node _ _ (within t)

label :: Data a => Tree a -> a
label (within (Node _ x _)) = x

-- >>> label (Node (Node Leaf 1 Leaf) 2 (Node failed 3 Leaf))
-- 2
-- 1
-- 3

twice :: a -> (a, a)
twice x = (x, x)

same :: Data a => (a, a) -> Bool
same (twice _) = True

-- A variable that a function repeats is unified strictly.
-- >>> same ([1], [1])
-- True
-- >>> same (y, failed :: Nat) where y free
