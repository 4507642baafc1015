//! From runs to summaries, rankings and remarks.

mod agreement;
pub mod arrival;
pub mod choice;
pub mod compute;
pub mod lead;
pub mod methods;
pub mod preview;
pub mod quantity;
pub mod ranking;
mod remarks;
pub mod results;
pub mod runner;
pub mod story;
pub mod summary;
