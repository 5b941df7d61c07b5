-- C reads only what has been evaluated, whatever has happened to its parts meanwhile.
import System.Environment
import System.IO.Unsafe

long, digits :: String
long   = concat (replicate 300 "ab")
digits = replicate 30 '7'

-- The constant is given up while the text after it is evaluated.
slowly :: Int -> String
slowly n = if n == 0 then "!" else length (show [1 .. n]) `seq` slowly (n - 1)

-- >>> length (showAnyTerm ('x' : long, slowly 12))
-- 609
-- >>> (read ('1' : digits) :: Int) `mod` 1000
-- 777

again = let problem = error ('x' : digits) :: Int
            try     = catch (print problem) (print . length . show)
        in try >> putStrLn (slowly 12) >> try
-- >>> again
-- 42
-- !
-- 42

-- >>> read ['1' ? '2', '3' ? '4'] :: Int
-- 13
-- 14
-- 23
-- 24
-- >>> let text = ['a' ? 'b'] in (compareAnyTerm text "a", showAnyTerm text)
-- (EQ,"\"a\"")
-- (GT,"\"b\"")
-- >>> let c free in show [c] =:= "\"q\"" & c =:= 'q'
-- True
-- >>> setEnv "DEEP" ('x' : long) >> getEnv "DEEP" >>= print . length
-- 601
