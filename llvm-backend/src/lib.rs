//! Machine-level code to native code, through LLVM. This is the only crate that knows LLVM.

mod code;
mod module;

use flc_middle::machine::Program;
use inkwell::OptimizationLevel;
use inkwell::context::Context;
use inkwell::llvm_sys::support::LLVMParseCommandLineOptions;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{CodeModel, FileType, InitializationConfig, RelocMode, Target, TargetMachine};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// LLVM's IR as text, optimised.
    Llvm,
    Assembly,
    /// An object file, to be linked with the runtime into an executable that is not position-independent.
    Object,
    /// The same without LLVM's optimisations: slower code, made sooner.
    QuickObject,
}

/// The middle end has inlined and specialised all that it should, and pieces of code only jump to each other.
/// So LLVM works on one function at a time, with the passes that pay on such code.
const PASSES: &str = "function(sroa,early-cse<memssa>,simplifycfg,instcombine<no-verify-fixpoint>,\
                      jump-threading,correlated-propagation,simplifycfg,dse,adce)";

pub fn emit(program: &Program, output: Output) -> Result<Vec<u8>, String> {
    let (passes, level) = match output {
        Output::QuickObject => ("function(mem2reg)", OptimizationLevel::None),
        _ => (PASSES, OptimizationLevel::Default),
    };
    let machine = host(level)?;
    let context = Context::create();
    let module = module::translate(&context, program, &machine).map_err(|error| error.to_string())?;
    if cfg!(debug_assertions) {
        module.verify().map_err(|error| error.to_string())?;
    }
    module.run_passes(passes, &machine, PassBuilderOptions::create()).map_err(|error| error.to_string())?;
    let file_type = match output {
        Output::Llvm => return Ok(module.print_to_string().to_bytes().to_vec()),
        Output::Assembly => FileType::Assembly,
        Output::Object | Output::QuickObject => FileType::Object,
    };
    let buffer = machine.write_to_memory_buffer(&module, file_type).map_err(|error| error.to_string())?;
    let bytes = buffer.as_slice();
    Ok(if output == Output::Assembly { bytes.strip_suffix(b"\0").unwrap_or(bytes) } else { bytes }.to_vec())
}

/// Any processor of this machine's architecture, so that a compiled program can be handed on.
fn host(level: OptimizationLevel) -> Result<TargetMachine, String> {
    limit_scheduling();
    Target::initialize_native(&InitializationConfig::default())?;
    let triple = TargetMachine::get_default_triple();
    Target::from_triple(&triple)
        .map_err(|error| error.to_string())?
        .create_target_machine(&triple, "generic", "", level, RelocMode::Static, CodeModel::Small)
        .ok_or_else(|| format!("LLVM cannot write code for {triple}"))
}

/// By default LLVM orders each store against up to a thousand others, which is slow where many nodes are built.
fn limit_scheduling() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    let arguments = [c"flc".as_ptr(), c"-dag-maps-huge-region=96".as_ptr()];
    // SAFETY: the count is that of the arguments, and all strings end in a NUL.
    ONCE.call_once(|| unsafe { LLVMParseCommandLineOptions(2, arguments.as_ptr(), c"".as_ptr()) });
}
