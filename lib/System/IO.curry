-- | Files and standard streams by handle. Text is UTF-8, and output is buffered.
module System.IO
  ( Handle, stdin, stdout, stderr
  , IOMode (..), openFile, hClose, withFile, SeekMode (..), hSeek
  , hPutChar, hPutStr, hPutStrLn, hPrint, hFlush
  , hGetChar, hGetLine, hGetContents, getContents, hIsEOF, isEOF
  , hReady, hWaitForInput, hWaitForInputs
  , hIsReadable, hIsWritable, hIsTerminalDevice
  ) where

import Flc.Machine (IO (..), World, constructorIndex, effect)
import Flc.Stream

newtype Handle = Handle Stream
  deriving Eq

stdin, stdout, stderr :: Handle
stdin  = Handle standardInput
stdout = Handle standardOutput
stderr = Handle standardError

-- Opening and closing -------------------------------------------------------

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = effect (\world -> Handle (openStream path mode world))

-- | Closing twice is harmless, and what `hGetContents` has given stays whole.
hClose :: Handle -> IO ()
hClose (Handle stream) = effect (streamClose stream)

-- | Opens a file for the time of an action, and closes it even if that raises an error.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = do
  file   <- openFile path mode
  result <- use file `catch` \problem -> hClose file >> ioError problem
  hClose file
  return result

-- | What an offset counts from: the start, the present position or the end.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

-- | Moves to an offset in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek (Handle stream) mode offset = effect (streamSeek stream (constructorIndex mode) offset)

-- Writing -------------------------------------------------------------------

hPutChar :: Handle -> Char -> IO ()
hPutChar file c = hPutStr file [c]

-- | On `stderr` the text appears at once, with or without a newline.
hPutStr :: Handle -> String -> IO ()
hPutStr file@(Handle stream) text = do
  effect (putString stream text)
  if file == stderr then hFlush file else return ()

hPutStrLn :: Handle -> String -> IO ()
hPutStrLn (Handle stream) text = effect (putLine stream text)

hPrint :: Show a => Handle -> a -> IO ()
hPrint file x = hPutStrLn file (show x)

hFlush :: Handle -> IO ()
hFlush (Handle stream) = effect (streamFlush stream)

-- Reading -------------------------------------------------------------------

-- | The next character. The end of the input is an error.
hGetChar :: Handle -> IO Char
hGetChar (Handle stream) = effect (streamGetChar stream)

-- | The next line, without its newline. It is an error if no input is left.
hGetLine :: Handle -> IO String
hGetLine (Handle stream) = effect (streamGetLine stream)

-- | The rest of the input, read as it is needed. The handle can then only be closed, which
-- happens by itself at the end.
hGetContents :: Handle -> IO String
hGetContents (Handle stream) = IO (getRest stream)

getContents :: IO String
getContents = hGetContents stdin

-- | Whether no input is left. It may have to wait to find out.
hIsEOF :: Handle -> IO Bool
hIsEOF (Handle stream) = effect (streamIsAtEnd stream)

isEOF :: IO Bool
isEOF = hIsEOF stdin

-- | Whether reading would go on without waiting, if only to find the end.
hReady :: Handle -> IO Bool
hReady file = hWaitForInput file 0

-- | Waits at most so many milliseconds for a handle to be ready; without limit if that is negative.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput file time = fmap (>= 0) (hWaitForInputs [file] time)

-- | The same for several handles. Gives the index of one that is ready, or -1.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs files time = effect (streamWait [stream | Handle stream <- files] time)

-- Properties ----------------------------------------------------------------

hIsReadable, hIsWritable, hIsTerminalDevice :: Handle -> IO Bool
hIsReadable (Handle stream)       = effect (streamIsReadable stream)
hIsWritable (Handle stream)       = effect (streamIsWritable stream)
hIsTerminalDevice (Handle stream) = effect (streamIsTerminal stream)

-- Primitives ----------------------------------------------------------------

streamFlush :: Stream -> World -> ()
streamFlush external

streamSeek :: Stream -> Int -> Int -> World -> ()
streamSeek external

streamWait :: [Stream] -> Int -> World -> Int
streamWait external

streamIsAtEnd, streamIsReadable, streamIsWritable, streamIsTerminal :: Stream -> World -> Bool
streamIsAtEnd, streamIsReadable, streamIsWritable, streamIsTerminal external
