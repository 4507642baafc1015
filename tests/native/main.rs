//! Tests of the built `mixwell` command: its interface, and the statistics of every lab.

mod builder;
mod censored;
mod command_line;
mod every_sampler;
mod expansion;
mod general;
mod harness;
mod hierarchical;
mod liu;
mod logistic;
mod manual;
mod marking;
mod multivariate_t;
mod own_data;
mod own_model;
mod poisson_ar1;
mod probit;
mod scripts;
mod small_labs;
mod student_t;
mod sweeps;
mod tanner_wong;
mod truth;
mod two_level;
mod volatility;
mod working_priors;
