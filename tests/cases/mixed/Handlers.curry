-- `catch`, where it meets bindings, references and backtracking.
import Control.Search.SetFunctions
import Data.IORef

abandoned :: IO () -> IO ()
abandoned action = catch action (\_ -> return ())

-- What a reference holds stays, after a failure too, and however it is reached. Any other binding is undone.
held :: IO () -> IO ()
held end = do
  let x, y, z, other free
  r <- newIORef []
  abandoned (do doSolve (x =:= 1 & y =:= 2 & other =:= False)
                abandoned (writeIORef r [x, y + 1, z] >> doSolve (z =:= (4 :: Int)) >> end)
                end)
  doSolve (other =:= True)
  readIORef r >>= print
-- >>> held (ioError (userError "a"))
-- [1,3,4]
-- >>> held failed
-- [1,3,4]

-- So it does where it is reached through the evaluation that was abandoned.
underWay = do
  let x free
      w = if x then error "e" else 1 :: Int
  r <- newIORef 0
  abandoned (writeIORef r w >> doSolve (x =:= True) >> print w)
  readIORef r >>= \v -> catch (print v) print
-- >>> underWay
-- i/o error: e

-- A set that it holds is still kept apart from later choices.
halfRead = do
  r <- newIORef []
  let c = 0 ? 1 :: Int
  abandoned (do xs <- values2list (set0 (5 ? 6 + c))
                writeIORef r xs >> print (head xs) >> failed)
  xs <- readIORef r
  return (c, xs)
-- >>> halfRead >>= \result -> fst result == 1 &> print result
-- 5
-- (1,[5,6,7])

chosen = do
  r <- newIORef 0
  let c = 1 ? 2 :: Int
  abandoned (writeIORef r c >> (c `seq` ioError (userError "a")))
  readIORef r >>= print
-- >>> chosen
-- 1

-- A caught failure fails again, and a caught error is raised again, with or without a trail.
twice :: Int -> IO ()
twice x = catch (print x) kind >> catch (print (x + 1)) kind
  where kind problem = putStrLn (takeWhile (/= ' ') (show problem))
-- >>> twice (head [])
-- fail
-- fail
-- >>> print (isEmpty (set0 (0 ? 1 :: Int))) >> twice (head []) >> twice (error "e")
-- False
-- fail
-- fail
-- i/o
-- i/o
-- >>> let x = head [] :: Int in abandoned (print (x ? x)) >> print x

-- Backtracking into an action makes its handler apply again, but not to what comes after it.
again :: Int -> IO Int
again second = catch (return $! (1 ? second)) (\_ -> return 2)
-- >>> again (error "e")
-- 1
-- 2
-- >>> again failed
-- 1
-- >>> again (error "e") >>= \n -> n > 1 &> print n
-- 2
-- >>> catch (again 3 >>= \n -> n > 1 &> error "e") (\_ -> return 4)
-- 4
