-- Operations written in C: see Checksum.flc.c.
module Checksum where

data Report = Empty | Report { size :: Int, sums :: (Int, Int) }
  deriving Show

adler :: String -> Report
adler external

cubeRoot :: Float -> Float
cubeRoot external

linkTarget :: FilePath -> IO String
linkTarget external

main :: IO ()
main = do
  print (adler "Wikipedia", cubeRoot 8)
  (linkTarget "nowhere" >>= putStrLn) `catch` print
