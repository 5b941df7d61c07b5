-- | One functor inside another, as a functor.
module Data.Functor.Compose (Compose (..)) where

newtype Compose f g a = Compose { getCompose :: f (g a) }

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f nested = Compose (fmap f <$> getCompose nested)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure = Compose . pure . pure
  liftA2 f first second = Compose (liftA2 (liftA2 f) (getCompose first) (getCompose second))
  function <*> argument = Compose (liftA2 (<*>) (getCompose function) (getCompose argument))
