module Main (main) where

import Greeting

main :: IO ()
main = putStrLn (greeting "world")
