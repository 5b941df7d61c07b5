-- | The external operations of `Global`, in version 3.0 of the package `global`.
module Flc.For.Global where

import Flc.Global
import Flc.Machine (constructorIndex, fieldAt)
import Flc.Term (readsAnyTerm, showPrefixTerm)
import System.IO (IOMode (..), hClose, openFile)
import System.IO.Unsafe (unsafePerformIO)

-- | The compiler applies this to each constant of type `Global`. Its definition is
-- `GlobalDef initial Temporary` or `GlobalDef initial (Persistent path)`.
named :: String -> global -> global
named name definition = declared (\global -> make (fieldAt global 0) (fieldAt global 1)) name definition
  where
    make initial kind
      | constructorIndex kind == 0 = inMemory name initial
      | otherwise                  = unsafePerformIO (inFile (fieldAt kind 0) initial)

inFile :: String -> a -> IO Global
inFile path initial = do
  (openFile path ReadMode >>= hClose) `catch` \_ -> save path initial
  return (InFile path)

-- | The value is evaluated before the file loses its old one.
save :: String -> a -> IO ()
save path value = writeFile path $## showPrefixTerm value ++ "\n"

prim_readGlobal :: global -> IO a
prim_readGlobal global = case revealed global of
  InFile path -> readFile path >>= \text -> case readsAnyTerm [] text of
    [(value, rest)] | all isSpace rest -> return value
    _ -> ioError (IOError ("cannot read the global in " ++ path ++ ": it is not a term"))
  other -> recall other

prim_writeGlobal :: global -> a -> IO ()
prim_writeGlobal global value = case revealed global of
  InFile path -> save path value
  other       -> remember other value
