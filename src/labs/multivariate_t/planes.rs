//! The planes of the univariate model, with log |Σ|/p in the place of log σ².

use super::{
    model::{MultivariateT, State},
    sample::log_determinant,
};
use crate::engine::{Coordinate, Plane};

pub const PLANES: &[Plane<MultivariateT>] = &[
    Plane { id: "augmented", name: "(θ, Ymis)", axes: [LOG_SCALE, SIZE], density: None },
    Plane { id: "parameters", name: "(μ₁, log |Σ|/p)", axes: [MU_1, LOG_SCALE], density: None },
];

const MU_1: Coordinate<MultivariateT> = Coordinate {
    id: "mu1",
    label: "θ: μ₁",
    get: |_, state| state.theta.mu[0],
    set: |_, state, mu| state.theta.mu[0] = mu,
};

pub const LOG_SCALE: Coordinate<MultivariateT> = Coordinate {
    id: "log_scale",
    label: "θ: log |Σ| / p",
    get: log_scale,
    set: |model, state, wanted| {
        state.theta.root *= ((wanted - log_scale(model, state)) / 2.0).exp()
    },
};

pub const SIZE: Coordinate<MultivariateT> = Coordinate {
    id: "size",
    label: "Ymis: log size of q̃",
    get: size,
    set: |model, state, wanted| state.weights.rescale((wanted - size(model, state)).exp()),
};

fn log_scale(model: &MultivariateT, state: &State) -> f64 {
    log_determinant(&state.theta.root) / model.sample.p as f64
}

/// [log |S/n| + ν log mean q̃] / (p + ν). Scaling q̃ by c adds log c, and the ridge has slope
/// p/(p + ν): nearer and nearer the sufficient step's slope of 1 as p grows.
fn size(model: &MultivariateT, State { weights, .. }: &State) -> f64 {
    let (n, p, nu) = (model.sample.n as f64, model.sample.p as f64, model.sample.nu);
    (log_determinant(&weights.root) + nu * weights.total.ln()) / (p + nu) - n.ln()
}
