-- | The external operations of `Control.Findall`, in the package `searchtree`.
module Flc.For.Control.Findall where

import qualified Control.Search.Unsafe as Search

allValues, rewriteAll :: a -> [a]
allValues x  = Search.allValues x
rewriteAll x = Search.rewriteAll x

oneValue, rewriteSome :: a -> Maybe a
oneValue x    = Search.oneValue x
rewriteSome x = Search.rewriteSome x

someValue :: a -> a
someValue x = Search.someValue x

isFail :: a -> Bool
isFail x = Search.isFail x
