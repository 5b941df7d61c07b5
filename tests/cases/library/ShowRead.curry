-- `show`, `read` and `lex`.
import Numeric
import Text.Show

showing = do
  print [0.1, 1 / 3, 100, 0.0001, 0.00001, 123456789012345, 1.0e15, 1.5e300, 5.0e-324, negate 0]
  print [2 ** (-1017), 1234567890123456.5]
  print (1 / 0, -1 / 0, 0 / 0, Just (-1.5), Just (-1), [Left 1, Right ()])
  print ('\'', '"', "'\"\\", "\a\b\t\n\v\f\r", "\0\ESC\DEL", "\228\&1", '\8364')
  putStrLn (showParen True (shows 1 . showChar ' ' . showString "x") (showTuple [shows 1, shows ""] ""))
  print (take 6 (show [1 ..]))

-- >>> showing
-- [0.1,0.3333333333333333,100.0,0.0001,1.0e-5,123456789012345.0,1.0e+15,1.5e+300,5.0e-324,-0.0]
-- [7.120236347223045e-307,1234567890123456.5]
-- (Infinity,-Infinity,NaN,Just (-1.5),Just (-1),[Left 1,Right ()])
-- ('\'','"',"'\"\\","\a\b\t\n\v\f\r","\00\27\127","\228\&1",'\8364')
-- (1 x)(1,"")
-- "[1,2,3"

reading = do
  print (read " -12 " :: Int, read "((3))" :: Int, read "123456789012345678901234567890" :: Int)
  print (read "[1, 2.5, -1.0e-2, 3e2, Infinity]" :: [Float])
  print (read "('\\'', '\\x41', '\\o101', '\\65', '\\^A', '\\SOH')" :: (Char, Char, Char, Char, Char, Char))
  print (read "[\"\\SO\\&H\", \"a\\  \\b\", ['c'], \"\\\"\\\\\"]" :: [String])
  print (read "( (), [ ], Just (Left (-1)), (True, GT) )" :: ((), [Int], Maybe (Either Int ()), (Bool, Ordering)))
  print (reads "1.5" :: [(Int, String)], reads "[1," :: [([Int], String)], reads "\"a" :: [(String, String)])
  print (all (\x -> read (show x) == x) [1 / 3, 0.1 + 0.2, 1.0e23, 2.2250738585072014e-308])
  print (read (show ['\0' .. '\300']) == ['\0' .. '\300'], length (read (show [1 .. 20000]) :: [Int]))

-- >>> reading
-- (-12,3,123456789012345678901234567890)
-- [1.0,2.5,-0.01,300.0,Infinity]
-- ('\'','A','A','A','\01','\01')
-- ["\14H","ab","c","\"\\"]
-- ((),[],Just (Left (-1)),(True,GT))
-- ([],[],[])
-- True
-- (True,20000)

tokens = do
  print (concatMap lex ["", "  x1' y", "<=> 1", "1.5e-3x", "1.x", "(a", "'a'b", "\"a\\\"\"b"])
  print (readInt " -12x", readNat "-1", readHex "fFg", readOct "178", readBin "102", readInt "")

-- >>> tokens
-- [("",""),("x1'"," y"),("<=>"," 1"),("1.5e-3","x"),("1",".x"),("(","a"),("'a'","b"),("\"a\\\"\"","b")]
-- ([(-12,"x")],[],[(255,"g")],[(15,"8")],[(2,"2")],[])

-- >>> read "1 x" ? read "" ? 0 :: Int
-- 0

-- A string is evaluated whole before its opening quote is shown.
-- >>> null (show ['a', failed])
