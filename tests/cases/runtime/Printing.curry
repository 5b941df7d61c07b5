-- A goal's value prints as a derived `show` would, though no type here has one.

infixr 5 :+:
infixl 6 `Plus`

data Tree a = Leaf a | Tree a :+: Tree a | Int `Plus` Int | (:*:) Int Float
data Nat = Z | S Nat
data Person = Person { name :: String, (%%) :: Maybe Int }
newtype Age = Age Int
newtype Name = Name { letters :: String }
newtype Fix f = Fix (f (Fix f))
data Wrap f a = Wrap (f a)

-- >>> ([-4, 1], Leaf (-2), Just (-0.5), Just (-(2 ^ 70)), (), [Just ()], 0.25)
-- ([-4,1],Leaf (-2),Just (-0.5),Just (-1180591620717411303424),(),[Just ()],0.25)
-- >>> ("", [""], Leaf "", [] :: [Int], '\'', '"', "a\"'\n\1234\&5")
-- ("",[""],Leaf "",[],'\'','"',"a\"'\n\1234\&5")
-- >>> [Leaf 1 :+: Leaf 2 :+: (-1) `Plus` 2, (:*:) 1 2.5]
-- [Leaf 1 :+: (Leaf 2 :+: Plus (-1) 2),1 :*: 2.5]
-- >>> Just (Person "" (Just (-1)))
-- Just (Person {name = "", (%%) = Just (-1)})
-- >>> ([Age (-3)], Just (Name ""), Fix (Just (Fix Nothing)), Wrap "", Wrap (Right "" :: Either Age String))
-- ([Age (-3)],Just (Name {letters = ""}),Fix (Just (Fix Nothing)),Wrap "",Wrap (Right ""))
-- >>> (not, Just (Leaf :: Int -> Tree Int))
-- (<function>,Just <function>)
-- >>> let x, y, z free in (1 : 2 : x, Just ('a' : y), ['b', z], x)
-- ((1:2:_a),Just ('a':_b),['b',_c],_a)
-- >>> x =:= Age 1 &> (y =:= S z &> "") where x, y, z free
-- {x=Age 1, y=S _a, z=_a} ""
-- >>> drop 24 (map (\_ -> unknown :: Bool) [1 .. 52])
-- [_a,_b,_c,_d,_e,_f,_g,_h,_i,_j,_k,_l,_m,_n,_o,_p,_q,_r,_s,_t,_u,_v,_w,_x,_y,_z,_a1,_b1]
