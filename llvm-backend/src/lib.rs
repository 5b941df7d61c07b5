//! Machine-level code to native code, through LLVM.
