//! The pages beside the workbench.

pub mod diagnose;
pub mod hand_in;
pub mod labs;
pub mod mark;
