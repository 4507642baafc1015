//! From a graph to its samplers.
//!
//! `recipes` lists them, `drafts` tries the strategies on each batch of nodes, `groups` draws the
//! correlated ones together, `plan` makes named steps of all that, and `scan` runs those for the engine.
//!
//! A chain begins at `start`, which `symmetry` unsettles and `repair` makes possible. From there `climb` and `pilot` find the posterior, and
//! `gauge` tells whether the chain stays in it.

mod climb;
mod drafts;
mod gauge;
mod groups;
mod pilot;
pub mod plan;
mod priors;
pub mod recipes;
mod repair;
pub mod scan;
mod smooth;
mod start;
mod symmetry;
mod tuning;
mod update;

pub use climb::Stages;
pub use gauge::Gauge;
pub use priors::Priors;
pub use smooth::{Coordinates, Smooth};
pub use start::Origin;
pub use tuning::Tuning;
pub use update::Step;
