-- Records of floats in lists: a simulation of gravity.
data Vector = Vector Float Float Float
data Body = Body { position :: Vector, velocity :: Vector, mass :: Float }

plus :: Vector -> Vector -> Vector
plus (Vector a b c) (Vector x y z) = Vector (a + x) (b + y) (c + z)

scale :: Float -> Vector -> Vector
scale k (Vector x y z) = Vector (k * x) (k * y) (k * z)

norm :: Vector -> Float
norm (Vector x y z) = x * x + y * y + z * z

pull :: Body -> Body -> Vector
pull on by = scale (mass by / (square * sqrt square)) apart
 where apart  = plus (position by) (scale (-1) (position on))
       square = norm apart + 0.01

advance :: [Body] -> [Body]
advance bodies = map move bodies
 where move body = let speed = plus (velocity body) (scale 0.001 (foldl plus (Vector 0 0 0) (map (pull body) bodies)))
                   in body { position = plus (position body) (scale 0.001 speed), velocity = speed }

energy :: [Body] -> Float
energy bodies = foldl (+) 0 [mass b * norm (velocity b) + norm (position b) | b <- bodies]

simulate :: Int -> [Body] -> Float
simulate steps bodies | steps == 0 = energy bodies
                      | otherwise  = energy bodies `seq` simulate (steps - 1) (advance bodies)

main :: IO ()
main = print (floor (simulate 20000 [start (fromIntegral k) | k <- [1 .. 24 :: Int]]) :: Int)
 where start k = Body (Vector k (k * k / 20) (10 - k)) (Vector (k / 10) (1 - k / 10) 0) (1 + k / 8)
