-- Noughts and crosses by minimax, over a game tree that is built as it is read.
data Mark = Nought | Blank | Cross
  deriving Eq

data Tree a = Node a [Tree a]

wins :: Mark -> [Mark] -> Bool
wins mark board = any (all (\i -> board !! i == mark)) rows
 where rows = [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8], [0, 4, 8], [2, 4, 6]]

other :: Mark -> Mark
other mark = if mark == Nought then Cross else Nought

moves :: Mark -> [Mark] -> [[Mark]]
moves mark board
  | wins Nought board || wins Cross board = []
  | otherwise = [take i board ++ mark : drop (i + 1) board | i <- [0 .. 8], board !! i == Blank]

games :: Mark -> [Mark] -> Tree [Mark]
games mark board = Node board (map (games (other mark)) (moves mark board))

score :: Mark -> Tree [Mark] -> Int
score mark (Node board later)
  | null later    = if wins Nought board then -1 else if wins Cross board then 1 else 0
  | mark == Cross = foldl1 max (map (score Nought) later)
  | otherwise     = foldl1 min (map (score Cross) later)

main :: IO ()
main = print [score mark (games mark (replicate 9 Blank)) | mark <- [Cross, Nought]]
