//! Moves a chain's start to the edge of the posterior, in whatever units the data have.
//!
//! A start near 0 can be a thousand sweeps from a scale of 50. So each chain first finds the posterior
//! by itself, with every step that the model has, and then its top-level unknowns are pushed back out.

use super::{Starter, Step, update::Context};
use crate::{
    language::{algebra::special::ilogit, program::Machine},
    math::{mean, variance},
};

const MOST_SWEEPS: usize = 60;
const FOLLOWING_SWEEPS: usize = 3;
/// The numbers that a pilot may compute.
const PATIENCE: usize = 5_000_000;
/// In the pilot's sds. The smaller are for when the larger is impossible.
const PUSHES: [f64; 3] = [3.0, 1.5, 0.5];

/// `steps` has children before their parents.
pub fn disperse(
    steps: &[&Step],
    starter: &Starter,
    offset: [f64; 2],
    machine: &mut Machine,
    context: &mut Context,
) {
    let before = machine.state().to_vec();
    // Parents go first at first. Scales then start wide, from where they come in far faster than from a funnel's neck.
    for _ in 0..2 {
        for step in steps.iter().rev() {
            step.run(machine, context);
        }
    }
    let mut tracks = vec![Vec::new(); starter.top_level.len()];
    for _ in 0..(PATIENCE / (starter.work() * steps.len().max(1))).clamp(8, MOST_SWEEPS) {
        for step in steps {
            step.run(machine, context);
        }
        for (track, top) in tracks.iter_mut().zip(&starter.top_level) {
            track.push(*machine.unknown(top.place));
        }
    }

    let is_possible = |machine: &mut Machine| {
        machine.state().iter().all(|value| value.is_finite())
            && starter.impossible_nodes(machine).is_empty()
    };
    for push in PUSHES.into_iter().chain([0.0]) {
        for ((top, track), side) in
            starter.top_level.iter().zip(&tracks).zip(offset.into_iter().cycle())
        {
            let pushed = pushed(track, starter.unknowns[top.place as usize].range, -push * side)
                .filter(|_| push > 0.0);
            *machine.unknown(top.place) = pushed.unwrap_or(track[track.len() - 1]);
        }
        if is_possible(machine) {
            // What lies below them follows, or its z would be far out in the tails.
            let pushed = machine.state().to_vec();
            let draws_top = |step: &Step| {
                starter.top_level.iter().any(|top| step.variables.contains(&top.variable))
            };
            let below =
                Vec::from_iter(steps.iter().filter(|step| step.is_as_written && !draws_top(step)));
            for _ in 0..FOLLOWING_SWEEPS {
                for step in &below {
                    step.run(machine, context);
                }
            }
            if !is_possible(machine) {
                machine.load(&pushed);
            }
            return;
        }
    }
    machine.load(&before);
}

/// So many sds from the mean of a track's second half, on a scale with no bounds.
fn pushed(track: &[f64], range: [f64; 2], sds: f64) -> Option<f64> {
    let late = Vec::from_iter(track[track.len() / 2..].iter().map(|&x| unbounded(x, range)));
    let pushed = bounded(mean(&late) + sds * variance(&late).sqrt(), range);
    // A pilot that has wandered over hundreds of powers of ten has no edge to speak of.
    (unbounded(pushed, range).is_finite() && (1e-30..1e30).contains(&pushed.abs()))
        .then_some(pushed)
}

fn unbounded(x: f64, [low, high]: [f64; 2]) -> f64 {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => libm::log(x - low) - libm::log(high - x),
        (true, false) => libm::log(x - low),
        (false, true) => -libm::log(high - x),
        (false, false) => x,
    }
}

fn bounded(u: f64, [low, high]: [f64; 2]) -> f64 {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => low + (high - low) * ilogit(u),
        (true, false) => low + libm::exp(u),
        (false, true) => high - libm::exp(-u),
        (false, false) => u,
    }
}
