//! Tests of the built `mixwell` command: its interface, and the statistics of every lab.

mod command_line;
mod harness;
mod multivariate_t;
mod student_t;
mod sweeps;
mod two_level;
mod working_priors;
