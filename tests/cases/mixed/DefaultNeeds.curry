-- A default rule takes no value from the other rules, whatever their conditions.
f :: Bool -> Maybe Bool -> Int
f False (Just False) = 2
f _     (Just True)  = 1
f'default _ _ = 3

parallel :: Bool -> Bool -> Int
parallel True _ = 1
parallel _ True = 2
parallel'default _ _ = 3

-- >>> [f failed (Just True), f failed Nothing, f True (Just False), parallel failed True, parallel False False]
-- [1,3,3,2,3]

positive :: Int -> [Int] -> Int -> Int
positive n (x : _) _ | n > 0 && not (null [x]) = 1
positive'default _ _ _ = 2

sign :: Int -> Int
sign x | x > 0 = 1
sign x | x < 0 = -1
sign'default _ = 0

-- >>> [positive 1 [1 ..] failed, positive 0 (failed : failed) failed, positive 1 [] (0 ? 1)]
-- [1,2,2]
-- >>> map sign [5, -5, 0]
-- [1,-1,0]

final :: [Int] -> Int
final (_ ++ [x]) = x
final'default _ = 0

early :: [Int] -> Bool
early xs | any even (take 2 xs) = True
early'default _ = False

same :: Int -> Int -> a -> Bool
same x x _ = True
same'default _ _ _ = False

guess :: Int -> Bool
guess x | x == (1 ? 2) = True
guess'default _ = False

-- >>> (final [failed, 0 ? 1, 7], final [], early (1 : 2 : failed), early [1, 3 ..], map guess [1, 2, 3])
-- (7,0,True,False,[True,True,False])
-- >>? same (0 ? 1 ? 2) 1 failed
-- False
-- False
-- True
-- >>> final failed

-- The default rule waits only while it is not known whether it applies.
find :: Int -> [(Int, Char)] -> Maybe Char
find key (_ ++ [(key, v)] ++ _) = Just v
find'default _ _ = Nothing

both :: Int -> Int -> Int
both x y | (x, y) =:= (1, 2) = 1
both'default _ _ = 2

one :: Int -> Int
one x | x == 1 = 1
one'default _ = 2

stuck :: Int -> Int
stuck x | y > x = 1 where y free
stuck'default _ = 2

-- >>> (find 2 [(1, c)], find 1 [(1, c)]) where c free
-- {c=_a} (Nothing,Just _a)
-- >>> (find k [(1, 'a')], one n) where k, n free
-- {k=1, n=1} (Just 'a',1)
-- >>> let x, y, r free in (both x y =:= r & y =:= 3) &> r
-- 2
-- >>> let x, r, s free in ((sign x, one x) =:= r & early [x] =:= s & x =:= 4) &> (r, s)
-- ((1,2),True)
-- >>> stuck 1
