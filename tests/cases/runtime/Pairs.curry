-- A choice whose value only goes to another call, while many other values wait.
upTo :: Int -> Int
upTo n = if n == 1 then 1 else upTo (n - 1) ? n

weights :: Int -> [Int]
weights n
  | (a + b + i =:= 5) & (c + d + e + f + g + h =:= 6) & a =:= upTo n & b =:= upTo n & c =:= upTo n & d =:= upTo n
    & e =:= upTo n & f =:= upTo n & g =:= upTo n & h =:= upTo n & i =:= upTo n
  = [a, b, c, d, e, f, g, h, i]
 where a, b, c, d, e, f, g, h, i free

-- >>> weights 2
-- [1,2,1,1,1,1,1,1,2]
-- [2,1,1,1,1,1,1,1,2]
-- [2,2,1,1,1,1,1,1,1]
