//! Small models and files that each hold one trap, run with no initial values.

use crate::harness::*;
use serde_json::Value;

const FOLDER: &str = "tests/reference/hard";
/// One right run in 500 million strays so far. With a low ESS the error is itself uncertain.
const FOR_ONE_RUN: f64 = 6.0;

fn arguments(model: &str, data: &str) -> String {
    format!("{FOLDER}/{model}.bug --data {FOLDER}/{data}")
}

fn with_json(model: &str) -> String {
    arguments(model, &format!("{model}.json"))
}

/// For a quarter of the usual draws, unless that leaves some sampler too few effective ones to have an error.
fn race_briefly(arguments: &str) -> Vec<Value> {
    const LEAST_ESS: f64 = 20.0;
    let brief = race(&format!("{arguments} --draws 600"));
    let mut variables = brief.iter().flat_map(|run| list(&run["variables"]));
    if variables.all(|variable| number(variable, "ess_bulk") >= LEAST_ESS) {
        brief
    } else {
        race(arguments)
    }
}

/// Every sampler's every run must be near JAGS's answer, and so must the mean of its runs, far more closely.
fn assert_right_on_seeds(seeds: usize) {
    let cases = models("hard/answers.csv");
    assert_eq!(cases.len(), 36);
    for rows in cases {
        let monitor = Vec::from_iter(rows.iter().map(|row| row.text("variable"))).join(",");
        let model = arguments(rows[0].text("model"), rows[0].text("data"));
        let run = |seed| race_briefly(&format!("{model} --monitor {monitor} --seed {seed}"));
        let races = Vec::from_iter((1..=seeds).map(run));
        for sampler in 0..races[0].len() {
            let runs = Vec::from_iter(races.iter().map(|race| &race[sampler]));
            for run in &runs {
                assert!(run["diverged"].is_null() && run["trouble"].is_null(), "{model}: {run}");
            }
            rows.iter().for_each(|row| assert_means(&runs, row));
        }
    }
}

fn assert_means(runs: &[&Value], row: &Row) {
    let what = format!("{} of {} by {}", row.text("variable"), row.text("model"), runs[0]["id"]);
    let expected = row.number("mean");
    // A short run that misses a slow corner of the posterior overstates its ESS. The other seeds show that.
    let ess_of = |run: &&Value| number(variable(run, row.text("variable")), "ess_bulk");
    let mut sizes = Vec::from_iter(runs.iter().map(ess_of));
    sizes.sort_by(f64::total_cmp);
    let usual_ess = sizes[sizes.len() / 2];
    let mut total = 0.0;
    let mut total_variance = 0.0;
    for (run, seed) in runs.iter().zip(1..) {
        let found = variable(run, row.text("variable"));
        let mean = number(found, "mean");
        let error = row.number("sd") / ess_of(run).min(usual_ess).sqrt();
        let allowed = FOR_ONE_RUN * error.hypot(row.number("mcse_mean"));
        assert!(
            (mean - expected).abs() < allowed.min(row.number("sd")),
            "{what} at seed {seed}: {found}"
        );
        total += mean;
        total_variance += number(found, "mcse_mean").powi(2);
    }
    let count = runs.len() as f64;
    let error = (total_variance.sqrt() / count).hypot(row.number("mcse_mean"));
    let mean = total / count;
    assert!(
        (mean - expected).abs() < STANDARD_ERRORS * error,
        "{what} is {mean} ± {error}, not {expected}"
    );
}

#[test]
fn each_case_is_right() {
    assert_right_on_seeds(2);
}

#[test]
#[ignore = "long"]
fn each_case_is_right_on_a_hundred_seeds() {
    assert_right_on_seeds(100);
}

#[test]
fn correlated_coefficients_give_200_effective_draws_in_1000_as_written() {
    for model in ["logit-raw-covariates", "poisson-year-wrong", "product-spoils-block"] {
        let run = &race(&format!("{} --sampler as-written --draws 1000", with_json(model)))[0];
        for variable in list(&run["variables"]) {
            assert!(number(variable, "ess_bulk") > 4.0 * 200.0, "{model}: {variable}");
        }
    }
}

/// Their true means are 0.0126 and 0.0020, by quadrature, which only `collapsed` finds. The other samplers give four times those.
fn assert_clamping_is_reported(seeds: usize) {
    for (model, seed) in ["beta-near-one", "tiny-gamma-shape"]
        .into_iter()
        .flat_map(|model| (1..=seeds).map(move |seed| (model, seed)))
    {
        let mut race =
            race(&format!("{} --monitor a,b --draws 300 --seed {seed}", with_json(model)));
        let collapsed = race.pop().unwrap();
        let (node, truth) = if model == "beta-near-one" { ("b", 0.0126) } else { ("a", 0.0020) };
        assert!(collapsed["id"] == "collapsed" && collapsed["trouble"].is_null(), "{collapsed}");
        let found = variable(&collapsed, node);
        assert!(
            (number(found, "mean") - truth).abs() < FOR_ONE_RUN * number(found, "mcse_mean"),
            "{found}"
        );
        for run in race {
            let trouble = run["trouble"].as_str().unwrap_or_default();
            assert!(trouble.contains("cannot be trusted"), "{model} at seed {seed}: {run}");
        }
    }
}

#[test]
fn values_too_near_a_bound_are_said_to_spoil_the_answer() {
    assert_clamping_is_reported(2);
    let output =
        execute(&format!("run {} --sampler as-written --out -", with_json("beta-near-one")));
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains("warning: as-written: These results cannot")
    );
}

#[test]
#[ignore = "long"]
fn and_so_on_a_hundred_seeds() {
    assert_clamping_is_reported(100);
}

#[test]
fn a_chain_on_a_minor_peak_is_lost_though_the_monitored_node_agrees() {
    let model = scratch_file(
        "peaks.bug",
        "model { m ~ dnorm(5, 4) y ~ dnorm(m^2, 25) other ~ dnorm(0, 1) }",
    );
    let data = scratch_file("peaks.json", r#"{"y": 25}"#);
    let inits = scratch_file("peaks-inits.json", r#"[{"m": 5}, {"m": 5}, {"m": -5}, {"m": 5}]"#);
    let arguments = format!("{model} --data {data} --monitor other");
    // With no warm-up a slice keeps its first width, and cannot reach the other peak.
    let run = &race(&format!("{arguments} --inits {inits} --warmup 0"))[0];
    assert!(number(variable(run, "other"), "rhat") < 1.01);
    assert!(
        run["trouble"]
            .as_str()
            .unwrap()
            .starts_with("Chain 3 is lost: its log density stays about 200 below"),
        "{run}"
    );
    assert!(race(&arguments)[0]["trouble"].is_null());
}

#[test]
fn a_monitored_value_that_is_not_finite_is_reported_and_stops_nothing() {
    let arguments = format!("{} --monitor rate,growth", with_json("infinite-monitor"));
    let run = &race(&arguments)[0];
    assert!(variable(run, "growth")["note"].as_str().unwrap().contains("infinite"), "{run}");
    assert!(number(variable(run, "rate"), "ess_bulk") > 5_000.0);
    assert!(draws(&arguments, "growth").contains(&f64::NEG_INFINITY));
    assert!(!text(&format!("run {arguments}")).contains("NaN"));
}

#[test]
fn a_monitor_that_names_nothing_is_passed_over_with_a_warning() {
    let output = execute(&format!("run {} --monitor weight,crust", with_json("stale-monitor")));
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("the model has no `crust`"));
}

#[test]
fn what_jags_refuses_is_refused_with_its_cause() {
    for (model, cause) in [
        ("data-block-nan", "`z[2]` is computed from the data, and comes out undefined"),
        ("chained-comparison", "Comparisons cannot be chained"),
        ("datum-on-the-edge", "`y[6]` is 1 in the data, but `dbeta` has no finite density at 1"),
    ] {
        assert_refused(&format!("run {}", with_json(model)), cause);
    }
}

#[test]
fn stans_draws_are_read_after_a_spreadsheet_has_saved_them_with_semicolons() {
    let report = json(&format!("diagnose {FOLDER}/stan-resaved-with-semicolons.csv"));
    assert_eq!(report["draws"], 100);
    assert!((number(variable(&report, "mu"), "mean") - 1.467).abs() < 5e-4);
}
