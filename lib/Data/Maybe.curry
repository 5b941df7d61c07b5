-- | Testing and unwrapping optional values, and going between them and lists.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

isJust, isNothing :: Maybe a -> Bool
isJust optional    = fcase optional of { Just _ -> True; Nothing -> False }
isNothing optional = maybe True (const False) optional

-- | `Nothing` is an error.
fromJust :: Maybe a -> a
fromJust optional = fcase optional of
  Just x  -> x
  Nothing -> error "Maybe.fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe fallback optional = maybe fallback id optional

-- | The first element, if there is one.
listToMaybe :: [a] -> Maybe a
listToMaybe []          = Nothing
listToMaybe (first : _) = Just first

maybeToList :: Maybe a -> [a]
maybeToList optional = maybe [] (: []) optional

catMaybes :: [Maybe a] -> [a]
catMaybes optionals = mapMaybe id optionals

-- | Maps, and keeps the results that are there.
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ []       = []
mapMaybe f (x : xs) = case f x of
  Just y  -> y : mapMaybe f xs
  Nothing -> mapMaybe f xs
