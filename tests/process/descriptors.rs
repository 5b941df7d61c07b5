//! Descriptors: those that a program lacks, those that it drops, and two on one file.

use super::toolchain::built_with;
use super::{built, built_at};

/// Too large to be read at once.
fn large_text() -> String {
    format!("first\n{}", "some more text\n".repeat(80_000))
}

#[test]
fn no_file_takes_the_place_of_a_closed_standard_descriptor() {
    let sandbox = built(
        "beside :: IO () -> IO ()\n\
         beside action = withFile \"log\" WriteMode (\\log -> hPutStr log \"mine\" >> hFlush log >> action)",
        &[
            ("out", "beside (putStrLn \"stray\" >> hFlush stdout)"),
            ("late", "putStrLn \"stray\""),
            ("err", "beside (return ()) >> openFile \"log\" AppendMode >> error \"stray\""),
            ("in", "openFile \"Main.curry\" ReadMode >> getLine >>= putStrLn"),
            ("shut", "hClose stderr >> beside (return ()) >> openFile \"log\" AppendMode >> error \"stray\""),
            ("quiet", "beside (return ())"),
        ],
    );
    for (command, status, words) in [
        ("out >&-", 1, "cannot write to standard output"),
        ("late >&-", 1, "cannot write to standard output"),
        ("in <&-", 1, "cannot read standard input"),
        ("err 2>&-", 1, ""),
        ("err <&- >&- 2>&-", 1, ""),
        ("shut", 1, ""),
        ("quiet <&- >&- 2>&-", 0, ""),
    ] {
        assert_eq!(sandbox.shell(&format!("./Main {command}")).exits(status).says(words).stdout, "");
        assert_eq!(sandbox.read("log"), "mine", "{command}");
    }
}

const DROPPING: &str = r#"
import Control.Search.AllValues

often :: IO String -> IO ()
often action = mapM_ (\_ -> action >>= putStrLn) [1 .. 300 :: Int]

firstLine :: String -> String
firstLine = takeWhile (/= '\n')

failing :: FilePath -> String -> IO String
failing path text = (writeFile path text >> return "written") `catch` \problem ->
  return (reverse (take 6 (reverse (show problem))))
"#;

#[test]
fn half_read_files_and_failed_writes_give_their_descriptors_back() {
    let loops = [
        ("file", "often (fmap firstLine (readFile \"large\"))", "first"),
        ("handle", "often (fmap firstLine (openFile \"large\" ReadMode >>= hGetContents))", "first"),
        ("closed", "often (fmap firstLine (withFile \"large\" ReadMode hGetContents))", "first"),
        ("held", "mapM readFile (replicate 300 \"large\") >>= mapM_ (putStrLn . firstLine)", "first"),
        ("device", "often (fmap (show . ord . head) (readFile \"/dev/zero\"))", "0"),
        ("error", "often (failing \"out\" (\"part\" ++ error \"cheese\"))", "cheese"),
        ("failure", "often (failing \"out\" ('a' : failed) >> readFile \"out\")", "a"),
        ("full", "often (failing \"/dev/full\" (repeat 'x'))", "device"),
        ("both", "often (failing \"/dev/full\" (\"part\" ++ error \"cheese\"))", "cheese"),
    ];
    let mut actions: Vec<(&str, &str)> = loops.iter().map(|(name, action, _)| (*name, *action)).collect();
    for (level, has_choices) in [("shortcut", false), ("cr", true)] {
        actions.extend(has_choices.then_some(("choice", "getAllValues (True ? False) >>= print")));
        let sandbox = built_at(level, DROPPING, &actions);
        sandbox.write("large", large_text());
        for (name, _, line) in loops {
            println!("{name} at -O {level}");
            sandbox.shell(&format!("ulimit -n 24; ./Main {name}")).prints(&format!("{line}\n").repeat(300));
        }
        sandbox.shell("ulimit -n 24; FLC_GC_STRESS=1 ./Main error").prints(&"cheese\n".repeat(300));
    }
}

#[test]
fn dropped_strings_give_their_memory_back() {
    let sandbox = built_at(
        "shortcut",
        DROPPING,
        &[("closed", "often (fmap firstLine (withFile \"large\" ReadMode hGetContents))")],
    );
    sandbox.write("large", large_text());
    sandbox.shell("ulimit -v 200000; FLC_MAX_MEMORY=20M ./Main closed").prints(&"first\n".repeat(300));
}

#[test]
fn a_string_that_gave_up_its_descriptor_keeps_its_text_or_says_that_it_is_gone() {
    let declarations = r#"
holding :: IO () -> IO ()
holding action = do
  text <- readFile "large"
  putStrLn (take 5 text)
  others <- mapM readFile (replicate 40 "other")
  action
  print (length text, length (filter (== 'f') (map head others)))
"#;
    let sandbox = built(
        declarations,
        &[
            ("write", "holding (writeFile \"large\" \"new\")"),
            ("append", "holding (appendFile \"large\" \"new\")"),
            ("wait", "holding (getLine >> return ())"),
        ],
    );
    sandbox.write("other", large_text());
    let expected = format!("first\n({},40)\n", large_text().len());
    for name in ["write", "append"] {
        sandbox.shell(&format!("cp other large; ulimit -n 24; ./Main {name}")).prints(&expected);
    }
    let script = "cp other large; mkfifo pipe; exec 3<> pipe; \
                  (ulimit -n 24; ./Main wait < pipe) | (read line; rm large; cp other large; echo >&3; cat)";
    assert_eq!(sandbox.shell(script).says("cannot read large").stdout, "(");
}

#[test]
fn writing_through_an_open_handle_changes_no_string() {
    let declarations = r#"
around :: IO Handle -> IO String -> IO ()
around open contents = do
  file <- open
  hPutStr file "early"
  text <- contents
  hPutStr file "late" >> hFlush file
  hPutStrLn stderr (show (length text, take 5 text))
"#;
    let append = "(openFile \"large\" AppendMode)";
    let sandbox = built(
        declarations,
        &[
            ("append", &format!("around {append} (readFile \"large\")")),
            ("handle", &format!("openFile \"large\" ReadMode >>= around {append} . hGetContents")),
            ("standard", "around (return stdout) (readFile \"large\")"),
            ("seek", "around (return stdout) (readFile \"large\" <* hSeek stdout AbsoluteSeek 0)"),
        ],
    );
    for text in ["first".into(), large_text()] {
        let size = text.len();
        for (command, length, start) in [
            ("append", size + 5, "first"),
            ("handle", size + 5, "first"),
            ("standard >> large", size + 5, "first"),
            ("seek 1<> large", size, "early"),
        ] {
            sandbox.write("large", &text);
            sandbox.shell(&format!("./Main {command}")).exits(0).says(&format!("({length},\"{start}\")"));
            assert!(sandbox.read("large").contains("late"), "{command}");
        }
    }
}

#[test]
fn adopted_descriptors_are_handles_and_a_child_gets_the_inherited_signals() {
    let sandbox = built_with("main :: ()\nmain = ()\n", "handles.c", "-Wl,--wrap=flc_start");
    for signals in ["--default-signal", "--ignore-signal=PIPE,INT,SEGV --block-signal=SEGV,TERM"] {
        let inherited = sandbox.shell(&format!("env {signals} grep '^Sig[BI]' /proc/self/status")).stdout;
        assert!(inherited.contains("SigIgn"));
        sandbox.shell(&format!("env {signals} ./Main")).prints(&inherited);
    }
}
