//! The labs, one folder each, and what they share.

mod censored;
mod data_sets;
mod hierarchical;
mod mixture;
mod multivariate_t;
mod poisson_ar1;
mod probit;
mod regression;
mod student_t;
mod three_level;
mod three_state;
mod two_level;
pub mod working_prior;

use crate::engine::{Lab, choose};

/// The first opens when a link names none.
pub static LABS: &[&Lab] = &[
    &student_t::LAB,
    &multivariate_t::LAB,
    &two_level::LAB,
    &three_level::LAB,
    &three_state::LAB,
    &mixture::LAB,
    &hierarchical::LAB,
    &probit::LAB,
    &censored::LAB,
    &poisson_ar1::LAB,
];

pub fn find(id: &str) -> Result<&'static Lab, String> {
    choose("lab", id, LABS.iter().copied(), |lab| lab.id)
}
