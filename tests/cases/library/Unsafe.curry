import Control.Search.Unsafe (allValues)
import System.IO.Unsafe

infixl 6 :+
infixl 7 :*
data Term = Number Float | Term :+ Term | Term :* Term | Named { name :: String, parts :: [(Int, Char)] }
  deriving (Eq, Show)

sample = Number (-1.5) :* Number 2 :+ Named "a" [(-1, 'x'), (2, 'y')]

variables = do
  let x, y free
  print (isVar (x :: Bool), isVar True, identicalVar x (id x), identicalVar x y, isGround [x], isGround [True])
  putStrLn (showAnyTerm (Just x, [y, x]))

-- >>> variables
-- (True,False,True,False,False,True)
-- (Just _a,[_b,_a])

terms = do
  print (compareAnyTerm (Just 1) (Just 2), compareAnyTerm [Right ()] [Left ()], compareAnyTerm "a" "a")
  print (readAnyUnqualifiedTerm ["Unsafe"] (showAnyTerm sample) == sample)
  print (readsAnyUnqualifiedTerm ["Prelude"] "Just (1:[]) , rest" :: [(Maybe [Int], String)])
  print (readsAnyUnqualifiedTerm ["Prelude"] "Unheard 1" :: [(Term, String)])

-- >>> terms
-- (LT,GT,EQ)
-- True
-- [(Just [1]," , rest")]
-- []

reading :: String -> [(Term, String)]
reading = readsAnyUnqualifiedTerm ["Prelude"]

-- >>> mapM_ (print . reading) ["Number 1 :* Number (- 2e1) :+ Number NaN :+ [", "(:+) (Number 1) (Number -2) x", "Number 'x'"]
-- [(Number 1.0 :* Number (-20.0) :+ Number NaN," :+ [")]
-- [(Number 1.0 :+ Number (-2.0)," x")]
-- []
-- >>> (reading "Number 1 :+ Number 2 :+ Number 3", readAnyUnqualifiedTerm ["Prelude"] "1 : 2 : []" :: [Int])
-- ([((Number 1.0 :+ Number 2.0) :+ Number 3.0,"")],[1,2])

-- An error that is caught within a search is no effect that backtracking could undo.
caught = do
  print (allValues (unsafePerformIO (ioError (userError "no") `catch` const (return 1)) ? 2))
  putStrLn "on"

-- >>> caught
-- [1,2]
-- on

-- >>> readAnyUnqualifiedTerm ["Prelude"] "(_a,_b,_a)" :: (Bool, Bool, Bool)
-- (_a,_b,_a)
-- >>> spawnConstraint (x + 1 =:= y) (x =:= (1 :: Int)) where x, y free
-- {x=1, y=2} True
