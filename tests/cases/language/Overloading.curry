-- Specialisation keeps the meaning of dictionaries, also where they are built at run time.
class Pick a where
  pick  :: a
  label :: Show b => a -> b -> String
  label _ extra = "default " ++ show extra
  absent :: a -> Int

instance Pick Bool where
  pick = False ? True

instance Pick a => Pick [a] where
  pick = [pick]
  label xs extra = '[' : label (head xs) [extra]

-- Each level wraps the type once more, past any depth that is specialised.
deep :: (Pick a, Ord a) => Int -> a -> (Bool, String)
deep n x | n == 0    = (pick `asTypeOf` x == pick, take 3 (reverse (label x 'c')))
         | otherwise = deep (n - 1) [x]

data Nested a = Flat a | Nest (Nested (a, a))

nest :: Int -> a -> Nested a
nest n x = if n == 0 then Flat x else Nest (nest (n - 1) (x, x))

localAtTwoTypes :: Int -> (Int, Float)
localAtTwoTypes k = (evens 3, evens 2.5)
  where evens n = if n <= 0 then fromInt k else odds (n - 1) + 1
        odds n  = evens (n - 1) * 2

sumWith :: Num a => a -> [a] -> a
sumWith start = go where go []       = start
                         go (x : xs) = x + go xs

-- >>> deep 0 True
-- (True,"'c'")
-- (False,"'c'")
-- (False,"'c'")
-- (True,"'c'")
-- >>> deep 12 True
-- (True,"]]]")
-- (False,"]]]")
-- (False,"]]]")
-- (True,"]]]")
-- >>> (nest 11 'a' === nest 11 'a', nest 11 'a' === nest 11 'b', nest 10 'a' === nest 11 'a')
-- (True,False,False)
-- >>> localAtTwoTypes 5
-- (23,23.0)
-- >>> (sumWith 1 [2, 3], sumWith 0.5 [1, -2])
-- (6,-0.5)
-- >>> catch (print (absent True)) (\_ -> putStrLn "no method")
-- no method
