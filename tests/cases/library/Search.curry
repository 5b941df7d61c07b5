import Control.Search.AllValues
import Control.Search.SearchTree hiding (someValue)
import Control.Search.SetFunctions
import Control.Search.Unsafe

from :: Int -> Int
from n = n ? from (n + 1)

between :: Int -> Int -> Int
between low high = anyOf [low .. high]

tree :: SearchTree Int
tree = Or (Or (Or (Value 1) (Value 2)) (Fail 0)) (Value 3)

values = do
  print (take 3 (allValues (from 0)), oneValue (from 5), someValue (from 7), isFail (head ""), isFail 1)
  getAllFailures (between 1 5) (solve . even) >>= print

-- >>> values
-- ([0,1,2],Just 5,7,True,False)
-- [1,3,5]

sets = do
  let set = set2 between 1 4
  print (valueOf 3 (set1 from 0), valueOf 5 set, isEmpty (set2 between 1 0), selectValue set)
  print (minValue set, maxValue set, maxValueBy (flip compare) set, foldValues (+) 0 set)
  print (sortValuesBy (>=) (mapValues (* 2) (filterValues odd set)), sortValues (snd (select set)))
  print (sortValues (set7 (\a b c d e f g -> a ? b + c + d + e + f + g) 1 2 3 4 5 6 7))
  getSomeValue (filterValues (> 9) set) >>= print
  printValues (set0 ('a' ? 'b'))

-- >>> sets
-- (True,False,True,1)
-- (1,4,1,10)
-- ([6,2],[2,3,4])
-- [1,27]
-- Nothing
-- 'a'
-- 'b'

trees = do
  print (allValuesDFS tree, allValuesBFS tree, allValuesIDS tree, allValuesIDSwith 1 (+ 1) tree, allValuesDiag tree)
  print (searchTreeSize tree, allValuesDFS (limitSearchTree 1 tree), isDefined (head ""))
  print (take 2 (allValuesBFS (someSearchTree (from 0))), vsToList (addVS 1 emptyVS |++| failVS 0))
  putStr (showSearchTree (Or (Or (Value 1) (Fail 0)) (Value 2)))

-- >>> trees
-- ([1,2,3],[3,1,2],[1,2,3],[3,1,2],[3,1,2])
-- ((3,1,3),[3],False)
-- ([0,1],[1])
-- ?
-- ├─ ?
-- │  ├─ 1
-- │  └─ !
-- └─ 2

-- >>> case choose (set2 between 1 (1 ? 2)) of (x, others) -> (x, sortValues others)
-- (1,[])
-- (1,[2])
-- (2,[1])
