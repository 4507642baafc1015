//! Two projections of (θ, q̃).

use super::model::{State, StudentT};
use crate::{
    engine::{Coordinate, LogDensity, Plane},
    plot::axis::Span,
};

pub const PLANES: &[Plane<StudentT>] = &[
    Plane {
        id: "augmented",
        name: "(θ, Ymis)",
        axes: [LOG_SIGMA2, SIZE],
        density: Some(augmented_density),
    },
    Plane {
        id: "parameters",
        name: "(μ, log σ²)",
        axes: [MU, LOG_SIGMA2],
        density: Some(parameter_density),
    },
];

pub const MU: Coordinate<StudentT> = Coordinate {
    id: "mu",
    label: "θ: the centre, μ",
    get: |_, state| state.mu,
    set: |_, state, mu| state.mu = mu,
};

pub const LOG_SIGMA2: Coordinate<StudentT> = Coordinate {
    id: "log_sigma2",
    label: "θ: the scale, log σ²",
    get: |_, state| state.sigma2.ln(),
    set: |_, state, log_sigma2| state.sigma2 = log_sigma2.exp(),
};

pub const SIZE: Coordinate<StudentT> = Coordinate {
    id: "size",
    label: "Ymis: size of the weights",
    get: size,
    set: |model, state, wanted| state.weights.rescale((wanted - size(model, state)).exp()),
};

/// [log mean q̃(y − μ̂)² + ν log mean q̃] / (1 + ν). Scaling q̃ by c adds log c, so a draw that
/// holds q̃/σ^(2α) fixed has slope α exactly. This mix of the two sums puts the ridge at slope
/// 1/(1 + ν); log mean q̃ alone would make it too shallow, and point to the wrong α.
fn size(model: &StudentT, state: &State) -> f64 {
    let (n, nu) = (model.sample.n(), model.sample.nu);
    ((state.weights.spread / n).ln() + nu * (state.weights.total / n).ln()) / (1.0 + nu)
}

fn parameter_density<'a>(model: &'a StudentT, _: &[State]) -> LogDensity<'a> {
    Box::new(|[mu, log_sigma2]| model.sample.log_likelihood(mu, log_sigma2))
}

/// Given the weights up to scale, Σq̃(y − μ̂)²/σ² = n·eᵘ and νΣq̃ = nν·eᵛ are independent χ²,
/// and the plane is linear in (u, v). So the density is known exactly given the one number
/// r = log(Σq̃(y − μ̂)²/Σq̃), and is averaged over the draws of r.
fn augmented_density<'a>(model: &'a StudentT, draws: &[State]) -> LogDensity<'a> {
    const BINS: usize = 32;
    let (n, nu) = (model.sample.n(), model.sample.nu);
    let ratios = || draws.iter().map(|state| (state.weights.spread / state.weights.total).ln());
    let span = Span::covering(ratios());
    let mut counts = [0.0; BINS];
    ratios().for_each(|r| counts[(span.fraction(r) * (BINS - 1) as f64).round() as usize] += 1.0);

    // u and v are each a part that depends on the point plus a part that depends on r.
    let with_exponential = |log: f64| (log, log.exp());
    let shifts = span.spaced(BINS).map(|r| (r - span.low) / (1.0 + nu));
    let bins: Vec<_> = shifts.map(|shift| [nu * shift, -shift].map(with_exponential)).collect();
    Box::new(move |[x, y]| {
        let v = y - span.low / (1.0 + nu);
        let [(u, exp_u), (v, exp_v)] = [v - (x - span.low), v].map(with_exponential);
        let given_r = |[(du, exp_du), (dv, exp_dv)]: &[(f64, f64); 2]| {
            let fit = (n - 1.0) * (u + du) - n * (exp_u * exp_du - 1.0);
            let mass = n * nu * (v + dv - (exp_v * exp_dv - 1.0));
            if fit + mass > -40.0 { ((fit + mass) / 2.0).exp() } else { 0.0 }
        };
        bins.iter().zip(counts).map(|(bin, count)| count * given_r(bin)).sum::<f64>().ln()
    })
}
