-- | The command line, the environment variables and the host.
module System.Environment
  ( getArgs, getProgName, getEnv, setEnv, unsetEnv, getHostname, isPosix, isWindows
  ) where

import Flc.Machine (World, effect)

-- | The arguments after the program's name.
getArgs :: IO [String]
getArgs = effect programArguments

-- | The name that the program was started by, without its directory.
getProgName :: IO String
getProgName = effect programName

-- | The value of a variable, which is empty if it is not set.
getEnv :: String -> IO String
getEnv name = effect (environmentGet name)

setEnv :: String -> String -> IO ()
setEnv name value = effect (environmentSet name value)

unsetEnv :: String -> IO ()
unsetEnv name = effect (environmentUnset name)

getHostname :: IO String
getHostname = effect hostName

-- | The kind of system that the program runs on. flc compiles for POSIX systems only.
isPosix, isWindows :: Bool
isPosix   = True
isWindows = False

programArguments :: World -> [String]
programArguments external

programName, hostName :: World -> String
programName, hostName external

environmentGet :: String -> World -> String
environmentGet external

environmentSet :: String -> String -> World -> ()
environmentSet external

environmentUnset :: String -> World -> ()
environmentUnset external
