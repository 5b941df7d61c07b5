//! `flc FILE`: an executable, or one stage of the way to it.

use crate::cli::{Build, Stage};
use crate::error::Result;
use crate::guard::pass;
use crate::output::Destination;
use crate::project::Project;
use crate::{pipeline, terminal};
use flc_frontend::rules::Program;
use flc_llvm_backend::Output;
use flc_middle::Options;
use std::path::Path;

pub fn build(file: &Path, build: &Build) -> Result<()> {
    let project = Project::open(file, &build.source.includes)?;
    let program = pipeline::rules(&project, build.goal.goal(), &build.source)?;
    let options = build.goal.compiled(build.code);
    if let Some(stage) = build.emit {
        if build.output.is_some() {
            terminal::warning("`--emit` prints on standard output, so `-o` has no effect");
        }
        return terminal::print(show(stage, &program, &options)?);
    }
    let stem = Path::new(file.file_stem().unwrap_or_default());
    let destination = Destination::new(build.output.as_deref().unwrap_or(stem), &project.sources())?;
    destination.install(&pipeline::executable(&program, &options)?)
}

fn show(stage: Stage, program: &Program, options: &Options) -> Result<Vec<u8>> {
    match stage {
        Stage::Rules => pass("printing of rules", || program.to_string().into()),
        Stage::Trees => pass("definitional trees", || flc_middle::show_trees(program).into()),
        Stage::TreesDot => pass("definitional trees", || flc_middle::draw_trees(program).into()),
        Stage::Object => pass("object code", || flc_middle::show_object(program, options.level).into()),
        Stage::Llvm => pipeline::native(program, options, Output::Llvm),
        Stage::Asm => pipeline::native(program, options, Output::Assembly),
    }
}
