import Control.Applicative
import Control.Monad
import Data.IORef
import System.IO
import System.IO.Unsafe

halve n = if even n then Just (n `div` 2) else Nothing

pureMonads = do
  print ([(+ 1), (* 2)] <*> [10, 20], "ab" <* "xy", "ab" *> "xy", 0 <$ "ab", sequence ["ab", "c"])
  print ((halve >=> halve) 12, (halve <=< halve) 6, join [[1], [2]], void (Just 1), Nothing <|> Just 1)
  print (filterM (const [True, False]) "ab", replicateM 2 "ab", zipWithM (\a b -> halve (a + b)) [1] [3])
  print (foldM (\s x -> halve (s + x)) 0 [4, 4], mapAndUnzipM (\x -> Just (x, -x)) [1, 2])
  print (liftM3 (,,) [1] [2] [3], liftA3 (,,) [1] [2] [3], liftA2 (+) (* 2) (+ 1) 5, Right 1 >> Left 'e' >> Right 2)

-- >>> pureMonads
-- ([11,21,20,40],"aabb","xyxy",[0,0],["ac","bc"])
-- (Just 3,Nothing,[1,2],Just (),Just 1)
-- (["ab","a","b",""],["aa","ab","ba","bb"],Just [2])
-- (Just 3,Just ([1,2],[-1,-2]))
-- ([(1,2,3)],[(1,2,3)],16,Left 'e')

loops = do
  total <- newIORef 0
  let add n = readIORef total >>= \old -> writeIORef total $! old + n
  forM_ [1 .. 1000000] add >> replicateM_ 5 (add 1) >> when False (add 1) >> unless False (add 10)
  readIORef total >>= print
  writeIORef total failed >> writeIORef total 0
  forever (modifyIORef total (+ 1) >> readIORef total >>= \n -> when (n == 3) (fail "done")) `catch` print
  zipWithM_ (\n c -> putStr (replicate n c)) [1, 2] "ab" >> putChar '\n'
  print (unsafePerformIO (readIORef total))

-- >>> loops
-- 500000500015
-- user error: done
-- abb
-- 3

errors = do
  mapM_ (\problem -> ioError problem `catch` print) [IOError "a", UserError "b", FailError "c", NondetError "d"]
  (empty <|> putStrLn "second") >> (error "pure" `catch` print)
  readFile "no/such/file" `catch` (return . show) >>= putStrLn
  void (readFile "/") `catch` print
  writeFile "/dev/full" "x" `catch` print
  void (hGetLine stdout) `catch` print
  file <- openFile "/dev/null" ReadMode
  void (hGetChar file) `catch` print
  hClose file >> hClose file >> void (hIsEOF file) `catch` print

-- >>> errors
-- i/o error: a
-- user error: b
-- fail error: c
-- nondet error: d
-- second
-- i/o error: pure
-- i/o error: cannot open no/such/file: No such file or directory
-- i/o error: cannot open /: Is a directory
-- i/o error: cannot write to /dev/full: No space left on device
-- i/o error: cannot read standard output: it is open for writing
-- i/o error: cannot read /dev/null: end of file
-- i/o error: cannot read a handle that is closed
