//! Metropolis, HMC and NUTS in the labs, and `shapes`.

use crate::harness::*;

#[test]
fn every_sampler_finds_every_shape() {
    let samplers = String::from_iter(
        ["gibbs", "independent", "metropolis", "langevin", "hmc", "nuts"]
            .map(|id| format!(" --sampler {id}")),
    );
    for shape in ["ring", "modes"] {
        assert_on_target(&format!("shapes --set shape={shape} {samplers} --draws 50000"));
    }
    // Their tips are too sharp for a tuned step, which is what they are there to show.
    assert_on_target(
        "shapes --set shape=banana --sampler gibbs --sampler independent --sampler metropolis --sampler hmc:step_size=0.1:leapfrogs=20 --draws 100000",
    );
    assert_on_target(
        "shapes --set shape=funnel --sampler gibbs --sampler independent --draws 100000",
    );
}

#[test]
fn centred_nuts_is_right_with_precise_data_and_diverges_in_the_funnel() {
    assert_on_target("hierarchical --set scale=0.1 --sampler nuts --draws 10000");
    let results = race("hierarchical --sampler nuts --sampler nuts-non-centred --sampler asis");
    let [centred, non_centred] = [0, 1].map(|index| number(&results[index], "divergences"));
    assert!(centred > 20.0 && centred > 5.0 * non_centred, "{centred}, {non_centred}");
    assert!(
        results[0]["remarks"].to_string().contains("Divergent")
            && results[2]["divergences"].is_null()
    );
    assert!(number(&race("shapes --set shape=funnel --sampler nuts")[0], "divergences") > 0.0);
}

#[test]
fn the_acceptance_rate_is_the_share_of_draws_that_move() {
    let arguments = "shapes --sampler metropolis:jump=1.5 --chains 1 --draws 40000";
    let moves =
        Vec::from_iter(draws(arguments, "x").windows(2).map(|pair| f64::from(pair[0] != pair[1])));
    assert_mean(&moves, number(&race(arguments)[0]["acceptance_rates"], "metropolis"));
}

/// A kernel leaves the missing data undrawn, so a Gibbs step that follows must get them afresh.
#[test]
fn kernels_take_turns_with_gibbs_steps() {
    assert_on_target(
        "student-t --data darwin --set nu=4 --sampler custom:steps=metropolis,ancillary --sampler custom:steps=nuts,sufficient,slice --draws 20000",
    );
    assert_on_target(
        "mixture --sampler custom:steps=metropolis,ancillary --sampler custom:steps=hmc,sufficient --draws 10000",
    );
}

#[test]
fn they_tune_themselves_to_data_in_any_units() {
    let path = scratch_file(
        "large-units.csv",
        String::from_iter([3.1, 2.2, 4.5, 2.9, 3.3, 9.0, 2.7, 3.8].map(|y| format!("{y}e9\n"))),
    );
    assert_on_target(&format!(
        "student-t --data {path} --set nu=4 --sampler metropolis --sampler slice --sampler nuts --draws 20000"
    ));
}
