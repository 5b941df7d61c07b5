module Greeting (greeting) where

greeting :: String -> String
greeting name = "Hello, " ++ name ++ "!"
