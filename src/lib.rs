//! Mixwell shows why one data-augmentation sampler crawls and another flies.
//!
//! This library is the inside of the `mixwell` command and of the page, and has no public API.
//! Each module uses only those above it; `docs/architecture.md` describes them.

// The page uses nearly everything, so its build is the one that finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]

include!(concat!(env!("OUT_DIR"), "/tex.rs"));

mod plot;

mod math;

mod random;

mod diagnostics;

mod data;

mod import;

mod engine;

mod families;

mod language;

mod labs;

mod experiment;

mod run;

mod report;

mod figures;

mod export;

mod inference;

mod lessons;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
mod cli;

#[cfg(test)]
mod tests;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::main;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use web::main;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use web::serve_workers;

/// The settings of every property test: the same cases on every run.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
