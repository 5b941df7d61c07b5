{-# LANGUAGE NoImplicitPrelude #-}
-- | The Prelude's classes from `Functor` to `MonadFail`, with their instances for lists and
-- functions.
module Flc.Monad where

import Flc.Basic
import Flc.List

infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixl 1 >>, >>=
infixr 1 =<<

class Functor f where
  fmap :: (a -> b) -> f a -> f b

  -- | Replaces every result by the same value.
  (<$) :: a -> f b -> f a
  x <$ action = fmap (const x) action

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> action = fmap f action

-- | An instance defines `pure`, and at least one of `<*>` and `liftA2`.
class Functor f => Applicative f where
  pure :: a -> f a

  (<*>) :: f (a -> b) -> f a -> f b
  function <*> argument = liftA2 id function argument

  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  liftA2 f first second = fmap f first <*> second

  -- | Both actions, left then right, with the result of the one that the arrow points to.
  (*>) :: f a -> f b -> f b
  first *> second = (id <$ first) <*> second

  (<*) :: f a -> f b -> f a
  first <* second = liftA2 const first second

-- | `<|>` is associative, and `empty` is its unit.
class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a

  -- | Repetitions of an action: at least one for `some`, and any number for `many`.
  some, many :: f a -> f [a]
  some action = atLeastOnce action
  many action = atLeastOnce action <|> pure []

atLeastOnce :: Alternative f => f a -> f [a]
atLeastOnce action = fmap (:) action <*> (atLeastOnce action <|> pure [])

-- | An instance defines at least `>>=`.
class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b

  (>>) :: m a -> m b -> m b
  first >> second = first >>= \_ -> second

  return :: a -> m a
  return x = pure x

-- | `fail` is what a `do` block does when a pattern does not match.
class Monad m => MonadFail m where
  fail :: String -> m a

(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< action = action >>= next

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f first second = first >>= \x -> second >>= \y -> return (f x y)

ap :: Monad m => m (a -> b) -> m a -> m b
ap function argument = liftM2 apply function argument

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ []       = return []
mapM f (x : xs) = f x >>= \y -> mapM f xs >>= \ys -> return (y : ys)

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

sequence :: Monad m => [m a] -> m [a]
sequence actions = mapM id actions

sequence_ :: Monad m => [m a] -> m ()
sequence_ actions = mapM_ id actions

-- Lists ---------------------------------------------------------------------

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  liftA2 f xs ys = concatMap (\x -> map (f x) ys) xs
  xs *> ys = concatMap (\_ -> ys) xs

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance Monad [] where
  xs >>= next = concatMap next xs

instance MonadFail [] where
  fail _ = []

-- Functions -----------------------------------------------------------------

instance Functor ((->) r) where
  fmap f reader input = f (reader input)

instance Applicative ((->) r) where
  pure x _ = x
  liftA2 f first second input = f (first input) (second input)

instance Monad ((->) r) where
  (>>=) reader next input = next (reader input) input
