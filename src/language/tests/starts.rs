//! With no initial values, a chain finds a possible state, and from there the posterior.

use super::*;
use crate::math::mean;

#[test]
fn chains_reach_the_posterior_from_hard_starts() {
    // Each interval holds the posterior mean of `out`, with several sds to spare.
    for (model, data, [low, high]) in [
        (
            "out ~ dgamma(0.001, 0.001) for (i in 1:3) { y[i] ~ dunif(0, out) }",
            "y <- c(10, 5000, 700)",
            [5e3, 7e3],
        ),
        (
            "p ~ dbeta(1, 1) l ~ dgamma(0.001, 0.001) for (i in 1:3) { n[i] ~ dpois(l) y[i] ~ dbin(p, n[i]) } out <- p * l",
            "y <- c(410, 500, 470)",
            [430.0, 490.0],
        ),
        (
            "a ~ dnorm(0, 1e-6) b ~ dunif(0, 100) for (i in 1:3) { y[i] ~ dpois(exp(a + b * x[i])) } out <- exp(a + b * 2010)",
            "y <- c(10, 50, 250); x <- c(1990, 2000, 2010)",
            [220.0, 280.0],
        ),
        (
            "z[1] <- 1 for (t in 2:40) { z[t] ~ dbern(0.3 * z[t - 1]) y[t] ~ dbern(0.5 * z[t]) } out <- sum(z)",
            "y <- c(NA, rep(0, 37), 1, 0)",
            [39.0, 39.6],
        ),
        (
            "out ~ dnorm(0, 1e-6) t ~ dnorm(out, 1) y ~ dinterval(t, c(1000, 1000.01))",
            "y <- 1",
            [999.0, 1001.0],
        ),
        (
            "out ~ dflat() for (i in 1:3) { y[i] ~ dt(out, 1, 4) }",
            "y <- c(7e6, 7e6, 7e6)",
            [6_999_999.0, 7_000_001.0],
        ),
        (
            "for (k in 1:6) { c[k] ~ dnorm(0, 0.1) } for (i in 1:7) { z[i] ~ dnorm(0, 1) y[i] ~ dinterval(z[i], c) } out <- c[6] - c[1]",
            "y <- 0:6",
            [1.0, 4.0],
        ),
        ("n ~ dmulti(c(9, 1, 1), 20) y ~ dbin(0.9, n[3]) out <- n[3]", "y <- 12", [12.0, 12.5]),
        (
            "top ~ dunif(0, 1000) out ~ dunif(0, 100) for (i in 1:4) { y[i] ~ dnorm(top * (1 - exp(-out * t[i])), 1) }",
            "t <- c(50, 100, 200, 400); y <- c(39, 63, 86, 98)",
            [0.009, 0.011],
        ),
        (
            "for (k in 1:2) { m[k] ~ dnorm(0, 1e-6) } w ~ dbeta(1, 1) p ~ dgamma(0.01, 0.01) \
             for (i in 1:60) { z[i] ~ dbern(w) y[i] ~ dnorm(m[z[i] + 1], p) } out <- abs(m[1] - m[2])",
            "y <- c(rep(seq(0.25, 0.34, 0.01), 3), rep(seq(0.45, 0.54, 0.01), 3))",
            [0.19, 0.21],
        ),
        (
            "p ~ dgamma(0.001, 0.001) out <- 1 / sqrt(p) for (i in 1:20) { z[i] ~ dnorm(0, 1) y[i] ~ dnorm(out * z[i], 4) }",
            "y <- rep(c(-1, 1), 10)",
            [0.7, 1.1],
        ),
    ] {
        let source = Source { monitor: "out".into(), ..source(model, data) };
        for seed in 1..=8 {
            let found = mean(&draws(&source, 400, seed)[0]);
            assert!((low..=high).contains(&found), "{found} at seed {seed} of {model}");
        }
    }
}

#[test]
fn the_corners_start_apart_by_the_posteriors_own_scale() {
    let source =
        source("m ~ dnorm(0, 1e-12) for (i in 1:4) { y[i] ~ dnorm(m, 1e-6) }", "y <- rep(5e4, 4)");
    let scan = scan(&compiled(&source), "as-written");
    for seed in 1..=20 {
        let [low, high] = [0, 1].map(|chain| {
            let mut state =
                scan.start(Start::of_chain(chain), &mut random::stream(seed, "start", chain));
            (scan.complete(&mut state).unknowns[0] - 5e4) / 500.0
        });
        assert!((-9.0..-1.0).contains(&low) && (1.0..9.0).contains(&high), "{low} and {high} sds");
    }
}

/// exp(u) underflows, and a step from there once saw no wall at 0.
#[test]
fn an_effect_that_the_data_bound_on_one_side_never_crosses_that_bound() {
    let model = "u ~ dnorm(0, 1e-6) for (i in 1:3) { y[i] ~ dpois(exp(u)) }";
    let draws = draws(&source(model, "y <- c(0, 0, 0)"), 20_000, 1).concat();
    assert!(draws.iter().all(|&u| u < 3.0) && draws.iter().any(|&u| u < -1_500.0));
}

/// A drug's rates of absorption and elimination can be swapped, with another volume.
#[test]
fn chains_start_on_the_peak_that_holds_the_most_or_on_both_if_they_are_alike() {
    let share_on_large_volume = |prior: &str| {
        let model = format!(
            "ka ~ dlnorm(0, 0.1) ke ~ dlnorm(0, 0.1) out ~ {prior} for (i in 1:10) {{ \
             y[i] ~ dlnorm(log(500 * ka / (out * (ka - ke)) * (exp(-ke * t[i]) - exp(-ka * t[i]))), 100) }}"
        );
        let data = "t <- c(0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 24); \
            y <- c(5.1, 8.5, 13.5, 14.1, 11.8, 11, 11, 8.7, 5.9, 1.4)";
        let source = Source { monitor: "out".into(), ..source(&model, data) };
        let is_large = |seed: u64| f64::from(mean(&draws(&source, 50, seed)[0]) > 10.0);
        mean(&Vec::from_iter((1..=40).map(is_large)))
    };
    assert!(share_on_large_volume("dlnorm(3.4, 2)") > 0.95);
    assert!((0.1..0.9).contains(&share_on_large_volume("dlnorm(2, 0.1)")));
}

/// With every score at 0, the loadings would come from their vague prior, and half of them with the wrong sign.
#[test]
fn a_factors_loadings_start_on_the_side_that_the_fixed_one_sets() {
    let model = "for (i in 1:40) { f[i] ~ dnorm(0, p) a[i] ~ dnorm(m[1] + f[i], 4) b[i] ~ dnorm(m[2] + out * f[i], 4) } \
        for (j in 1:2) { m[j] ~ dnorm(0, 0.001) } out ~ dnorm(0, 0.001) p ~ dgamma(0.01, 0.01)";
    let data = "a <- rep(c(4, 4.4, 5.6, 6), 10); b <- rep(c(4.4, 4, 6, 5.6), 10)";
    let source = Source { monitor: "out".into(), ..source(model, data) };
    for seed in 1..=20 {
        let found = mean(&draws(&source, 200, seed)[0]);
        assert!((0.7..1.4).contains(&found), "{found} at seed {seed}");
    }
}
