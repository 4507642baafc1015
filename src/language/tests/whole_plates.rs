//! The updates that take a whole plate at once, against posteriors that can be summed or integrated.

use super::*;
use crate::diagnostics::summary::Summary;

#[track_caller]
fn assert_mean(draws: &[f64], expected: f64, what: &str) {
    let summary = Summary::of(&[draws]);
    let (mean, error) = (summary.mean.unwrap(), summary.mcse_mean.unwrap());
    assert!((mean - expected).abs() < 4.5 * error, "{what}: {mean} ± {error}, not {expected}");
}

fn weighted_mean(
    values: impl Iterator<Item = f64> + Clone,
    log_weight: impl Fn(f64) -> f64,
) -> f64 {
    let total =
        |times: fn(f64) -> f64| values.clone().map(|x| times(x) * log_weight(x).exp()).sum::<f64>();
    total(|x| x) / total(|_| 1.0)
}

#[test]
fn slices_in_step_keep_each_nodes_posterior() {
    let y = [0.3, -2.0, 4.0, 1.0, 0.0, 9.0];
    for (prior, low, log_prior) in [
        ("dlogis(0, 1)", -30.0, (|x| -x - 2.0 * (1.0 + (-x).exp()).ln()) as fn(f64) -> f64),
        ("dweib(2, 1) T(0.5, )", 0.5, |x| x.ln() - x * x),
    ] {
        let model = format!("for (i in 1:6) {{ x[i] ~ {prior} y[i] ~ dt(x[i], 1, 3) }}");
        let all = draws(&source(&model, &format!("{{\"y\": {y:?}}}")), 40_000, 1);
        for (draws, y) in all.iter().zip(y) {
            let grid = (0..60_000).map(|step| low + 0.001 * (f64::from(step) + 0.5));
            let log_posterior = |x: f64| log_prior(x) - 2.0 * (1.0 + (y - x) * (y - x) / 3.0).ln();
            assert_mean(draws, weighted_mean(grid, log_posterior), prior);
        }
    }
}

/// The first sd is seldom at its bound, the second often, the third nearly always, and the last has no data.
#[test]
fn a_transformed_gamma_keeps_its_posterior_at_a_bound() {
    let sizes = [0.3, 1.5, 6.0];
    let data = format!("{{\"y\": {:?}}}", sizes.map(|size| [size, -size, size, -size]));
    for (precision, log_sd) in
        [("1 / s[j]^2", f64::ln as fn(f64) -> f64), ("exp(-s[j])", |s| s / 2.0)]
    {
        let model = format!(
            "for (j in 1:4) {{ s[j] ~ dunif(0, 2) }} for (j in 1:3) {{ for (i in 1:4) {{ y[j, i] ~ dnorm(0, {precision}) }} }}"
        );
        let all = draws(&source(&model, &data), 40_000, 1);
        for (draws, size) in all.iter().zip(sizes) {
            let grid = (0..20_000).map(|step| 1e-4 * (f64::from(step) + 0.5));
            let log_posterior = |s| -4.0 * log_sd(s) - 2.0 * (size / log_sd(s).exp()).powi(2);
            assert_mean(draws, weighted_mean(grid, log_posterior), precision);
        }
        assert_mean(&all[3], 1.0, precision);
    }
}

#[test]
fn scattered_exps_that_wait_for_each_other_are_taken_in_order() {
    let lines = (1..=9)
        .map(|k| format!("x{k} ~ dunif(-1, 0) out[{k}] <- exp(exp(x{k})) out[{}] <- x{k} ", k + 9));
    let values = out_after(source(&lines.collect::<String>(), ""), 1);
    for (value, x) in values.iter().zip(&values[9..]) {
        assert!((value - x.exp().exp()).abs() < 1e-14, "{value} from {x}");
    }
}

/// A count above 0 rules out a rate of 0.
const COUNTS: [f64; 12] = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 1.0, 3.0, 1.0, 2.0];

#[test]
fn a_change_point_has_its_posterior_however_it_is_spelt() {
    type Rate = fn(f64, f64) -> f64;
    let cases: [(&str, Rate); 7] = [
        ("r[1 + step(t - k - 0.5)]", |t, k| if t > k { 1.5 } else { 0.4 }),
        ("ifelse(t < k, 0.4, 1.5)", |t, k| if t < k { 0.4 } else { 1.5 }),
        ("0.4 * step(k - t) + 1.5 * step(t - k - 1)", |t, k| if t > k { 1.5 } else { 0.4 }),
        ("exp(0.1 * t * (20 - 2 * k <= t))", |t, k| {
            if 20.0 - 2.0 * k <= t { (0.1 * t).exp() } else { 1.0 }
        }),
        // Some values of k are impossible.
        ("1.5 * step(t - k)", |t, k| if t >= k { 1.5 } else { 0.0 }),
        // In these two a row has more than two log densities.
        (
            "0.4 + step(t - k) * step(k + 3 - t)",
            |t, k| if t >= k && t <= k + 3.0 { 1.4 } else { 0.4 },
        ),
        ("0.4 + 0.3 * step(t - k) * (t - k)", |t, k| 0.4 + 0.3 * (t - k).max(0.0)),
    ];
    for (spelling, rate) in cases {
        let model = format!("k ~ dcat(w) for (t in 1:12) {{ w[t] <- t y[t] ~ dpois({spelling}) }}");
        let data = format!("{{\"y\": {COUNTS:?}, \"r\": [0.4, 1.5]}}");
        let log_posterior = |k: f64| {
            let terms =
                (1..).map(f64::from).zip(COUNTS).map(|(t, y)| rate(t, k).powf(y).ln() - rate(t, k));
            k.ln() + terms.sum::<f64>()
        };
        let expected = weighted_mean((1..=12).map(f64::from), log_posterior);
        assert_mean(&draws(&source(&model, &data), 20_000, 1)[0], expected, spelling);
    }
}

#[test]
fn a_change_points_sweep_grows_in_step_with_the_data() {
    let work = |years: usize| {
        let model = "k ~ dcat(w) a ~ dexp(1) b ~ dexp(1) for (t in 1:length(y)) { w[t] <- 1 y[t] ~ dpois(ifelse(t < k, a, b)) }";
        let counts = Vec::from_iter((0..years).map(|year| year % 5));
        let model = compiled(&source(model, &format!("{{\"y\": {counts:?}}}")));
        model.steps.iter().map(|step| step.work()).sum::<usize>()
    };
    assert!(work(1000) < 11 * work(100));
}
