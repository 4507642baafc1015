use crate::harness::*;

#[test]
fn every_sampler_and_the_quadrature_match_the_reference() {
    assert_reference_posteriors(
        "censored",
        "--sampler standard --sampler asis --sampler asis:sweeps=3 --sampler direction --draws 15000",
    );
}

/// The paper's own step would stand still here, since 17 of the motorettes failed at known times.
#[test]
fn the_ancillary_step_moves_every_parameter_despite_exact_responses() {
    for quantity in ["beta[1]", "beta[2]", "log_sigma"] {
        let values =
            draws("censored --sampler custom:steps=ancillary --draws 200 --chains 1", quantity);
        assert!(values.windows(2).all(|pair| pair[0] != pair[1]), "{quantity}");
    }
}

#[test]
fn the_direction_found_is_that_of_the_run_that_never_fails_and_frees_the_chain() {
    let results = race("censored --data factorial");
    assert_eq!(results[2]["remarks"][0], "v ∝ (1, 1, 1, 1, 1, 1, 1, 1)");
    let [standard, asis, direction] = figures(&results, "beta[1]", "ess_bulk");
    assert!(direction > 5_000.0 && standard.max(asis) < 100.0, "{standard}, {asis}, {direction}");
}

#[test]
fn nested_sweeps_mix_better_and_agree() {
    let results = race(
        "censored --data simulated --sampler standard --sampler asis --sampler asis:sweeps=100 --draws 5000",
    );
    let [standard, one, hundred] = figures(&results, "beta[1]", "ess_bulk");
    assert!(standard < one && one < hundred, "{standard}, {one}, {hundred}");
    assert_agree(&results[1], &results[2]);
    assert_agree(
        &race("censored --data simulated --sampler standard --draws 80000")[0],
        &results[2],
    );
}

#[test]
fn a_file_may_leave_bounds_open_but_not_reverse_them() {
    let rows = "l,u,x\n1,1,0\nNA,2,1\n2,,2\n2.5,3.5,3\n4,4,4\n3,3.2,2.5\n0,1,-1\n2.2,2.2,1\n";
    assert_on_target(&format!("censored --data {} --draws 10000", scratch_file("open.csv", rows)));
    let reversed = scratch_file("reversed.csv", rows.replace("2.5,3.5", "3.5,2.5"));
    assert_refused(
        &format!("run censored --data {reversed}"),
        "row 5, columns “l” and “u”: the lower bound is above",
    );
}

#[test]
fn data_in_units_that_make_the_prior_strong_get_a_warning() {
    let file = scratch_file("large.csv", "l,u\n5000,5000\n5010,5010\n4990,4990\n5020,NA\n");
    assert!(
        text(&format!("run censored --data {file} --draws 20")).contains("the prior inflates σ")
    );
    assert!(!text("run censored --draws 20").contains("inflates"));
}
