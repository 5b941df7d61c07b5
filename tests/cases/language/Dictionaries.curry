{-# LANGUAGE MultiParamTypeClasses, FlexibleContexts, FlexibleInstances #-}
-- Each use of an overloaded name gets the dictionary of its own type.

ping n x = if n <= 0 then show x else pong (n - 1) x
pong n x = if n <= 0 then show [x] else ping (n - 1) x

-- >>> (ping 2 'a', ping 1.0 True)
-- ("'a'","[True]")

describe x = (with 'b', with [x])
  where with y = show x ++ show y

-- >>> describe True
-- ("True'b'","True[True]")

halves :: (Int, Float)
halves = (double 1, double 0.25)
  where double x = x + x

-- >>> halves
-- (2,0.5)

shown = texts
  where
    texts  = [text 'a', text True]
    text x = length texts `seq` show x

-- >>> shown
-- ["'a'","True"]

nest :: Show a => Int -> a -> String
nest n x = if n == 0 then show x else nest (n - 1) [x]

-- >>> nest 3 True
-- "[[[True]]]"

-- >>> (fromInt 3 :: Num a => a) / 2
-- 1.5

data Even a b = Nil | Even a (Odd a b) deriving (Eq, Ord, Show)
data Odd a b = Odd b (Even a b) deriving (Eq, Ord, Show)

-- >>> show (max (Even 1 (Odd 'a' Nil)) (Even 1 (Odd 'b' Nil)))
-- "Even 1 (Odd 'b' Nil)"

newtype Wrapped f a = Wrapped (f a) deriving Show

-- >>> show (Wrapped (Just 1))
-- "Wrapped (Just 1)"

class Convert a b where
  convert :: a -> b

instance Convert Bool Int where
  convert = fromEnum

instance Convert a b => Convert [a] [b] where
  convert = map convert

total :: Convert a Int => [a] -> Int
total xs = foldr (+) 0 (convert xs)

-- >>> total [True, False, True]
-- 2

newtype Parity = Parity Int deriving Show

instance Eq Parity where
  Parity m == Parity n = even (m - n)

instance Num Parity where
  Parity m + Parity n = Parity (m + n)
  Parity m * Parity n = Parity (m * n)
  negate  = id
  abs     = id
  signum  = id
  fromInt = Parity

isZero :: (Eq a, Num a) => a -> Bool
isZero n = case n of
  0 -> True
  _ -> False

-- >>> (isZero (Parity 4), isZero 4, isZero 0.0)
-- (True,False,True)

data Tagged a b = Tagged { tag :: a, item :: b }

-- >>> (Tagged 1 'a') { tag = "one" }
-- Tagged {tag = "one", item = 'a'}
