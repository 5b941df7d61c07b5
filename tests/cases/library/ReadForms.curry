-- The readings of a text come by constructor, then by the number of parentheses around each.
infixl 5 :+
data E = N Int | A | E :+ E | R { x :: Int, (%%) :: Maybe E } | (:*) Bool Float ()
  deriving (Read, Show)
newtype W = W [(Int, String)]
  deriving (Read, Show)

expression :: Int -> ReadS E
expression = readsPrec

-- >>> (expression 0 "(A) :+ (N 1)", expression 6 "A :+ A", expression 11 "N 1", expression 11 "((N (-1)))")
-- ([(A," :+ (N 1)"),(A :+ N 1,"")],[(A," :+ A")],[],[(N (-1),"")])
-- >>> concatMap (expression 0) ["R {x = -1, (%%) = Just (A :+ A)} z", "(:*) True 1.5e-3 ()"]
-- [(R {x = -1, (%%) = Just (A :+ A)}," z"),((:*) True 0.0015 (),"")]
-- >>> (reads "(W [((1), \"\\SOH\\SO\\&H\")])" :: [(W, String)], concatMap reads ["1.5", "1.", "1e+2", "1e+", "--1", "- 1"] :: [(Int, String)])
-- ([(W [(1,"\01\14H")],"")],[(1,"."),(1,"e+"),(-1,"")])
