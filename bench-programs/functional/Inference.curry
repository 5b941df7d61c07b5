-- Type inference in a state monad with failure, built from a transformer.
newtype StateT s m a = StateT { run :: s -> m (a, s) }

instance Monad m => Functor (StateT s m) where
  fmap f m = m >>= \x -> return (f x)
instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  f <*> m = f >>= \g -> fmap g m
instance Monad m => Monad (StateT s m) where
  m >>= k = StateT (\s -> run m s >>= \(x, t) -> run (k x) t)

data Term = Var Int | Lambda Int Term | Apply Term Term | Pair Term Term | Literal
data Type = Unknown Int | Arrow Type Type | Both Type Type | Number
data Trie = None | Trie (Maybe Type) Trie Trie
data Store = Store { counter :: Int, bindings :: Trie }
type Infer = StateT Store (Either String)

find :: Int -> Trie -> Maybe Type
find _ None = Nothing
find k (Trie here l r) | k == 0    = here
                       | otherwise = find (k `div` 2) (if even k then l else r)

put :: Int -> Type -> Trie -> Trie
put k t None = put k t (Trie Nothing None None)
put k t (Trie here l r) | k == 0    = Trie (Just t) l r
                        | even k    = Trie here (put (k `div` 2) t l) r
                        | otherwise = Trie here l (put (k `div` 2) t r)

gets :: (Store -> a) -> Infer a
gets f = StateT (\s -> Right (f s, s))

modify :: (Store -> Store) -> Infer ()
modify f = StateT (\s -> Right ((), f s))

refuse :: String -> Infer a
refuse why = StateT (\_ -> Left why)

fresh :: Infer Type
fresh = do
  n <- gets counter
  modify (\s -> s { counter = n + 1 })
  return (Unknown n)

resolve :: Type -> Infer Type
resolve t = case t of
  Unknown n -> gets (find n . bindings) >>= maybe (return t) resolve
  _         -> return t

size :: Type -> Infer Int
size t = resolve t >>= \u -> case u of
  Arrow a b -> fmap (foldl (+) 1) (mapM size [a, b])
  Both a b  -> do { m <- size a; n <- size b; return (m + n + 1) }
  _         -> return 1

unify :: Type -> Type -> Infer ()
unify s t = do
  a <- resolve s
  b <- resolve t
  case (a, b) of
    (Unknown m, Unknown n) | m == n -> return ()
    (Unknown n, _)         -> modify (\store -> store { bindings = put n b (bindings store) })
    (_, Unknown _)         -> unify b a
    (Arrow p q, Arrow u v) -> unify p u >> unify q v
    (Both p q, Both u v)   -> unify p u >> unify q v
    (Number, Number)       -> return ()
    _                      -> refuse "the types differ"

infer :: [(Int, Type)] -> Term -> Infer Type
infer scope (Var x)      = maybe (refuse "unbound") return (lookup x scope)
infer scope (Lambda x e) = do { a <- fresh; b <- infer ((x, a) : scope) e; return (Arrow a b) }
infer scope (Pair a b)   = Both <$> infer scope a <*> infer scope b
infer _     Literal      = return Number
infer scope (Apply f e)  = do
  function <- infer scope f
  argument <- infer scope e
  result <- fresh
  unify function (Arrow argument result)
  return result

sample :: Int -> Int -> Term
sample depth seed
  | depth == 0 = if even seed then Literal else Lambda 0 (Var 0)
  | even seed  = Apply (Lambda depth (Pair (Var depth) (sample (depth - 1) next))) (sample (depth - 1) (next + 1))
  | otherwise  = Apply (Apply (Lambda 1 (Lambda 2 (Var 1))) (sample (depth - 1) next)) (sample (depth - 1) (next + 1))
 where next = seed * 48271 `mod` 65537

main :: IO ()
main = print (foldl (+) 0 [either length fst (run (infer [] (sample 9 seed) >>= size) (Store 1 None)) | seed <- [1 .. 900]])
