-- | The monad without effects, at the bottom of a stack of transformers.
module Data.Functor.Identity (Identity (..)) where

newtype Identity a = Identity { runIdentity :: a }
  deriving (Eq, Ord, Show, Read)

instance Functor Identity where
  fmap f action = Identity (f (runIdentity action))

instance Applicative Identity where
  pure x = Identity x
  function <*> argument = fmap (runIdentity function) argument

instance Monad Identity where
  action >>= next = next (runIdentity action)
