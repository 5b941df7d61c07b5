-- | Mutable variables. They hold values unevaluated, and backtracking does not undo a write.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

import Flc.Machine (IO (..), Reference, effect, newReference, readReference, writeReference)

newtype IORef a = IORef (Reference a)

newIORef :: a -> IO (IORef a)
newIORef initial = effect (\world -> IORef (newReference initial world))

readIORef :: IORef a -> IO a
readIORef (IORef cell) = IO (readReference cell)

writeIORef :: IORef a -> a -> IO ()
writeIORef (IORef cell) value = effect (writeReference cell value)

modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef variable change = readIORef variable >>= \value -> writeIORef variable (change value)
