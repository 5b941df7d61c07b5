-- Shortest paths with a leftist heap and a balanced tree, both behind Ord.
data Heap a = Empty | Heap Int a (Heap a) (Heap a)

rank :: Heap a -> Int
rank Empty          = 0
rank (Heap r _ _ _) = r

meld :: Ord a => Heap a -> Heap a -> Heap a
meld g h = case (g, h) of
  (Empty, _) -> h
  (_, Empty) -> g
  (Heap _ x a b, Heap _ y c d) | x <= y    -> join x a (meld b h)
                               | otherwise -> join y c (meld g d)
 where join x a b = if rank a >= rank b then Heap (rank b + 1) x a b else Heap (rank a + 1) x b a

data Set a = Tip | Bin Int (Set a) a (Set a)

height :: Set a -> Int
height Tip           = 0
height (Bin h _ _ _) = h

bin :: Set a -> a -> Set a -> Set a
bin l x r = Bin (1 + max (height l) (height r)) l x r

balanced :: Set a -> a -> Set a -> Set a
balanced l x r = case (l, r) of
  (Bin h a y b, _) | h > height r + 1 -> case b of
    Bin k c z d | k > height a -> bin (bin a y c) z (bin d x r)
    _                          -> bin a y (bin b x r)
  (_, Bin h a y b) | h > height l + 1 -> case a of
    Bin k c z d | k > height b -> bin (bin l x c) z (bin d y b)
    _                          -> bin (bin l x a) y b
  _ -> bin l x r

add :: Ord a => a -> Set a -> Set a
add x Tip             = Bin 1 Tip x Tip
add x s@(Bin _ l y r) = case compare x y of
  LT -> balanced (add x l) y r
  EQ -> s
  GT -> balanced l y (add x r)

member :: Ord a => a -> Set a -> Bool
member _ Tip           = False
member x (Bin _ l y r) = if x < y then member x l else x == y || member x r

type Place = (Int, Int)

roads :: Int -> Place -> [(Int, Place)]
roads size (x, y) = [ (1 + (u * 7 + v * 13 + u * v) `mod` 9, (u, v))
                    | (u, v) <- [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
                    , u >= 0, v >= 0, u < size, v < size ]

distances :: Int -> Heap (Int, Place) -> Set Place -> [Int]
distances _    Empty _ = []
distances size (Heap _ (far, place) a b) seen
  | member place seen = distances size (meld a b) seen
  | otherwise         = far : distances size (foldr push (meld a b) (roads size place)) (add place seen)
 where push (cost, next) = meld (Heap 1 (far + cost, next) Empty Empty)

main :: IO ()
main = print (foldl (+) 0 (distances 500 (Heap 1 (0, (0, 0)) Empty Empty) Tip))
