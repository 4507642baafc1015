//! The labs, one folder each, and what they share.

mod bayes_factor;
mod beta;
mod binary;
mod censored;
mod data_sets;
mod dirichlet_process;
pub mod em;
mod hierarchical;
mod ip;
mod latent_class;
mod linkage;
mod missing_normal;
mod mixture;
mod motif;
mod multivariate_t;
mod nile;
mod poisson_ar1;
mod poisson_binomial;
mod probit;
mod regression;
mod robit;
mod student_t;
mod t_likelihood;
mod three_level;
mod three_schemes;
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
    &linkage::LAB,
    &missing_normal::LAB,
    &latent_class::LAB,
    &three_schemes::LAB,
    &bayes_factor::LAB,
    &dirichlet_process::LAB,
    &motif::LAB,
    &poisson_binomial::LAB,
    &robit::LAB,
    &nile::LAB,
];

pub fn find(id: &str) -> Result<&'static Lab, String> {
    choose("lab", id, LABS.iter().copied(), |lab| lab.id)
}
