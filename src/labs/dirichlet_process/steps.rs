//! The conditional draws.

use super::model::{Cluster, DirichletProcess, State};
use crate::{
    engine::Step,
    random,
    random::{Stream, uniform},
};

pub const STEPS: &[Step<DirichletProcess>] = &[
    Step {
        id: "impute",
        name: "join a cluster",
        label: "ζᵢ | other ζ",
        holds: tex!(r"F\text{ is integrated out}"),
        formula: &[
            tex!(r"P(\zeta_i = \zeta_j) \propto \zeta_j^{y_i} (1 - \zeta_j)^{l_i - y_i}"),
            tex!(r"P(\text{new}) \propto M\, B(a + y_i,\ b + l_i - y_i)/B(a, b)"),
        ],
        note: "Each coin in turn copies another’s value, or draws a new one from its own Beta posterior.",
        imputes: true,
        knobs: &[],
        run: reassign,
        conditional: None,
    },
    Step {
        id: "redraw",
        name: "new values",
        label: "values | clusters",
        holds: tex!(r"\text{holds the clusters fixed}"),
        formula: &[tex!(
            r"\zeta_c \sim \text{Beta}\big(a + \textstyle\sum_c y_i,\ b + \sum_c (l_i - y_i)\big)"
        )],
        note: "Moves each cluster’s value as one (Bush & MacEachern 1996). It is not in Liu’s sampler.",
        imputes: false,
        knobs: &[],
        run: |model, state, rng| {
            let occupied = state.clusters.iter_mut().filter(|cluster| cluster.size > 0.0);
            occupied.for_each(|cluster| cluster.redraw(model.coins.base, rng));
            predict(model, state, rng);
        },
        conditional: None,
    },
];

fn reassign(model: &DirichletProcess, state: &mut State, rng: &mut Stream) {
    let (State { labels, clusters, .. }, weights) = (&mut *state, &mut *model.weights.borrow_mut());
    for ((label, &counts), &log_new) in
        labels.iter_mut().zip(&model.coins.counts).zip(&model.log_new)
    {
        clusters[*label].admit(counts, -1.0);
        let log_fit = |cluster: &Cluster| counts[0] * cluster.logs[0] + counts[1] * cluster.logs[1];
        let peak = clusters
            .iter()
            .filter(|cluster| cluster.size > 0.0)
            .map(log_fit)
            .fold(log_new, f64::max);
        weights.clear();
        weights.extend(clusters.iter().map(|cluster| {
            if cluster.size > 0.0 { cluster.size * (log_fit(cluster) - peak).exp() } else { 0.0 }
        }));
        weights.push((log_new - peak).exp());
        *label = random::weighted(weights, rng);
        let is_new = *label == clusters.len();
        if is_new {
            *label =
                clusters.iter().position(|cluster| cluster.size == 0.0).unwrap_or(clusters.len());
            clusters.resize(clusters.len().max(*label + 1), Cluster::default());
        }
        clusters[*label].admit(counts, 1.0);
        if is_new {
            clusters[*label].redraw(model.coins.base, rng);
        }
    }
    predict(model, state, rng);
}

/// A new coin copies one of the n, or with chance M/(M + n) draws from the base measure.
fn predict(model: &DirichletProcess, state: &mut State, rng: &mut Stream) {
    let (n, [a, b]) = (state.labels.len(), model.coins.base);
    state.next = match (uniform(rng) * (n as f64 + model.coins.mass)) as usize {
        coin if coin < n => state.value(coin),
        _ => random::beta(a, b, rng),
    };
}
