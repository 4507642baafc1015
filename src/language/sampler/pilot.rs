//! Moves a chain's start to the edge of the posterior, in whatever units the data have.
//!
//! A start near 0 can be a thousand sweeps from a scale of 50. So each chain first finds the posterior
//! by itself, with every step that the model has, and then its top-level unknowns are pushed back out.

use super::{
    Starter,
    plan::{Holding, Plan, Step},
    update::{Bench, Width},
};
use crate::{
    language::{
        algebra::{Known, Op, program::Machine},
        graph::{Graph, Node, Standing},
    },
    math::{mean, variance},
    random::Stream,
};

const MOST_SWEEPS: usize = 60;
const FOLLOWING_SWEEPS: usize = 3;
/// The terms that a pilot may compute.
const PATIENCE: usize = 5_000_000;
/// In the pilot's sds. The smaller are for when the larger is impossible.
const PUSHES: [f64; 3] = [3.0, 1.5, 0.5];

/// To a coordinate with no bounds, and back.
fn freeing([low, high]: [f64; 2]) -> (impl Fn(f64) -> f64, impl Fn(f64) -> f64) {
    let log_of = |gap: f64| if gap.is_finite() { libm::log(gap) } else { 0.0 };
    let free = move |x: f64| {
        if low.is_finite() || high.is_finite() { log_of(x - low) - log_of(high - x) } else { x }
    };
    let bound = move |u: f64| match (low.is_finite(), high.is_finite()) {
        (true, true) => low + (high - low) * Op::Ilogit.apply(u, 0.0),
        (true, false) => low + libm::exp(u),
        (false, true) => high - libm::exp(-u),
        (false, false) => u,
    };
    (free, bound)
}

pub fn disperse(
    graph: &Graph,
    plan: &Plan,
    starter: &Starter,
    offset: [f64; 2],
    machine: &mut Machine,
    rng: &mut Stream,
) {
    let is_top = |node: &&Node| {
        let is_scalar =
            !node.family.is_multivariate() && !graph.terms.is(node.value.first(), Known::WHOLE);
        node.standing == Standing::Hidden
            && is_scalar
            && node.inputs().all(|own| own.id().is_none())
    };
    let tops = Vec::from_iter(graph.nodes.iter().filter(is_top));
    let (before, mut tracks) = (machine.unknowns.to_vec(), vec![Vec::new(); tops.len()]);
    let mut bench = Bench {
        widths: &mut vec![Width::FIRST; plan.slices],
        warm_up: u32::MAX,
        room: &mut Vec::new(),
        rng,
    };
    // Parents go first at first. Scales then start wide, from where they come in far faster than from a funnel's neck.
    for step in [plan.steps.iter().rev(), plan.steps.iter().rev()].into_iter().flatten() {
        step.run(machine, &mut bench);
    }
    for _ in 0..(PATIENCE / graph.terms.len()).clamp(8, MOST_SWEEPS) {
        plan.steps.iter().for_each(|step| step.run(machine, &mut bench));
        tracks
            .iter_mut()
            .zip(&tops)
            .for_each(|(track, node)| track.push(machine.unknowns[node.unknowns.start]));
    }
    let is_possible = |machine: &mut Machine| {
        machine.unknowns.iter().all(|own| own.is_finite())
            && starter.impossible_factors(graph, machine).is_empty()
    };
    for push in PUSHES.into_iter().chain([0.0]) {
        for (index, (node, track)) in tops.iter().zip(&tracks).enumerate() {
            let (free, bound) = freeing(node.range.map(|end| end.number().unwrap_or(f64::NAN)));
            let late = Vec::from_iter(track[track.len() / 2..].iter().map(|&own| free(own)));
            let pushed = bound(mean(&late) - push * offset[index % 2] * variance(&late).sqrt());
            // A pilot that has wandered over hundreds of powers of ten has no edge to speak of.
            let is_sound =
                push > 0.0 && free(pushed).is_finite() && (1e-30..1e30).contains(&pushed.abs());
            machine.unknowns[node.unknowns.start] =
                if is_sound { pushed } else { track[track.len() - 1] };
        }
        if is_possible(machine) {
            let (pushed, is_below) = (machine.unknowns.to_vec(), |step: &&Step| {
                step.holding == Holding::AsWritten
                    && !tops.iter().any(|own| step.variables.contains(&own.variable))
            });
            // What lies below them follows, or its z would be far out in the tails.
            (0..FOLLOWING_SWEEPS).for_each(|_| {
                plan.steps.iter().filter(is_below).for_each(|step| step.run(machine, &mut bench))
            });
            if !is_possible(machine) {
                machine.unknowns.copy_from_slice(&pushed);
            }
            return;
        }
    }
    machine.unknowns.copy_from_slice(&before);
}
