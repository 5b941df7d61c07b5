//! Writes the Curry program that checks a module's properties, as a supplement to that module.
//!
//! The module may hide or redefine any name, so the program uses only qualified ones and those that start with `flc'`.

use super::properties::{Properties, Property, Subject, supplement};
use super::samples::Samples;
use flc_frontend::Goal;
use flc_frontend::resolved::ValueId;

pub struct Harness {
    pub goal: Goal,
    /// For each property, its position in the program, or else why it cannot be checked.
    pub positions: Vec<Result<usize, String>>,
}

impl Harness {
    pub fn new(properties: &Properties, tests: u64) -> Harness {
        let mut samples = Samples::new(&properties.checked, properties.module);
        let (mut entries, mut positions) = (Vec::new(), Vec::new());
        for property in &properties.list {
            let before = samples.clone();
            let entry = entry(properties, property, &mut samples).inspect_err(|_| samples = before);
            positions.push(entry.map(|entry| {
                entries.push(entry);
                entries.len() - 1
            }));
        }
        let definitions: String = samples.definitions.iter().map(|line| format!("    {line}\n")).collect();
        let text = format!(
            "import qualified Flc.Sample\nimport qualified Flc.Test\nimport qualified Prelude as Flc.Prelude\n\
             {}flc'main = Flc.Test.main {tests}\n  [ {} ]\n  where\n{definitions}",
            properties.declarations,
            entries.join("\n  , "),
        );
        Harness { goal: supplement(text, Some("flc'main")), positions }
    }
}

fn entry(properties: &Properties, property: &Property, samples: &mut Samples) -> Result<String, String> {
    let arguments = property.arguments.as_ref()?;
    let reference =
        |id: ValueId| Samples::reference(properties.module, &properties.checked.resolved[id].name);
    let (runner, function) = match &property.subject {
        Subject::Pure(id) => ("property", reference(*id)),
        Subject::Action(id) => ("propertyIO", reference(*id)),
        Subject::Equivalence(sides) => {
            let variables: Vec<String> =
                (0..arguments.len()).map(|position| format!("flc'x{position}")).collect();
            let lambdas: String = variables.iter().map(|variable| format!("\\{variable} -> ")).collect();
            let side = |which| format!("({sides} Flc.Prelude.{which} {})", variables.join(" "));
            ("property", format!("({lambdas}Flc.Test.equivalent {} {})", side("True"), side("False")))
        }
    };
    Ok(format!("Flc.Test.{runner} {}", samples.applied(&property.name, &function, arguments)?))
}
