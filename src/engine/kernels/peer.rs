//! Our NUTS beside nuts-rs, in effective draws for each gradient.

use super::{Kernel, Scratch, Walker};
use crate::{diagnostics::summary::Summary, random};
use nuts_rs::{
    Chain, CpuLogpFunc, CpuMath, CpuMathError, DiagNutsSettings, HasDims, LogpError, Settings,
};
use std::{cell::Cell, collections::HashMap};

const WARM_UP: usize = 1_000;
const DRAWS: usize = 4_000;

#[derive(Clone, Copy, Debug)]
struct Problem {
    dimension: usize,
    log_density: fn(&[f64], &mut [f64]) -> f64,
}

/// Sds from 1 to 20.
fn uneven(x: &[f64], gradient: &mut [f64]) -> f64 {
    (1..)
        .zip(gradient.iter_mut().zip(x))
        .for_each(|(sd, (slope, x))| *slope = -x / f64::from(sd * sd));
    crate::math::dot(x, gradient) / 2.0
}

/// An autoregression with coefficient 0.9.
fn correlated(x: &[f64], gradient: &mut [f64]) -> f64 {
    gradient.fill(0.0);
    gradient[0] = -0.19 * x[0];
    for t in 1..x.len() {
        let innovation = x[t] - 0.9 * x[t - 1];
        gradient[t] -= innovation;
        gradient[t - 1] += 0.9 * innovation;
    }
    crate::math::dot(x, gradient) / 2.0
}

/// Logs of Gamma(2) variables.
fn skewed(x: &[f64], gradient: &mut [f64]) -> f64 {
    gradient.iter_mut().zip(x).for_each(|(slope, x)| *slope = 2.0 - x.exp());
    x.iter().map(|x| 2.0 * x - x.exp()).sum()
}

#[derive(Debug)]
enum Never {}

impl std::fmt::Display for Never {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {}
    }
}

impl std::error::Error for Never {}

impl LogpError for Never {
    fn is_recoverable(&self) -> bool {
        true
    }
}

impl HasDims for Problem {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        [("unconstrained_parameter".into(), self.dimension as u64)].into()
    }
}

impl CpuLogpFunc for Problem {
    type LogpError = Never;
    type ExpandedVector = Vec<f64>;
    type FlowParameters = ();

    fn dim(&self) -> usize {
        self.dimension
    }

    fn logp(&mut self, x: &[f64], gradient: &mut [f64]) -> Result<f64, Never> {
        Ok((self.log_density)(x, gradient))
    }

    fn expand_vector<R: rand::Rng + ?Sized>(
        &mut self,
        _: &mut R,
        x: &[f64],
    ) -> Result<Vec<f64>, CpuMathError> {
        Ok(x.into())
    }
}

/// Of the worst coordinate. `next` gives a draw, and the gradients that it took.
fn efficiency(next: impl FnMut() -> (Vec<f64>, u64)) -> f64 {
    let (draws, gradients): (Vec<Vec<f64>>, Vec<u64>) =
        std::iter::repeat_with(next).skip(WARM_UP).take(DRAWS).unzip();
    let ess = |j| {
        Summary::of(&[&Vec::from_iter(draws.iter().map(|draw: &Vec<f64>| draw[j]))])
            .ess_bulk
            .unwrap()
            .value
    };
    (0..draws[0].len()).map(ess).fold(f64::INFINITY, f64::min)
        / gradients.iter().sum::<u64>() as f64
}

fn ours(problem: Problem, seed: u64) -> f64 {
    let (calls, rng) = (Cell::new(0), &mut random::stream(seed, "test", 0));
    let target = |x: &[f64], gradient: Option<&mut [f64]>| {
        calls.set(calls.get() + 1);
        (problem.log_density)(x, gradient.unwrap_or(&mut x.to_vec()))
    };
    let (settings, mut walker, mut scratch) = (
        Kernel::Nuts.with(&Default::default(), true),
        Walker::new(problem.dimension),
        Scratch::new(problem.dimension),
    );
    walker.place.x.fill(1.0);
    walker.tuning.warm_up = WARM_UP;
    settings.settle(&mut walker, &target);
    efficiency(|| {
        settings.advance(&mut walker, &target, &mut scratch, rng, &mut |_| ());
        (walker.place.x.clone(), calls.take())
    })
}

fn theirs(problem: Problem, seed: u64) -> f64 {
    let settings = DiagNutsSettings { num_tune: WARM_UP as u64, ..Default::default() };
    let mut chain =
        settings.new_chain(0, CpuMath::new(problem), &mut random::stream(seed, "test", 0)).unwrap();
    chain.set_position(&vec![1.0; problem.dimension]).unwrap();
    efficiency(|| chain.draw().map(|(x, progress)| (x.into(), progress.num_steps)).unwrap())
}

#[test]
fn a_gradient_is_worth_at_least_three_quarters_of_one_in_nuts_rs() {
    let problems = [
        Problem { dimension: 20, log_density: uneven },
        Problem { dimension: 10, log_density: correlated },
        Problem { dimension: 5, log_density: skewed },
    ];
    let ratios = problems.map(|problem| {
        let [ours, theirs] =
            [ours, theirs].map(|run| (0..6).map(|seed| run(problem, seed)).sum::<f64>());
        ours / theirs
    });
    println!("ESS for each gradient, against nuts-rs: {ratios:.2?}");
    assert!(ratios.iter().all(|&ratio| ratio > 0.75), "{ratios:?}");
}
