-- Derived instances unpack a wide constructor a few arguments at a time.
data Wide = Wide Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int
          | Narrow
  deriving (Eq, Ord, Show)

wide :: Int -> Int -> Int -> Wide
wide a b c = Wide 1 2 3 4 5 6 7 8 9 10 11 a b 14 15 16 17 18 19 20 21 22 23 24 c

-- >>> putStrLn (show (Just (wide 12 (-13) 25), Narrow))
-- (Just (Wide 1 2 3 4 5 6 7 8 9 10 11 12 (-13) 14 15 16 17 18 19 20 21 22 23 24 25),Narrow)
-- >>> map (compare (wide 1 1 1)) [wide 1 1 1, wide 0 2 failed, wide 1 2 0, wide 1 1 0, Narrow]
-- [EQ,GT,LT,GT,LT]
-- >>> map (== wide 1 1 1) [wide 1 1 1, wide 0 failed failed, wide 1 1 0, Narrow]
-- [True,False,False,False]
