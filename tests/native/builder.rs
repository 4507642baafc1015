use crate::harness::*;

#[test]
fn asis_built_by_hand_draws_independently_and_the_order_of_its_halves_does_not_matter() {
    for steps in ["impute,sufficient,ancillary", "impute,ancillary,sufficient"] {
        let results = race(&format!("two-level --sampler custom:steps={steps} --draws 20000"));
        assert_estimates(variable(&results[0], "theta"), "lag1", 0.0);
        assert_eq!(results[0]["sampler"], format!("custom:steps={steps}"));
    }
}

#[test]
fn a_list_that_cannot_reach_everything_is_named() {
    for (lab, steps, reason) in [
        ("two-level", "impute", "never updates θ"),
        ("two-level", "sufficient", "never updates Ymis"),
        ("two-level", "ancillary", "never leaves one line"),
        ("three-level", "impute-x,sufficient", "never updates Y"),
        ("student-t", "impute,sufficient-scale", "never updates μ"),
        ("student-t", "ancillary,sufficient-scale", "never imputes the weights"),
        ("poisson-ar1", "impute,2a", "never updates ρ and δ"),
    ] {
        let output = text(&format!("run {lab} --sampler custom:steps={steps} --draws 50"));
        assert!(output.contains(&format!("Not space-filling: it {reason}")), "{output}");
    }
    assert!(
        !text("run two-level --sampler custom:steps=sufficient,ancillary")
            .contains("space-filling")
    );
}

#[test]
fn the_on_target_check_exposes_each_classic_mistake() {
    for (lab, steps, quantity, verdict) in [
        ("student-t", "impute,ancillary,mistake-jacobian", "log_sigma2", "too large"),
        ("two-level", "impute,mistake-stale,ancillary", "theta", "too wide"),
        ("hierarchical", "impute,ancillary,mistake-stale,sufficient-tau", "log_tau", "too large"),
    ] {
        let results = race(&format!("{lab} --sampler custom:steps={steps}"));
        assert_eq!(variable(&results[0], quantity)["check"]["verdict"], verdict, "{lab}");
    }
}

#[test]
fn every_step_of_every_lab_runs_alone_and_in_reverse_order() {
    for lab in list(&json("list")["labs"]) {
        let steps: Vec<&str> =
            list(&lab["steps"]).iter().rev().map(|step| step.as_str().unwrap()).collect();
        // A list may hold twelve.
        for steps in steps.chunks(1).chain(steps.chunks(12)).map(|some| some.join(",")) {
            let output = text(&format!(
                "run {} --sampler custom:steps={steps} --draws 300",
                lab["id"].as_str().unwrap()
            ));
            assert!(!output.contains("NaN"), "{output}");
        }
    }
}

#[test]
fn a_bad_list_is_refused() {
    assert_refused("run two-level --sampler custom", "custom:steps=");
    assert_refused("run two-level --sampler custom:steps=impute,jump", "no step “jump”");
    assert_refused(
        &format!("run two-level --sampler custom:steps={}", ["impute"; 13].join(",")),
        "at most 12 steps",
    );
}
