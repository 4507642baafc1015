//! Mixwell shows why one data-augmentation sampler crawls and another flies.
//!
//! One program, built twice: natively it is the command line, and for wasm32 it is the page and
//! its workers. Each module uses only those above it; `docs/architecture.md` describes them.

// The page uses nearly everything, so its build is the one that finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]

include!(concat!(env!("OUT_DIR"), "/tex.rs"));

mod plot;

mod random;

mod diagnostics;

mod data;

mod engine;

mod labs;

mod experiment;

mod figures;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
mod cli;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    cli::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {
    web::main();
}

/// The settings of every property test: the same cases on every run.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
