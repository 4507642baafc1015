//! Steps 3S and 3A: the process's ρ and δ.

use super::{
    model::{MOST_RHO, PoissonAr1, Proposer, State},
    trend::whitened_dot,
};
use crate::{
    engine::Step,
    math::dot,
    random::{Stream, exponential, normal, truncated::normal_between, uniform},
};

/// The widths of the random walk's tries, for ρ; twice these for log δ. Fixed and varied rather
/// than tuned, so that the chain is Markov from its first iteration.
const WIDTHS: [f64; 5] = [2.0, 1.0, 0.5, 0.25, 0.25];

pub const SUFFICIENT: Step<PoissonAr1> = Step {
    id: "3s",
    name: "ρ, δ",
    label: "3S: ρ, δ | ξ",
    holds: tex!(r"\text{holds }\xi\text{ fixed}"),
    formula: &[
        tex!(r"\delta^2 \sim \mathrm{RSS}(\hat\rho)/\chi^2_{T-2}"),
        tex!(r"\rho \sim N(\hat\rho,\ \delta^2/\sum_{t=2}^{T-1} \xi_t^2)"),
    ],
    note: "Fits an AR(1) model to ξ as if it were data; RSS counts ξ₁ with weight 1 − ρ². A ρ beyond ±0.99 is refused.",
    imputes: false,
    knobs: &[],
    run: draw_process_sufficient,
    conditional: None,
};

fn draw_process_sufficient(model: &PoissonAr1, state: &mut State, rng: &mut Stream) {
    let (xi, inner) = (&state.xi, &state.xi[1..state.xi.len() - 1]);
    let (root, estimate) = (dot(inner, inner).sqrt(), dot(xi, &xi[1..]) / dot(inner, inner));
    let (rho, delta) = if estimate.abs() < MOST_RHO {
        let delta = (whitened_dot(xi, xi, estimate) / model.chi2_t_minus_2.sample(rng)).sqrt();
        (estimate + delta / root * normal(rng), delta)
    } else {
        // The joint proposal would seldom land inside, and need not exist: draw in turn instead.
        let [low, high] = [-MOST_RHO, MOST_RHO].map(|end| (end - estimate) * root / state.delta);
        let rho = estimate + state.delta / root * normal_between(low, high, rng);
        (rho, (whitened_dot(xi, xi, rho) / model.chi2_t_minus_1.sample(rng)).sqrt())
    };
    state.accepted[Proposer::Conjugate as usize] = (rho.abs() <= MOST_RHO).into();
    if rho.abs() <= MOST_RHO {
        (state.rho, state.delta) = (rho, delta);
    }
}

pub const ANCILLARY: Step<PoissonAr1> = Step {
    id: "3a",
    name: "ρ, δ slanted",
    label: "3A: ρ, δ | κ",
    holds: tex!(r"\text{holds the shocks }\kappa\text{ fixed}"),
    formula: &[
        tex!(r"\xi_t = \rho\xi_{t-1} + \delta\kappa_t"),
        tex!(r"\text{by a random walk in }\rho, \log\delta"),
    ],
    note: "Rebuilds ξ from the same standardised shocks, and lets the counts judge it.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        state.accepted[Proposer::Process as usize] = walk(model, state, [1.0, 2.0], rng)
    },
    conditional: None,
};

pub const ANCILLARY_RHO: Step<PoissonAr1> = Step {
    id: "3a-rho",
    name: "ρ slanted",
    label: "3′A: ρ | κ",
    formula: &[
        tex!(r"\xi_t = \rho\xi_{t-1} + \delta\kappa_t"),
        tex!(r"\text{by a random walk in }\rho"),
    ],
    run: |model, state, rng| {
        state.accepted[Proposer::Rho as usize] = walk(model, state, [1.0, 0.0], rng)
    },
    conditional: None,
    ..ANCILLARY
};

pub const ANCILLARY_DELTA: Step<PoissonAr1> = Step {
    id: "3a-delta",
    name: "δ slanted",
    label: "3″A: δ | κ",
    formula: &[
        tex!(r"\xi_t = \rho\xi_{t-1} + \delta\kappa_t"),
        tex!(r"\text{by a random walk in }\log\delta"),
    ],
    run: |model, state, rng| {
        state.accepted[Proposer::Delta as usize] = walk(model, state, [0.0, 2.0], rng)
    },
    conditional: None,
    ..ANCILLARY
};

/// Metropolis on (ρ, log δ) with κ held. Returns the share of tries accepted.
fn walk(
    model: &PoissonAr1,
    state: &mut State,
    [rho_reach, delta_reach]: [f64; 2],
    rng: &mut Stream,
) -> f64 {
    let [xi, means, _] = &mut model.scratch.borrow_mut().series;
    let mut accepted = 0.0;
    for width in WIDTHS {
        let rho = state.rho + rho_reach * width * (uniform(rng) - 0.5);
        let stretch = (delta_reach * width * (uniform(rng) - 0.5)).exp();
        if rho.abs() > MOST_RHO {
            continue;
        }
        // The ratio of stationary sds is also the ratio of priors, with the Jacobian of log δ.
        let sd_ratio = stretch * ((1.0 - state.rho * state.rho) / (1.0 - rho * rho)).sqrt();
        let mut gain = sd_ratio.ln();
        for t in 0..xi.len() {
            xi[t] = match t {
                0 => sd_ratio * state.xi[0],
                _ => rho * xi[t - 1] + stretch * (state.xi[t] - state.rho * state.xi[t - 1]),
            };
            means[t] = (state.trend[t] + xi[t]).exp();
            gain += model.counts[t] * (xi[t] - state.xi[t]) - (means[t] - state.means[t]);
        }
        if gain > -exponential(rng) {
            (state.rho, state.delta) = (rho, state.delta * stretch);
            std::mem::swap(&mut state.xi, xi);
            std::mem::swap(&mut state.means, means);
            accepted += 1.0;
        }
    }
    accepted / WIDTHS.len() as f64
}
