//! From runs to summaries, rankings and remarks.

mod compute;
mod forms;
pub mod quantity;
pub mod ranking;
mod remarks;
pub mod results;
pub mod story;
pub mod summary;
