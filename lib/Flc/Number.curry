{-# LANGUAGE NoImplicitPrelude #-}
-- | The Prelude's numeric classes, with their instances for `Int` and `Float`.
module Flc.Number where

import Flc.Machine
import Flc.Basic
import Flc.Order
import Flc.Enum

infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -

-- | An integer literal stands for `fromInt` of its value. An instance may leave out one of `-`
-- and `negate`.
class Num a where
  (+), (-), (*)       :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt             :: Int -> a
  x - y    = x + negate y
  negate x = 0 - x

instance Num Int where
  (+) = plusInt
  (-) = minusInt
  (*) = timesInt
  negate n  = minusInt 0 n
  abs       = absInt
  signum n  = if gtInt n 0 then 1 else if ltInt n 0 then minusInt 0 1 else 0
  fromInt n = n

instance Num Float where
  (+) = plusFloat
  (-) = minusFloat
  (*) = timesFloat
  negate   = negateFloat
  abs      = absFloat
  signum x = if x > 0 then 1 else if x < 0 then negateFloat 1 else x
  fromInt  = intToFloat

class (Num a, Ord a) => Real a where
  toFloat :: a -> Float

instance Real Int where
  toFloat = intToFloat

instance Real Float where
  toFloat x = x

-- Whole numbers -------------------------------------------------------------

-- | `div` rounds down and `quot` towards zero; `mod` and `rem` are what they leave over. An
-- instance defines at least `divMod`, `quotRem` and `toInt`.
class (Real a, Enum a) => Integral a where
  divMod, quotRem :: a -> a -> (a, a)
  toInt           :: a -> Int

  div, mod, quot, rem :: a -> a -> a
  div  x y = fst (divMod x y)
  mod  x y = snd (divMod x y)
  quot x y = fst (quotRem x y)
  rem  x y = snd (quotRem x y)

instance Integral Int where
  div  = divInt
  mod  = modInt
  quot = quotInt
  rem  = remInt
  divMod  x y = (divInt x y, modInt x y)
  quotRem x y = (quotInt x y, remInt x y)
  toInt n = n

even, odd :: Integral a => a -> Bool
even n = rem n 2 == 0
odd n  = not (even n)

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

-- | A power, by repeated squaring. A negative exponent is an error.
(^) :: (Num a, Integral b) => a -> b -> a
base ^ exponent
  | exponent > 0  = positivePower base exponent
  | exponent == 0 = 1
  | otherwise     = error "Negative exponent"

positivePower :: (Num a, Integral b) => a -> b -> a
positivePower base exponent
  | exponent == 1 = base
  | even exponent = positivePower (base * base) (quot exponent 2)
  | otherwise     = positivePower (base * base) (quot exponent 2) * base

-- Fractions -----------------------------------------------------------------

-- | A literal with a point or an exponent stands for `fromFloat` of its value. An instance may
-- leave out one of `/` and `recip`.
class Num a => Fractional a where
  (/)       :: a -> a -> a
  recip     :: a -> a
  fromFloat :: Float -> a
  x / y   = x * recip y
  recip x = 1.0 / x

instance Fractional Float where
  (/) = divFloat
  fromFloat x = x

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

-- | An instance defines at least `properFraction`.
class (Real a, Fractional a) => RealFrac a where
  -- | The whole part and the rest, both with the sign of the number.
  properFraction :: Integral b => a -> (b, a)

  -- | `truncate` goes towards zero, and `round` to the nearest integer. At a tie the default
  -- takes the even one, and `Float` the one further from zero.
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  ceiling x = case properFraction x of (whole, part) -> if part > 0 then whole + 1 else whole
  floor x   = case properFraction x of (whole, part) -> if part < 0 then whole - 1 else whole
  round x   = case properFraction x of
    (whole, part) | abs part < 0.5 || abs part == 0.5 && even whole -> whole
                  | part < 0                                        -> whole - 1
                  | otherwise                                       -> whole + 1

instance RealFrac Float where
  properFraction x = let whole = truncateFloat x in (fromInt whole, x - intToFloat whole)
  truncate x = fromInt (truncateFloat x)
  round x    = fromInt (truncateFloat (roundFloat x))
  ceiling x  = fromInt (truncateFloat (ceilingFloat x))
  floor x    = fromInt (truncateFloat (floorFloat x))

truncateFloat :: Float -> Int
truncateFloat x
  | leFloat (absFloat x) 1.7976931348623157e308 = integerPart x
  | eqFloat x x                                 = raise 1 "Infinity has no integer part"
  | otherwise                                   = raise 1 "NaN has no integer part"

-- | The argument must be finite.
integerPart :: Float -> Int
integerPart external

roundFloat, ceilingFloat, floorFloat :: Float -> Float
roundFloat, ceilingFloat, floorFloat external

-- Elementary functions ------------------------------------------------------

class Fractional a => Floating a where
  pi                                    :: a
  exp, log, sqrt                        :: a -> a
  sin, cos, tan, asin, acos, atan       :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase                         :: a -> a -> a
  base ** exponent = exp (log base * exponent)
  logBase base x   = log x / log base
  sqrt x = x ** 0.5
  tan x  = sin x / cos x
  tanh x = sinh x / cosh x

instance Floating Float where
  pi    = 3.141592653589793
  (**)  = powerFloat
  exp   = expFloat
  log   = logFloat
  sqrt  = sqrtFloat
  sin   = sinFloat
  cos   = cosFloat
  tan   = tanFloat
  asin  = asinFloat
  acos  = acosFloat
  atan  = atanFloat
  sinh  = sinhFloat
  cosh  = coshFloat
  tanh  = tanhFloat
  asinh = asinhFloat
  acosh = acoshFloat
  atanh = atanhFloat

powerFloat :: Float -> Float -> Float
powerFloat external

expFloat, logFloat, sinFloat, cosFloat, tanFloat, asinFloat, acosFloat, atanFloat :: Float -> Float
expFloat, logFloat, sinFloat, cosFloat, tanFloat, asinFloat, acosFloat, atanFloat external

sinhFloat, coshFloat, tanhFloat, asinhFloat, acoshFloat, atanhFloat :: Float -> Float
sinhFloat, coshFloat, tanhFloat, asinhFloat, acoshFloat, atanhFloat external
