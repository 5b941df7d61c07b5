-- | The external operation of `Debug.Profile`, in the package `profiling`, that cannot be in C:
-- the collector does not run during a C function.
module Flc.For.Debug.Profile where

import Flc.Machine (World, effect)

garbageCollect :: IO ()
garbageCollect = effect (\world -> let count = collectionCount world in count `seq` collect count world)

-- | A collection starts only where code checks the heap, which a loop is sure to do.
collect :: Int -> World -> ()
collect count world
  | collectionCount world > count = ()
  | otherwise                     = requestCollection world `seq` collect count world

collectionCount :: World -> Int
collectionCount external

requestCollection :: World -> ()
requestCollection external
