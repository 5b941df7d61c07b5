-- The Prelude's functions on lists and text.

building = do
  print ([1, 2] ++ [3], concat [[1], [], [2, 3]], reverse [1, 2, 3], replicate 2 'x', replicate (-1) 'x')
  print (take 4 (iterate (* 2) 1), take 2 (repeat 7), concatMap show [1, 20], filter odd [1 .. 6])
  print (foldl (-) 10 [1, 2], foldr (-) 10 [1, 2], foldl1 (-) [5, 1, 2], foldr1 (-) [5, 1, 2])
  print (zip [1, 2, 3] "ab", zip3 [1] "ab" [True], zipWith3 (\a b c -> a * b + c) [1, 2] [3, 4] [5, 6])
  print (unzip [(1, 'a'), (2, 'b')], unzip3 [(1, 'a', ())])

-- >>> building
-- ([1,2,3],[1,2,3],[3,2,1],"xx","")
-- ([1,2,4,8],[7,7],"120",[1,3,5])
-- (7,9,2,6)
-- ([(1,'a'),(2,'b')],[(1,'a',True)],[8,14])
-- (([1,2],"ab"),([1],"a",[()]))

cutting = do
  print (take 2 "abc", take 5 "abc", take (-1) "abc", drop 2 "abc", drop 5 "abc", splitAt 1 "abc")
  print (takeWhile (< 3) [1 ..], dropWhile (< 3) [1 .. 4], span even [2, 3, 4], break even [1, 2, 3])
  print ("abc" !! 2, length [1 .. 1000000], elem 3 [1 ..], notElem 3 [1, 2], lookup 2 [(2, 'a'), (2, 'b')])
  print (and [], or [], all even [2, 3, failed], any even [1, 2, failed], take 0 failed :: [Int])

-- >>> cutting
-- ("ab","abc","","c","",("a","bc"))
-- ([1,2],[3,4],([2],[3,4]),([1],[2,3]))
-- ('c',1000000,True,True,Just 'a')
-- (True,False,False,True,[])

text = do
  print (lines "", lines "a", lines "a\n", lines "a\n\nb", unlines ["a", ""])
  print (words " a\tbc \n d\160e ", unwords ["a", "", "b"], unwords [])
  print (take 2 (head (lines (repeat 'x'))), take 2 (words (concat (repeat "ab "))))
  print (filter isSpace ['\0' .. '~'], filter isHexDigit ['\0' .. '~'], ord (chr (-1)), ord (chr 2000000))

-- >>> text
-- ([],["a"],["a"],["a","","b"],"a\n\n")
-- (["a","bc","d","e"],"a  b","")
-- ("xx",["ab","ab"])
-- ("\t\n\v\f\r ","0123456789ABCDEFabcdef",0,1114111)

ordering = do
  print (compare "ab" "abc", compare "b" "abc", "ab" <= "ab", "ab" < "ab", [2] > [1, 5], [1 ..] < [1, 3 ..])
  print ((1, 'b') < (2, 'a'), (1, 'b') <= (1, 'a'), compare (1, 2, 3, 4, 5, 6, 7) (1, 2, 3, 4, 5, 6, 0))
  print (False < True, max LT EQ, min "b" "ab", Nothing < Just 0, Left 9 < Right 0, compare () ())

-- >>> ordering
-- (LT,GT,True,False,True,True)
-- (True,False,GT)
-- (True,EQ,"ab",True,True,EQ)

-- Partial functions have no value, and rules narrow a free variable.

-- >>> head [] ? "abc" !! 3 ? "abc" !! (-1) ? foldr1 max [] ? 'x'
-- 'x'
-- >>> (xs ++ ys =:= "a") &> length xs where xs, ys free
-- {xs="", ys="a"} 0
-- {xs="a", ys=""} 1
-- >>> solve ([b, True] == [False, c]) where b, c free
-- {b=False, c=True} True
-- >>> anyOf [1, 2, 3]
-- 1
-- 2
-- 3
