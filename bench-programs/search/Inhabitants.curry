-- The lambda terms of a type: terms are chosen lazily, and their types inferred by unification.
data Type = Number | Truth | Function Type Type
data Term = Variable Int | Lambda Term | Apply Term Term

typeOf :: [Type] -> Term -> Type
typeOf context (Variable n)  = context !! n
typeOf context (Lambda body) = Function a (typeOf (a : context) body) where a free
typeOf context (Apply f x) | typeOf context f =:= Function a b &> typeOf context x =:= a = b where a, b free

upTo :: Int -> Int -> Int
upTo a b | a <= b = a ? upTo (a + 1) b

term :: Int -> Int -> Term
term bound size
  | size == 0 = Variable (upTo 0 (bound - 1))
  | otherwise = Lambda (term (bound + 1) (size - 1)) ? Apply (term bound left) (term bound (size - 1 - left))
 where left = upTo 0 (size - 1)

depth :: Term -> Int
depth (Variable _)  = 0
depth (Lambda body) = 1 + depth body
depth (Apply f x)   = 1 + (if depth f < depth x then depth x else depth f)

main :: Int
main | typeOf [] t =:= wanted &> depth t < 5 = depth t
 where t      = term 0 10
       wanted = Function (Function Number Truth) (Function (Function Truth Number) (Function Number Number))
