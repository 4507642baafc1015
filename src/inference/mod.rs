//! A whole analysis of a user's model: what its draws say, whether it fits, and how it compares with
//! others. `docs/results.md` describes it. On the page, only the workers run this.

pub mod checks;
pub mod comparison;
mod density;
pub mod digest;
pub mod fit;
mod intervals;
pub mod overview;
mod pairs;
mod replicates;
pub mod report;
mod rows;
pub mod subject;
#[cfg(test)]
mod tests;
pub mod verdict;
#[cfg(not(target_arch = "wasm32"))]
mod whole;

#[cfg(not(target_arch = "wasm32"))]
pub use whole::findings;
