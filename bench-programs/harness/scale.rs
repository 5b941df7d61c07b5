//! The goals of `Scale.curry`: costs that must not grow, or only with the work, at `-O shortcut`.

use crate::compilers::Compilers;
use crate::measure::race;
use crate::{Options, PROGRAMS};
use std::path::Path;

pub struct Goal {
    pub expression: &'static str,
    value: &'static str,
}

pub enum Bound {
    /// At most so many times the time of the other goal.
    Time(f64, Goal),
    Megabytes(f64),
}

pub struct Row {
    pub goal: Goal,
    pub bound: Bound,
    /// The ratio of times, or the megabytes; none if a goal failed.
    pub figure: Option<f64>,
}

const fn goal(expression: &'static str, value: &'static str) -> Goal {
    Goal { expression, value }
}

const BOUNDS: [(Goal, Bound); 5] = [
    (goal("under 200000", "16790"), Bound::Time(1.5, goal("under 0", "2236"))),
    (goal("deep 20000000", "330423"), Bound::Time(15.0, goal("deep 2000000", "530866"))),
    (goal("stream 50000000", "1551679531"), Bound::Megabytes(64.0)),
    (goal("retry 50000000", "0"), Bound::Megabytes(64.0)),
    (goal("branches 50", "844309163"), Bound::Time(1.5, goal("branches 1", "844309163"))),
];

pub fn measure(compilers: &Compilers, options: &Options) -> Vec<Row> {
    let source = Path::new(PROGRAMS).join("Scale.curry");
    let build =
        |goal: &Goal| compilers.flc(&source, "shortcut", goal.expression)?.contender(None, goal.value);
    let row = |(goal, bound): (Goal, Bound)| {
        eprintln!("measuring {}", goal.expression);
        let figure = match &bound {
            Bound::Time(_, other) => {
                let costs = race(vec![build(&goal), build(other)], options.rounds);
                costs[0].zip(costs[1]).map(|(large, small)| large.seconds / small.seconds)
            }
            Bound::Megabytes(_) => race(vec![build(&goal)], 1)[0].map(|cost| cost.megabytes),
        };
        Row { goal, bound, figure }
    };
    BOUNDS
        .into_iter()
        .filter(|(goal, _)| options.wants(&format!("scale/{}", goal.expression)))
        .map(row)
        .collect()
}
