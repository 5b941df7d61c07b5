{-# LANGUAGE NoImplicitPrelude #-}
-- | Finds out by a search whether a rule applies, for the rules that give way to it. This module
-- is internal to the library.
module Flc.Trial (ifApplies) where

import Flc.Machine
import Flc.Logic

-- | The second argument where a rule's condition holds, and the third where it cannot. The trial
-- is the terms that the condition reads, and the condition. The second argument tests it again.
--
-- Unless a first search settles the matter, the rule comes first and is left to itself, so the
-- fallback takes no value from it. A depth-first search would repeat that first search anyway.
ifApplies :: (a, () -> Bool) -> b -> b -> b
ifApplies (terms, condition) rule fallback = if isDepthFirst () then settle else each ()
 where
  outcome = condition ()
  verdicts = valuesOf (verdict outcome)

  -- What a search has evaluated stays so only if it met no choice and bound no variable.
  settle = case verdicts of
    [] -> normalise terms `seq` fallback
    _  -> if isNormal [outcome] then (if outcome then rule else fallback) else each ()

  each _ = rule
  each _ = case verdicts of
    [Fails]                    -> fallback
    Holds : _ | isGround terms -> failed
    _                          -> refute terms condition `seq` fallback

isDepthFirst :: () -> Bool
isDepthFirst external

isNormal :: [a] -> Bool
isNormal terms = eqInt (occurrence [] terms) 0

-- | Whether a term is by now a normal form without variables. It evaluates nothing.
isGround :: a -> Bool
isGround x = if isNormal [x] then (case variablesIn [] x of { [] -> True; _ -> False }) else False

data Verdict = Holds | Fails | Waits

verdict :: Bool -> Verdict
verdict condition = if isVariable (begin (condition `seq` True)) then Waits else
  if condition then Holds else Fails

-- | Has a value if the condition cannot hold. The terms are evaluated first, so that their choices
-- stay outside the search. While the answer depends on a free variable in them, it waits.
refute :: a -> (() -> Bool) -> ()
refute terms condition = case variablesIn [] terms of
  []        -> case firstValue (objection []) of [] -> ()
  variables -> case firstValue (objection variables) of
    []      -> ()
    [False] -> fallbackRule variables `seq` refute terms condition
 where
  -- Whether the condition holds for any values of the variables.
  objection :: [a] -> Bool
  objection variables = case verdict (condition ()) of
    Holds -> areDistinct variables
    Waits -> False

-- | Evaluates a term, and adds its free variables to those given.
variablesIn :: [a] -> a -> [a]
variablesIn found x = if isVariable x then (if isAmong x found then found else x : found) else
  fields found 0 (fieldCount x)
 where
  fields sofar i n = case minusInt n i of
    0 -> sofar
    1 -> variablesIn sofar (fieldAt x i)
    _ -> let more = variablesIn sofar (fieldAt x i) in more `seq` fields more (plusInt i 1) n

isAmong :: a -> [a] -> Bool
isAmong _ []       = False
isAmong x (y : ys) = if sameVariable x y then True else isAmong x ys

-- | Whether all are unbound, and no two the same.
areDistinct :: [a] -> Bool
areDistinct []       = True
areDistinct (x : xs) = if isVariable x then (if isAmong x xs then False else areDistinct xs) else False

-- | Waits until one of the variables is bound. If none ever is, the warning gives this name.
fallbackRule :: [a] -> ()
fallbackRule variables = signal `seq` watch variables `seq` case signal of () -> ()
 where
  signal = newVariable ()

  watch :: [a] -> ()
  watch []       = ()
  watch (x : xs) = spawn (ensureNotFree x `seq` unifyLeaf signal ()) `seq` watch xs
