-- | Texts as functions, which join in constant time. All of it is in the Prelude too.
module Text.Show (ShowS, shows, showChar, showString, showParen) where
