-- The second benchmark of "Needed Computations Shortcutting Needed Steps".
fib :: Int -> Int
fib n = case n of
  0 -> 0
  1 -> 1
  _ -> fib (n - 1) + fib (n - 2)

main :: Int
main = fib 32
