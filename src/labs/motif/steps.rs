//! The conditional draws and the shift. Equation numbers are Liu's.

use super::{
    alignment::Alignment,
    model::{Motif, State},
};
use crate::{
    engine::Step,
    random,
    random::{Stream, exponential, gamma, uniform},
};

pub const STEPS: &[Step<Motif>] = &[POSTERIOR, IMPUTE, IMPUTE_COLLAPSED, SHIFT];

const POSTERIOR: Step<Motif> = Step {
    id: "posterior",
    name: "pattern",
    label: "Θ | Z",
    holds: tex!(r"\text{holds the sites fixed}"),
    formula: &[tex!(
        r"\theta_j \sim \text{Dir}(n_{jA} + 1,\ n_{jC} + 1,\ n_{jG} + 1,\ n_{jT} + 1)"
    )],
    note: "Each column’s base frequencies, from the sites as they stand.",
    imputes: false,
    knobs: &[],
    run: |_, state, rng| {
        for (theta, counts) in state.theta.iter_mut().zip(&state.alignment.counts) {
            let parts = counts.map(|count| gamma(count, rng));
            *theta = parts.map(|part| part / parts.iter().sum::<f64>());
        }
    },
    conditional: None,
};

/// Redraws each site in turn, from `theta` or else from the other sites' counts.
fn redraw(
    model: &Motif,
    Alignment { starts, counts }: &mut Alignment,
    theta: Option<&[[f64; 4]]>,
    rng: &mut Stream,
) {
    let (sequences, weights) = (&model.sequences, &mut *model.weights.borrow_mut());
    for (sequence, start) in starts.iter_mut().enumerate() {
        sequences.tally(sequence, *start, -1.0, counts);
        sequences.weigh(sequence, theta.unwrap_or(counts), weights);
        *start = random::weighted(weights, rng);
        sequences.tally(sequence, *start, 1.0, counts);
    }
}

const IMPUTE: Step<Motif> = Step {
    id: "impute",
    name: "all sites",
    label: "Z | Θ",
    holds: tex!(r"\text{holds }\Theta\text{ fixed}"),
    formula: &[tex!(r"P(z_i = s) \propto \prod_j \theta_{j,\, b_{i, s + j - 1}}")],
    note: "Every site, from frequencies that its own old place helped to set.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| redraw(model, &mut state.alignment, Some(&state.theta), rng),
    conditional: None,
};

pub const IMPUTE_COLLAPSED: Step<Motif> = Step {
    id: "impute-collapsed",
    name: "site by site",
    label: "zᵢ | other sites",
    holds: tex!(r"\Theta\text{ is integrated out}"),
    formula: &[tex!(r"P(z_i = s) \propto \prod_j (c_{j,\, b_{i, s + j - 1}} + 1)")],
    note: "Each site in turn, from the counts c in the other sites (7).",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| redraw(model, &mut state.alignment, None, rng),
    conditional: None,
};

pub const SHIFT: Step<Motif> = Step {
    id: "shift",
    name: "shift all",
    label: "Z ± 1",
    holds: tex!(r"\text{moves every site together}"),
    formula: &[
        tex!(r"Z \to Z + \delta,\quad \delta = \pm 1"),
        tex!(r"\text{with chance }\min\{1,\ \pi(Z + \delta)/\pi(Z)\}"),
    ],
    note: "A Metropolis step on (8). A shift that would push a site off its sequence is refused.",
    imputes: false,
    knobs: &[],
    run: shift,
    conditional: None,
};

fn shift(model: &Motif, state: &mut State, rng: &mut Stream) {
    let (sequences, alignment, by) =
        (&model.sequences, &mut state.alignment, if uniform(rng) < 0.5 { -1 } else { 1 });
    let slide = |Alignment { starts, counts }: &mut Alignment, by: isize| {
        for (sequence, start) in starts.iter_mut().enumerate() {
            sequences.tally(sequence, *start, -1.0, counts);
            *start = start.wrapping_add_signed(by);
            sequences.tally(sequence, *start, 1.0, counts);
        }
    };
    let mut starts = alignment.starts.iter().enumerate();
    state.has_shifted =
        starts.all(|(sequence, start)| start.wrapping_add_signed(by) < sequences.places(sequence));
    if state.has_shifted {
        let before = sequences.log_score(alignment);
        slide(alignment, by);
        state.has_shifted = before - sequences.log_score(alignment) < exponential(rng);
        if !state.has_shifted {
            slide(alignment, -by);
        }
    }
}
