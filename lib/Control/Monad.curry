-- | Loops, conditions and composition for actions. A name that ends in `_` drops the results.
module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless
  , forever, replicateM, replicateM_, forM, forM_
  , filterM, foldM, foldM_, zipWithM, zipWithM_, mapAndUnzipM
  ) where

import Control.Applicative (sequenceA, sequenceA_, when)

infixr 1 >=>, <=<

-- Combining -----------------------------------------------------------------

-- | Composition in which results flow the way that the arrow points.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) first second x = first x >>= second

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) second first x = first x >>= second

-- | Runs an action, and then the action that it gives.
join :: Monad m => m (m a) -> m a
join outer = outer >>= \inner -> inner

void :: Functor f => f a -> f ()
void action = fmap (\_ -> ()) action

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f first second third = first >>= \x -> liftM2 (f x) second third

unless :: Applicative f => Bool -> f () -> f ()
unless unwanted action
  | unwanted  = pure ()
  | otherwise = action

-- Repeating -----------------------------------------------------------------

forever :: Applicative f => f a -> f b
forever action = loop where loop = action *> loop

replicateM :: Applicative m => Int -> m a -> m [a]
replicateM count action
  | count > 0 = liftA2 (:) action (replicateM (count - 1) action)
  | otherwise = pure []

replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ count action
  | count > 0 = action *> replicateM_ (count - 1) action
  | otherwise = pure ()

-- Going through lists -------------------------------------------------------

forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs body = mapM body xs

forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs body = mapM_ body xs

filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM _    []       = pure []
filterM test (x : xs) =
  liftA2 (\keep kept -> if keep then x : kept else kept) (test x) (filterM test xs)

-- | `foldl` with a step that is an action.
foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _    state []       = return state
foldM step state (x : xs) = step state x >>= \next -> foldM step next xs

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ _    _     []       = return ()
foldM_ step state (x : xs) = step state x >>= \next -> foldM_ step next xs

zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM body xs ys = sequenceA (zipWith body xs ys)

zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ body xs ys = sequenceA_ (zipWith body xs ys)

mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM body xs = fmap unzip (sequenceA (map body xs))
