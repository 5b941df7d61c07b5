{-# LANGUAGE NoImplicitPrelude #-}
-- | Unification, concurrency and encapsulated search, over the machine's primitives. This
-- module is internal to the library.
module Flc.Logic
  ( unify, unifyLazily, unifyLeaf, unifyLeafLazily, repeatsVariable, noteUse, strictIfRepeated
  , unifyInt, unifyChar, concurrently, spawn, isVariable, sameVariable, valuesOf, firstValue
  ) where

import Flc.Machine

-- | Evaluates its argument, and tells whether that is an unbound variable.
isVariable :: a -> Bool
isVariable external

-- | Whether two evaluated arguments are the same unbound variable.
sameVariable :: a -> a -> Bool
sameVariable external

-- | Whether two arguments, neither a variable, have the same constructor or are the same number.
sameRoot :: a -> a -> Bool
sameRoot external

-- | Binds an unbound variable to the second argument, which stays as it is, and runs whatever
-- was waiting for it.
bind :: a -> a -> ()
bind external

-- | The argument's constructor over new free variables.
skeleton :: a -> a
skeleton external

-- | Looks through an evaluated term for a variable, left to right, as far as the first part
-- that is unevaluated. Gives 0 if the term is a normal form without it, 1 if it occurs, 2 if an
-- unevaluated part is near the root, and 3 if it is far down.
occurrence :: a -> a -> Int
occurrence external

-- | Unifies two evaluated terms as far as that needs no evaluation. Gives 0 if that was all, 1 if
-- they differ, 2 if only their last fields are left, and otherwise 3. It is only a quicker way to
-- do what `unifyRoots` does, so it may always give 3.
unifyAtOnce :: a -> a -> Int
unifyAtOnce external

-- | Strict unification, `=:=`: true, or without a value.
unify :: a -> a -> Bool
unify x y = case unifyAtOnce x y of
  0 -> True
  1 -> failed
  2 -> let i = minusInt (fieldCount x) 1 in unify (fieldAt x i) (fieldAt y i)
  _ -> unifyRoots x y

-- | As `unify`, and small enough to inline.
unifyLeaf :: a -> a -> Bool
unifyLeaf x y = case unifyAtOnce x y of
  0 -> True
  1 -> failed
  _ -> unifyRoots x y

unifyRoots :: a -> a -> Bool
unifyRoots x y = if isVariable x then unifyVariable x y else
  if isVariable y then unifyVariable y x else
  if sameRoot x y then unifyFields x y 0 (fieldCount x) else failed

unifyVariable :: a -> a -> Bool
unifyVariable x y = if sameVariable x y then True else case occurrence x y of
  0 -> bind x y `seq` True
  1 -> failed
  2 -> let root = skeleton y in root `seq` bind x root `seq` unify root y
  _ -> normalise y `seq` unify x y

unifyFields :: a -> a -> Int -> Int -> Bool
unifyFields x y i n = case minusInt n i of
  0 -> True
  1 -> unify (fieldAt x i) (fieldAt y i)
  _ -> unify (fieldAt x i) (fieldAt y i) `seq` unifyFields x y (plusInt i 1) n

-- | The unification of functional patterns, `=:<=`: a variable of the pattern is bound to what
-- it meets, without evaluating that.
unifyLazily :: a -> a -> Bool
unifyLazily pattern y = if isVariable pattern then bind pattern y `seq` True else
  if isVariable y then narrowTo pattern y else
  if sameRoot pattern y then unifyFieldsLazily pattern y 0 (fieldCount y) else failed

-- | As `unifyLazily`, and small enough to inline.
unifyLeafLazily :: a -> a -> Bool
unifyLeafLazily pattern y = if isVariable pattern then bind pattern y `seq` True else
  unifyLazily pattern y

narrowTo :: a -> a -> Bool
narrowTo pattern y = let root = skeleton pattern in
  root `seq` bind y root `seq` unifyLazily pattern root

unifyFieldsLazily :: a -> a -> Int -> Int -> Bool
unifyFieldsLazily x y i n = case minusInt n i of
  0 -> True
  1 -> unifyLazily (fieldAt x i) (fieldAt y i)
  _ -> if recursLater x i
    then unifyFieldsLazily x y (plusInt i 1) n `seq` unify (fieldAt x i) (fieldAt y i)
    else unifyLazily (fieldAt x i) (fieldAt y i) `seq` unifyFieldsLazily x y (plusInt i 1) n

-- | Whether a field is an unbound variable that is also in the evaluated part of a later field.
-- A function in the pattern has then repeated it, and its occurrences are unified strictly.
recursLater :: a -> Int -> Bool
recursLater external

-- | Whether `recursLater` holds for any field of a constructor.
repeatsVariable :: a -> Bool
repeatsVariable x = from (minusInt (fieldCount x) 2)
 where
  from :: Int -> Bool
  from i = if ltInt i 0 then False else if recursLater x i then True else from (minusInt i 1)

-- | Stands for each occurrence of a variable that a functional pattern repeats. The first that
-- is evaluated binds `once`, and any later one `twice`.
noteUse :: () -> () -> a -> a
noteUse once twice x = (if isVariable once then unify once () else unify twice ()) `seq` x

-- | A variable that the match has used twice must be a finite data term, as after `unify`.
strictIfRepeated :: () -> a -> Bool
strictIfRepeated twice x = if isVariable twice then True else unify x x

-- | `==` where only `True` is of use: it binds a free variable instead of waiting for it.
unifyInt :: Int -> Int -> Bool
unifyInt x y = x `seq` y `seq` if isVariable x then unify x y else
  if isVariable y then unify x y else eqInt x y

unifyChar :: Char -> Char -> Bool
unifyChar x y = x `seq` y `seq` if isVariable x then unify x y else
  if isVariable y then unify x y else eqChar x y

-- | Evaluates its argument in a thread of its own, until that is done or has to wait.
spawn :: a -> ()
spawn external

newVariable :: () -> a
newVariable external

-- | The concurrent conjunction, `&`: true, or without a value.
concurrently :: Bool -> Bool -> Bool
concurrently x y = let done = newVariable () in
  done `seq` spawn (finish x done) `seq` fcase y of True -> awaitThread done

-- | As `ensureNotFree`, but a suspension is put down to whatever the thread waits for.
awaitThread :: Bool -> Bool
awaitThread external

finish :: Bool -> Bool -> ()
finish True done = bind done True

-- | The values of the argument, depth first, each a copy in normal form. The search goes only
-- as far as the list is read, and leaves no choice or binding behind.
valuesOf :: a -> [a]
valuesOf x = resumed (startSearch (normalise x `seq` x) True)

resumed :: [(a, [()])] -> [a]
resumed found = case found of
  []            -> []
  (x, rest) : _ -> x : resumed (resumeSearch rest)

-- | The first of `valuesOf`, if there is one, at less cost.
firstValue :: a -> [a]
firstValue x = case startSearch (normalise x `seq` x) False of
  []         -> []
  (y, _) : _ -> [y]

-- | The first value of the first argument, with the state of its search if the second asks for it.
startSearch :: a -> Bool -> [(a, [()])]
startSearch external

resumeSearch :: [()] -> [(a, [()])]
resumeSearch external
