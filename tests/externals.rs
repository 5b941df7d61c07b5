//! External operations of the user's own, in C.

use crate::sandbox::{LEVELS, Ran, Sandbox};

const CONVERSIONS: &str = r#"
import Control.Search.SetFunctions
import qualified Other

data Shape = Dot | Box Int Float | Pair Shape Shape deriving Show
newtype Name = Name String deriving Show
newtype Reader r m a = Reader (r -> m a)
newtype Scale = Scale (Float -> Float)
external data Counter

twice, negated :: Int -> Int
twice, negated external
next' :: Char -> Bool -> (Char, Bool, ())
next' external
backwards :: [a] -> [a]
backwards external
mirror :: Shape -> Shape
mirror external
greet :: Name -> Name
greet external
tags :: (Maybe Int, Other.Tag)
tags external
newCounter :: IO Counter
newCounter external
tick :: Counter -> IO Int
tick external
remember :: [Int] -> IO ()
remember external
recall :: IO [Int]
recall external
say, mistake :: String -> IO ()
say, mistake external
serial :: Int
serial external
errno :: Int -> Reader Int IO Int
errno external
halve :: Scale
halve external

long :: [Int]
long = [1 .. 300]

main = do
  print (map twice [-3, 2 ^ 61], negated (10 ^ 30), next' 'ä' True)
  print (backwards (map (+ 1) [1, 2, 3]), backwards "añb", map ($ 1) (backwards [(+ 1), (* 5)]))
  print (mirror (Pair Dot (Box 1 0.5)), greet (Name "you"), tags)
  print (sortValues (set0 (backwards [0 ? 1, let x free in x =:= 2 &> x])))
  print (let x free in twice x =:= 8 & x =:= 4)
  counter <- newCounter
  mapM (const (tick counter)) "abc" >>= print
  remember (0 : long)
  print (length (show [1 .. 200 :: Int]))
  recall >>= print . foldr (+) 0
  putStr "a" >> say "b" >> putStrLn "c"
  print [serial, serial]
  case (errno 5, halve) of (Reader act, Scale scale) -> act 2 >>= \n -> print (n, scale 3)
  mapM_ (`catch` print) [print (twice (2 ^ 64)), say "a\0b", mistake "x", print (twice (error "early"))]
"#;

const CONVERSIONS_IN_C: &str = r#"
#include <flc.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

FLC_EXTERNAL(twice, n) { return flc_from_int(2 * flc_to_int(n)); }
FLC_EXTERNAL(negated, n) {
  char *text = flc_scratch(64);
  snprintf(text, 64, "-%s", flc_to_decimal(n));
  return flc_from_decimal(text);
}
FLC_EXTERNAL(next_27, c, b) {
  return flc_tuple(flc_from_char(flc_to_char(c) + 1), flc_from_bool(!flc_to_bool(b)), flc_unit());
}
FLC_EXTERNAL(backwards, list) {
  size_t length;
  FlcValue *elements = flc_to_array(list, &length), result = flc_nil();
  for (size_t i = 0; i < length; i++) result = flc_cons(elements[i], result);
  return result;
}
static FlcValue mirrored(FlcValue shape) {
  if (!flc_is(shape, "Pair")) return shape;
  return flc_construct("Pair", mirrored(flc_field(shape, 1)), mirrored(flc_field(shape, 0)));
}
FLC_EXTERNAL(mirror, shape) { return mirrored(shape); }
FLC_EXTERNAL(greet, name) { return flc_construct("Name", flc_cons(flc_from_char('@'), name)); }
FLC_EXTERNAL(tags) { return flc_tuple(flc_construct("Just", flc_from_int(1)), flc_construct("Other.Dot")); }
FLC_EXTERNAL(newCounter) { return flc_from_pointer(calloc(1, sizeof(int))); }
FLC_EXTERNAL(tick, counter) { return flc_from_int(++*(int *)flc_to_pointer(counter)); }
static FlcValue kept;
FLC_EXTERNAL(remember, list) { flc_keep(&kept, list); return flc_unit(); }
FLC_EXTERNAL(recall) { return kept; }
FLC_EXTERNAL(say, text) { printf("%s", flc_to_string(text)); return flc_unit(); }
FLC_EXTERNAL(mistake, text) { return flc_from_float(flc_to_float(text)); }
FLC_EXTERNAL(serial) { static int count; return flc_from_int(++count); }
FLC_EXTERNAL(errno, a, b) { return flc_from_int(flc_to_int(a) - flc_to_int(b)); }
FLC_EXTERNAL(halve, x) { return flc_from_float(flc_to_float(x) / 2); }
"#;

const CONVERTED: &str = r#"([-6,4611686018427387904],-1000000000000000000000000000000,('\229',False,()))
([4,3,2],"b\241a",[5,2])
(Pair (Box 1 0.5) Dot,Name "@you",(Just 1,Dot))
[[2,0],[2,1]]
True
[1,2,3]
693
45150
abc
[1,2]
(3,1.5)
i/o error: the integer 18446744073709551616 does not fit 64 bits
i/o error: the string that starts with "a" holds a null character
i/o error: the external operation `mistake` needs a float, and has something else
i/o error: early
"#;

#[test]
fn every_kind_of_value_passes_both_ways() {
    let other = "module Other where\ndata Tag = Line | Dot deriving Show\n";
    let sandbox = Sandbox::with(&[
        ("Main.curry", CONVERSIONS),
        ("Main.flc.c", CONVERSIONS_IN_C),
        ("Other.curry", other),
    ]);
    for level in LEVELS {
        sandbox.flc(&["Main.curry", "-O", level]).is_silent();
        sandbox.run("Main").prints(CONVERTED);
        Ran::of(sandbox.command(sandbox.path("Main")).env("FLC_GC_STRESS", "1")).prints(CONVERTED);
    }
}

const CLOCK: &str = "clock :: Int -> IO Int\nclock external\nmain = clock 1 >>= print\n";

#[test]
fn one_without_a_definition_is_an_error_only_if_the_goal_reaches_it() {
    let sandbox = Sandbox::with_main(CLOCK);
    let ran = sandbox.flc(&["Main.curry"]);
    ran.exits(1).says("error: the external operation `clock` has no definition").says("Main.curry:2:1");
    ran.says("define it in `Main.flc.c`, as `FLC_EXTERNAL(clock, x1) { ... }`");
    sandbox.flc(&["run", "Main.curry", "-e", "1 + 1", "-W", "error"]).prints("2\n");
    sandbox
        .flc(&["check", "Main.curry", "-W", "error"])
        .exits(0)
        .says("warning: the external operation `clock`");
}

#[test]
fn a_faulty_c_file_is_explained() {
    let sandbox = Sandbox::with_main(CLOCK);
    sandbox.write("Main.flc.c", "#include <flc.h>\nFLC_EXTERNAL(clock) { return flc_unit(); }\n");
    sandbox
        .flc(&["Main.curry"])
        .exits(1)
        .says("its type has 1 parameter, but the function in `Main.flc.c` has 0");
    sandbox.write("Main.flc.c", "#include <flc.h>\nFLC_EXTERNAL(clock, n) { return 3; }\n");
    sandbox.flc(&["Main.curry"]).exits(1).says("`cc` could not compile `Main.flc.c`").says("Main.flc.c:2:");
    sandbox.write(
        "Main.flc.c",
        "#include <flc.h>\nFLC_LINK(\"absent\");\nFLC_EXTERNAL(clock, n) { return n; }\n",
    );
    sandbox.flc(&["Main.curry"]).exits(1).says("-labsent");
}

#[test]
fn modules_have_externals_of_one_name_and_libraries_of_their_own() {
    let module = |name: &str| format!("module {name} where\nanswer :: Int\nanswer external\n");
    let sandbox = Sandbox::with(&[
        ("Main.curry", "import A\nimport A.B\nmain = (A.answer, A.B.answer)\n"),
        ("A.curry", &module("A")),
        ("A.flc.c", "#include <flc.h>\nFLC_EXTERNAL(answer) { return flc_from_int(1); }\n"),
        ("A/B.curry", &module("A.B")),
        ("A/two.c", "int two(void) { return 2; }\n"),
        (
            "A/B.flc.c",
            "#include <flc.h>\nFLC_LINK(\"./libtwo.a\");\nint two(void);\n\
             FLC_EXTERNAL(answer) { return flc_from_int(two()); }\n",
        ),
    ]);
    sandbox.shell("(cd A && cc -c two.c && ar rcs libtwo.a two.o) && flc run Main.curry").prints("(1,2)\n");
}

#[test]
fn the_library_supplies_an_external_only_at_a_type_that_fits() {
    let module = "module Control.AllValues where\nallValues :: a -> [a]\nallValues external\n\
                  oneValue :: a -> a\noneValue external\n";
    let sandbox =
        Sandbox::with(&[("Main.curry", "import Control.AllValues\n"), ("Control/AllValues.curry", module)]);
    sandbox.flc(&["run", "Main.curry", "-e", "allValues (1 ? 2)"]).prints("[1,2]\n");
    sandbox.flc(&["run", "Main.curry", "-e", "oneValue 1"]).exits(1).says("`oneValue` has no definition");
}

#[test]
fn handles_pass_both_ways_and_a_child_gets_a_descriptor() {
    let main = r#"
import System.IO
newPipe :: IO (Handle, Handle)
newPipe external
relay :: Handle -> Handle -> IO Int
relay external
runOnto :: String -> Handle -> IO ()
runOnto external
main = do
  (from, to) <- newPipe
  hPutStr to "ab" >> runOnto "echo" to >> hClose to
  hGetChar from >>= putChar
  relay from stdout >>= print
  mapM_ (`catch` print) [runOnto "absent-program" stdout, runOnto "echo" from, runOnto "echo" to]
"#;
    let in_c = r#"
#define _GNU_SOURCE
#include <flc.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>
FLC_EXTERNAL(newPipe) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) flc_system_error("no pipe");
  return flc_tuple(flc_from_descriptors("a pipe", ends[0], -1), flc_from_descriptors("a pipe", -1, ends[1]));
}
FLC_EXTERNAL(relay, from, to) {
  char bytes[2];
  size_t count, all = 0;
  for (; (count = flc_read(from, bytes, sizeof bytes)); all += count) flc_write(to, bytes, count);
  return flc_from_int(all);
}
FLC_EXTERNAL(runOnto, program, output) {
  const char *arguments[] = {flc_to_string(program), "é", NULL};
  pid_t child = flc_spawn(arguments, -1, flc_to_descriptor(output, FLC_WRITE), -1);
  if (child < 0) flc_system_error("cannot run %s", arguments[0]);
  waitpid(child, NULL, 0);
  return flc_unit();
}
"#;
    Sandbox::with(&[("Main.curry", main), ("Main.flc.c", in_c)]).flc(&["run", "Main.curry"]).prints(
        "abé\n4\ni/o error: cannot run absent-program: No such file or directory\n\
         i/o error: cannot write to a pipe: it is open for reading\n\
         i/o error: cannot write to a handle that is closed\n",
    );
}
