//! From runs to summaries, rankings and remarks.

mod agreement;
pub mod arrival;
mod compute;
pub mod quantity;
pub mod ranking;
mod remarks;
pub mod results;
pub mod story;
pub mod summary;
