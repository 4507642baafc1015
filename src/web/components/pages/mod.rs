//! The pages beside the workbench.

pub mod diagnose;
pub mod labs;
