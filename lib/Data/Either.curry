-- | Testing, unwrapping and sorting out values of `Either`.
module Data.Either
  ( Either (..), either, isLeft, isRight, fromLeft, fromRight, lefts, rights, partitionEithers
  ) where

isLeft, isRight :: Either a b -> Bool
isLeft  value = either (const True) (const False) value
isRight value = either (const False) (const True) value

-- | Has no value for a `Right`.
fromLeft :: Either a b -> a
fromLeft (Left content) = content

-- | Has no value for a `Left`.
fromRight :: Either a b -> b
fromRight (Right content) = content

lefts :: [Either a b] -> [a]
lefts []             = []
lefts (value : rest) = case value of
  Left x  -> x : lefts rest
  Right _ -> lefts rest

rights :: [Either a b] -> [b]
rights []             = []
rights (value : rest) = case value of
  Left _  -> rights rest
  Right y -> y : rights rest

-- | `lefts` and `rights` of a finite list in one pass.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers []               = ([], [])
partitionEithers (Left x : rest)  = case partitionEithers rest of (xs, ys) -> (x : xs, ys)
partitionEithers (Right y : rest) = case partitionEithers rest of (xs, ys) -> (xs, y : ys)
