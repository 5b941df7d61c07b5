//! The library where it meets the system: files, standard streams, arguments and exit statuses. Its pure
//! functions are tested in `cases/library`.

use crate::sandbox::Sandbox;

/// A folder with the program compiled as `Main`.
fn built(source: &str) -> Sandbox {
    let sandbox = Sandbox::with_main(source);
    sandbox.flc(&["Main.curry"]).exits(0);
    sandbox
}

#[test]
fn a_file_may_be_rewritten_from_its_own_text() {
    let sandbox = built(
        r#"
main = do
  text <- readFile "data"
  writeFile "data" (map succ text)
  again <- readFile "data"
  appendFile "data" again
"#,
    );
    for size in [0, 10, 3_000_000] {
        sandbox.write("data", "ä".repeat(size));
        sandbox.run("Main").is_silent();
        assert!(sandbox.read("data") == "å".repeat(2 * size), "{size} characters");
    }
}

#[test]
fn contents_outlive_their_handle_and_survive_backtracking() {
    let sandbox = built(
        r#"
import Control.Search.Unsafe
import System.IO

main = do
  closed <- withFile "data" ReadMode hGetContents
  lazy <- readFile "data"
  print (length closed, allValues ((0 ? 1) + length lazy), lazy == closed)
"#,
    );
    sandbox.write("data", "€x".repeat(500_000));
    sandbox.run("Main").prints("(1000000,[1000000,1000001],True)\n");
}

#[test]
fn small_files_that_are_never_looked_at_are_not_kept_open() {
    let sandbox = built("main = mapM readFile (replicate 200 \"Main.curry\") >>= print . length\n");
    sandbox.shell("ulimit -n 32; ./Main").prints("200\n");
}

#[test]
fn handles_read_write_and_seek() {
    let sandbox = built(
        r#"
import System.IO

main = do
  out <- openFile "data" WriteMode
  hPutStrLn out "äb" >> hPrint out 12 >> hPutChar out 'x' >> hSeek out AbsoluteSeek 2 >> hPutStr out "c"
  hClose out
  file <- openFile "data" ReadMode
  mapM ($ file) [hIsReadable, hIsWritable, hIsTerminalDevice, hReady, hIsEOF] >>= print
  hGetLine file >>= putStrLn
  hSeek file RelativeSeek 1 >> hGetChar file >>= print
  hSeek file SeekFromEnd (-1) >> hGetLine file >>= putStrLn
  hIsEOF file >>= print
  hPutStr out "late" `catch` print
"#,
    );
    sandbox.run("Main").prints(
        "[True,False,False,True,False]\näc\n'2'\nx\nTrue\ni/o error: cannot write to a handle that is closed\n",
    );
}

#[test]
fn a_filter_passes_any_bytes_and_stops_at_a_closed_pipe() {
    let sandbox = built("import System.IO\nmain = getContents >>= putStr\n");
    let piece = b"a\xff\xe2\x82\xac\xc3\n\xf0\x9f\x98\x80\x00\xed\xb2\x80\xe2\x82";
    sandbox.write("data", piece.repeat(20_000));
    sandbox.shell("cat data | ./Main | cmp - data && ./Main < data | cmp - data").is_silent();
    let ran = sandbox.shell("yes 2>/dev/null | (./Main; echo $? > status) | head -n 1");
    assert_eq!(ran.prints("y\n").stderr, "");
    assert_eq!(sandbox.read("status"), "0\n");
}

#[test]
fn lines_and_words_stream_in_constant_memory() {
    let sandbox = built(
        "import System.IO\nmain = getContents >>= putStr . unlines . map (unwords . reverse . words) . lines\n",
    );
    let script = "yes 'one two three' | head -n 1000000 | FLC_MAX_MEMORY=64M ./Main | uniq -c";
    sandbox.shell(script).exits(0).shows("1000000 three two one");
}

#[test]
fn a_prompt_appears_before_the_program_waits_for_its_answer() {
    let sandbox = built("main = putStrLn \"name?\" >> getLine >>= writeFile \"heard\"\n");
    sandbox.shell("mkfifo pipe; ./Main < pipe | (read asked; echo \"not $asked\") > pipe").is_silent();
    assert_eq!(sandbox.read("heard"), "not name?");
}

#[test]
fn output_keeps_its_order_up_to_an_exit() {
    let sandbox = built(
        r#"
import Debug.Trace
import System.Environment
import System.Exit
import System.IO

main = do
  getProgName >>= putStrLn
  hPutStr stderr "a" >> putStr "b" >> putStr (trace "c" "d")
  [status, text] <- getArgs
  putStr text
  exitWith (read status) `catch` print
"#,
    );
    assert_eq!(sandbox.shell("./Main 3 'ü x' 2>&1").exits(3).stdout, "Main\nabc\ndü x");
}

#[test]
fn the_install_directory_is_that_of_the_run() {
    let sandbox = built("import Curry.Compiler.Distribution\nmain = print installDir\n");
    sandbox.shell("FLC_INSTALL_DIR=/opt/tools ./Main").prints("\"/opt/tools\"\n");
    sandbox.shell("unset FLC_INSTALL_DIR; ./Main").prints("\"\"\n");
}
