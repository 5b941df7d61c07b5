-- A variable of the argument comes back on the side of the pattern, in whatever shape.
data N = Z | S N

twice :: Data a => [a] -> Bool
twice (xs ++ xs) = True

copies :: a -> [a]
copies x = [x] ++ [x]

copied :: Data a => [a] -> Bool
copied (copies _) = True

member :: Data a => a -> [a] -> Bool
member x (_ ++ [x] ++ _) = True

-- >>> (twice [a, id a], copied [a, a], copied [S a, id (S a)], member (S a) [S a], a =:<= a) where a free
-- {a=_a} (True,True,True,True,True)
-- >>> twice [a, b, b, S c] where a, b, c free
-- {a=S _a, b=S _a, c=_a} True
-- >>> let a free in twice [S a, a] ? twice [a, id (S a)] ? twice [S (id a), a] ? copied [a, S a] ? member a [S a]
