-- | The globals of the package `global`. Its own types cannot be named here, and their values say
-- too little, so a value of ours takes their place.
module Flc.Global (Global (..), declared, disguised, revealed, inMemory, fetch, store) where

import Flc.Machine (constructorIndex, fieldAt)
import Flc.Store (fetch, store, storedOnce)

-- | The package's types have one constructor, and so the position of ours tells them apart.
data Global = OfThePackage | InMemory String | InFile String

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
inMemory name initial = storedOnce key initial `seq` InMemory key
  where key = "global " ++ name

-- | The global that a top-level constant stands for, given how to make one of the package's value.
declared :: (global -> Global) -> String -> global -> global
declared make name definition =
  storedOnce ("constant " ++ name) (if isOurs definition then definition else disguised (make definition))
