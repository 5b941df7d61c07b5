-- A branch hands the fields of one constructor on in another, and the next branch needs that whole as well.
parity :: Int -> Either Int Int
parity n = if n > 5 then parity (n - 3) else if even n then Left n else Right n

weight :: Either Int Int -> Int
weight (Left n)  = if n > 3 then weight (Right (n - 1)) else n
weight (Right n) = if n > 3 then weight (Left (n - 2)) else n

score :: Int -> Int -> Int
score a b = case second of
    whole@(Left n)  -> n + weight whole
    whole@(Right n) -> n * weight whole
  where
    first = if a > 3 then (if b > 2 then Right (a + b) else parity a) else if b > 7 then Left a else parity b
    second = case first of
      whole@(Left n)  -> if n > 2 then Right n else whole
      whole@(Right n) -> if n > 10 then whole else Left n

-- >>> [score a b | a <- [2 .. 5], b <- [1, 4 .. 10]]
-- [2,8,8,4,2,8,8,9,8,10,33,42,7,12,36,45]
