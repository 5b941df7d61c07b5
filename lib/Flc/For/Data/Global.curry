-- | The external operations of `Data.Global`, in the package `global` from version 3.1 on.
module Flc.For.Data.Global where

import Flc.Global
import Flc.Machine (fieldAt)

-- | The compiler applies this to each constant of type `GlobalT`. Version 3.1 has no other name for
-- it, and defines it as `GlobalT initial`.
named :: String -> global -> global
named name definition = declared (\global -> inMemory name (fieldAt global 0)) name definition

prim_globalT :: String -> a -> global
prim_globalT name initial = disguised (inMemory name initial)

prim_readGlobalT :: global -> IO a
prim_readGlobalT global = recall (revealed global)

prim_writeGlobalT :: global -> a -> IO ()
prim_writeGlobalT global value = remember (revealed global) value
