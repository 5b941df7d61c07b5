//! The features that a program may use. A module draws some, and each of its programs some of those, so that
//! a few features meet often and the facts about a whole module vary.

use fastrand::Rng;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct Features(BTreeSet<&'static str>);

/// A name, the feature that it needs, and its percentages among modules and among their programs.
const TABLE: [(&str, Option<&str>, u8, u8); 24] = [
    ("partial", None, 85, 45),
    ("floats", None, 50, 30),
    ("text", None, 70, 45),
    ("library", None, 70, 45),
    ("extras", Some("library"), 50, 30),
    ("classes", None, 50, 20),
    ("numbers", None, 60, 30),
    ("constants", None, 70, 30),
    ("long", None, 60, 20),
    ("actions", None, 30, 100),
    ("references", Some("actions"), 80, 60),
    ("handlers", Some("actions"), 80, 70),
    ("causes", Some("handlers"), 80, 60),
    ("logic", None, 67, 92),
    ("choice", Some("logic"), 90, 80),
    ("variables", Some("logic"), 85, 55),
    ("equations", Some("variables"), 80, 40),
    ("residuation", Some("variables"), 80, 45),
    ("patterns", Some("logic"), 70, 30),
    ("repeated", Some("patterns"), 70, 50),
    ("defaults", Some("logic"), 70, 30),
    ("repeats", Some("logic"), 50, 20),
    ("sets", Some("choice"), 80, 40),
    ("changes", None, 100, 20),
];

impl Features {
    pub fn of_module(random: &mut Rng, wanted: &str) -> Features {
        let draws = std::iter::repeat_with(|| Features::draw(random, |_, in_modules, _| in_modules));
        draws.take(1_000_000).find(|features| features.are(wanted)).expect("features that can meet")
    }

    pub fn of_program(&self, random: &mut Rng) -> Features {
        Features::draw(random, |name, _, in_programs| if self.0.contains(name) { in_programs } else { 0 })
    }

    fn draw(random: &mut Rng, percentage: impl Fn(&str, u8, u8) -> u8) -> Features {
        let mut drawn = BTreeSet::new();
        for (name, needs, in_modules, in_programs) in TABLE {
            let is_drawn = random.u8(..100) < percentage(name, in_modules, in_programs);
            if is_drawn && needs.is_none_or(|other| drawn.contains(other)) {
                drawn.insert(name);
            }
        }
        Features(drawn)
    }

    /// Whether all the names in a text such as `choice !floats` are among these, and none with `!` is.
    pub fn are(&self, wanted: &str) -> bool {
        wanted.split_whitespace().all(|word| {
            let name = word.trim_start_matches('!');
            assert!(TABLE.iter().any(|row| row.0 == name), "no feature is called `{name}`");
            self.0.contains(name) == (name == word)
        })
    }
}
