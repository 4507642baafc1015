//! Step 1: the latent process, one bin at a time.

use super::model::{PoissonAr1, Proposer, State};
use crate::{
    engine::Step,
    random::{Stream, normal, uniform},
};

pub const IMPUTE: Step<PoissonAr1> = Step {
    id: "impute",
    name: "path",
    label: "1: ξ",
    holds: tex!(r"\text{holds }\beta, \rho, \delta\text{ fixed}"),
    formula: &[
        tex!(r"\xi_t \sim p(\xi_t \mid \xi_{t-1}, \xi_{t+1})\, p(Y_t \mid \xi_t)"),
        tex!(r"\text{by Metropolis, from a }t_5"),
    ],
    note: "Updates each bin in turn, proposing from a t₅ at the mode of its conditional.",
    imputes: true,
    knobs: &[],
    run: impute,
    conditional: None,
};

pub fn impute(model: &PoissonAr1, state: &mut State, rng: &mut Stream) {
    let State { rho, delta, xi, trend, means, .. } = state;
    let chi2s = &mut model.scratch.borrow_mut().series[0];
    model.chi2_5.fill(chi2s, rng);
    let (last, base, shrink) = (xi.len() - 1, delta.powi(-2), *rho / (1.0 + *rho * *rho));
    let mut accepted = 0.0;
    for t in 0..=last {
        let (precision, expected) = match t {
            0 => (base, *rho * xi[1]),
            _ if t == last => (base, *rho * xi[t - 1]),
            _ => (base * (1.0 + *rho * *rho), shrink * (xi[t - 1] + xi[t + 1])),
        };
        let count = model.counts[t];
        let log_density = |x: f64, mean: f64| {
            count * x - mean - precision * (x - expected) * (x - expected) / 2.0
        };

        // Newton's method, started without regard to ξₜ: so the proposal is independent of it,
        // and the step is exact however early the search stops.
        let weight = count + 0.5;
        let mut mode = (precision * expected + weight * (model.log_counts[t] - trend[t]))
            / (precision + weight);
        let mut curvature = precision;
        for _ in 0..50 {
            let mean = (trend[t] + mode).exp();
            curvature = precision + mean;
            let step = (count - mean - precision * (mode - expected)) / curvature;
            mode += step;
            if step * step * curvature < 0.25 {
                break;
            }
        }

        let t5 = normal(rng) * (5.0 / chi2s[t]).sqrt();
        let proposal = mode + t5 / curvature.sqrt();
        let mean = (trend[t] + proposal).exp();
        let tails = (5.0 + t5 * t5) / (5.0 + curvature * (xi[t] - mode) * (xi[t] - mode));
        if uniform(rng)
            < (log_density(proposal, mean) - log_density(xi[t], means[t])).exp()
                * tails
                * tails
                * tails
        {
            (xi[t], means[t]) = (proposal, mean);
            accepted += 1.0;
        }
    }
    state.accepted[Proposer::Latent as usize] = accepted / (last + 1) as f64;
}
