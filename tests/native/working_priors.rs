//! Table 2 of Meng & van Dyk 1999, by measurement.

use crate::harness::*;
use serde_json::Value;

const CAUCHY: &str = "student-t --data t1 --set nu=1";

fn verdict(sampler: &Value) -> &str {
    variable(sampler, "log_sigma2")["check"]["verdict"].as_str().unwrap()
}

/// Against a row of `working-priors.csv`.
pub fn assert_drift_and_verdict(run: &Value, log_variance: &str, row: &Row) {
    // The reference is a run of at least this length, so its error is at most ours.
    let alpha = &run["working_parameters"][0];
    let miss = number(alpha, "drift") - row.number("log_alpha_drift_per_draw");
    assert!(miss.abs() < STANDARD_ERRORS * number(alpha, "mcse_drift") * 2f64.sqrt(), "{alpha}");

    let [beta, gamma] = ["beta", "gamma"].map(|knob| row.number(knob));
    let table_2 = match (beta > 0.0, gamma) {
        (_, ..0.0) => "too small",
        (false, 0.0) | (true, _) => "on target",
        (false, _) => "too large",
    };
    let verdict = &variable(run, log_variance)["check"]["verdict"];
    assert_eq!(verdict, table_2, "β = {beta}, γ = {gamma}");
}

#[test]
fn biases_drifts_and_verdicts_match_the_reference() {
    for row in reference("working-priors.csv") {
        let (beta, gamma) = (row.number("beta"), row.number("gamma"));
        let samplers =
            race(&format!("{CAUCHY} --sampler marginal:beta={beta}:gamma={gamma} --draws 25000"));
        let check = &variable(&samplers[0], "log_sigma2")["check"];
        let error = number(check, "mcse_bias").hypot(row.number("standard_error"));
        let miss = number(check, "bias") - row.number("bias_of_mean_log_sigma2");
        assert!(miss.abs() < STANDARD_ERRORS * error, "β = {beta}, γ = {gamma}: {check}");

        assert_drift_and_verdict(&samplers[0], "log_sigma2", &row);
        assert!(number(variable(&samplers[0], "log_sigma2"), "rhat") < 1.01);
    }
}

#[test]
#[ignore = "long"]
fn over_200_seeds_the_check_spares_right_samplers_and_catches_wrong_ones() {
    let cases = [
        ("standard", "on target", 199),
        ("conditional", "on target", 199),
        ("asis", "on target", 199),
        ("marginal", "on target", 199),
        ("marginal:gamma=2", "too large", 190),
        ("marginal:gamma=-2", "too small", 190),
    ];
    let samplers: String = cases.iter().map(|case| format!(" --sampler {}", case.0)).collect();
    let races: Vec<_> =
        (1..=200).map(|seed| race(&format!("{CAUCHY}{samplers} --seed {seed}"))).collect();
    for (index, (sampler, expected, least)) in cases.into_iter().enumerate() {
        // A right sampler must be spared on all three quantities at once.
        let is_as_expected = |result: &Value| match expected {
            "on target" => list(&result["variables"])
                .iter()
                .all(|variable| variable["check"]["verdict"] == expected),
            _ => verdict(result) == expected,
        };
        let count = races.iter().filter(|race| is_as_expected(&race[index])).count();
        let row = format!("| `{sampler}` | {expected} | {count} of 200 |");
        assert!(manual("diagnostics.md").contains(&row), "{row}");
        assert!(count >= least, "{sampler}: {expected} in {count} of 200");
    }
}

#[test]
fn a_first_alpha_far_from_a_proper_prior_gives_a_slow_transient() {
    let short = "--chains 40 --draws 500 --warmup 20 --sampler marginal:beta=0.0001:gamma=2";
    assert_eq!(verdict(&race(&format!("{CAUCHY} {short}:log_alpha=0"))[0]), "too large");
    assert_eq!(verdict(&race(&format!("{CAUCHY} {short}"))[0]), "on target");
}

#[test]
#[ignore = "long"]
fn a_million_draws_at_each_extreme_end_in_numbers_or_in_a_reported_divergence() {
    let mut diverged = 0;
    for beta in ["0", "1e-300", "1e6"] {
        for gamma in ["-14.999999", "-14", "-2", "0", "1e-300", "1e6"] {
            let sampler = format!("--sampler marginal:beta={beta}:gamma={gamma}");
            let output =
                text(&format!("run student-t --data darwin {sampler} --chains 1 --draws 1000000"));
            assert!(
                !output.contains("NaN") && !output.contains("inf") && !output.contains('–'),
                "{output}"
            );
            assert!(output.contains("diverged") != output.contains("log_sigma2"), "{output}");
            diverged += usize::from(output.contains("diverged"));
        }
    }
    assert!(diverged > 0);
}

#[test]
fn priors_that_cannot_be_computed_are_refused_with_the_cause() {
    assert_refused("run student-t --sampler marginal:gamma=-66", "γ must exceed −66");
    assert_refused(
        "run student-t --sampler marginal:gamma=-2:scheme=1",
        "Scheme [1] draws ψ from its prior",
    );
}

#[test]
fn a_pass_says_what_it_could_have_missed_and_theory_is_not_hidden() {
    let run = |draws: u32| {
        race(&format!("{CAUCHY} --sampler marginal:gamma=0.5 --sampler asis --draws {draws}"))
    };
    let (short, long) = (run(2_500), run(100_000));
    let check = |race: &[Value]| variable(&race[0], "log_sigma2")["check"].clone();
    assert_eq!([verdict(&short[0]), verdict(&long[0])], ["on target", "too large"]);
    assert!(number(&check(&long), "bias") < number(&check(&short), "blind_spot"));
    assert!(
        short[0]["remarks"][0].as_str().unwrap().starts_with("In theory")
            && short[1]["remarks"][0].is_null()
    );
}

#[test]
fn a_crowd_of_exact_draws_stays_under_the_haar_prior_and_drifts_under_another() {
    let shown = panel(
        "student-t --data t1 --tab drift --sampler standard --sampler marginal --sampler marginal:gamma=20",
        "Shift of the mean",
    );
    // Each row has a shift and its 95 % margin after one iteration, and then in the end.
    for (row, expected) in
        table_numbers(&shown).iter().zip([[0.0, 0.0], [0.0, 0.0], [1.2f64.ln(), 0.38]])
    {
        for (found, expected) in row.chunks(2).zip(expected) {
            assert!(
                (found[0] - expected).abs() < STANDARD_ERRORS * found[1] / 1.96 + 0.005,
                "{shown}"
            );
        }
    }
}
