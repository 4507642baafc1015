//! `mixwell fit`, and the labs of Lewandowski, Liu & Vander Wiel.

use crate::harness::*;
use serde_json::Value;

fn fit(arguments: &str) -> Vec<Value> {
    list(&json(&format!("fit {arguments} --draws 100"))["methods"]).to_vec()
}

#[track_caller]
fn assert_reaches(method: &Value, estimates: &[(&str, f64)], within: f64) {
    for (name, value) in estimates {
        assert!((number(&method["estimate"], name) - value).abs() < within, "{name} in {method}");
    }
}

#[test]
fn binary_regressions_reach_the_reference_maxima_in_the_reference_counts() {
    for (lab, [a, b, c], height, counts) in [
        ("robit --set nu=2", [-4.705470, 7.475469, 6.558431], -13.935396, Some([6306.0, 320.0])),
        ("robit --set nu=7", [-1.839906, 3.325519, 2.929367], -14.629825, Some([492.0, 153.0])),
        ("probit", [-1.504394, 2.861996, 2.512326], -14.643531, None),
    ] {
        for (index, method) in fit(lab).iter().enumerate() {
            assert_reaches(method, &[("beta[1]", a), ("beta[2]", b), ("beta[3]", c)], 1e-5);
            assert!((number(method, "log_likelihood") - height).abs() < 1e-5);
            assert!(
                counts.is_none_or(
                    |counts| (number(method, "iterations") - counts[index]).abs() <= 2.0
                ),
                "{method}"
            );
        }
    }
}

#[test]
fn em_reaches_the_known_maxima_and_names_a_saddle() {
    assert_reaches(&fit("linkage")[0], &[("theta", 0.6268215)], 1e-7);
    assert_reaches(
        &fit("latent-class")[0],
        &[("a_married=1[1]", 0.892), ("a_married=1[2]", 0.03308)],
        1e-5,
    );
    for (rho, variance, covariance) in
        [(0.3, 8.0 / 3.0, 4.0 / 3.0), (-0.3, 8.0 / 3.0, -4.0 / 3.0), (0.0, 2.5, 0.0)]
    {
        let em = &fit(&format!("missing-normal --set from_x={rho} --set from_y=1"))[0];
        assert_reaches(em, &[("sigma[1,1]", variance), ("sigma[1,2]", covariance)], 1e-6);
        assert_eq!(
            em["remark"].as_str().is_some_and(|remark| remark.contains("saddle")),
            rho == 0.0
        );
    }
}

#[test]
fn px_em_makes_the_iterates_of_conditional_em_at_the_best_alpha() {
    for lab in
        ["student-t --set nu=3 --set alpha=0.25", "multivariate-t --data stackloss --set nu=4"]
    {
        let methods = fit(&format!("{lab} --path"));
        let path = |index: usize| {
            list(&methods[index]["path"])
                .iter()
                .take(10)
                .flat_map(list)
                .map(|x| x.as_f64().unwrap())
        };
        assert!(path(1).zip(path(2)).all(|(a, b)| (a - b).abs() < 1e-9 * (1.0 + a.abs())), "{lab}");
        assert!(path(0).zip(path(2)).any(|(a, b)| (a - b).abs() > 1e-3), "{lab}");
    }
}

#[test]
fn thinning_sets_the_rate_of_em_and_of_its_sampler() {
    let lab = "poisson-binomial --set pi=0.3 --set x=12";
    let methods = fit(lab);
    assert!((number(&methods[0], "measured_rate") - 0.7).abs() < 1e-4);
    assert!(methods[1..].iter().all(|method| method["iterations"] == 1));
    methods.iter().for_each(|method| assert_reaches(method, &[("lambda", 40.0)], 1e-6));
    for (sampler, lag1) in race(&format!("{lab} --draws 30000")).iter().zip([0.7, 0.0]) {
        assert_estimates(variable(sampler, "lambda"), "lag1", lag1);
        assert_estimates(variable(sampler, "lambda"), "mean", 13.0 / 0.3);
    }
}

#[test]
fn a_run_that_does_not_converge_stops_at_its_limit_and_says_so() {
    let em = &fit("robit --set nu=2 --set limit=100 --method em")[0];
    assert_eq!(em["converged"], false);
    assert!(em["remark"].as_str().unwrap().contains("limit of 100 iterations"));
    assert_refused("fit probit --data simulated --set signal=100", "separated");
    assert_refused("fit two-level", "no likelihood");
}

const ROBIT: &str = "--sampler standard --sampler px-da --sampler asis --sampler adjusted";

#[test]
fn robit_samplers_agree_with_quadrature() {
    assert_on_target(&format!("robit {ROBIT} --draws 30000"));
    assert_on_target(&format!("robit {ROBIT} --set nu=1 --set prior_sd=2 --draws 15000"));
    assert_refused("run robit --set nu=0.9", "improper posterior unless ν >");
}

#[test]
fn robit_becomes_probit_as_nu_grows() {
    let truth = reference_of("probit", "posteriors.csv");
    for sampler in race(&format!("robit {ROBIT} --set nu=1000 --draws 10000")) {
        for row in truth.iter().filter(|row| row.text("data") == "vaso") {
            assert_eq!(matches_posterior(variable(&sampler, row.text("quantity")), row), Ok(()));
        }
    }
}

#[test]
fn only_the_conditional_intervals_hold_their_coverage_in_every_band() {
    for (setting, level) in [("n=4", 0.9), ("n=1 --set theta=5 --set level=0.8", 0.8)] {
        let bands = table_numbers(&panel(&format!("nile --set {setting}"), "Coverage by band"));
        // The table gives two standard errors.
        let strays = |at: usize| {
            bands
                .iter()
                .filter(|band| (band[at] - level).abs() > STANDARD_ERRORS * band[at + 1] / 2.0)
                .count()
        };
        assert!(bands.len() == 10 && strays(0) >= 5 && strays(2) == 0, "{bands:?}");
    }
}

#[test]
fn both_nile_samplers_give_the_two_means_their_gamma_laws() {
    for sampler in race("nile --set theta=2 --draws 20000") {
        assert_estimates(variable(&sampler, "lambda_x"), "mean", 0.5);
        assert_estimates(variable(&sampler, "lambda_y"), "mean", 2.0);
        assert_estimates(variable(&sampler, "t"), "q50", 2.0);
        assert!(
            ["t", "u"].iter().all(|id| variable(&sampler, id)["check"]["verdict"] == "on target")
        );
    }
}

/// With λ = λ̂(1 + e), α is π/(1 + (1 − π)e), and EM shrinks e by 1 − π.
#[test]
fn the_hypothetical_em_returns_alpha_to_pi_at_the_rate_of_em() {
    let shown = panel("poisson-binomial --tab em --set pi=0.3", "Expansion parameter");
    for (t, point) in (1..).zip(list(&shown["curves"]["hypothetical EM"])) {
        assert!(
            (point[1].as_f64().unwrap() - 0.3 / (1.0 - 0.75 * 0.7f64.powi(t))).abs() < 1e-9,
            "{point}"
        );
    }
}
