-- | The program's clocks, in milliseconds since it started.
module System.CPUTime (getCPUTime, getElapsedTime) where

import Flc.Machine (World, effect)

-- | The time spent computing.
getCPUTime :: IO Int
getCPUTime = effect processorTime

-- | The time that has passed, waiting included.
getElapsedTime :: IO Int
getElapsedTime = effect elapsedTime

processorTime, elapsedTime :: World -> Int
processorTime, elapsedTime external
