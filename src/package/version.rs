//! Versions, and the constraints that manifests put on them, with the meanings that CPM gives both.

use std::cmp::Ordering;
use std::fmt;

/// `MAJOR.MINOR.PATCH`, or a pre-release such as `1.0.0-rc1`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Version {
    numbers: [u64; 3],
    pre_release: Option<String>,
}

impl Version {
    pub fn parse(text: &str) -> Option<Version> {
        let (numbers, pre_release) = text.split_once('-').map_or((text, None), |(n, pre)| (n, Some(pre)));
        // A version is a part of file names and of addresses.
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-._+".contains(letter);
        if pre_release.is_some_and(|pre| pre.is_empty() || !pre.chars().all(is_plain)) {
            return None;
        }
        let numbers: Vec<u64> = numbers.split('.').map(number).collect::<Option<_>>()?;
        Some(Version { numbers: numbers.try_into().ok()?, pre_release: pre_release.map(Into::into) })
    }

    /// Releases come after their pre-releases. Of those, numbers come first, and short words before long ones.
    fn rank(&self) -> impl Ord {
        let pre_release = self.pre_release.as_deref().map(|pre| match number(pre) {
            Some(number) => (false, number, pre),
            None => (true, pre.len() as u64, pre),
        });
        (self.numbers, pre_release.is_none(), pre_release)
    }
}

fn number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}

impl Ord for Version {
    fn cmp(&self, other: &Version) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Version) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [major, minor, patch] = self.numbers;
        write!(out, "{major}.{minor}.{patch}")?;
        self.pre_release.iter().try_for_each(|pre| write!(out, "-{pre}"))
    }
}

/// Alternatives between `||`, each of comparisons between commas: `>= 1.0.0, < 2.0.0 || = 3.1.0`.
#[derive(Clone, Debug)]
pub struct Constraint {
    text: String,
    /// Without those that cannot be read.
    alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
enum Alternative {
    All(Vec<(Comparison, Version)>),
    /// A form that only Cargo and npm have, such as `*` or `>= 1.2`.
    Loose(semver::VersionReq),
}

/// Whether the first version is acceptable, given the one in the constraint.
type Comparison = fn(&Version, &Version) -> bool;

/// An operator stands before those that it starts with.
const OPERATORS: [(&str, Comparison); 9] = [
    (">=", Version::ge),
    ("<=", Version::le),
    (">", Version::gt),
    ("<", Version::lt),
    ("~>", keeps::<2>),
    ("~", keeps::<2>),
    ("^", keeps::<1>),
    ("=", Version::eq),
    ("", Version::eq),
];

fn keeps<const NUMBERS: usize>(version: &Version, least: &Version) -> bool {
    version >= least && version.numbers[..NUMBERS] == least.numbers[..NUMBERS]
}

impl Constraint {
    pub fn new(text: &str) -> Constraint {
        let comparison = |text: &str| {
            let (rest, holds) =
                OPERATORS.iter().find_map(|&(sign, holds)| Some((text.trim().strip_prefix(sign)?, holds)))?;
            Some((holds, Version::parse(rest.trim())?))
        };
        let alternative = |text: &str| match text.split(',').map(comparison).collect() {
            Some(all) => Some(Alternative::All(all)),
            None => text.parse().ok().map(Alternative::Loose),
        };
        Constraint {
            text: text.trim().into(),
            alternatives: text.split("||").filter_map(alternative).collect(),
        }
    }

    /// This version and the later ones with its major number, as `cypm add` writes it.
    pub fn compatible_with(version: &Version) -> Constraint {
        Constraint::new(&match version.pre_release {
            None => format!(">= {version}, < {}.0.0", version.numbers[0].saturating_add(1)),
            Some(_) => format!("^{version}"),
        })
    }

    /// A comparison with a release allows only releases, and one with a pre-release only pre-releases.
    pub fn allows(&self, version: &Version) -> bool {
        self.alternatives.iter().any(|alternative| match alternative {
            Alternative::All(all) => all.iter().all(|(holds, other)| {
                holds(version, other) && version.pre_release.is_some() == other.pre_release.is_some()
            }),
            Alternative::Loose(loose) => version.to_string().parse().is_ok_and(|it| loose.matches(&it)),
        })
    }

    pub fn is_readable(&self) -> bool {
        !self.alternatives.is_empty()
    }

    pub fn suits_cpm(&self) -> bool {
        let strict = self.alternatives.iter().filter(|it| matches!(it, Alternative::All(_)));
        strict.count() == self.text.split("||").count()
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ASCENDING: &str =
        "0.1.0 0.1.5 0.2.0 1.0.0-9 1.0.0-10 1.0.0-rc 1.0.0-beta 1.0.0 1.0.7 1.2.0 1.10.0 2.0.0";

    fn versions() -> Vec<Version> {
        ASCENDING.split(' ').map(|text| Version::parse(text).unwrap()).collect()
    }

    #[test]
    fn versions_are_ordered_by_number_and_pre_releases_by_length() {
        assert!(versions().is_sorted_by(|earlier, later| earlier < later));
    }

    #[test]
    fn only_three_numbers_and_a_plain_suffix_are_a_version() {
        for text in ["", "1.0", "1.0.0.0", "1.a.0", "+1.0.0", "1.0.0-", "1.0.0-../x", " 1.0.0"] {
            assert_eq!(Version::parse(text), None, "{text}");
        }
    }

    #[test]
    fn each_form_of_constraint_allows_what_cpm_allows() {
        for (text, expected) in [
            ("1.0.0", "1.0.0"),
            (" = 1.2.0", "1.2.0"),
            ("~>1.0.0", "1.0.0 1.0.7"),
            ("~ 1.0.1", "1.0.7"),
            ("^0.1.0", "0.1.0 0.1.5 0.2.0"),
            ("^ 1.0.7", "1.0.7 1.2.0 1.10.0"),
            ("> 0.2.0, <= 1.0.7", "1.0.0 1.0.7"),
            ("< 0.1.5 || >= 1.10.0,<2.0.0", "0.1.0 1.10.0"),
            (">= 1.0.0-10", "1.0.0-10 1.0.0-rc 1.0.0-beta"),
            ("~0.1", "0.1.0 0.1.5"),
            ("newest", ""),
        ] {
            let constraint = Constraint::new(text);
            let allowed: Vec<String> =
                versions().iter().filter(|it| constraint.allows(it)).map(Version::to_string).collect();
            assert_eq!(allowed.join(" "), expected, "{text}");
        }
    }
}
