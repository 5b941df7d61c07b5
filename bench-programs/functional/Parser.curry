-- Monadic parser combinators over a long text.
newtype Parser a = Parser (String -> Maybe (a, String))

parse :: Parser a -> String -> Maybe (a, String)
parse (Parser p) = p

instance Functor Parser where
  fmap f p = p >>= \x -> return (f x)
instance Applicative Parser where
  pure x = Parser (\s -> Just (x, s))
  pf <*> px = pf >>= \f -> fmap f px
instance Monad Parser where
  p >>= k = Parser (\s -> case parse p s of
                            Nothing     -> Nothing
                            Just (x, t) -> parse (k x) t)

orElse :: Parser a -> Parser a -> Parser a
orElse p q = Parser (\s -> case parse p s of { Nothing -> parse q s; found -> found })

satisfy :: (Char -> Bool) -> Parser Char
satisfy ok = Parser (\s -> case s of
                             c : cs | ok c -> Just (c, cs)
                             _             -> Nothing)

char :: Char -> Parser Char
char c = satisfy (== c)

several, atLeastOne :: Parser a -> Parser [a]
several p = atLeastOne p `orElse` return []
atLeastOne p = do { x <- p; xs <- several p; return (x : xs) }

chain :: Parser a -> Parser (a -> a -> a) -> Parser a
chain operand operator = operand >>= rest
 where rest x = (do { f <- operator; y <- operand; rest (f x y) }) `orElse` return x

data Expr = Number Int | Plus Expr Expr | Minus Expr Expr | Times Expr Expr

expr, term, factor :: Parser Expr
expr = chain term ((char '+' >> return Plus) `orElse` (char '-' >> return Minus))
term = chain factor (char '*' >> return Times)
factor = fmap (Number . foldl (\n d -> 10 * n + fromEnum d - 48) 0) (atLeastOne (satisfy (\c -> c >= '0' && c <= '9')))
  `orElse` do { _ <- char '('; e <- expr; _ <- char ')'; return e }

value :: Expr -> Int
value (Number n)  = n
value (Plus a b)  = (value a + value b) `mod` 1000003
value (Minus a b) = (value a - value b) `mod` 1000003
value (Times a b) = value a * value b `mod` 1000003

text :: Int -> Int -> String -> String
text depth seed rest
  | depth == 0 = shows (seed `mod` 1000) rest
  | otherwise  = '(' : text (depth - 1) next ("+-*" !! (seed `mod` 3) : text (depth - 1) (next + 1) (')' : rest))
 where next = seed * 48271 `mod` 2147483647

main :: IO ()
main = print (foldl (+) 0 [maybe 0 (value . fst) (parse expr (text 10 seed "")) | seed <- [1 .. 1500]])
