//! `Enum` and `Bounded`. Past either end of an enumeration there is no value.

use super::Methods;
use super::builder::Builder;
use crate::resolved::*;

fn ends(build: &Builder) -> [ConstructorId; 2] {
    [build.constructors[0], build.constructors[build.constructors.len() - 1]]
}

pub fn enumeration(build: &Builder) -> Methods {
    let value = |id| build.construct(id, []);
    let steps = |from: usize, to: usize| match build.constructors {
        [_] => vec![build.rule([build.pattern(PatternKind::Wildcard)], build.call("failed", []))],
        all => all.windows(2).map(|pair| build.rule([build.shape(pair[from])], value(pair[to]))).collect(),
    };
    let numbered = || build.constructors.iter().copied().enumerate();
    let literal = |index: usize| build.pattern(PatternKind::Literal(Literal::Int(index.into())));
    vec![
        ("succ", steps(0, 1)),
        ("pred", steps(1, 0)),
        ("toEnum", numbered().map(|(index, id)| build.rule([literal(index)], value(id))).collect()),
        (
            "fromEnum",
            numbered().map(|(index, id)| build.rule([build.shape(id)], build.number(index))).collect(),
        ),
        ("enumFrom", vec![from(build)]),
        ("enumFromThen", vec![from_then(build)]),
    ]
}

fn from(build: &Builder) -> Rule {
    let (x, [_, last]) = (build.variable("x"), ends(build));
    build.rule([build.bind(x)], build.call("enumFromTo", [build.local(x), build.construct(last, [])]))
}

fn from_then(build: &Builder) -> Rule {
    let [x, y] = ["x", "y"].map(|name| build.variable(name));
    let [first, last] = ends(build).map(|id| build.construct(id, []));
    let ascends = build.call("leInt", [x, y].map(|it| build.call("fromEnum", [build.local(it)])));
    let arguments = [build.local(x), build.local(y), build.conditional(ascends, last, first)];
    build.rule([build.bind(x), build.bind(y)], build.call("enumFromThenTo", arguments))
}

pub fn bounds(build: &Builder) -> Methods {
    let bound = |(method, id): (&'static str, ConstructorId)| {
        let arguments = build.program[id].arguments.iter().map(|_| build.call(method, []));
        (method, vec![build.rule([], build.construct(id, arguments))])
    };
    ["minBound", "maxBound"].into_iter().zip(ends(build)).map(bound).collect()
}
