-- The variable of an as-pattern may repeat an earlier one, like any other.
startsWith :: [Bool] -> [Bool] -> Bool
startsWith xs (xs@(_ : _) ++ _) = True

-- >>> startsWith [True] [True, False]
-- True
-- >>> startsWith [False] [True, False]
-- >>> startsWith [] [True, False]
