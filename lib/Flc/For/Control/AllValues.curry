-- | The external operations of `Control.AllValues`, in the package `allvalues`.
module Flc.For.Control.AllValues where

import qualified Control.Search.Unsafe as Search

allValues, rewriteAll :: a -> [a]
allValues x  = Search.allValues x
rewriteAll x = Search.rewriteAll x

oneValue, rewriteSome :: a -> Maybe a
oneValue x    = Search.oneValue x
rewriteSome x = Search.rewriteSome x
