//! What other systems make of the programs that mean the same to them: GHC if it is installed, and the PAKCS that
//! `FLC_PAKCS` names. They share nothing with flc, and so judge its front end and its library too.

use super::build::Runs;
use super::module::{Meanings, Module, with_imports};
use super::random::Program;
use super::reference::Meaning;
use crate::sandbox::{Ran, Sandbox};
use std::collections::BTreeMap;
use std::env;
use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Peer {
    Ghc,
    Pakcs,
}

impl Peer {
    /// By seed, the output of each program that the peer brings to a good end. An error tells why it ran none.
    pub fn answers(
        self,
        module: &Module,
        meanings: &Meanings,
        runs: &Runs,
    ) -> Result<BTreeMap<u64, String>, String> {
        let ends = |program: &&Program| runs.get(&program.seed).is_some_and(|runs| !runs[0].is_endless);
        let (mut text, mut main) =
            (String::new(), String::from("main :: IO ()\nmain = do\n  putStr \"@@\"\n"));
        for program in module.programs.iter().filter(ends).filter(|it| self.takes(it, meanings.get(&it.seed)))
        {
            let Program { seed, declarations, goal, .. } = program;
            let action = match module.label(program) {
                _ if module.has_actions() => goal.clone(),
                Some(label) => {
                    format!("eachValue (\\x -> putStrLn (\"{label} \" ++ showsPrec 11 x \"\")) {goal}")
                }
                None => format!("eachValue print {goal}"),
            };
            writeln!(text, "{declarations}").unwrap();
            writeln!(main, "  guarded (putStr \"@@{seed}:\" >> {action} >> putStr \"@done\")").unwrap();
        }
        let Some(ran) = (!text.is_empty()).then(|| self.run(&(text + &main))).flatten() else {
            return Ok(BTreeMap::new());
        };
        let ran_out_of_time = ran.status.is_none().then_some(("", ""));
        let Some((_, output)) = ran.stdout.split_once("@@").or(ran_out_of_time) else {
            return Err(format!("{self:?} refuses it: {ran:?}"));
        };
        let answer = |part: &str| {
            let (seed, output) = part.split_once("@done")?.0.split_once(':')?;
            Some((seed.parse().ok()?, output.into()))
        };
        Ok(output.split("@@").filter_map(answer).collect())
    }

    /// Leaves out what the manual lists as different, and what PAKCS cannot print or gets wrong.
    fn takes(self, program: &Program, meaning: Option<&Meaning>) -> bool {
        match self {
            Peer::Ghc => program.features.are("!logic !floats !extras !causes"),
            Peer::Pakcs => {
                let is_plain = |it: &Meaning| it.is_complete() && !it.has_waited && !it.output.contains("_a");
                program
                    .features
                    .are("!floats !numbers !long !causes !repeats !repeated !defaults !sets !equations")
                    && !program.features.are("actions logic")
                    && meaning.is_some_and(is_plain)
            }
        }
    }

    /// Nothing if the peer is not there.
    fn run(self, text: &str) -> Option<Ran> {
        match self {
            Peer::Ghc => {
                let text = text.replace("fcase ", "case ").replace("fromInt ", "fromInteger ");
                let sandbox =
                    Sandbox::with(&[("Main.hs", &format!("{}\n{text}", include_str!("Preamble.hs")))]);
                sandbox.command("ghc").arg("--version").output().ok()?;
                Some(Ran::of(sandbox.command("ghc").args([
                    "-w",
                    "-ignore-dot-ghci",
                    "-e",
                    "main",
                    "Main.hs",
                ])))
            }
            Peer::Pakcs => {
                let pakcs = env::var_os("FLC_PAKCS")?;
                let sandbox = Sandbox::with_main(&with_imports(&format!("{PAKCS_PREAMBLE}{text}")));
                let script = "--nocypm --noreadline :set v0 :set parser -Wnone :load Main :eval main :quit";
                Some(Ran::of(sandbox.command(pakcs).args(script.split(' '))))
            }
        }
    }
}

const PAKCS_PREAMBLE: &str = "\
eachValue :: (a -> IO ()) -> a -> IO ()
eachValue act x = getAllValues x >>= mapM_ act

guarded :: IO () -> IO ()
guarded action = catch action (\\_ -> return ())

";
