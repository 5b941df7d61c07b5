{-# LANGUAGE NoImplicitPrelude #-}
-- | The instances that flc's Prelude has and that of `base` lacks. Programs written for other systems declare
-- these themselves, so the compiler takes one from this module only where no other instance matches.
module Flc.Fallback where

import Flc.Basic
import Flc.Order
import Flc.Show

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g) => Eq (a, b, c, d, e, f, g) where
  (a1, b1, c1, d1, e1, f1, g1) == (a2, b2, c2, d2, e2, f2, g2) =
    a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2 && e1 == e2 && f1 == f2 && g1 == g2

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f) => Ord (a, b, c, d, e, f) where
  compare (a1, b1, c1, d1, e1, f1) (a2, b2, c2, d2, e2, f2) =
    compare a1 a2 `orElse` compare b1 b2 `orElse` compare c1 c2 `orElse` compare d1 d2
      `orElse` compare e1 e2 `orElse` compare f1 f2
  (<) = precedes

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g) => Ord (a, b, c, d, e, f, g) where
  compare (a1, b1, c1, d1, e1, f1, g1) (a2, b2, c2, d2, e2, f2, g2) =
    compare a1 a2 `orElse` compare b1 b2 `orElse` compare c1 c2 `orElse` compare d1 d2
      `orElse` compare e1 e2 `orElse` compare f1 f2 `orElse` compare g1 g2
  (<) = precedes

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g)
    => Show (a, b, c, d, e, f, g) where
  showsPrec _ (a, b, c, d, e, f, g) =
    showTuple [shows a, shows b, shows c, shows d, shows e, shows f, shows g]
