-- Derived instances for types of few and of many constructors.
data Note = C | D | E | F | G | A | B deriving (Eq, Ord, Show, Read, Enum, Bounded)

data Token = Open | Close | Comma | Dot | Word String | Pair Int Bool | End deriving (Eq, Ord, Show, Read)

data Only = Only deriving (Eq, Show, Enum, Bounded)

data Flags = Flags Bool Note deriving (Show, Bounded)

infixl 6 :+
data Sum = Int :+ Int | Int `Plus` Int | (:-) Int | Named { (%%) :: Int } deriving (Eq, Show, Read)

-- >>> (C == C, C == B, compare G D, F < F, F < A, max D B)
-- (True,False,GT,False,True,B)
-- >>> (Word "a" == Word "a", Word "a" == Dot, compare (Pair 1 True) (Pair 1 False), Word "z" < Pair 0 True)
-- (True,False,GT,True)
-- >>> solve (x == G) where x free
-- {x=G} True
-- >>> solve (Pair 1 True == Pair 1 x) where x free
-- {x=True} True
-- >>> ([F ..], [G, E ..], toEnum 2 :: Note, pred D)
-- ([F,G,A,B],[G,E,C],E,C)
-- >>> succ B
-- >>> succ Only
-- >>> ([minBound :: Only ..], maxBound :: Flags)
-- ([Only],Flags True B)
-- >>> putStrLn (show [Just (1 :+ (-2)), Just (1 `Plus` 2), Just ((:-) 3), Just (Named 4)])
-- [Just (1 :+ (-2)),Just (Plus 1 2),Just ((:-) 3),Just (Named {(%%) = 4})]
-- >>> let sums = [1 :+ (-2), Plus 1 2, (:-) 3, Named (-4)] in read (show sums) == sums
-- True
-- >>> read "( (Pair (-1) True), End )" :: (Token, Token)
-- (Pair (-1) True,End)
