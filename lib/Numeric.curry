-- | Reading integers. Each reader skips white space and then takes as many digits as there are.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Flc.Lex (digitsValue)

-- | A decimal number, perhaps after a minus sign.
readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : unsigned -> [(negate n, rest) | (n, rest) <- readNat unsigned]
  _              -> readNat text

readNat, readHex, readOct, readBin :: ReadS Int
readNat text = readDigits 10 isDigit text
readHex text = readDigits 16 isHexDigit text
readOct text = readDigits 8 isOctDigit text
readBin text = readDigits 2 isBinDigit text

readDigits :: Int -> (Char -> Bool) -> ReadS Int
readDigits base isOfBase text = case span isOfBase (dropWhile isSpace text) of
  (digits, rest) -> [(digitsValue base digits, rest) | not (null digits)]
