-- | Wrappers that choose a monoid for a type that has several.
module Data.Monoid
  ( All (..), Any (..), Sum (..), Product (..), First (..), Last (..)
  ) where

-- | Conjunction.
newtype All = All { getAll :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid All where
  mempty = All True
  mappend left right = All (getAll left && getAll right)

-- | Disjunction.
newtype Any = Any { getAny :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid Any where
  mempty = Any False
  mappend left right = Any (getAny left || getAny right)

-- | Addition.
newtype Sum a = Sum { getSum :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0
  mappend left right = Sum (getSum left + getSum right)

instance Functor Sum where
  fmap f action = Sum (f (getSum action))

instance Applicative Sum where
  pure x = Sum x
  (<*>) = ap

instance Monad Sum where
  action >>= next = next (getSum action)

-- | Multiplication.
newtype Product a = Product { getProduct :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Product a) where
  mempty = Product 1
  mappend left right = Product (getProduct left * getProduct right)

instance Functor Product where
  fmap f action = Product (f (getProduct action))

instance Applicative Product where
  pure x = Product x
  (<*>) = ap

instance Monad Product where
  action >>= next = next (getProduct action)

-- | The leftmost `Just`.
newtype First a = First { getFirst :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (First a) where
  mempty = First Nothing
  mappend left right = First (getFirst left <|> getFirst right)

instance Functor First where
  fmap f action = First (fmap f (getFirst action))

instance Applicative First where
  pure x = First (Just x)
  function <*> argument = First (getFirst function <*> getFirst argument)

instance Monad First where
  action >>= next = maybe (First Nothing) next (getFirst action)

-- | The rightmost `Just`.
newtype Last a = Last { getLast :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (Last a) where
  mempty = Last Nothing
  mappend left right = Last (getLast right <|> getLast left)

instance Functor Last where
  fmap f action = Last (fmap f (getLast action))

instance Applicative Last where
  pure x = Last (Just x)
  function <*> argument = Last (getLast function <*> getLast argument)

instance Monad Last where
  action >>= next = maybe (Last Nothing) next (getLast action)
