//! The five papers' methods on typed models: how well they mix, and how they are judged.

use crate::{harness::*, typed::*, working_priors::assert_drift_and_verdict};
use serde_json::Value;

const CAUCHY: &str = "data/models/cauchy.bug --data data/models/cauchy.json";

fn rows_of(example: &str) -> Vec<Row> {
    let mut all = models("example-posteriors.csv").into_iter();
    all.find(|rows| rows[0].text("model") == example).unwrap()
}

#[test]
fn the_typed_t_has_the_front_pages_race_and_autocorrelations() {
    let usual = race(&format!("{CAUCHY} --monitor tau --draws 10000"));
    let ids = Vec::from_iter(usual.iter().map(|sampler| sampler["id"].as_str().unwrap()));
    assert_eq!(ids, ["augmented", "conditional", "marginal", "asis"]);
    let mut expected = reference_of("student-t", "lag1.csv");
    expected.retain(|row| row.text("data") == "t1");
    assert_eq!(expected.len(), 17);
    let assert_lag1 = |sampler: &Value, row: &Row| {
        let lag1 = number(variable(sampler, "tau"), "lag1");
        assert!((lag1 - row.number("lag1")).abs() < 0.03, "{lag1} at {}", row.text("settings"));
    };
    // The standard sampler is α = 0, and ASIS is γ = 0.
    assert_lag1(&usual[0], &expected[0]);
    assert_lag1(&usual[3], &expected[11]);
    for row in &expected {
        let knobs = row.text("settings").replace("nu=1", "").replace(' ', ":");
        let sampler = format!("{}{knobs}", row.text("sampler"));
        assert_lag1(
            &race(&format!("{CAUCHY} --monitor tau --draws 10000 --sampler {sampler}"))[0],
            row,
        );
    }
}

#[test]
fn the_typed_t_has_the_biases_and_drifts_of_table_2_and_a_long_run_sees_them() {
    let lab = race("student-t --data t1 --set nu=1 --sampler asis --draws 10");
    let exact = number(&variable(&lab[0], "log_sigma2")["check"]["exact"], "mean");
    for row in reference("working-priors.csv") {
        let [beta, gamma] = ["beta", "gamma"].map(|knob| row.number(knob));
        let run =
            &race(&format!("{CAUCHY} --sampler marginal:beta={beta}:gamma={gamma} --draws 25000"))
                [0];
        let scale = variable(run, "log.sigma2");
        let miss = number(scale, "mean") - exact - row.number("bias_of_mean_log_sigma2");
        let error = number(scale, "mcse_mean").hypot(row.number("standard_error"));
        assert!(miss.abs() < STANDARD_ERRORS * error, "β = {beta}, γ = {gamma}: {miss} ± {error}");

        assert_drift_and_verdict(run, "log.sigma2", &row);
        assert_eq!(scale["check"]["against"], "a long run");
    }
}

/// With ten times the judge's draws, a right sampler would often fail if the judge's error were left out.
#[test]
fn the_judges_own_error_is_counted() {
    let run = &race(&format!("{CAUCHY} --sampler marginal --draws 150000"))[0];
    for variable in list(&run["variables"]) {
        assert_eq!(variable["check"]["verdict"], "on target");
        assert!(number(&variable["check"], "mcse_bias") > 2.0 * number(variable, "mcse_mean"));
    }
}

/// Each figure is from a sampler written apart in NumPy, which is good to 15 %.
#[test]
fn each_method_gives_the_effective_draws_that_it_should() {
    for (example, sampler, per_thousand) in [
        ("eight_schools", "conditional:alpha=0.25", 40.0),
        ("eight_schools", "conditional:alpha=0.5", 104.0),
        ("eight_schools", "conditional:alpha=0.75", 337.0),
        ("eight_schools", "conditional:alpha=1", 509.0),
        ("eight_schools", "collapsed", 760.0),
        ("cancer", "collapsed", 789.0),
        ("occupancy", "collapsed", 248.0),
        ("pump", "collapsed", 343.0),
        ("vaso_probit", "augmented", 26.0),
        ("vaso_probit", "marginal", 74.0),
    ] {
        let model = of_folder("data/models", &rows_of(example));
        // An ESS is itself noisy, unless it is some thousands.
        let draws = if per_thousand < 200.0 { 50_000 } else { 10_000 };
        let run = &race(&format!("{model} --sampler {sampler} --draws {draws}"))[0];
        let found = 1_000.0 * least_ess(run) / f64::from(4 * draws);
        assert!(found > 0.85 * per_thousand, "{sampler} on {example}: {found}");
    }
}

/// The mixture now and then strays to where its parts merge, so a short run's ESS is anywhere from 300 to 500 in 1,000.
#[test]
fn summing_out_a_mixtures_labels_beats_drawing_them() {
    let model = of_folder("data/models", &rows_of("eyes"));
    let runs = race(&format!("{model} --sampler as-written --sampler collapsed --draws 25000"));
    assert!(least_ess(&runs[1]) > 1.5 * least_ess(&runs[0]));
}

#[test]
fn a_sweep_finds_the_best_alpha() {
    for (target, best) in [
        (format!("{CAUCHY} --set nu=4 --quantity log.sigma2"), 0.1..0.35),
        ("model".into(), 0.85..1.01),
    ] {
        let sweep =
            json(&format!("sweep {target} --sampler conditional --knob alpha --draws 5000"));
        assert!(best.contains(&number(&sweep["lines"][0], "best")), "{sweep}");
    }
}

#[test]
fn the_crowd_drifts_under_a_wrong_working_prior_alone() {
    let shifts = panel(
        &format!("{CAUCHY} --tab drift --sampler marginal --sampler marginal:gamma=20"),
        "Shift of the mean",
    );
    let [right, wrong] = [1, 2].map(|row| numbers_in(&shifts["rows"][row][2]));
    assert!(
        right[0].abs() < 2.3 * right[1] && (wrong[0] - 0.38).abs() < 2.3 * wrong[1],
        "{shifts}"
    );
}

#[test]
fn gewekes_test_tells_right_samplers_from_wrong_ones() {
    let verdicts = |arguments: &str| {
        let table =
            panel(&format!("{arguments} --tab geweke --draws 50"), "Is this sampler right?");
        Vec::from_iter(
            list(&table["rows"])[1..].iter().map(|row| row[1].as_str().unwrap().to_owned()),
        )
    };
    let [right, wrong] = ["✓ no error found", "✗ wrong"];
    assert_eq!(
        verdicts(&format!("{CAUCHY} --sampler asis --sampler marginal:gamma=20")),
        [right, wrong]
    );
    let out_of_order = "custom:steps=mu-collapsed,tau-as-written,theta-collapsed";
    assert_eq!(
        verdicts(&format!(
            "model --sampler collapsed --sampler nuts-non-centred --sampler {out_of_order}"
        )),
        [right, right, wrong]
    );
    assert_eq!(verdicts("#/model?example=motorettes"), [right]);
    let flat = scratch_file("flat.bug", "model { m ~ dflat() y ~ dnorm(m, 1) }");
    let data = scratch_file("flat.json", r#"{"y": 1}"#);
    assert_refused(&format!("show {flat} --data {data} --tab geweke"), "that of m is improper");
}

#[test]
fn draws_from_elsewhere_are_checked_against_a_typed_model() {
    for (gamma, verdict) in [(0, "on target"), (5, "too large")] {
        let draws = scratch(&format!("typed-gamma-{gamma}.csv")).display().to_string();
        text(&format!("run {CAUCHY} --sampler marginal:gamma={gamma} --out {draws}"));
        let report = json(&format!("diagnose {draws} --against {CAUCHY}"));
        assert_eq!(variable(&report, "log.sigma2")["check"]["verdict"], verdict);
    }
}

#[test]
fn a_constant_keeps_its_name_and_the_samplers_knob_makes_way() {
    let model = scratch_file(
        "named.bug",
        "model { p ~ dgamma(alpha, gamma) for (i in 1:4) { y[i] ~ dt(0, p, 3) } }",
    );
    let data = scratch_file("named.json", r#"{"y": [1, -2, 0.5, 3], "alpha": 2, "gamma": 2}"#);
    let samplers = "--sampler conditional --sampler marginal --sampler marginal:working-gamma=9";
    let race = race(&format!("{model} --data {data} --set alpha=5 --set gamma=4 {samplers}"));
    let verdicts = race.iter().map(|sampler| &variable(sampler, "p")["check"]["verdict"]);
    assert_eq!(Vec::from_iter(verdicts), ["on target", "on target", "too small"]);
}

#[test]
#[ignore = "long"]
fn the_augmented_and_collapsed_code_has_the_same_posterior() {
    for (example, form, line) in [
        ("stackloss", "augmented", "loss[d] ~ dnorm(expected[d], q[d] * (1 / sigma^2))"),
        ("vaso_probit", "augmented", "constricted[i] ~ dinterval(latent[i], 0)"),
        ("eight_schools", "collapsed", "~ dnorm(mu, 1 / (1 / "),
        ("pump", "collapsed", "~ dnegbin(rate / (rate + "),
    ] {
        let rows = rows_of(example);
        let code = text(&format!("code #/model?example={example} --sampler {form}"));
        assert!(code.contains(line), "{code}");
        let file = scratch_file(&format!("{example}-{form}.bug"), code);
        let model = arguments(&file, &format!("data/models/{example}.json"), &rows);
        assert_matches(&race(&format!("{model} --sampler asis --draws 25000"))[0], &rows);
    }
    assert_refused("code #/model?example=vaso_logit --sampler augmented", "JAGS cannot say");
}
