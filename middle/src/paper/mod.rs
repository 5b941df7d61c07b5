//! The paper's constructions, a file for each: from the definitional trees of R to C_R, T_R and O_R.

pub mod compile;
mod contractum;
pub mod definitional_tree;
pub mod need;
pub mod phase1;
pub mod phase2;
pub mod wrapper;
