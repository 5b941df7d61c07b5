-- | Combinators that the Prelude leaves out.
module Data.Function (fix, on) where

-- | The least fixed point, as a value that refers to itself.
fix :: (a -> a) -> a
fix f = point where point = f point

-- | Combines two values by way of a key: ``compare `on` length``.
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key left right = combine (key left) (key right)
