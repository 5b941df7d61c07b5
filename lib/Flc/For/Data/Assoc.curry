-- | The external operations of `Data.Assoc`, in the package `assoc-legacy`.
module Flc.For.Data.Assoc where

import Data.Maybe (listToMaybe)
import Flc.Store (fetch, store)

prim_setAssoc :: String -> String -> IO ()
prim_setAssoc key value = store ("assoc " ++ key) value

prim_getAssoc :: String -> IO (Maybe String)
prim_getAssoc key = listToMaybe <$> fetch ("assoc " ++ key)
