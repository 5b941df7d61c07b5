-- Number theory in the everyday style: division by variables, and loops as lists.
primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]

isPrime :: Int -> Bool
isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)

greatest :: Int -> Int -> Int
greatest a b = if b == 0 then a else greatest b (a `mod` b)

totient :: Int -> Int
totient n = length [k | k <- [1 .. n], greatest n k == 1]

collatz :: Int -> Int
collatz n = length (takeWhile (/= 1) (iterate (\k -> if even k then k `div` 2 else 3 * k + 1) n))

main :: IO ()
main = do
  print (primes !! 150000)
  print (foldl (+) 0 (map totient [1 .. 3000]))
  print (foldl max (0, 0) [(collatz n, n) | n <- [1 .. 300000]])
