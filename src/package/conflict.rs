//! From PubGrub's proof that there is no solution to the facts that it rests on, in the words of the manifests.

use super::manifest::Dependency;
use super::resolve::{ROOT, Resolver};
use super::version::Version;
use pubgrub::{DerivationTree, External, Ranges};
use std::collections::{BTreeMap, BTreeSet, HashSet};

type Proof = DerivationTree<String, Ranges<Version>, String>;

/// For a package and something that is said of it, the versions of which that is true. The root comes first.
type Facts = BTreeMap<(String, String), BTreeSet<Version>>;

pub fn explain(resolver: &Resolver, proof: &Proof) -> Vec<String> {
    let mut facts = Facts::new();
    let mut visited = HashSet::new();
    let mut pending = vec![proof];
    while let Some(proof) = pending.pop() {
        match proof {
            Proof::Derived(step) if step.shared_id.is_some_and(|id| !visited.insert(id)) => {}
            Proof::Derived(step) => pending.extend([&*step.cause1, &*step.cause2]),
            Proof::External(fact) => note(resolver, fact, &mut facts),
        }
    }
    let line = |((name, statement), versions): ((String, String), BTreeSet<Version>)| match &*name {
        ROOT => format!("{} {statement}", super::title(resolver.root)),
        _ => format!("`{name}` {} {statement}", listing(&versions)),
    };
    facts.into_iter().map(line).collect()
}

fn note(resolver: &Resolver, fact: &External<String, Ranges<Version>, String>, facts: &mut Facts) {
    let (External::FromDependencyOf(name, range, ..) | External::Custom(name, range, _)) = fact else {
        return;
    };
    let mut versions: Vec<Version> = resolver.versions(name).iter().map(|it| it.version.clone()).collect();
    versions.extend((name == ROOT).then(Version::default));
    for version in versions.into_iter().filter(|version| range.contains(version)) {
        let statements = match (resolver.dependencies(name, &version), fact) {
            (Err(reason), _) => vec![reason],
            (Ok(all), External::FromDependencyOf(_, _, needed, _)) => {
                all.iter().filter(|it| it.name == *needed).map(|it| need(resolver, it)).collect()
            }
            _ => Vec::new(),
        };
        for statement in statements {
            facts.entry((name.clone(), statement)).or_default().insert(version.clone());
        }
    }
}

fn need(resolver: &Resolver, dependency: &Dependency) -> String {
    let Dependency { name, constraint } = dependency;
    let versions: BTreeSet<Version> = resolver.versions(name).iter().map(|it| it.version.clone()).collect();
    let remark = if !constraint.is_readable() {
        ", which is no constraint such as `>= 1.0.0, < 2.0.0`".into()
    } else if versions.is_empty() {
        ", but the index has no such package".into()
    } else if !versions.iter().any(|version| constraint.allows(version)) {
        format!(", but there is only {}", listing(&versions))
    } else {
        String::new()
    };
    format!("needs `{name}` {constraint}{remark}")
}

/// Of many versions, the oldest and the newest few.
fn listing(versions: &BTreeSet<Version>) -> String {
    let mut texts: Vec<String> = versions.iter().map(Version::to_string).collect();
    if texts.len() > 6 {
        texts.splice(1..texts.len() - 4, ["...".into()]);
    }
    texts.join(", ")
}
