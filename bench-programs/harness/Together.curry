-- The main module of one large program, which also reads, searches and catches. Its argument names the part to run.
-- The harness puts the imports above this text, and an entry of `parts` for each below it.
import Control.Search.SetFunctions (notEmpty, set1)
import System.Environment (getArgs)

data Request = Request { part :: String, weights :: [Maybe Int] } deriving Read

anyOne :: [Maybe Int] -> Maybe Int
anyOne (_ ++ x : _) = x

main :: IO ()
main = do
  request <- fmap (read . unwords) getArgs
  case lookup (part request) parts of
    Just job | notEmpty (set1 anyOne (weights request)) -> job `catch` print
    _ -> error "no such part"

parts :: [(String, IO ())]
parts =
