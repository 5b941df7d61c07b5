-- | Reads a term of any type, in the notation in which a goal's values are printed. Constructors
-- are found by name in the program's table, and nothing checks types.
module Flc.Term (readsTerm) where

import Flc.Lex (charOfToken, digitsValue, stringOfToken)
import Flc.Machine (fieldAt)
import Flc.Read (afterMark)

-- | Stands in for the type of every part.
data Term = Term

cast :: a -> b
cast x = fieldAt (Just x) 0

readsTerm :: ReadS a
readsTerm text = [(cast x, rest) | (x, rest) <- term newVariables text]

newVariables :: [Term]
newVariables = unknown : newVariables

-- Each parser takes the variables that `_a`, `_b` and so on stand for, and reads as much as it can.

term :: [Term] -> ReadS Term
term variables text =
  [ (x, rest) | (first, end) <- application variables text
              , (later, rest) <- [repeatedly infixed end], x <- associate first later ]
  where
    infixed start = [ ((name, x), rest) | (name, end) <- operator start
                                        , (x, rest) <- application variables end ]

operator :: ReadS String
operator text = case lex text of
  [(name@(':' : _), rest)] -> [(name, rest)]
  [("`", inside)]          -> [(name, rest) | (name, end) <- lex inside, rest <- afterMark '`' end]
  _                        -> []

-- | Makes the first of the loosest operators the root.
associate :: Term -> [(String, Term)] -> [Term]
associate first later = case break ((== loosest) . precedence) later of
  (_, [])                       -> [first]
  (before, (name, next) : rest) ->
    [ x | left <- associate first before, right <- associate next rest
        , x <- construct name [left, right] ]
 where
    precedence (name, _) = infixPrecedence name
    loosest = foldr1 min (map precedence later)

application :: [Term] -> ReadS Term
application variables text = case constructorName text of
  [(name, end)] | null (afterMark '{' end) ->
    let (fields, rest) = repeatedly (atom variables) end in [(x, rest) | x <- construct name fields]
  [(name, end)] ->
    [(x, rest) | (fields, rest) <- enclosed '{' '}' labelled end, x <- construct name fields]
  _ | null (afterMark '-' text) -> atom variables text
    | otherwise                 -> number text
 where
    labelled start =
      [found | ("=", value) <- concatMap lex (afterLabel start), found <- term variables value]
    afterLabel start = case afterMark '(' start of
      [inside] -> concatMap (afterMark ')' . snd) (lex inside)
      _        -> map snd (lex start)

constructorName :: ReadS String
constructorName text = case lex text of
  [(name@(initial : _), rest)] | isUpper initial -> [(name, rest)]
  [("(", inside)] -> [(name, rest) | (name@(':' : _), end) <- lex inside, rest <- afterMark ')' end]
  _               -> []

atom :: [Term] -> ReadS Term
atom variables text = case lex text of
  [("(", _)] -> [(x, rest) | (parts, rest) <- enclosed '(' ')' (term variables) text, x <- tuple parts]
  [("[", _)] -> [(cast elements, rest) | (elements, rest) <- enclosed '[' ']' (term variables) text]
  [("_", letter : end)] | isLower letter ->
    let (digits, rest) = span isDigit end
    in [(variables !! (26 * digitsValue 10 digits + ord letter - ord 'a'), rest)]
  [(token@(initial : _), rest)]
    | isDigit initial -> number text
    | isUpper initial -> [(x, rest) | x <- construct token []]
    | otherwise       ->
        [(x, rest) | x <- map cast (charOfToken token) ++ map cast (stringOfToken token)]
  _ -> []

number :: ReadS Term
number text = take 1 ([(cast (n :: Int), rest) | (n, rest) <- reads text]
                   ++ [(cast (x :: Float), rest) | (x, rest) <- reads text])

tuple :: [Term] -> [Term]
tuple parts = case parts of
  [_] -> parts
  _   -> construct ("(" ++ replicate (length parts - 1) ',' ++ ")") parts

repeatedly :: ReadS a -> String -> ([a], String)
repeatedly item text = case item text of
  []           -> ([], text)
  (x, end) : _ -> let (xs, rest) = repeatedly item end in (x : xs, rest)

-- | Items between two marks, with commas between them.
enclosed :: Char -> Char -> ReadS a -> ReadS [a]
enclosed open close item text =
  [(xs, rest) | inside <- afterMark open text, (xs, end) <- items inside, rest <- afterMark close end]
  where
    items start = case item start of
      []           -> [([], start)]
      (x, end) : _ -> let (xs, rest) = repeatedly (concatMap item . afterMark ',') end
                      in [(x : xs, rest)]

construct :: String -> [Term] -> [Term]
construct name fields = constructTerm name fields

-- | The constructor of that name over the fields, if the program has just one that takes so many.
constructTerm :: String -> [Term] -> [Term]
constructTerm external

infixPrecedence :: String -> Int
infixPrecedence external
