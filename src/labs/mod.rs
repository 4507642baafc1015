//! The labs, one folder each, and what they share.

mod data_sets;
mod multivariate_t;
mod student_t;
mod two_level;
pub mod working_prior;

use crate::engine::{Lab, choose};

/// The first opens when a link names none.
pub static LABS: &[&Lab] = &[&student_t::LAB, &multivariate_t::LAB, &two_level::LAB];

pub fn find(id: &str) -> Result<&'static Lab, String> {
    choose("lab", id, LABS.iter().copied(), |lab| lab.id)
}
