-- flags: --search bfs
-- A side that is known to fail when the program is compiled still makes a choice.
late :: Int -> Int
late n = failed ? (n ? failed)

-- >>> late 1 ? 2
-- 2
-- 1
