use crate::harness::*;

#[test]
fn every_sampler_and_the_quadrature_match_the_reference() {
    let samplers =
        "--sampler standard --sampler px-da --sampler asis --sampler px-da:beta=3:gamma=3";
    assert_reference_posteriors("probit", &format!("{samplers} --draws 50000"));
}

#[test]
fn lag_1_autocorrelations_match_the_reference_and_rank_as_in_the_paper() {
    let results = race("probit --draws 50000");
    for row in reference_of("probit", "lag1.csv") {
        let sampler = results.iter().find(|sampler| sampler["id"] == row.text("sampler")).unwrap();
        assert!(
            (number(variable(sampler, row.text("quantity")), "lag1") - row.number("lag1")).abs()
                < 0.01
        );
        let [standard, px_da, asis] = figures(&results, row.text("quantity"), "lag1");
        assert!(px_da < asis && asis < standard);
    }
}

#[test]
fn a_wrong_working_prior_is_caught() {
    let results = race("probit --sampler px-da:gamma=1");
    assert_eq!(variable(&results[0], "beta[2]")["check"]["verdict"], "too large");
}

#[test]
#[ignore = "long"]
fn separated_data_are_refused_under_the_flat_prior_and_sampled_under_a_proper_one() {
    let complete = scratch_file("separated.csv", "y,x\n0,1\n0,2\n0,3\n1,4\n1,5\n1,6\n");
    let quasi =
        scratch_file("quasi.csv", "y,x,z\n0,1,0\n1,2,0\n0,3,0\n1,1,0\n0,2,0\n1,5,1\n1,0,1\n");
    for file in [complete, quasi, "simulated --set signal=100".into()] {
        assert_refused(&format!("run probit --data {file}"), "The data are separated");
        assert_on_target(&format!("probit --data {file} --set prior_sd=2 --draws 80000"));
    }
    for overlapping in
        ["y,x\n0,1\n0,2\n0,3.001\n1,3\n1,5\n1,6\n", "y,x\n0,1\n1,2\n0,3\n1,4\n0,5\n1,6\n1,1e6\n"]
    {
        assert_eq!(
            race(&format!("probit --data {} --draws 20", scratch_file("barely.csv", overlapping)))
                .len(),
            3
        );
    }
}

#[test]
fn bad_columns_are_named() {
    for (rows, cause) in [
        ("y,x\n0,1\n2,2\n1,3\n", "row 3, column “y”: “2” is not 0 or 1"),
        ("y,x\n0,1\n1,NA\n0,3\n", "Dropped 1 row"),
        ("y,x,z\n0,1,2\n1,2,4\n0,3,6\n1,1,2\n", "“z” is constant, or a linear function"),
    ] {
        assert_refused(
            &format!("run probit --data {}", scratch_file("bad-probit.csv", rows)),
            cause,
        );
    }
}

#[test]
fn gewekes_test_passes_right_samplers_and_fails_wrong_ones() {
    let samplers = "--sampler standard --sampler px-da --sampler asis --sampler custom:steps=mistake-folded,sufficient --sampler px-da:beta=0:gamma=20";
    let table = panel(&format!("probit --tab geweke {samplers}"), "Geweke’s test");
    let marks = list(&table["rows"])[1..]
        .iter()
        .map(|row| row[3].as_str().unwrap().chars().next().unwrap());
    assert_eq!(String::from_iter(marks), "✓✓✓✗✗", "{table}");
}
