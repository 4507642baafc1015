//! The pages beside the workbench.

mod against;
pub mod diagnose;
pub mod hand_in;
pub mod labs;
pub mod mark;
pub mod own_lessons;
