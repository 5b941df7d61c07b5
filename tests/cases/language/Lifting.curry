-- Local functions, fall-through, lazy patterns and newtypes keep their meaning as top-level rules.
newtype Wrapped a = Wrapped { unwrap :: a }

data Shape = Circle { size :: Int } | Box { size :: Int, depth :: Int } | Dot

classify :: Int -> [Int] -> String
classify limit xs = case (xs, reverse xs) of
  (first : _, final : _) | first > limit -> "starts high"
                         | final > far   -> "ends high"
    where far = 2 * limit
  ([x], _) | x == 0 -> "zero"
  ([], _)           -> "empty"
  _                 -> "low"

-- The inner functions reach `step` and `end` only through each other.
countUp :: Int -> Int -> [Int]
countUp step end = from 0
  where from n = if done n then [] else n : next n
        next n = let bigger = \m -> m + step in from (bigger n)
        done n = n > end

shared :: (Int, Int)
shared = (get (), get ()) where x     = 1 ? 2
                                get _ = x

erased :: Wrapped Int -> Int
erased (Wrapped _) = 1

nestedLazy :: (Int, (Int, [Int])) -> Int
nestedLazy ~(a, ~(_, [b])) = if a == 0 then a else b

firstJust :: [Maybe Int] -> Maybe Int
firstJust xs = do
  Just x : _ <- Just xs
  return x

-- >>> map (classify 5) [[9], [1, 11], [1, 7], [0], [1], []]
-- ["starts high","ends high","low","zero","low","empty"]
-- >>> countUp 3 10
-- [0,3,6,9]
-- >>> shared
-- (1,1)
-- (2,2)
-- >>> (erased failed, map unwrap (map Wrapped "ab"), unwrap (Wrapped (+ 1)) 2, (Wrapped 'a') { unwrap = 'b' })
-- (1,"ab",3,Wrapped {unwrap = 'b'})
-- >>> (nestedLazy (0, failed), nestedLazy (1, (failed, [2])))
-- (0,2)
-- >>> nestedLazy (1, (1, [2, 3]))
-- >>> (firstJust [Just 1], firstJust [Nothing], firstJust [])
-- (Just 1,Nothing,Nothing)
-- >>> map (\s -> s { size = 0 }) [Circle 1, Box 1 2]
-- [Circle {size = 0},Box {size = 0, depth = 2}]
-- >>> (Circle 1) { depth = 0 }
-- >>> take 4 [(x, y) | x <- [1 ..], odd x, (y, True) <- zip "abc" [True, False, True]]
-- [(1,'a'),(1,'c'),(3,'a'),(3,'c')]
-- >>> let (a, b) = (1, 2) ? (3, 4) in a + b
-- 3
-- 7
-- >>> let { x = y; y = 1 : x } in take 2 x
-- [1,1]
-- >>> (case -1.5 of { 0 -> 'a'; -1.5 -> 'b' }, case 2 of { 2 -> 0.5 } + 1)
-- ('b',1.5)
