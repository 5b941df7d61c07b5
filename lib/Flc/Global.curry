-- | The globals of the package `global`. Its own types cannot be named here, and their values say
-- too little, so a value of ours takes their place.
module Flc.Global (Global (..), declared, disguised, revealed, inMemory, recall, remember) where

import Flc.Machine (constructorIndex, fieldAt)
import Flc.Store (fetch, store, storedOnce)
import System.IO.Unsafe (unsafePerformIO)

-- | The package's types have one constructor, and so the position of ours tells them apart.
data Global
  = OfThePackage
  | InMemory String
  | Unset String IOError  -- In memory too, but its initial value is this error.
  | InFile String

disguised :: Global -> global
disguised global = fieldAt (Just global) 0

isOurs :: global -> Bool
isOurs global = constructorIndex global > 0

revealed :: global -> Global
revealed global
  | isOurs global = fieldAt (Just global) 0
  | otherwise     = error "a global must be declared as a top-level constant"

-- | The global of a name, which gets its initial value when it is first used.
inMemory :: String -> a -> Global
inMemory name initial = storedOnce (key name) initial `seq` InMemory (key name)

key :: String -> String
key name = "global " ++ name

-- | The global that a top-level constant stands for, given how to make one of the package's value.
-- An initial value that is an error does no harm if the global is written before it is read.
declared :: (global -> Global) -> String -> global -> global
declared make name definition = storedOnce ("constant " ++ name) (unsafePerformIO attempt)
  where
    attempt = (return $! made) `catch` (return . disguised . Unset (key name))
    made    = if isOurs definition then definition else disguised (make definition)

-- Both take a global that is in memory.

recall :: Global -> IO a
recall (InMemory place)      = head <$> fetch place
recall (Unset place problem) = fetch place >>= foldr (const . return) (ioError problem)

remember :: Global -> a -> IO ()
remember (InMemory place) value = store place value
remember (Unset place _)  value = store place value
