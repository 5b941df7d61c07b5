-- Equations that wait for their variables, which are then bound to each digit in turn.
digit :: Int
digit = 0 ? 1 ? 2 ? 3 ? 4 ? 5 ? 6 ? 7 ? 8 ? 9

main :: [Int]
main | (a * a + b * b + c * c =:= total) & (d * e + f * g =:= total) & (a + b + c + d + e + f + g =:= 58)
     & a =:= digit & b =:= digit & c =:= digit & d =:= digit & e =:= digit & f =:= digit & g =:= digit
     = [a, b, c, d, e, f, g]
 where a, b, c, d, e, f, g, total free
