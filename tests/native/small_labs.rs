//! `two-parameter`, `three-level`, `three-state` and `mixture`.

use crate::harness::*;

#[test]
fn three_level_samplers_have_their_exact_rates_and_nested_asis_draws_independently() {
    let sweep = json("sweep three-level --knob variance1 --values 0.1,3 --draws 30000");
    for line in list(&sweep["lines"]) {
        for cell in list(&line["cells"]) {
            assert!(
                (number(cell, "estimate") - number(cell, "theory")).abs()
                    < STANDARD_ERRORS * number(cell, "mcse"),
                "{line}"
            );
            assert_eq!(number(cell, "theory").abs() < 1e-12, line["sampler"] == "asis");
        }
    }
    for sampler in race("three-level --draws 50000") {
        assert_estimates(variable(&sampler, "theta"), "q97.5", 1.0 + 1.959_964 * 1.6f64.sqrt());
    }
}

#[test]
fn two_irreducible_chains_alternate_into_a_reducible_one() {
    assert_on_target("three-state --sampler p --sampler q");
    let states = draws("three-state --sampler alternating --chains 2", "position");
    let (first, second) = states.split_at(states.len() / 2);
    assert!(first.iter().all(|&x| x < 1.6) && second.iter().all(|&x| x > 1.4));
}

/// With two observations the posterior is a quadratic in θ, whose mean is known by hand.
#[test]
fn every_mixture_sampler_matches_a_posterior_worked_by_hand() {
    let (a, b) = (1.5f64.exp() - 1.0, (-1.0f64).exp() - 1.0);
    let mean = (1.0 / 2.0 + (a + b) / 3.0 + a * b / 4.0) / (1.0 + (a + b) / 2.0 + a * b / 3.0);
    let samplers = "--sampler sufficient --sampler ancillary --sampler alternating --sampler asis";
    for sampler in race(&format!(
        "mixture --data {} {samplers} --draws 50000",
        scratch_file("two.csv", "y\n2\n-0.5\n")
    )) {
        assert_estimates(variable(&sampler, "theta"), "mean", mean);
        assert!(
            (number(&variable(&sampler, "theta")["check"]["exact"], "mean") - mean).abs() < 1e-5
        );
    }
    assert_on_target(&format!("mixture {samplers} --draws 10000"));
}

#[test]
fn the_mixtures_winner_flips_with_the_gap() {
    let lag1 = |gap| figures(&race(&format!("mixture --set separation={gap}")), "theta", "lag1");
    let (
        [close_sufficient, close_ancillary, close_asis],
        [far_sufficient, far_ancillary, far_asis],
    ) = (lag1(0.3), lag1(5.0));
    assert!(close_ancillary < 0.5 && close_sufficient > 0.9 && close_asis < 0.5);
    assert!(far_sufficient < 0.1 && far_ancillary > 0.8 && far_asis < 0.1);
}

/// The rate and the speeds are from NumPy, by conditioning the joint normal directly.
#[test]
fn two_parameter_samplers_have_their_exact_autocorrelations_and_the_theorems_their_values() {
    let sweep = json("sweep two-parameter --knob shared --values 0,2 --draws 30000");
    for cell in list(&sweep["lines"]).iter().flat_map(|line| list(&line["cells"])) {
        assert!(
            (number(cell, "estimate") - number(cell, "theory")).abs()
                < STANDARD_ERRORS * number(cell, "mcse"),
            "{cell}"
        );
    }
    let column = |title| table_numbers(&panel("two-parameter --tab theorems", title)).concat();
    assert_eq!(column("Theorem 2: interweaving all of θ")[..2], [0.516, 0.560]);
    assert_eq!(column("Theorem 3: one parameter at a time")[..2], [0.445, 0.328]);
    let results = race("two-parameter --sampler asis --draws 30000");
    assert_estimates(variable(&results[0], "theta1"), "mean", 0.57143);
}
