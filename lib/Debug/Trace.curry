-- | Messages on standard error from anywhere in a program, and assertions.
module Debug.Trace (trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO) where

import System.IO (hPutStrLn, stderr)
import System.IO.Unsafe (trace)

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow shown result = trace (show shown) result

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

traceIO :: String -> IO ()
traceIO message = hPutStrLn stderr message

-- | The result if the claim holds, and else an error with the message.
assert :: Bool -> String -> a -> a
assert claim message result
  | claim     = result
  | otherwise = error message

assertIO :: Bool -> String -> IO ()
assertIO claim message = assert claim message (return ())
