//! The externals that flc carries for well-known packages, through small modules that declare them.

use crate::sandbox::{Ran, Sandbox};

/// A module of these declarations. Each line that is a signature is that of an external operation.
fn declare(sandbox: &Sandbox, module: &str, declarations: &str) {
    let line = |line: &str| match line.split_once(" :: ") {
        Some((names, _)) => format!("{line}\n{names} external\n"),
        None => format!("{line}\n"),
    };
    let body: String = declarations.lines().map(str::trim).map(line).collect();
    sandbox.write(format!("{}.curry", module.replace('.', "/")), format!("module {module} where\n{body}"));
}

fn built(main: &str, modules: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with_main(main);
    for (module, declarations) in modules {
        declare(&sandbox, module, declarations);
    }
    sandbox.flc(&["Main.curry"]).is_silent();
    sandbox
}

fn stressed(sandbox: &Sandbox) -> Ran {
    Ran::of(sandbox.command(sandbox.path("Main")).env("FLC_GC_STRESS", "1"))
}

const TIME: (&str, &str) = (
    "Data.Time",
    "data ClockTime = CTime Int deriving Show
     data CalendarTime = CalendarTime Int Int Int Int Int Int Int deriving Show
     getClockTime :: IO ClockTime
     prim_toCalendarTime :: ClockTime -> IO CalendarTime
     prim_toUTCTime :: ClockTime -> CalendarTime
     prim_toClockTime :: CalendarTime -> ClockTime",
);

const DIRECTORY: (&str, &str) = (
    "System.Directory",
    "import Data.Time
     prim_doesFileExist, prim_doesDirectoryExist :: String -> IO Bool
     prim_fileSize :: String -> IO Int
     prim_getModificationTime :: String -> IO ClockTime
     getCurrentDirectory :: IO String
     prim_getDirectoryContents :: String -> IO [String]
     prim_setCurrentDirectory, prim_createDirectory, prim_removeDirectory, prim_removeFile :: String -> IO ()
     prim_renameDirectory, prim_renameFile :: String -> String -> IO ()",
);

const BINARY: (&str, &str) = (
    "System.IO.BinaryFile",
    "import System.IO
     prim_openBinaryFile :: String -> IOMode -> IO Handle
     prim_hGetByte :: Handle -> IO Int
     prim_hPutByte :: Handle -> Int -> IO ()",
);

#[test]
fn directories_bytes_and_dates() {
    let main = r#"
import Data.List
import Data.Time
import System.Directory
import System.IO
import System.IO.BinaryFile
main = do
  prim_createDirectory "d" >> prim_renameDirectory "d" "ä" >> prim_setCurrentDirectory "ä"
  getCurrentDirectory >>= print . isSuffixOf "/ä"
  out <- prim_openBinaryFile "b" WriteMode
  mapM_ (prim_hPutByte out) [0, 10, 195, 255]
  prim_fileSize "b" >>= print
  prim_renameFile "b" "+" >> writeFile ".h" ""
  prim_getDirectoryContents "." >>= print
  sequence [test path | test <- [prim_doesFileExist, prim_doesDirectoryExist], path <- ["+", ".", "b"]] >>= print
  CTime written <- prim_getModificationTime "+"
  CTime now <- getClockTime
  print (abs (now - written) < 60)
  from <- prim_openBinaryFile "+" ReadMode
  mapM (const (prim_hGetByte from)) "1234" >>= print
  mapM_ (`catch` print)
    [ prim_hGetByte from >>= print, prim_hPutByte out 256, prim_hPutByte from 1, prim_removeDirectory "../ä"
    , prim_removeFile "+" >> prim_removeFile "+", prim_createDirectory ".h", prim_fileSize "b" >>= print ]
  local <- prim_toCalendarTime (CTime 951782400)
  print (prim_toUTCTime (CTime (-1)), local, prim_toClockTime local)
"#;
    let sandbox = built(main, &[TIME, DIRECTORY, BINARY]);
    sandbox.shell("TZ=XXX+1:30 FLC_GC_STRESS=1 ./Main").prints(
        "True\n4\n[\".\",\"..\",\".h\",\"+\"]\n[True,False,False,False,True,False]\nTrue\n[0,10,195,255]\n\
         i/o error: cannot read a byte from +: end of file\n\
         i/o error: cannot write 256 to b: it is not a byte\n\
         i/o error: cannot write to +: it is open for reading\n\
         i/o error: cannot remove the directory ../ä: Directory not empty\n\
         i/o error: cannot remove +: No such file or directory\n\
         i/o error: cannot create the directory .h: File exists\n\
         i/o error: cannot find the size of b: No such file or directory\n\
         (CalendarTime 1969 12 31 23 59 59 0,CalendarTime 2000 2 28 22 30 0 (-5400),CTime 951782400)\n",
    );
}

const PROCESS: (&str, &str) = (
    "System.Process",
    "getPID :: IO Int
     prim_system :: String -> IO Int
     prim_exitWith :: Int -> IO _
     prim_sleep :: Int -> IO ()",
);

const COMMANDS: (&str, &str) = (
    "System.IOExts",
    "import System.IO
     prim_execCmd :: String -> IO (Handle, Handle, Handle)
     prim_connectToCmd :: String -> IO Handle",
);

const SOCKET: (&str, &str) = (
    "Network.Socket",
    "import System.IO
     external data Socket
     prim_listenOn :: Int -> IO Socket
     listenOnFresh :: IO (Int, Socket)
     prim_socketAccept :: Socket -> IO (String, Handle)
     prim_waitForSocketAccept :: Socket -> Int -> IO (Maybe (String, Handle))
     prim_sClose :: Socket -> IO ()
     prim_connectToSocket :: String -> Int -> IO Handle",
);

#[test]
fn children_see_all_output_and_no_handle() {
    let main = r#"
import System.IO
import System.IOExts
import System.Process
main = do
  prim_system "ls /proc/self/fd > before; head -c 2000000 /dev/zero > large"
  large <- readFile "large"
  out <- openFile "out" WriteMode
  hPutStrLn out "b" >> putStr "a"
  cat <- prim_connectToCmd "cat"
  mapM prim_system ["cat out; : > large", "ls /proc/self/fd | cmp - before", "exit 3", "kill -PIPE $$"] >>= print
  print (length large)
  hPutStrLn cat "echo" >> hGetLine cat >>= putStrLn >> hClose cat
  (input, output, errors) <- prim_execCmd "tr a-z A-Z; echo $PPID >&2; sleep 0.1; echo done > late"
  hPutStr input "shout" >> hClose input
  [shout, parent] <- mapM hGetContents [output, errors]
  readFile "late" >>= putStr
  own <- getPID
  print (shout, read parent == own)
  (to, from, copy) <- prim_execCmd "tee /dev/stderr; head -c 200000 /dev/zero >&2"
  hPutStr to large >> hClose to
  mapM hGetContents [from, copy] >>= print . map length
  prim_sleep 0 >> hPutStr out "c" >> prim_exitWith 7 >> print 0
"#;
    let sandbox = built(main, &[PROCESS, COMMANDS]);
    let ran = sandbox.shell("./Main; echo $?; cat out");
    ran.prints("ab\n[0,0,3,141]\n2000000\necho\ndone\n(\"SHOUT\",True)\n[2000000,2200000]\n7\nb\nc");
}

#[test]
fn a_server_talks_to_a_client() {
    let main = r#"
import Data.List
import Network.Socket
import System.IO
refusal words action = (action >> print "none") `catch` \e -> print (words `isSuffixOf` show e)
main = do
  (port, server) <- listenOnFresh
  prim_waitForSocketAccept server 5 >>= putStrLn . maybe "nobody" fst
  client <- prim_connectToSocket "127.0.0.1" port
  (address, peer) <- prim_socketAccept server
  hPutStrLn client "ping" >> hFlush client
  hGetLine peer >>= hPutStr peer . (address ++) >> hClose peer
  hGetContents client >>= putStrLn
  prim_connectToSocket "127.0.0.1" port
  prim_waitForSocketAccept server (-1) >>= putStrLn . maybe "nobody" fst
  refusal (show port ++ ": Address already in use") (prim_listenOn port)
  refusal "is not the number of a port" (prim_listenOn 65536)
  prim_sClose server
  refusal "a handle that is closed" (prim_socketAccept server)
  refusal (show port ++ ": Connection refused") (prim_connectToSocket "127.0.0.1" port)
"#;
    stressed(&built(main, &[SOCKET])).prints("nobody\n127.0.0.1ping\n127.0.0.1\nTrue\nTrue\nTrue\nTrue\n");
}

#[test]
fn the_profile_counts_collections_and_the_heap() {
    let profile =
        "data ProcessInfo = RunTime | ElapsedTime | Memory | Code | Heap | GarbageCollections deriving Eq
                   getProcessInfos :: IO [(ProcessInfo, Int)]
                   garbageCollectorOff, garbageCollectorOn, garbageCollect :: IO ()";
    let main = r#"
import Debug.Profile
growth item action = do
  Just before <- lookup item <$> getProcessInfos
  action
  Just after <- lookup item <$> getProcessInfos
  return (after - before)
main = do
  growth GarbageCollections garbageCollect >>= print
  garbageCollectorOff
  size <- length <$> getProcessInfos
  growth Heap (return $!! [1 .. 100 * size]) >>= print . (> 100 * size * 16)
  growth Heap garbageCollect >>= print . (>= 0)
  garbageCollectorOn
"#;
    built(main, &[("Debug.Profile", profile)]).run("Main").prints("1\nTrue\nTrue\n");
}

#[test]
fn globals_outlive_backtracking_and_are_initialised_once() {
    let global = "data GlobalT _ = GlobalT String
                  prim_globalT :: String -> a -> GlobalT a
                  prim_readGlobalT :: GlobalT a -> IO a
                  prim_writeGlobalT :: GlobalT a -> a -> IO ()";
    let assoc = "prim_setAssoc :: String -> String -> IO ()\nprim_getAssoc :: String -> IO (Maybe String)";
    let main = r#"
import Control.Search.Unsafe
import Data.Assoc
import Data.Global
import System.IO.Unsafe
numbers :: GlobalT [Int]
numbers = prim_globalT "numbers" (unsafePerformIO (putStrLn "once" >> return [0 ? 9]))
note n = n `seq` unsafePerformIO (prim_readGlobalT numbers >>= prim_writeGlobalT numbers . (n :))
main = do
  print (allValues (note (1 ? 2 ? 3)))
  prim_readGlobalT (prim_globalT "numbers" []) >>= print . (++ [4 :: Int])
  prim_writeGlobalT (prim_globalT "step" id) (+ (1 :: Int))
  prim_readGlobalT (prim_globalT "step" id) >>= \step -> print (step (1 :: Int))
  mapM_ (\n -> prim_setAssoc (show (n `mod` 20)) (show n)) [1 .. 50]
  mapM prim_getAssoc ["0", "7", "numbers"] >>= print
"#;
    stressed(&built(main, &[("Data.Global", global), ("Data.Assoc", assoc)]))
        .prints("once\n[(),(),()]\n[3,2,1,0,4]\n2\n[Just \"40\",Just \"47\",Nothing]\n");
}

#[test]
fn an_older_global_is_known_by_its_constant() {
    let newer = "data GlobalT a = GlobalT a
                 prim_readGlobalT :: GlobalT a -> IO a
                 prim_writeGlobalT :: GlobalT a -> a -> IO ()";
    let oldest = "data Global a = GlobalDef a GlobalSpec
                  data GlobalSpec = Temporary | Persistent String
                  prim_readGlobal :: Global a -> IO a
                  prim_writeGlobal :: Global a -> a -> IO ()";
    let main = r#"
import Data.Global
import Global
one, other, alias, unset :: GlobalT String
one = GlobalT "a"
other = GlobalT "a"
alias = id one
unset = GlobalT $## error "unset"
inMemory, inFile :: Global (Maybe Int)
inMemory = GlobalDef Nothing Temporary
inFile = GlobalDef (Just 1) (Persistent "store")
main = do
  prim_writeGlobalT alias "b"
  (prim_readGlobalT unset >>= putStrLn) `catch` print
  prim_writeGlobalT unset "u"
  mapM prim_readGlobalT [one, other, unset] >>= print
  (prim_readGlobalT (GlobalT "c") >>= putStrLn) `catch` print
  prim_readGlobal inFile >>= prim_writeGlobal inMemory . fmap (+ 1)
  prim_readGlobal inMemory >>= prim_writeGlobal inFile
"#;
    let sandbox = built(main, &[("Data.Global", newer), ("Global", oldest)]);
    sandbox
        .run("Main")
        .prints("i/o error: unset\n[\"b\",\"a\",\"u\"]\ni/o error: a global must be declared as a top-level constant\n");
    assert_eq!(sandbox.read("store"), "(Just 2)\n");
    sandbox.write("store", "(Prelude.Just 7)\n\n\n");
    stressed(&sandbox).exits(0);
    assert_eq!(sandbox.read("store"), "(Just 8)\n");
}

const TERMS: (&str, &str) = (
    "ReadShowTerm",
    "prim_showTerm :: _ -> String
     prim_readsUnqualifiedTerm :: [String] -> String -> [(_, String)]",
);

#[test]
fn terms_are_written_and_read_as_in_pakcs() {
    let main = r#"
import ReadShowTerm
import qualified Other
data T = Done | Int :+ Float | R { text :: String, age :: Age } | Many [(T, Char)] | Act (IO ())
newtype Age = Age Int
again modules text = putStrLn (show [(prim_showTerm x, rest) | (x, rest) <- prim_readsUnqualifiedTerm modules text])
main = do
  putStrLn (prim_showTerm (Many [((-1) :+ 2.5, '"'), (R "" (Age 3), '\''), (R "\200\&12'" (Age 0), '\n')]))
  mapM_ (again ["Main", "Prelude"])
    [ "{- x -} (Many [((:+ (-1) 2),'\\SOH')])!", "R [] (Age 1)", "R { age = 2, text = \"\\x41\\  \\b\" }", "(Done:[])"
    , "(1,2,3,4,5,6,7,8,9)", "Done 1", "R 1 2", "R \"\" 1.5", "Many [(Many,'a')]", "R { age = 1, age = 1 }", "Act 1"
    , "Just _a", "Unused 1", "[1,", "\"open" ]
  mapM_ (`again` "Just Done") [["Main"], ["Prelude"]]
  again ["Other"] "Unused 1"
  print [x :: Other.T | (x, _) <- prim_readsUnqualifiedTerm ["Prelude", "Other", "Main"] "Done"]
"#;
    let other = ("Other", "data T = First | Done deriving Show\ndata Unused = Unused Int");
    let expected = r#"(Many [((:+ (-1) 2.5),'"'),((R [] 3),'\''),((R "\200\49\50'" 0),'\n')])
[("(Many [((:+ (-1) 2.0),'\\01')])","!")]
[("(R [] 1)","")]
[("(R \"Ab\" 2)","")]
[("[Done]","")]
[("(1,2,3,4,5,6,7,8,9)","")]
[("Done","1")]
"#;
    let expected = format!("{expected}{}[(\"(Unused 1)\",\"\")]\n[Done]\n", "[]\n".repeat(11));
    stressed(&built(main, &[TERMS, other])).prints(&expected);
}

#[test]
fn a_term_may_be_deep_and_long() {
    let main = r#"
import ReadShowTerm
data N = Z | S N | L [Int]
main = do
  let text = concat (replicate 200000 "(S ") ++ "(L " ++ show [1 .. 100000] ++ replicate 200001 ')'
  print [prim_showTerm x == text | (x, "") <- prim_readsUnqualifiedTerm ["Main"] text]
"#;
    built(main, &[TERMS]).shell("ulimit -s 1024; ./Main").prints("[True]\n");
}

#[test]
fn the_older_search_packages_encapsulate() {
    let findall = "allValues :: a -> [a]\nsomeValue :: a -> a\noneValue :: a -> Maybe a\nisFail :: a -> Bool";
    let unsafe_tree = "prim_lookupVarId :: a -> Maybe Int\nallNormalForms :: a -> [a]";
    let main = r#"
import Control.Findall
import Control.Search.SearchTree.Unsafe
main = do
  print (allValues (1 ? 2), someValue (failed ? 3), oneValue (head ""), isFail (head ""))
  let x, y free
  print (map prim_lookupVarId [x, y, True, x], allNormalForms [0 ? 1])
"#;
    let modules = [("Control.Findall", findall), ("Control.Search.SearchTree.Unsafe", unsafe_tree)];
    stressed(&built(main, &modules))
        .prints("([1,2],3,Nothing,True)\n([Just 0,Just 1,Nothing,Just 0],[[0],[1]])\n");
}
