-- `&` joins constraints: a side that is false leaves no value.
bit = 0 ? 1

-- >>> True & True
-- True
-- >>> True & False
-- >>> False & True
-- >>> x /= y & x =:= bit & y =:= bit where x, y free
-- {x=0, y=1} True
-- {x=1, y=0} True
-- >>> x & not y where x, y free
-- {x=True, y=False} True
