//! Observed sums, rounding, censoring and transformed data, against posteriors that have closed forms.

use super::*;
use crate::diagnostics::summary::Summary;

#[test]
fn each_constraint_gives_its_exact_posterior_mean() {
    let tail_mean = 1.525_135; // φ(1) / Φ(−1)
    for (model, data, expected) in [
        // Given their sum, Poisson counts are multinomial.
        ("out ~ dpois(1) b ~ dpois(3) y ~ dsum(out, b)", "y <- 12", 3.0),
        ("a ~ dpois(1) out ~ dpois(3) y ~ dsum(a, 2, out)", "y <- 14", 9.0),
        ("for (i in 1:4) { x[i] ~ dpois(i) } y ~ sum(x) out <- x[2]", "y <- 20", 4.0),
        (
            "for (i in 1:4) { x[i] ~ dpois(i) } y ~ sum(x[]) out <- x[3]",
            "y <- 20; x <- c(NA, NA, NA, 8)",
            6.0,
        ),
        (
            "for (i in 1:3) { a[i] ~ dpois(i) b[i] ~ dpois(1) } y ~ dsum(a, b) out <- sum(b)",
            "y <- c(4, 6, 0)",
            4.0,
        ),
        (
            "for (i in 1:3) { a[i] ~ dpois(i) b[i] ~ dpois(1) y[i] ~ dsum(a[i], b[i]) } out <- sum(a) + y[2]",
            "y <- c(4, NA, 8); b <- c(1, NA, NA)",
            14.0,
        ),
        // Both margins of a table of counts leave a hypergeometric.
        (
            "for (i in 1:2) { for (j in 1:2) { x[i, j] ~ dpois(1) } rows[i] ~ sum(x[i, ]) } first ~ sum(x[, 1]) out <- x[1, 1]",
            "rows <- c(6, 4); first <- 5",
            3.0,
        ),
        ("a ~ dnorm(0, 1) out ~ dnorm(0, 0.5) y ~ dsum(a, out)", "y <- 3", 2.0),
        ("out ~ dgamma(1, 1) a ~ dpois(out) b ~ dpois(2 * out) y ~ dsum(a, b)", "y <- 7", 2.0),
        ("x ~ dunif(0, 10) y ~ dround(x, 1) out <- (x - 4.2)^2", "y <- 4.2", 0.01 / 12.0),
        ("x ~ dcat(rep(1, 60)) y ~ dround(x, -1) out <- abs(x - 30)", "y <- 30", 20.0 / 9.0),
        ("out ~ dnorm(0, 1) C(1, )", "", tail_mean),
        ("out ~ dpois(1) C(1, 2)", "", 4.0 / 3.0),
        // One death at 2, and one that came after 3.
        (
            "out ~ dgamma(1, 1) for (i in 1:2) { t[i] ~ dexp(out) C(low[i], ) }",
            "t <- c(2, NA); low <- c(0, 3)",
            2.0 / 6.0,
        ),
        (
            "out ~ dflat() for (i in 1:2) { z[i] ~ dnorm(out, 1) z[i] <- sqrt(y[i]) }",
            "y <- c(4, 16)",
            3.0,
        ),
        ("out ~ dflat() z <- log(y) z ~ dnorm(out, 1)", "y <- 1", 0.0),
        // The walk's two steps have variance 1, so its first element has variance 5/9.
        ("x ~ drw1(1, 1:3) y ~ dnorm(x[1], 9 / 5) out <- x[1] - x[2] - x[3]", "y <- 2", 2.0),
    ] {
        let draws = draws(&Source { monitor: "out".into(), ..source(model, data) }, 8_000, 1);
        let (summary, _) = Summary::with_sorted(&[&draws[0]]);
        let [mean, error] = [summary.mean, summary.mcse_mean].map(Result::unwrap);
        assert!(
            (mean - expected).abs() < 4.5 * error,
            "{mean} ± {error}, not {expected}, for {model}"
        );
    }
}

#[test]
fn initial_values_for_every_addend_are_taken_as_in_jags() {
    let model = source("a ~ dpois(1) b ~ dpois(3) y ~ dsum(a, b) out <- c(a, b)", "y <- 12");
    assert_eq!(out(Source { inits: "list(a = 5, b = 7)".into(), ..model }), [5.0, 7.0]);
}
