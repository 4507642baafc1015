//! The papers' samplers keep the posterior of every structure that they fit, by the test in `geweke`.

use super::invariance::assert_invariant;
use proptest::prelude::*;

const FIXED: &str = r#"{"x": [-1, 0.5, 0, 1.5], "G": [1, 1, 2, 2], "n": [2, 1, 3, 2], "a": [1.5, 1, 3], "R": [[2, 0.5], [0.5, 1]]}"#;
const WORKING: [&str; 3] = ["marginal", "marginal:beta=2:gamma=3", "marginal:gamma=3:scheme=1"];

/// A prior for s, and the precision that it gives.
const SCALES: [[&str; 2]; 5] = [
    ["dunif(0.3, 1)", "1 / s^2"],
    ["dgamma(4, 4)", "s"],
    ["dnorm(1, 4) T(0.2, )", "pow(s, -2)"],
    ["dunif(0, 1)", "exp(-2 * s)"],
    ["dlnorm(0, 4)", "1 / (s * exp(0.3 * x[i]))"],
];

/// Each is a likelihood for the predictor ETA and the precision PREC, with the samplers that must fit it.
const OBSERVATIONS: [[&str; 2]; 8] = [
    ["y[i] ~ dt(ETA, PREC, 3)", "augmented conditional marginal"],
    ["y[i] ~ dt(ETA, PREC, nu)", "augmented conditional marginal"],
    ["w[i] ~ dgamma(2, 2) y[i] ~ dnorm(ETA, w[i] * PREC)", "augmented conditional marginal"],
    ["w[i] ~ dexp(1) y[i] ~ dnorm(ETA, PREC / w[i])", "augmented conditional marginal"],
    ["probit(p[i]) <- ETA y[i] ~ dbern(p[i])", "augmented marginal"],
    ["y[i] ~ dbin(phi(ETA), n[i])", "augmented marginal"],
    ["y[i] ~ dbin(1 / (1 + exp(-(ETA))), n[i])", "augmented"],
    ["c[i] ~ dbern(0.4) y[i] ~ dnorm(ETA + c[i], PREC)", "collapsed nuts"],
];

/// Each is some effects, the predictor that has them, and the samplers that must fit it.
const EFFECTS: [[&str; 3]; 4] = [
    ["", "m + b * x[i]", ""],
    [
        "for (g in 1:2) { u[g] ~ dnorm(0, 1 / t^2) }",
        "m + b * x[i] + u[G[i]]",
        "conditional marginal",
    ],
    ["for (g in 1:2) { u[g] ~ dlogis(m, t) }", "u[G[i]] + b * x[i]", "conditional marginal"],
    ["for (j in 1:4) { u[j] ~ dnorm(0, 1) }", "m + b * x[i] + t * u[i]", "conditional marginal"],
];

#[track_caller]
fn assert_all_invariant(observations: usize, effects: usize, scale: usize) {
    let [likelihood, for_likelihood] = OBSERVATIONS[observations];
    let [effects, predictor, for_effects] = EFFECTS[effects];
    let [prior, precision] = SCALES[scale];
    let likelihood =
        likelihood.replace("ETA", predictor).replace("PREC", &format!("({precision})"));
    let model = format!(
        "m ~ dnorm(0.5, 1) b ~ dnorm(0, 2) s ~ {prior} t ~ dunif(0.5, 2) nu ~ dunif(2, 8) {effects} for (i in 1:4) {{ {likelihood} }}"
    );
    let mut samplers =
        Vec::from_iter(for_likelihood.split(' ').chain(for_effects.split_whitespace()));
    samplers.sort_unstable();
    samplers.dedup();
    if samplers.contains(&"marginal") {
        samplers.extend(&WORKING[1..]);
    }
    samplers.push("asis");
    assert_invariant(&model, FIXED, &samplers);
}

#[test]
fn each_kind_of_missing_data_keeps_the_posterior() {
    for observations in 0..OBSERVATIONS.len() {
        assert_all_invariant(observations, 0, observations % SCALES.len());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, max_shrink_iters: 0, ..crate::seeded() })]

    #[test]
    fn a_generated_model_of_several_structures_keeps_its_posterior(observations in 0..8usize, effects in 1..4usize, scale in 0..5usize) {
        assert_all_invariant(observations, effects, scale);
    }
}

#[test]
fn latent_normals_that_are_written_out_keep_the_posterior() {
    for observed in ["dinterval(z[i], 0)", "dbern(step(z[i]))", "dbern(step(z[i] - 0.5))"] {
        let model = format!(
            "b ~ dnorm(0, 1) for (i in 1:3) {{ z[i] ~ dnorm(b * a[i], 1) y[i] ~ {observed} }}"
        );
        assert_invariant(&model, FIXED, &["augmented", "asis", WORKING[0], WORKING[1]]);
    }
    let ordinal = "b ~ dnorm(0, 1) c ~ dexp(1) for (i in 1:2) { z[i] ~ dnorm(b * a[i], 1) y[i] ~ dinterval(z[i], c(0, c)) }";
    assert_invariant(ordinal, FIXED, &["asis", WORKING[0]]);
}

#[test]
fn vectors_with_an_unknown_mean_keep_the_posterior() {
    let model = "for (k in 1:2) { m[k] ~ dnorm(0, 1) } W ~ dwish(R, 5) for (g in 1:2) { B[g, 1:2] ~ dmnorm(m, W) } \
        for (i in 1:4) { y[i] ~ dnorm(B[G[i], 1] + B[G[i], 2] * x[i], 1) }";
    assert_invariant(model, FIXED, &["non-centred", "conditional", "asis"]);
}

#[test]
fn each_kind_of_collapse_keeps_the_posterior() {
    for model in [
        "m ~ dnorm(0, 1) s ~ dexp(1) p ~ dgamma(3, 3) for (g in 1:2) { u[g] ~ dnorm(m, 1 / s^2) } for (i in 1:4) { y[i] ~ dnorm(u[G[i]] * n[i], p) }",
        "m ~ dnorm(0, 1) b ~ dnorm(0, 1) s ~ dexp(1) for (g in 1:2) { u[g] ~ dnorm(0, s) } for (i in 1:4) { y[i] ~ dnorm(m + b * x[i] + u[G[i]], 2) }",
        "m ~ dnorm(0, 1) s ~ dexp(1) for (i in 1:4) { z[i] ~ dnorm(0.5, 2) y[i] ~ dnorm(m + s * z[i], n[i]) }",
        "m ~ dnorm(0, 1) s ~ dexp(1) t ~ dexp(1) for (g in 1:2) { v[g] ~ dnorm(m, s) } for (i in 1:4) { u[i] ~ dnorm(v[G[i]], t) y[i] ~ dnorm(u[i], 1) }",
        "m ~ dnorm(0, 1) s ~ dexp(1) for (i in 1:4) { u[i] ~ dnorm(m, s) y[i] ~ dnorm(u[i] + m, 1) }",
        "k ~ dgamma(4, 2) r ~ dgamma(4, 4) for (i in 1:4) { h[i] ~ dgamma(k, r) y[i] ~ dpois(h[i] * n[i]) }",
        "r ~ dgamma(6, 2) for (i in 1:4) { f[i] ~ dgamma(r, r) y[i] ~ dpois(exp(x[i] + log(f[i]))) }",
        "r ~ dgamma(4, 4) for (g in 1:2) { p[g] ~ dexp(r) } for (i in 1:4) { y[i] ~ dnorm(0, p[G[i]]) }",
        "c ~ dbeta(4, 4) k ~ dgamma(6, 1) for (i in 1:4) { p[i] ~ dbeta(c * k, (1 - c) * k) y[i] ~ dbin(p[i], 3 * n[i]) }",
        "k ~ dgamma(4, 2) for (g in 1:2) { p[g, 1:3] ~ ddirch(k * a) } for (i in 1:4) { y[i] ~ dcat(p[G[i], ]) }",
    ] {
        assert_invariant(model, FIXED, &["collapsed"]);
    }
    for model in [
        "w ~ ddirch(a) for (k in 1:3) { m[k] ~ dnorm(k, 1) } for (i in 1:4) { z[i] ~ dcat(w) y[i] ~ dnorm(m[z[i]], 2) }",
        "b ~ dnorm(0, 1) p ~ dbeta(2, 2) for (g in 1:2) { z[g] ~ dbern(ilogit(b)) } for (i in 1:4) { y[i] ~ dbin(z[G[i]] * p, n[i]) }",
        "p ~ dbeta(2, 2) l ~ dgamma(3, 1) for (i in 1:4) { z[i] ~ dbin(p, n[i]) y[i] ~ dpois(l * z[i]) }",
        "m ~ dnorm(1, 1) s ~ dexp(1) for (i in 1:3) { z[i] ~ dbern(0.5) u[i] ~ dnorm(m * z[i], 1 / (s + 0.3)) y[i] ~ dnorm(u[i], 1) }",
    ] {
        assert_invariant(model, FIXED, &["collapsed", "nuts", "nuts-non-centred"]);
    }
}
