//! From a graph to its samplers.
//!
//! An update is a move: new values for some unknowns, in terms of probes. `conditional` finds the
//! posterior along a move, `drafts` picks a way to draw from it, and `plan` groups updates into steps.
//! A parent drawn in the non-centred form is just another move, which takes its layer along.

mod block;
mod centring;
mod conditional;
mod drafts;
pub mod layers;
mod pilot;
pub mod plan;
mod priors;
pub mod scan;
mod smooth;
mod start;
mod update;

#[cfg(test)]
pub use conditional::FORGETS_JACOBIAN;
pub use priors::Priors;
pub use smooth::Smooth;
pub use start::Starter;
