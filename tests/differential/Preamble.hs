-- What makes Haskell of a random program without logic: Curry's names, with unbounded integers for `Int`.
{-# LANGUAGE FlexibleInstances, FlexibleContexts #-}
import Control.Applicative ((<|>))
import qualified Control.Exception as Exception
import Control.Monad
import Data.Char (isAlphaNum, isDigit, isSpace, isUpper, toLower, toUpper)
import qualified Data.Char as Char
import Data.IORef
import Data.List hiding (drop, elemIndex, insertBy, length, replicate, sortBy, splitAt, take, (!!))
import qualified Data.List as List
import Data.Maybe
import Prelude hiding (Int, drop, fromEnum, length, replicate, show, splitAt, take, toEnum, (!!))
import qualified Prelude
import System.IO.Error (catchIOError)
import System.Timeout (timeout)

infixl 9 !!
infixr 0 $!!

type Int = Integer

length :: [a] -> Int
length = toInteger . Prelude.length

take, drop :: Int -> [a] -> [a]
take = genericTake
drop = genericDrop

splitAt :: Int -> [a] -> ([a], [a])
splitAt = genericSplitAt

replicate :: Int -> a -> [a]
replicate = genericReplicate

(!!) :: [a] -> Int -> a
(!!) = genericIndex

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x = fmap toInteger . List.elemIndex x

sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy atMost = List.sortBy (\x y -> if atMost x y then LT else GT)

insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy atMost = List.insertBy (\x y -> if atMost x y then LT else GT)

fromEnum :: Enum a => a -> Int
fromEnum = toInteger . Prelude.fromEnum

toEnum :: Enum a => Int -> a
toEnum = Prelude.toEnum . fromInteger

ord :: Char -> Int
ord = fromEnum

chr, intToDigit :: Int -> Char
chr = toEnum
intToDigit = toUpper . Char.intToDigit . fromInteger

-- Curry evaluates all of a string before it shows the opening quote.
show :: Show a => a -> String
show = strictly . Prelude.show
  where strictly [] = []
        strictly text@('"' : _) | [(literal, rest)] <- lex text = literal ++ strictly rest
        strictly (c : rest) = c : strictly rest

failed :: a
failed = error "failed"

($!!) :: Show a => (a -> b) -> a -> b
f $!! x = length (show x) `seq` f x

catch :: IO a -> (IOError -> IO a) -> IO a
catch = catchIOError

eachValue :: (a -> IO ()) -> a -> IO ()
eachValue = id

guarded :: IO () -> IO ()
guarded action = void (timeout 500000 action) `Exception.catch` ignore
  where ignore :: Exception.SomeException -> IO ()
        ignore _ = return ()
