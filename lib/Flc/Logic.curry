{-# LANGUAGE NoImplicitPrelude #-}
-- | Unification and concurrency, over the machine's primitives. This
-- module is internal to the library.
module Flc.Logic
  ( unify, unifyLazily, unifyLeaf, unifyLeafLazily, repeatsVariable, noteUse, strictIfRepeated
  , unifyInt, unifyChar, concurrently, spawn, isVariable, sameVariable
  , unifyAtom, alongside, begin, areAtoms, matchesAtOnce, unifyFarAlongside, bindShared
  , narrowShared, newVariable, occurrence, sameRoot, skeleton, unifyVariable, bindAtom
  ) where

import Flc.Machine

infixr 0 `andThen`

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
-- they differ, 2 if only their last fields are left, 4 if the first is a variable that a thread
-- waits for and the second has no fields, and otherwise 3. It is only a quicker way to do what
-- `unifyRoots` does, so it may always give 3.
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

-- | As `unifyLeaf`, for a type whose values have no fields.
unifyAtom :: a -> a -> Bool
unifyAtom x y = case unifyAtOnce x y of
  0 -> True
  1 -> failed
  4 -> bindAtom x y
  _ -> unifyAtoms x y

-- | Unifies an unbound variable with another value that has no fields.
bindAtom :: a -> a -> Bool
bindAtom x y = bind x y `seq` True

unifyAtoms :: a -> a -> Bool
unifyAtoms x y = if isVariable x then (if sameVariable x y then True else bindAtom x y) else
  if isVariable y then bindAtom y x else if sameRoot x y then True else failed

unifyRoots :: a -> a -> Bool
unifyRoots x y = if isVariable x then unifyVariable x y else
  if isVariable y then unifyVariable y x else
  if sameRoot x y then unifyFields x y 0 (fieldCount x) else failed

-- | Unifies an unbound variable with an evaluated term.
unifyVariable :: a -> a -> Bool
unifyVariable x y = if sameVariable x y then True else case occurrence x y of
  0 -> bind x y `seq` True
  1 -> failed
  2 -> let root = skeleton y in root `seq` bind x root `seq` unify root y
  _ -> unifyFar x y

-- | Unifies a variable with a term that is evaluated a long way down, in one go if it can be.
unifyFar, unifyFarAlongside :: a -> a -> Bool
unifyFar x y = normalise y `seq` unify x y
unifyFarAlongside x y =
  if isVariable (begin (normalise y `seq` True)) then stepwise else unify x y
 where
  stepwise :: Bool
  stepwise = let root = skeleton y in root `seq` unify x root `andThen` unify root y

-- | Joins two parts of a unification. In a program where one may have to wait, the compiler
-- takes `alongside` for it.
andThen :: Bool -> Bool -> Bool
andThen = seq

-- | As `concurrently`, but the second part is a tail call unless the first has had to wait.
alongside :: Bool -> Bool -> Bool
alongside x y = let done = begin x in if isVariable done then y `seq` awaitThread done else y

-- | Solves a constraint in a thread. Gives `True`, or a variable that will be bound to that.
begin :: Bool -> Bool
begin x = let done = newVariable () in done `seq` spawn (finish x done) `seq` done

-- | Whether the argument is by now a variable, or a value without fields. It evaluates nothing, and
-- may always give `False`.
isAtom :: a -> Bool
isAtom external

-- | Whether `unify`, or `unifyLazily`, is sure not to wait on these.
areAtoms, matchesAtOnce :: a -> a -> Bool
areAtoms x y = if isAtom x then isAtom y else False
matchesAtOnce pattern y = if isAtom pattern then (if isVariable pattern then True else isAtom y) else False

unifyFields :: a -> a -> Int -> Int -> Bool
unifyFields x y i n = case minusInt n i of
  0 -> True
  1 -> unify (fieldAt x i) (fieldAt y i)
  _ -> unify (fieldAt x i) (fieldAt y i) `andThen` unifyFields x y (plusInt i 1) n

-- | The unification of functional patterns, `=:<=`: a variable of the pattern is bound to what
-- it meets, without evaluating that.
unifyLazily :: a -> a -> Bool
unifyLazily pattern y = if isVariable pattern then bindPattern pattern y `seq` True else
  if isVariable y then narrowTo pattern y else
  if sameRoot pattern y then unifyFieldsLazily pattern y 0 (fieldCount y) else failed

-- | As `unifyLazily`, and small enough to inline.
unifyLeafLazily :: a -> a -> Bool
unifyLeafLazily pattern y = if isVariable pattern then bindPattern pattern y `seq` True else
  unifyLazily pattern y

-- | The compiler takes `bindShared` for this, and `narrowShared` for `narrowTo`, in a program
-- where a pattern may hold a variable of its argument. That one is unified strictly.
bindPattern, bindShared :: a -> a -> ()
bindPattern = bind
bindShared variable y = if reaches y variable then unify variable y `seq` () else bind variable y

-- | Whether a term holds the variable, be it in a part that is not evaluated. It evaluates nothing.
reaches :: a -> a -> Bool
reaches external

narrowTo, narrowShared :: a -> a -> Bool
narrowTo pattern y = let root = skeleton pattern in
  root `seq` bind y root `seq` unifyLazily pattern root
narrowShared pattern y = case occurrence y pattern of
  0 -> bind y pattern `seq` True
  1 -> failed
  _ -> let root = skeleton pattern in root `seq` bind y root `seq` unifyLazily pattern root

unifyFieldsLazily :: a -> a -> Int -> Int -> Bool
unifyFieldsLazily x y i n = case minusInt n i of
  0 -> True
  1 -> unifyLazily (fieldAt x i) (fieldAt y i)
  _ -> if recursLater x i
    then unifyFieldsLazily x y (plusInt i 1) n `andThen` unify (fieldAt x i) (fieldAt y i)
    else unifyLazily (fieldAt x i) (fieldAt y i) `andThen` unifyFieldsLazily x y (plusInt i 1) n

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
