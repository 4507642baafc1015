//! Draws discrete nodes from the weights of all their values.

use super::Update;
use crate::{
    language::{
        algebra::at_row,
        program::{Machine, exponentiate},
        strategies::ChangePoint,
    },
    random::{self, Stream},
};
use std::ops::Range;

/// How many nodes have their values enumerated together.
const AT_ONCE: usize = 256;

impl Update {
    pub(super) fn enumerate(
        &self,
        change_points: &[ChangePoint],
        machine: &mut Machine,
        scratch: &mut Vec<f64>,
        rng: &mut Stream,
    ) {
        for first in (0..self.members).step_by(AT_ONCE) {
            let members = first..self.members.min(first + AT_ONCE);
            let count = self.value_count(members.clone()).max(1);
            scratch.resize(count * (members.len() + 1) + 1, 0.0);
            let (weights, sums) = scratch.split_at_mut(count * members.len());
            self.try_every_value(members.clone(), machine, weights);
            for (change_point, &sides) in change_points.iter().zip(self.inputs[1..].as_chunks().0) {
                change_point.add_to(weights, sides, machine, sums);
            }
            for (member, logs) in members.clone().zip(weights.chunks_exact_mut(count)) {
                scale_to_peak(&mut logs[..self.value_count(member..member + 1)]);
            }
            exponentiate(weights);
            for (member, weights) in members.zip(weights.chunks_exact(count)) {
                let weights = &weights[..self.value_count(member..member + 1)];
                if weights.iter().any(|&weight| weight > 0.0) {
                    let [low, _] = at_row(&self.ranges, member);
                    self.apply(member, &[low + random::weighted(weights, rng) as f64], machine);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn value_count(&self, members: Range<usize>) -> usize {
        let count = |[low, high]: [f64; 2]| (high - low + 1.0) as u32 as usize;
        match self.ranges[..] {
            [shared] => count(shared),
            _ => self.ranges[members].iter().copied().map(count).max().unwrap_or(0),
        }
    }

    /// Tries each member's least value, then each one's next, and so on. `logs` has each member's in turn.
    fn try_every_value(&self, members: Range<usize>, machine: &mut Machine, logs: &mut [f64]) {
        let count = logs.len() / members.len();
        for step in 0..count {
            for member in members.clone() {
                let [low, _] = at_row(&self.ranges, member);
                machine.trials()[member] = low + step as f64;
            }
            machine.run_members(&self.trial, members.clone());
            for (place, member) in members.clone().enumerate() {
                logs[place * count + step] = self.log_density(member, machine);
            }
        }
    }
}

/// Makes the greatest 0. Whatever is undefined becomes impossible.
fn scale_to_peak(logs: &mut [f64]) {
    let is_defined = |log: f64| log < f64::INFINITY;
    let higher = |peak: f64, &log: &f64| if log > peak && is_defined(log) { log } else { peak };
    let peak = logs.iter().fold(f64::MIN, higher);
    for log in logs {
        *log = if is_defined(*log) { *log - peak } else { f64::NEG_INFINITY };
    }
}
