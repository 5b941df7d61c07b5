module GreetingTest where

import Data.List (isInfixOf)
import Greeting
import Test.Prop

mentionsTheName :: String -> Prop
mentionsTheName name = always (name `isInfixOf` greeting name)
