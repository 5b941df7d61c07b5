import Data.Function
import Data.List

segments = do
  print (last "abc", init "abc", replace 'x' 1 "abc", replace 'x' 3 "abc", inits "ab", tails "ab")
  print (isPrefixOf "ab" "abc", isPrefixOf "abc" "ab", isSuffixOf "bc" "abc", isInfixOf "" "", isInfixOf "ac" "abc")
  print (find even [1 ..], findIndex even [1, 3], findIndices odd [1, 2, 3], elemIndex 'b' "abb", elemIndices 'b' "abb")
  print (partition even [1 .. 5], group "aab", groupBy (<) [1, 3, 2, 1, 2])
  print (split (== ',') ",a,", split (== ',') "", splitOn "ab" "xababyab", splitOn "aa" "aaa")

-- >>> segments
-- ('c',"ab","axc","abc",["","a","ab"],["ab","b",""])
-- (True,False,True,True,False)
-- (Just 2,Nothing,[0,2],Just 1,[1,2])
-- (([2,4],[1,3,5]),["aa","b"],[[1,3,2],[1,2]])
-- (["","a",""],[""],["x","","y",""],["","a"])

arranging = do
  print (intersperse ',' "abc", intercalate ", " ["a", "", "b"], transpose ["ab", "cd", "ef"], take 5 (cycle "ab"))
  print (permutations "abc", length (nub (permutations [1 .. 5])))
  print (take 6 (diagonal [[10 * r + c | c <- [1 ..]] | r <- [1 ..]]), diagonal ["abc", "", "d"])
  print (unfoldr (\n -> if n > 3 then Nothing else Just (n * n, n + 1)) 1, take 2 (fix (1 :)))

-- >>> arranging
-- ("a,b,c","a, , b",["ace","bdf"],"ababa")
-- (["abc","bac","cba","bca","cab","acb"],120)
-- ([11,12,21,13,22,31],"abdc")
-- ([1,4,9],[1,1])

sets = do
  print (nub "abacb", nubBy (<) [2, 3, 1], delete 'a' "baa", deleteBy (<) 1 [1, 2, 3], "aabc" \\ "ca")
  print (union "abc" "db", unionBy (==) "abc" "dbd", intersect "abca" "ca", intersectBy (<) [1, 5] [3])

-- >>> sets
-- ("abc",[2,1],"ba",[1,3],"ab")
-- ("acdb","abcd","aca",[1])

sorting = do
  print (sort [3, 1, 2, 1], sort "", sortBy (>=) [1 .. 4], insertBy (<=) 2 [1, 3])
  print (sortBy ((<=) `on` length) ["bb", "c", "aa", "a", "", "cc", "b"])
  print (all (\xs -> sort xs == [1 .. 6]) (permutations [1 .. 6]))
  print (sort [n * 7919 `mod` 100003 | n <- [1 .. 100002]] == [1 .. 100002])

-- >>> sorting
-- ([1,1,2,3],"",[4,3,2,1],[1,2,3])
-- ["","c","a","b","bb","aa","cc"]
-- True
-- True

folding = do
  print (sum [1 .. 1000000], product [1 .. 5], maximum "bca", minimum "bca")
  print (maximumBy (compare `on` length) ["a", "bb", "cc"], minimumBy (compare `on` length) ["aa", "b", "c"])
  print (scanl (-) 0 [1, 2], scanl1 (+) [1, 2, 3], scanr (-) 0 [1, 2], scanr1 (+) [1, 2, 3])
  print (mapAccumL (\s x -> (s + x, s)) 0 [1, 2, 3], mapAccumR (\s x -> (s + x, s)) 0 [1, 2, 3])

-- >>> folding
-- (500000500000,120,'c','a')
-- ("cc","b")
-- ([0,-1,-3],[1,3,6],[-1,2,0],[6,5,3])
-- ((6,[0,1,3]),(6,[5,3,0]))

-- >>> last [] ? maximum [] ? head (cycle []) ? 0
-- 0
