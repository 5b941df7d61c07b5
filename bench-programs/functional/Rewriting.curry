-- Symbolic derivatives, with derived instances and a traversal by a function.
data Term = X | Constant Int | Sum Term Term | Product Term Term | Power Term Int | Logarithm Term
  deriving (Eq, Ord, Show)

derive :: Term -> Term
derive X             = Constant 1
derive (Constant _)  = Constant 0
derive (Sum a b)     = Sum (derive a) (derive b)
derive (Product a b) = Sum (Product (derive a) b) (Product a (derive b))
derive (Power a n)   = Product (Product (Constant n) (Power a (n - 1))) (derive a)
derive (Logarithm a) = Product (derive a) (Power a (-1))

everywhere :: (Term -> Term) -> Term -> Term
everywhere f term = f (case term of
  Sum a b     -> Sum (everywhere f a) (everywhere f b)
  Product a b -> Product (everywhere f a) (everywhere f b)
  Power a n   -> Power (everywhere f a) n
  Logarithm a -> Logarithm (everywhere f a)
  _           -> term)

tidy :: Term -> Term
tidy term = case term of
  Sum (Constant 0) b                -> b
  Sum a (Constant 0)                -> a
  Sum (Constant m) (Constant n)     -> Constant (m + n)
  Sum a b | a == b                  -> Product (Constant 2) a
          | b < a                   -> Sum b a
  Product (Constant 0) _            -> Constant 0
  Product _ (Constant 0)            -> Constant 0
  Product (Constant 1) b            -> b
  Product a (Constant 1)            -> a
  Product (Constant m) (Constant n) -> Constant (m * n)
  Product a b | b < a               -> Product b a
  Power a 1                         -> a
  Power _ 0                         -> Constant 1
  _                                 -> term

main :: IO ()
main = print (foldl (+) 0 [length (show (iterate (everywhere tidy . derive) (start n) !! 8)) | n <- [2 .. 13]])
 where start n = Product (Logarithm (Sum (Power X n) (Constant n))) (Power (Sum X (Constant 1)) 3)
