{-# LANGUAGE NoImplicitPrelude #-}
-- | The Prelude's `Read`: from the text that `show` gives back to the value.
module Flc.Read where

import Flc.Machine
import Flc.Basic
import Flc.Order
import Flc.List
import Flc.Char
import Flc.Lex

infixl 4 `thenComma`

-- | An instance defines `readsPrec`.
class Read a where
  -- | Reads an operand of an operator of the given precedence; 11 stands for application.
  readsPrec :: Int -> ReadS a

  readList :: ReadS [a]
  readList = readBracketed

reads :: Read a => ReadS a
reads text = readsPrec 0 text

-- | The value that the whole text denotes. There is none unless it reads in exactly one way.
read :: Read a => String -> a
read text = case [x | (x, rest) <- reads text, all isSpace rest] of [sole] -> sole

-- | Allows any number of parentheses round a phrase, and demands one pair if the condition holds.
readParen :: Bool -> ReadS a -> ReadS a
readParen needed phrase text = if needed then enclosed else phrase text ++ enclosed
  where
    enclosed = [ (x, rest) | inside <- afterMark '(' text
                           , (x, end) <- readParen False phrase inside
                           , rest <- afterMark ')' end ]

-- | What follows a punctuation mark, if that is the next token.
afterMark :: Char -> String -> [String]
afterMark mark text = case dropWhile isSpace text of
  c : rest | c == mark -> [rest]
  _                    -> []

-- | A phrase of one token, given the values that a token stands for.
readToken :: (String -> [a]) -> ReadS a
readToken meaning = readParen False (nextToken meaning)

nextToken :: (String -> [a]) -> ReadS a
nextToken meaning text = [(x, rest) | (token, rest) <- lex text, x <- meaning token]

readNamed :: [(String, a)] -> ReadS a
readNamed table = readToken (\token -> [x | (name, x) <- table, name == token])

-- Literals ------------------------------------------------------------------

readNumber :: (a -> a) -> (String -> [a]) -> ReadS a
readNumber negated meaning = readParen False (\text -> case lex text of
  [("-", rest)] -> nextToken (map negated . meaning) rest
  _             -> nextToken meaning text)

instance Read Int where
  readsPrec _ = readNumber (minusInt 0) natural
    where natural token = [readInteger token | not (null token), all isDigit token]

instance Read Float where
  readsPrec _ = readNumber negateFloat float
    where float token = [readFloatLiteral token | isFloat token]
          isFloat token = any isDigit (take 1 token) || token == "Infinity" || token == "NaN"

-- Both take a well-formed token.

readInteger :: String -> Int
readInteger external

readFloatLiteral :: String -> Float
readFloatLiteral external

instance Read Char where
  readsPrec _ = readToken charOfToken
  readList text = readToken stringOfToken text ++ readBracketed text

-- Built-in data types -------------------------------------------------------

instance Read () where
  readsPrec _ = readTuple (\text -> [((), text)])

instance Read Bool where
  readsPrec _ = readNamed [("False", False), ("True", True)]

instance Read Ordering where
  readsPrec _ = readNamed [("LT", LT), ("EQ", EQ), ("GT", GT)]

instance Read a => Read [a] where
  readsPrec _ = readList

readBracketed :: Read a => ReadS [a]
readBracketed = readParen False (concatMap opened . afterMark '[')
  where
    opened text = closed [] text ++ element [] text
    closed before text = [(reverse before, rest) | rest <- afterMark ']' text]
    element before text = concatMap (\(x, rest) -> following (x : before) rest) (reads text)
    following before text = closed before text ++ concatMap (element before) (afterMark ',' text)

readTuple :: ReadS a -> ReadS a
readTuple components = readParen False (\text ->
  [(x, rest) | inside <- afterMark '(' text, (x, end) <- components inside, rest <- afterMark ')' end])

readFirst :: Read a => (a -> b) -> ReadS b
readFirst build text = [(build x, rest) | (x, rest) <- reads text]

thenComma :: ReadS (a -> b) -> ReadS a -> ReadS b
thenComma earlier next text =
  [(build x, rest) | (build, end) <- earlier text, start <- afterMark ',' end, (x, rest) <- next start]

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readTuple (readFirst (,) `thenComma` reads)

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readTuple (readFirst (,,) `thenComma` reads `thenComma` reads)

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readTuple (readFirst (,,,) `thenComma` reads `thenComma` reads `thenComma` reads)

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = readTuple (readFirst (,,,,)
    `thenComma` reads `thenComma` reads `thenComma` reads `thenComma` reads)

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readsPrec _ = readTuple (readFirst (,,,,,)
    `thenComma` reads `thenComma` reads `thenComma` reads `thenComma` reads `thenComma` reads)
