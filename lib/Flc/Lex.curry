{-# LANGUAGE NoImplicitPrelude #-}
-- | The tokens that `read` works on, and the meaning of character and string literals.
module Flc.Lex (ReadS, lex, endsNumber, charOfToken, stringOfToken, digitValue, digitsValue) where

import Flc.Machine
import Flc.Basic
import Flc.Order
import Flc.List
import Flc.Char

-- | A parser: each way to read the start of a text, with the text that is left.
type ReadS a = String -> [(a, String)]

-- | The next token after any white space. It is empty at the end of the text.
lex :: ReadS String
lex text = case text of
  [] -> [([], [])]
  c : cs
    | isSpace c             -> lex cs
    | isDigit c             -> [number text]
    | isAlpha c             -> [span isInName text]
    | c `elem` "()[]{},;_`" -> [([c], cs)]
    | c == '"' || c == '\'' -> quoted c [c] cs
    | isInOperator c        -> [span isInOperator text]
    | otherwise             -> []

isInName, isInOperator :: Char -> Bool
isInName c     = isAlphaNum c || c == '_' || c == '\''
isInOperator c = c `elem` "+-*/<=>:.|&^~!?@#$%\\"

number :: String -> (String, String)
number text = (whole ++ fraction ++ power, rest)
  where
    (whole, afterWhole)       = span isDigit text
    (fraction, afterFraction) = digitsAfter (point afterWhole) afterWhole
    (power, rest)             = digitsAfter (exponentMark afterFraction) afterFraction

    digitsAfter lead more | null lead = ([], more)
                          | otherwise = case span isDigit (drop (length lead) more) of
                              (digits, left) -> (lead ++ digits, left)

-- | What a fraction, or an exponent, starts with before its digits, if the text has one.
point, exponentMark :: String -> String
point text = case text of
  '.' : c : _ | isDigit c -> "."
  _                       -> []
exponentMark text = case text of
  e : c : more | eqChar e 'e' || eqChar e 'E' -> if isDigit c then [e] else case more of
    d : _ | isDigit d && (eqChar c '+' || eqChar c '-') -> [e, c]
    _                                                   -> []
  _ -> []

-- | Whether digits that this text follows are a whole token.
endsNumber :: String -> Bool
endsNumber text = null (point text) && null (exponentMark text)

-- | The literal that the quote closes, given what has been seen of it, reversed.
quoted :: Char -> String -> ReadS String
quoted quote seen text = case text of
  [] -> []
  '\\' : '^' : c : rest -> quoted quote (c : '^' : '\\' : seen) rest
  '\\' : c : rest
    | isSpace c -> [found | '\\' : more <- [dropWhile isSpace rest]
                          , found <- quoted quote ('&' : '\\' : seen) more]
    | otherwise -> quoted quote (c : '\\' : seen) rest
  c : rest
    | c == quote -> let token = reverse (c : seen) in
                    [(token, rest) | c == '"' || not (null (charOfToken token))]
    | otherwise  -> quoted quote (c : seen) rest

-- | What a token stands for, if it is a character literal.
charOfToken :: String -> [Char]
charOfToken token = case token of
  '\'' : '\\' : rest -> [c | (c, "'") <- escape rest]
  ['\'', c, '\'']    -> [c]
  _                  -> []

-- | What a token stands for, if it is a string literal.
stringOfToken :: String -> [String]
stringOfToken token = case token of
  '"' : body -> decode [] body
  _          -> []
 where
    decode seen text = case text of
      '\\' : '&' : rest -> decode seen rest
      '\\' : rest       -> case escape rest of
        []            -> []
        (c, more) : _ -> decode (c : seen) more
      c : rest@(_ : _)  -> decode (c : seen) rest
      _                 -> [reverse seen]

-- | An escape, after its backslash.
escape :: ReadS Char
escape text = case text of
  '^' : c : rest | isBetween '@' '_' c -> [(chr (minusInt (ord c) 64), rest)]
  'x' : rest                           -> codePoint 16 (span isHexDigit rest)
  'o' : rest                           -> codePoint 8 (span isOctDigit rest)
  c : _ | isDigit c                    -> codePoint 10 (span isDigit text)
  _ -> named escapeNames
 where
    named []                   = []
    named ((name, c) : others) = after name text
      where after []       rest = [(c, rest)]
            after (n : ns) rest = case rest of
              first : more | eqChar first n -> after ns more
              _                             -> named others
    codePoint base (digits, rest) =
      [(chr code, rest) | not (null digits), code <- [digitsValue base digits], leInt code 0x10FFFF]

escapeNames :: [(String, Char)]
escapeNames = zip (words "n t \\ \" ' r a b f v DEL") "\n\t\\\"'\r\a\b\f\v\127"
           ++ zip (words controls) (iterate (\c -> chr (plusInt (ord c) 1)) (chr 0))
  where controls = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 "
                ++ "NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

-- | The value of a hexadecimal digit.
digitValue :: Char -> Int
digitValue c = minusInt (ord c) (if isDigit c then 48 else if isUpper c then 55 else 87)

digitsValue :: Int -> String -> Int
digitsValue base digits = foldl (\value c -> plusInt (timesInt value base) (digitValue c)) 0 digits
