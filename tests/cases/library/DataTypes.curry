import Data.Char
import Data.Either
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.Maybe
import Data.Monoid

characters = do
  print (map toUpper "az1{", map toLower "AZ1[", map digitToInt "09aF", map intToDigit [0, 9, 10, 15])
  print [length (filter test ['\0' .. '\999']) | test <- [isAscii, isLatin1, isControl, isAsciiUpper, isAlphaNum]]
  print (digitToInt 'g') `catch` print

-- >>> characters
-- ("AZ1{","az1[",[0,9,10,15],"09AF")
-- [128,256,65,26,62]
-- i/o error: Data.Char.digitToInt: 'g' is no digit

sums = do
  print (isJust (Just 1), isNothing (Just 1), fromJust (Just 1), fromMaybe 0 Nothing, maybeToList (Just 1))
  print (listToMaybe [1 ..], catMaybes [Just 1, Nothing, Just 2], mapMaybe listToMaybe ["ab", "", "c"])
  let mixed = [Left 1, Right 'a', Left 2] :: [Either Int Char]
  print (lefts mixed, rights mixed, partitionEithers mixed, map isLeft mixed, fromRight (mixed !! 1))

-- >>> sums
-- (True,False,1,0,[1])
-- (Just 1,[1,2],"ac")
-- ([1,2],"a",([1,2],"a"),[True,False,True],'a')

monoids = do
  print (mconcat (map Sum [1, 2, 3]), getProduct (mconcat (map Product [2, 3])), mempty :: (All, Any))
  let options = [Nothing, Just 'a', Just 'b', Nothing]
  print (getFirst (mconcat (map First options)), getLast (mconcat (map Last options)))
  print (mconcat [EQ, GT, LT], mconcat [Just "a", Nothing, Just "b"], mappend show (const "!") 1)

-- >>> monoids
-- (Sum {getSum = 6},6,(All {getAll = True},Any {getAny = False}))
-- (Just 'a',Just 'b')
-- (GT,Just "ab","1!")

functors = do
  print (Identity 1 >>= \n -> return (n + 1), getConst (fmap not (Const 'a')))
  print (getCompose ((+) <$> Compose [Just 1, Nothing] <*> pure 10))

-- >>> functors
-- (Identity {runIdentity = 2},'a')
-- [Just 11,Nothing]
