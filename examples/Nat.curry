-- A function runs backwards when it is given free variables.
data Nat = Z | S Nat

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

-- A functional pattern: the argument is whatever `add n n` can be.
half :: Nat -> Nat
half (add n n) = n

main :: Nat
main = half (S (S (S (S Z))))
