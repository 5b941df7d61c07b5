//! The table of primitives: for each `external` of the library, how far its arguments are evaluated before it runs,
//! and what it may do then. The compiler does that evaluation, and the passes know nothing else of a primitive's
//! effects. What has no row here is [undeclared](Foreign::new), and assumed to do anything. That suits
//! those of `Flc.Store`, which give back what an earlier call has kept.
//!
//! `failed`, `seq`, `ensureNotFree`, `awaitThread` and `newVariable` are no primitives, but forms of object code.

use super::primitive::{Argument, Arithmetic::*, Comparison::*, Foreign, Primitive, Rounding::*};
use super::{Effects, Program};

const PURE: Effects = Effects::empty();
const RAISES: Effects = Effects::ERROR;
/// It makes a variable, or tells how things stand with one.
const VARIABLES: Effects = Effects::CHOICE;
const ACTS: Effects = Effects::IO;
const ACTS_OR_RAISES: Effects = Effects::IO.union(Effects::ERROR);
/// It reads input that is the same whenever it is read.
const READS: Effects = Effects::INPUT.union(Effects::LOOP).union(Effects::ERROR);
/// It runs code that is not known.
pub const ANYTHING: Effects =
    Effects::LOOP.union(Effects::FAIL).union(Effects::ERROR).union(Effects::CHOICE).union(Effects::IO);

/// The functions that the library calls only where its own code gives up.
pub const RARE: [&str; 1] = ["integerPart"];

macro_rules! table {
    (
        in_line { $($name:literal = $primitive:ident $(($kind:ident))? [$($argument:ident),*] $effects:expr;)* }
        in_c { $($($c_name:literal)|+ [$($c_argument:ident),*] $c_effects:expr;)* }
    ) => {
        impl Primitive {
            /// The primitive of this name, unless it is a C function.
            pub fn named(name: &str) -> Option<Primitive> {
                match name {
                    $($name => Some(Primitive::$primitive $(($kind))?),)*
                    _ => None,
                }
            }

            /// Its arguments, and what it may do once they are evaluated.
            pub fn row<'p>(self, program: &'p Program) -> (&'p [Argument], Effects) {
                match self {
                    $(Primitive::$primitive $(($kind))? => (&[$(Argument::$argument),*], $effects),)*
                    Primitive::Foreign(id) => {
                        let Foreign { arguments, effects, .. } = &program.foreigns[id as usize];
                        (arguments, *effects)
                    }
                    Primitive::Position(_) => (&[Argument::Rooted], PURE),
                    Primitive::Float(_) => unreachable!("floats have only one division"),
                }
            }
        }

        /// The row of the C function `flc_NAME`.
        pub fn row_in_c(name: &str) -> Option<(&'static [Argument], Effects)> {
            match name {
                $($($c_name)|+ => Some((&[$(Argument::$c_argument),*], $c_effects)),)*
                _ => None,
            }
        }
    };
}

table! {
    in_line {
        "plusInt"          = Int(Add)              [Int, Int]        PURE;
        "minusInt"         = Int(Subtract)         [Int, Int]        PURE;
        "timesInt"         = Int(Multiply)         [Int, Int]        PURE;
        "divInt"           = Int(Div)              [Int, Int]        RAISES;
        "modInt"           = Int(Mod)              [Int, Int]        RAISES;
        "quotInt"          = Int(Quot)             [Int, Int]        RAISES;
        "remInt"           = Int(Rem)              [Int, Int]        RAISES;
        "absInt"           = AbsInt                [Int]             PURE;
        "eqInt"            = CompareInt(Equal)     [Int, Int]        PURE;
        "neInt"            = CompareInt(Unequal)   [Int, Int]        PURE;
        "ltInt"            = CompareInt(Less)      [Int, Int]        PURE;
        "leInt"            = CompareInt(AtMost)    [Int, Int]        PURE;
        "gtInt"            = CompareInt(Greater)   [Int, Int]        PURE;
        "geInt"            = CompareInt(AtLeast)   [Int, Int]        PURE;

        "eqChar"           = CompareChar(Equal)    [Int, Int]        PURE;
        "neChar"           = CompareChar(Unequal)  [Int, Int]        PURE;
        "ltChar"           = CompareChar(Less)     [Int, Int]        PURE;
        "leChar"           = CompareChar(AtMost)   [Int, Int]        PURE;
        "gtChar"           = CompareChar(Greater)  [Int, Int]        PURE;
        "geChar"           = CompareChar(AtLeast)  [Int, Int]        PURE;
        "charToInt"        = CharToInt             [Int]             PURE;
        "intToChar"        = IntToChar             [Int]             PURE;

        "plusFloat"        = Float(Add)            [Float, Float]    PURE;
        "minusFloat"       = Float(Subtract)       [Float, Float]    PURE;
        "timesFloat"       = Float(Multiply)       [Float, Float]    PURE;
        "divFloat"         = Float(Quot)           [Float, Float]    PURE;
        "negateFloat"      = NegateFloat           [Float]           PURE;
        "absFloat"         = AbsFloat              [Float]           PURE;
        "sqrtFloat"        = SqrtFloat             [Float]           PURE;
        "intToFloat"       = IntToFloat            [Int]             PURE;
        "wholeTowardsZero" = Whole(TowardsZero)    [Float]           PURE;
        "wholeBelow"       = Whole(Down)           [Float]           PURE;
        "wholeAbove"       = Whole(Up)             [Float]           PURE;
        "wholeNearest"     = Whole(ToNearest)      [Float]           PURE;
        "eqFloat"          = CompareFloat(Equal)   [Float, Float]    PURE;
        "neFloat"          = CompareFloat(Unequal) [Float, Float]    PURE;
        "ltFloat"          = CompareFloat(Less)    [Float, Float]    PURE;
        "leFloat"          = CompareFloat(AtMost)  [Float, Float]    PURE;
        "gtFloat"          = CompareFloat(Greater) [Float, Float]    PURE;
        "geFloat"          = CompareFloat(AtLeast) [Float, Float]    PURE;

        "constructorIndex" = ConstructorIndex      [Rooted]          PURE;
        "fieldCount"       = FieldCount            [Head]            PURE;
        "fieldAt"          = FieldAt               [Rooted, Int]     PURE;
        "normalise"        = Normalise             [Normal]          PURE;
        "ground"           = Ground                [Ground]          PURE;

        "isVariable"       = IsVariable            [Head]            VARIABLES;
        "sameVariable"     = SameVariable          [Head, Head]      VARIABLES;
        "isAtom"           = IsAtom                [Lazy]            VARIABLES;
        "sameRoot"         = SameRoot              [Rooted, Rooted]  PURE;
        "skeleton"         = Skeleton              [Rooted]          VARIABLES;
        "occurrence"       = Occurrence            [Head, Head]      VARIABLES;
        "unifyAtOnce"      = UnifyAtOnce           [Head, Head]      VARIABLES;
        "bind"             = Bind                  [Head, Lazy]      ANYTHING;
        "spawn"            = Spawn                 [Lazy]            ANYTHING;
        "startSearch"      = StartSearch           [Rooted, Lazy]    ANYTHING;
        "startTree"        = StartTree             [Lazy]            ANYTHING;
        "resumeSearch"     = ResumeSearch          [Rooted, Lazy]    ANYTHING;
        "guardArgument"    = GuardArgument         [Rooted, Lazy]    VARIABLES;
        "asDemanded"       = AsDemanded            [Lazy]            PURE;
        "watchVariable"    = WatchVariable         [Rooted, Head, Lazy, Lazy, Lazy] VARIABLES;

        "raise"            = Raise                 [Rooted, Ground]  RAISES;
        "tryEvaluate"      = TryEvaluate           [Lazy]            ACTS;
        "snapshot"         = Snapshot              [Rooted, World]   ACTS;
    }
    in_c {
        "integerPart"                                                 [Float]                          RAISES;
        "expFloat" | "logFloat" | "sinFloat" | "cosFloat" | "tanFloat" [Float]                         PURE;
        "asinFloat" | "acosFloat" | "atanFloat"                       [Float]                          PURE;
        "sinhFloat" | "coshFloat" | "tanhFloat"                       [Float]                          PURE;
        "asinhFloat" | "acoshFloat" | "atanhFloat"                    [Float]                          PURE;
        "weaken"                                                      [Lazy]                           PURE;
        "recall"                                                      [Rooted, Lazy]                   PURE;
        "powerFloat"                                                  [Float, Float]                   PURE;

        "showInteger" | "showCharLiteral"                             [Rooted, Lazy]                   PURE;
        "showFloatLiteral"                                            [Float, Lazy]                    PURE;
        "showStringLiteral"                                           [Ground, Lazy]                   PURE;
        "readInteger" | "readFloatLiteral"                            [Ground]                         PURE;

        "reportValue"                                                 [Normal]                         ACTS;
        "showTerm" | "showPrefixTerm"                                 [Normal]                         PURE;
        "compareTerms"                                                [Normal, Normal]                 PURE;
        "readTerm"                                                    [Ground, Rooted, Normal, Ground] PURE;
        "recursLater"                                                 [Head, Rooted]                   VARIABLES;
        "reaches"                                                     [Lazy, Head]                     VARIABLES;
        "resortTo"                                                    [Lazy, Head]                     VARIABLES;
        "isSettled"                                                   [Lazy]                           VARIABLES;
        "newSearch"                                                   [Rooted]                         VARIABLES;
        "alternativesTo"                                              [Rooted]                         PURE;
        "isDepthFirst"                                                [Rooted]                         PURE;

        "newReference"                                                [Lazy, World]                    ACTS;
        "writeReference"                                              [Rooted, Lazy, World]            ACTS;

        "streamOpen"                                                  [Ground, Rooted, World]          ACTS_OR_RAISES;
        "streamClose" | "streamFlush" | "streamReserve"               [Rooted, World]                  ACTS_OR_RAISES;
        "streamGetChar" | "streamGetLine" | "streamGetChunk"          [Rooted, World]                  ACTS_OR_RAISES;
        "streamIsAtEnd" | "streamLease" | "leaseClose"                [Rooted, World]                  ACTS_OR_RAISES;
        "streamIsReadable" | "streamIsWritable" | "streamIsTerminal"  [Rooted, World]                  ACTS;
        "streamPutChar"                                               [Rooted, Rooted, World]          ACTS_OR_RAISES;
        "streamSeek"                                                  [Rooted, Rooted, Rooted, World]  ACTS_OR_RAISES;
        "streamWait"                                                  [Ground, Rooted, World]          ACTS_OR_RAISES;
        "firstPlace"                                                  [Rooted, World]                  ACTS;
        "readPlace"                                                   [Rooted]                         READS;
        "decodeChunk"                                                 [Rooted, Lazy]                   PURE;

        "programArguments" | "programName"                            [World]                          ACTS;
        "processorTime" | "elapsedTime"                               [World]                          ACTS;
        "collectionCount" | "requestCollection"                       [World]                          ACTS;
        "hostName"                                                    [World]                          ACTS_OR_RAISES;
        "environmentGet"                                              [Ground, World]                  ACTS;
        "environmentSet"                                              [Ground, Ground, World]          ACTS_OR_RAISES;
        "environmentUnset"                                            [Ground, World]                  ACTS_OR_RAISES;
        "exitProgram"                                                 [Rooted, World]                  ACTS;
        "versionPart"                                                 [Rooted]                         PURE;
    }
}
