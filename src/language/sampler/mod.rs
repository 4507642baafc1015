//! From a graph to its samplers.
//!
//! `recipes` lists them, `drafts` tries the strategies on each batch of nodes, `plan` groups what
//! comes of that into named steps, and `scan` runs those for the engine.

mod drafts;
mod pilot;
pub mod plan;
mod priors;
pub mod recipes;
pub mod scan;
mod smooth;
mod start;
mod update;

pub use priors::Priors;
pub use smooth::{Coordinates, Smooth};
pub use start::Starter;
pub use update::Step;
