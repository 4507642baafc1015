//! Steps 2A and 2S: the coefficients β.

use super::model::{PoissonAr1, Proposer, Scratch, State};
use crate::{
    engine::Step,
    families::regression::MOST_COLUMNS,
    math::dot,
    random::{Stream, exponential, normal, wishart::factorise},
};

pub const ANCILLARY: Step<PoissonAr1> = Step {
    id: "2a",
    name: "β slanted",
    label: "2A: β | ξ",
    holds: tex!(r"\text{holds }\xi\text{ fixed}"),
    formula: &[
        tex!(r"Y_t \sim \mathrm{Poisson}(d_t\, e^{x_t\beta + \xi_t})"),
        tex!(r"\text{by Metropolis, from a }t_5"),
    ],
    note: "A Poisson regression with ξ as an offset. The prior of ξ is free of β, so this is \
           the ancillary draw.",
    imputes: false,
    knobs: &[],
    run: draw_beta_ancillary,
    conditional: None,
};

/// Works with the shift of β from its present value.
fn draw_beta_ancillary(model: &PoissonAr1, state: &mut State, rng: &mut Stream) {
    let Scratch { series: [shifts, means, terms], root } = &mut *model.scratch.borrow_mut();
    let (design, p) = (&model.design, model.design.p());
    let shifted = |shift: &[f64], shifts: &mut [f64], means: &mut [f64]| {
        design.write_product(shift, shifts);
        means
            .iter_mut()
            .zip(&state.means)
            .zip(&*shifts)
            .for_each(|((new, old), shift)| *new = old * shift.exp());
    };

    // Newton's method, to convergence, so that the proposal owes nothing to the present β.
    let [mode, step, proposal] = &mut [[0.0; MOST_COLUMNS]; 3];
    let (mode, step, proposal) = (&mut mode[..p], &mut step[..p], &mut proposal[..p]);
    means.copy_from_slice(&state.means);
    for _ in 0..200 {
        for (j, step) in step.iter_mut().enumerate() {
            terms
                .iter_mut()
                .zip(&*means)
                .zip(design.column(j))
                .for_each(|((term, mean), x)| *term = mean * x);
            *step = dot(&model.counts, design.column(j)) - terms.iter().sum::<f64>();
            (0..=j).for_each(|k| root.0[(j, k)] = dot(terms, design.column(k)));
        }
        factorise(&mut root.0);
        root.whiten(step);
        let distance = dot(step, step).sqrt();
        root.colour(step);
        // Far from the mode, a full step can overflow the means.
        let damping = 1.0 / (distance / means.iter().sum::<f64>().sqrt()).max(1.0);
        mode.iter_mut().zip(&*step).for_each(|(mode, step)| *mode += damping * step);
        if distance < 1e-5 || distance.is_nan() {
            break;
        }
        shifted(mode, shifts, means);
    }

    let mut chi2 = [0.0];
    model.chi2_5.fill(&mut chi2, rng);
    proposal.iter_mut().for_each(|z| *z = normal(rng) * (5.0 / chi2[0]).sqrt());
    let new_square = dot(proposal, proposal);
    let old_square: f64 =
        (0..p).map(|j| (j..p).map(|k| root.0[(k, j)] * mode[k]).sum::<f64>().powi(2)).sum();
    root.colour(proposal);
    proposal.iter_mut().zip(&*mode).for_each(|(shift, mode)| *shift += mode);
    shifted(proposal, shifts, means);

    let gain = dot(&model.counts, shifts)
        - means.iter().zip(&state.means).map(|(new, old)| new - old).sum::<f64>();
    let is_accepted = gain + (5 + p) as f64 / 2.0 * ((5.0 + new_square) / (5.0 + old_square)).ln()
        > -exponential(rng);
    state.accepted[Proposer::Trend as usize] = is_accepted.into();
    if is_accepted {
        state.beta.iter_mut().zip(&*proposal).for_each(|(beta, shift)| *beta += shift);
        state.means.copy_from_slice(means);
        model.retrend(state);
    }
}

pub const SUFFICIENT: Step<PoissonAr1> = Step {
    id: "2s",
    name: "β sideways",
    label: "2S: β | η",
    holds: tex!(r"\text{holds }\eta = X\beta + \xi\text{ fixed}"),
    formula: &[
        tex!(r"\beta \sim N(\hat\beta,\ \delta^2 (Z^\top Z)^{-1})"),
        tex!(r"Z_t = x_t - \rho x_{t-1}"),
    ],
    note: "Linear regression of η with AR(1) errors, where Z₁ = x₁√(1 − ρ²). Given η the counts say nothing more \
           about β, so this is the sufficient draw.",
    imputes: false,
    knobs: &[],
    run: draw_beta_sufficient,
    conditional: None,
};

/// Regresses ξ itself, which gives the shift of β, and takes the fit out of ξ.
fn draw_beta_sufficient(model: &PoissonAr1, state: &mut State, rng: &mut Stream) {
    let (root, design) = (&mut model.scratch.borrow_mut().root, &model.design);
    let shift = &mut [0.0; MOST_COLUMNS][..design.p()];
    for (j, shift) in shift.iter_mut().enumerate() {
        *shift = whitened_dot(design.column(j), &state.xi, state.rho);
        (0..=j).for_each(|k| {
            root.0[(j, k)] = whitened_dot(design.column(j), design.column(k), state.rho)
        });
    }
    factorise(&mut root.0);
    root.sample(shift, state.delta, rng);
    state.beta.iter_mut().zip(&*shift).for_each(|(beta, shift)| *beta += shift);
    shift.iter_mut().for_each(|shift| *shift = -*shift);
    design.add_product(shift, &mut state.xi);
    model.retrend(state);
}

/// (1 − ρ²)a₁b₁ + Σ(aₜ − ρaₜ₋₁)(bₜ − ρbₜ₋₁).
pub fn whitened_dot(a: &[f64], b: &[f64], rho: f64) -> f64 {
    let inner = 1..a.len() - 1;
    dot(a, b) - rho * (dot(a, &b[1..]) + dot(b, &a[1..]))
        + rho * rho * dot(&a[inner.clone()], &b[inner])
}
