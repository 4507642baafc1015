//! What several labs share.

pub mod binary;
pub mod data_sets;
pub mod em;
pub mod ip;
pub mod regression;
pub mod student;
pub mod working_prior;
