//! The conditional draws.

use super::model::{MissingNormal, State};
use crate::{
    engine::Step,
    families::student::likelihood::triangle,
    random::{Stream, normal},
};

pub const IMPUTE: Step<MissingNormal> = Step {
    id: "impute",
    name: "fill the gaps",
    label: "z | Σ",
    holds: tex!(r"\text{holds }\Sigma\text{ fixed}"),
    formula: &[tex!(
        r"z_i \sim N(\mu_z + \Sigma_{zy}\Sigma_{yy}^{-1}(y_i - \mu_y),\ \Sigma_{z \mid y})"
    )],
    note: "The I step: each row’s missing part z, from its regression on the observed part y.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| fill(model, state, &mut |_, gaps| gaps.fill_with(|| normal(rng))),
    conditional: None,
};

/// Fills every gap from its regression, with the given noise.
pub fn fill(model: &MissingNormal, state: &mut State, noise: &mut dyn FnMut(f64, &mut [f64])) {
    let (patterns, root) = (&model.sample.patterns, &mut *model.scratch.borrow_mut());
    for (i, pattern) in patterns.iter().enumerate() {
        if i == 0 || patterns[i - 1] != *pattern {
            pattern.factor(&|j, k| state.covariance(j, k), root);
        }
        pattern.fill(&mut state.filled[i], &state.mu, root, noise);
    }
}

pub const POSTERIOR: Step<MissingNormal> = Step {
    id: "posterior",
    name: "covariance",
    label: "Σ | z",
    holds: tex!(r"\text{holds }z\text{ fixed}"),
    formula: &[tex!(r"\Sigma \sim W^{-1}(n,\ S),\quad S = \sum x_i x_i^\top")],
    note: "The P step. Unknown means cost a degree of freedom, and are drawn next. The \
           collapsed sampler takes this step only to report Σ.",
    imputes: false,
    knobs: &[],
    run: draw_theta,
    conditional: None,
};

fn draw_theta(model: &MissingNormal, state: &mut State, rng: &mut Stream) {
    let (sample, root) = (&model.sample, &mut *model.scratch.borrow_mut());
    let sums = sample.sums(&state.filled);
    sample.whole().factor(&|j, k| sample.scatter(&sums, j, k), root);
    model.inverse_wishart.sample_factor(&mut root.0, rng);
    for ((j, k), entry) in triangle(sample.p).zip(&mut state.sigma) {
        *entry = (0..=k).map(|l| root.0[(j, l)] * root.0[(k, l)]).sum();
    }
    state.mu = sample.mean(&sums);
    for k in (0..sample.p).filter(|_| sample.has_means) {
        let z = normal(rng) / sums.count.sqrt();
        (k..sample.p).for_each(|j| state.mu[j] += root.0[(j, k)] * z);
    }
}

pub const IMPUTE_COLLAPSED: Step<MissingNormal> = Step {
    id: "impute-collapsed",
    name: "gap by gap",
    label: "zᵢ | other rows",
    holds: tex!(r"\Sigma\text{ is integrated out}"),
    formula: &[
        tex!(r"x_i \mid x_{-i} \sim t_{n-p}\big(0,\ S_{-i}/(n - p)\big)"),
        tex!(r"z_i\text{ from it, given }y_i"),
    ],
    note: "Each row in turn, from its predictive distribution given the others (Liu, section 3.1).",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| {
        let (sample, root) = (&model.sample, &mut *model.scratch.borrow_mut());
        let mut sums = sample.sums(&state.filled);
        for (row, pattern) in state.filled.iter_mut().zip(&sample.patterns) {
            sums.add(&row[..sample.p], -1.0);
            pattern.factor(&|j, k| sample.scatter(&sums, j, k), root);
            let spread = if sample.has_means { 1.0 + sums.count.recip() } else { 1.0 };
            pattern.fill(row, &sample.mean(&sums), root, &mut |length, gaps| {
                let scale =
                    ((spread + length) / model.chi2[pattern.observed - 1].sample(rng)).sqrt();
                gaps.fill_with(|| scale * normal(rng));
            });
            sums.add(&row[..sample.p], 1.0);
        }
    },
    conditional: None,
};
