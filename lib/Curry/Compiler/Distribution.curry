-- | Which Curry system compiled the program.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion
  , curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion
  , baseVersion, installDir
  ) where

import System.Environment (getEnv)
import System.IO.Unsafe (unsafePerformIO)

curryCompiler :: String
curryCompiler = "flc"

curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion :: Int
curryCompilerMajorVersion    = versionPart 0
curryCompilerMinorVersion    = versionPart 1
curryCompilerRevisionVersion = versionPart 2

versionPart :: Int -> Int
versionPart external

-- | The runtime is flc's own, and has its version.
curryRuntime :: String
curryRuntime = "flc"

curryRuntimeMajorVersion, curryRuntimeMinorVersion :: Int
curryRuntimeMajorVersion = curryCompilerMajorVersion
curryRuntimeMinorVersion = curryCompilerMinorVersion

-- | The version of Curry's `base` package whose interface this library has.
baseVersion :: String
baseVersion = "3.4.0"

-- | Where tools look for `bin/flc-frontend` and `lib`. flc is a single file and has no such folder, so this
-- is what `FLC_INSTALL_DIR` names as the program runs, or else empty.
installDir :: String
installDir = unsafePerformIO (getEnv "FLC_INSTALL_DIR")
