-- The Prelude's numeric classes and enumerations.

integers = do
  print (divMod (-7) 2, quotRem (-7) 2, abs (-3), map signum [-5, 0, 5], even 0, odd (-3))
  print (2 ^ 0, 3 ^ 5, 2 ^ 70, 1.5 ^ 2)
  print (2 ^ (-1)) `catch` print

-- >>> integers
-- ((-4,1),(-3,-1),3,[-1,0,1],True,True)
-- (1,243,1180591620717411303424,2.25)
-- i/o error: Negative exponent

floats = do
  print (map truncate [1.7, -1.7], map floor [1.7, -1.2], map ceiling [1.2, -1.7], truncate 1.0e20)
  print (map round [0.4, 2.5, 3.5, -2.5], properFraction (-1.25), signum (-2.5), abs (-2.5))
  print (recip 4, 2 ** 10, (-2) ** 3, logBase 2 8, exp 0, sqrt 16, fromIntegral 3 / 2)
  print (pi, sin 0, cos 0, atan 1 * 4 == pi, tanh 0, acosh 1)

-- >>> floats
-- ([1,-1],[1,-2],[2,-1],100000000000000000000)
-- ([0,3,4,-3],(-1,-0.25),-1.0,2.5)
-- (0.25,1024.0,-8.0,3.0,1.0,4.0,1.5)
-- (3.141592653589793,0.0,1.0,True,0.0,0.0)

enumerations = do
  print ([1 .. 3], [3 .. 1], [1, 3 .. 6], [5, 3 .. 0], take 2 [1, 1 .. 1], take 2 [0, -2 ..])
  print (['a', 'c' .. 'f'], length ['\1114110' ..], ['\2', '\1' ..] == "\2\1\0", succ 'a', pred 'b')
  print ([minBound .. maxBound] :: [Bool], [GT, EQ ..], [LT ..], succ LT, [() ..], take 2 [(), () ..])
  print (minBound :: (Bool, Ordering), maxBound :: (Bool, Ordering, ()))

-- >>> enumerations
-- ([1,2,3],[],[1,3,5],[5,3,1],[1,1],[0,-2])
-- ("ace",2,True,'b','a')
-- ([False,True],[GT,EQ,LT],[LT,EQ,GT],EQ,[()],[(),()])
-- ((False,LT),(True,GT,()))

-- >>> succ True ? pred False ? toEnum 2 ? False
-- False
