import Curry.Compiler.Distribution
import System.CPUTime
import System.Console.GetOpt
import System.Environment

options =
  [ Option "v"  ["verbose"] (NoArg "verbose")             "say more"
  , Option "V?" ["version"] (NoArg "version")             "show the version\nand stop"
  , Option "o"  ["output"]  (ReqArg ("to " ++) "FILE")    "write to FILE"
  , Option "l"  ["level"]   (OptArg (maybe "any" id) "N") "how hard"
  ]

environment = do
  setEnv "FLC_CASE" "\228" >> getEnv "FLC_CASE" >>= print
  unsetEnv "FLC_CASE" >> getEnv "FLC_CASE" >>= print
  getArgs >>= print
  times <- sequence [getCPUTime, getElapsedTime]
  print (all (>= 0) times, isPosix, isWindows, curryCompiler, baseVersion)

-- >>> environment
-- "\228"
-- ""
-- []
-- (True,True,False,"flc","3.4.0")

parsing = do
  print (getOpt Permute options (words "a -vofile - -o x --out=y --level -l3 -- -v"))
  print (getOpt RequireOrder options (words "-v a -v"), getOpt (ReturnInOrder id) options (words "a -v -- -v"))
  print (getOpt' Permute options (words "-xv --what=1"))
  case getOpt Permute options (words "-x --verbose=1 --ver -o") of (_, _, mistakes) -> putStr (concat mistakes)
  putStr (usageInfo "Usage:" (drop 2 options))

-- >>> parsing
-- (["verbose","to file","to x","to y","any","3"],["a","-","-v"],[])
-- ((["verbose"],["a","-v"],[]),(["a","verbose","-v"],[],[]))
-- (["verbose"],[],["-x","--what=1"],[])
-- option `--verbose' doesn't allow an argument
-- option `--ver' is ambiguous; could be one of:
--   -v      --verbose  say more
--   -V, -?  --version  show the version
--                      and stop
-- option `-o' requires an argument FILE
-- unrecognized option `-x'
-- Usage:
--   -o FILE  --output=FILE  write to FILE
--   -l[N]    --level[=N]    how hard
