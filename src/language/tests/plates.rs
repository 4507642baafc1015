//! A loop is analysed once and run over columns, and that changes nothing but the cost.

use super::{
    invariance::{FORMS, assert_invariant},
    *,
};

const FIXED: &str = r#"{"G": [2, 1, 2, 3, 1, 2], "X": [0, 1, 1, 0, 1, 0.5], "n": [1, 3, 2], "R": [[2, 0.5], [0.5, 1]], "o": [0, 0]}"#;

#[test]
fn batches_of_nodes_keep_the_posterior_however_their_children_are_laid_out() {
    for (model, method) in [
        // Groups out of order and of unequal sizes, with a slice for each.
        (
            "for (g in 1:3) { u[g] ~ dnorm(0, 1) } for (i in 1:6) { y[i] ~ dbern(ilogit(u[G[i]] + X[i])) }",
            "slice",
        ),
        // A ragged loop, and a level between a node and its observations.
        (
            "for (g in 1:3) { a[g] ~ dgamma(3, 2) r[g] <- sqrt(a[g]) } for (i in 1:6) { y[i] ~ dpois(r[G[i]] * (1 + X[i])) }",
            "slice",
        ),
        ("for (g in 1:3) { x[g] ~ dnorm(0, 1) y[g] ~ dnorm(sum(x[1:n[g]]), 1) }", "as a block"),
        // Neighbours take turns.
        (
            "x[1] ~ dt(0, 1, 5) for (t in 2:5) { x[t] ~ dt(0.7 * x[t - 1], 2, 5) } for (t in 1:5) { y[t] ~ dnorm(x[t], 1) }",
            "slice",
        ),
        (
            "z[1] ~ dbern(0.5) for (t in 2:5) { z[t] ~ dbern(0.2 + 0.6 * z[t - 1]) } for (t in 1:5) { y[t] ~ dnorm(z[t], 2) }",
            "enumeration",
        ),
        // Each has a range of its own.
        ("for (g in 1:3) { k[g] ~ dbin(0.4, n[g]) y[g] ~ dnorm(k[g], 1) }", "enumeration"),
        (
            "m ~ dnorm(0, 1) for (g in 1:3) { x[g] ~ dnorm(0, 1) T(m - n[g], n[g] + m) y[g] ~ dnorm(x[g], 1) }",
            "truncated normal",
        ),
        // A recursion over columns.
        (
            "for (g in 1:3) { r[g] ~ dbeta(2, 2) p[g, 1] <- r[g] p[g, 2] <- p[g, 1] * r[g] } for (g in 1:3) { y[g] ~ dbin(p[g, 2], 4) }",
            "slice",
        ),
        // Elements of a product, which are made one column again. Some of its covariates are 0.
        (
            "for (k in 1:2) { b[k] ~ dnorm(0, 1) } m <- b[1] + X * b[2] for (i in 1:6) { y[i] ~ dlogis(m[i], 1) }",
            "slice",
        ),
        // Data switch between two precisions.
        (
            "for (k in 1:2) { p[k] ~ dgamma(3, 3) } for (i in 1:5) { y[i] ~ dnorm(0, X[i] * p[1] + (1 - X[i]) * p[2]) }",
            "gamma",
        ),
        // Plates of multivariate nodes.
        (
            "for (g in 1:3) { p[g, 1:3] ~ ddirch(n) } for (i in 1:6) { y[i] ~ dcat(p[G[i], ]) }",
            "Dirichlet",
        ),
        (
            "for (g in 1:3) { p[g, 1:3] ~ ddirch(n) y[g] ~ dnorm(4 * p[g, 1] * p[g, 2], 4) }",
            "slice",
        ),
        (
            "for (g in 1:3) { b[g, 1:2] ~ dmnorm(o, R) } for (i in 1:6) { y[i] ~ dnorm(b[G[i], 1] + b[G[i], 2] * X[i], 1) }",
            "as a block",
        ),
        (
            "for (g in 1:3) { b[g, 1:2] ~ dmnorm(o, R) y[g] ~ dpois(exp(b[g, 1] - b[g, 2] / 2)) }",
            "slice",
        ),
        (
            "for (g in 1:2) { P[g, 1:2, 1:2] ~ dwish(R, 4) x[g, 1:2] ~ dmnorm(o, P[g, , ]) y[g] ~ dnorm(x[g, 1] + x[g, 2], 1) }",
            "Wishart",
        ),
    ] {
        let methods = assert_invariant(model, FIXED, &["as-written"]);
        assert!(methods.contains(method), "{model}: {methods}");
    }
}

#[test]
fn effects_are_centred_on_coefficients_that_differ_by_group() {
    let model = "for (k in 1:2) { b[k] ~ dnorm(0, 1) } s ~ dunif(0.5, 2) for (g in 1:3) { u[g] ~ dnorm(0, s) } \
        for (i in 1:6) { y[i] ~ dbin(ilogit(b[1 + (G[i] > 1)] + u[G[i]]), 3) }";
    assert_invariant(model, FIXED, &FORMS);
    let data = FIXED.replace('}', r#", "y": [1, 0, 2, 1, 3, 2]}"#);
    let centred =
        described(model, &data).steps.into_iter().find(|step| step.id == "b-centred").unwrap();
    assert_eq!((&*centred.name, &*centred.method), ("b | Xb + u", "conjugate: normal, as a block"));
}

#[test]
fn a_gaussian_process_keeps_its_posterior() {
    let model = "l ~ dunif(1, 3) for (i in 1:8) { m[i] <- 0 for (j in 1:8) { K[i, j] <- exp(-pow((i - j) / l, 2)) + 0.3 * (i == j) } }";
    assert_invariant(
        &format!("{model} y[1:8] ~ dmnorm(m, inverse(K))"),
        "{}",
        &["as-written", "nuts"],
    );
    let latent =
        format!("{model} f[1:8] ~ dmnorm.vcov(m, K) for (i in 1:8) {{ y[i] ~ dnorm(f[i], 1) }}");
    assert!(assert_invariant(&latent, "{}", &["as-written"]).contains("as a block"));
}

/// The terms are few, though each is a long column. A layer is also read at 200 evenly spaced
/// nodes, which under 4,000 groups share terms with the planes' axes.
#[test]
fn a_longer_loop_makes_no_more_terms() {
    let model = "for (k in 1:2) { b[k] ~ dnorm(0, 1) } s ~ dexp(1) for (g in 1:J) { u[g] ~ dnorm(0, 1 / s^2) } \
        for (i in 1:(5 * J)) { y[i] ~ dbern(ilogit(b[1] + b[2] * sin(i) + u[1 + i %% J])) }";
    let [short, long] = [4_000, 40_000].map(|groups| {
        let data = format!("J <- {groups}; y <- rep(c(0, 1, 1, 0, 1), {groups})");
        compiled(&Source { monitor: "b, s".into(), ..source(model, &data) }).term_count
    });
    assert!(long <= short, "{short} and {long}");
}

/// The order of a loop's lines must not matter, nor make a recursion look like a cycle.
#[test]
fn a_recursion_through_several_arrays_has_its_values_in_any_order_of_lines() {
    let mut lines = [
        "gap[t] <- t - level[t - 1] - trend[t - 1]",
        "level[t] <- level[t - 1] + trend[t - 1] + gap[t] / 2",
        "trend[t] <- ifelse(t == 4, 0, (level[t] - level[t - 1]) / 4 + drawn[t] * 0)",
        "drawn[t] ~ dnorm(level[t - 1], 1)",
    ];
    let mut expected = vec![3.0];
    let mut trend = 1.0;
    for t in 2..=6 {
        let last = expected[expected.len() - 1];
        let level = (last + trend + f64::from(t)) / 2.0;
        trend = if t == 4 { 0.0 } else { (level - last) / 4.0 };
        expected.push(level);
    }
    let rng = &mut random::stream(1, "lines", 0);
    for _ in 0..100 {
        let other = random::index(lines.len(), rng);
        lines.swap(0, other);
        let body = lines.join("\n");
        let model = format!("level[1] <- 3 trend[1] <- 1 for (t in 2:6) {{ {body} }} out <- level");
        assert_eq!(out(source(&model, "")), expected, "{body}");
    }
}

/// A release's simulated data must stay what they were, or the posterior would change.
#[test]
fn a_data_block_draws_in_the_order_of_its_text() {
    let looped = "data { for (i in 1:2) { a[i] ~ dnorm(0, 1) b[i] ~ dexp(1) } } model { z ~ dnorm(0, 1) out <- c(a, b) }";
    let rng = &mut random::stream(0, "data block", 0);
    let [a1, b1, a2, b2] =
        [random::normal, random::exponential, random::normal, random::exponential]
            .map(|draw| draw(rng));
    assert_eq!(out(source(looped, "")), [a1, a2, b1, b2]);
}
