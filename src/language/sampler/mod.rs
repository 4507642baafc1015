//! From a graph to its samplers.
//!
//! `recipes` lists them, `drafts` tries the strategies on each batch of nodes, `groups` draws the
//! correlated ones together, `stock` makes steps of all that, `plan` puts those in order, and `scan`
//! runs them for the engine.
//!
//! A chain begins at `start`, which `symmetry` unsettles and `repair` makes possible. From there `climb` and `pilot` find the posterior, and
//! `gauge` tells whether the chain stays in it.

mod climb;
mod drafts;
mod gauge;
mod groups;
mod order;
mod pilot;
pub mod plan;
pub mod planned;
mod priors;
pub mod recipes;
mod repair;
pub mod scan;
mod smooth;
mod start;
mod step;
mod stock;
mod symmetry;
mod tuning;
mod update;
mod working;

pub use climb::Stages;
pub use gauge::{Gauge, coordinate};
pub use order::Reliance;
pub use priors::Priors;
pub use smooth::{Coordinates, Smooth};
pub use start::Origin;
pub use step::Step;
pub use tuning::Tuning;
pub use working::Working;
