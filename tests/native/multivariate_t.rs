use crate::harness::*;

#[test]
fn in_one_dimension_it_makes_the_univariate_labs_draws() {
    for sampler in ["standard", "asis", "marginal", "marginal:beta=1:gamma=3:scheme=1"] {
        let settings = format!("--data t1 --set nu=2.5 --sampler {sampler} --draws 300");
        for (univariate, multivariate) in [("mu", "mu[1]"), ("log_sigma2", "log_det_sigma")] {
            let one = draws(&format!("student-t {settings}"), univariate);
            let many = draws(&format!("multivariate-t {settings}"), multivariate);
            assert!(
                one.len() == 1200 && one.iter().zip(many).all(|(a, b)| (a - b).abs() < 1e-9),
                "{sampler}"
            );
        }
    }
}

#[test]
fn every_sampler_matches_the_reference_posterior_and_a_wrong_one_does_not() {
    let truth = reference_of("multivariate-t", "posteriors.csv");
    let samplers =
        "--sampler standard --sampler marginal --sampler asis --sampler marginal:gamma=1";
    let results =
        race(&format!("multivariate-t --data stackloss --set nu=4 {samplers} --draws 25000"));
    let fits = |sampler| {
        truth
            .iter()
            .try_for_each(|row| matches_posterior(variable(sampler, row.text("quantity")), row))
    };
    results[..3].iter().for_each(|sampler| assert_eq!(fits(sampler), Ok(()), "{}", sampler["id"]));
    assert!(fits(&results[3]).is_err());
}

#[test]
fn the_samplers_agree_in_ten_dimensions() {
    let results = race("multivariate-t --set dimension=10 --draws 8000");
    assert_agree(&results[0], &results[1]);
    assert_agree(&results[0], &results[2]);
}

#[test]
fn four_dimensional_cauchy_data_show_the_gap_of_figure_3() {
    let chain = |sampler| {
        draws(&format!("multivariate-t --sampler {sampler} --chains 1 --draws 60000"), "sigma[1,1]")
    };
    assert!(autocorrelation(&chain("marginal"), 3) < 0.05);
    assert!(autocorrelation(&chain("standard"), 10) > 0.05);
}

#[test]
fn data_without_a_proper_posterior_are_refused() {
    let repeated = scratch_file("repeated.csv", "a,b\n1,2\n1,2\n1,2\n4,4\n7,3\n5,9\n");
    assert_refused(&format!("run multivariate-t --data {repeated}"), "3 of the 6 rows are equal");
    let collinear = scratch_file("collinear.csv", "a,b,c\n1,2,3\n2,1,3\n4,4,8\n7,3,10\n5,9,14\n");
    assert_refused(
        &format!("run multivariate-t --data {collinear}"),
        "linear function of the others",
    );
    assert_refused(
        &format!("run multivariate-t --data {}", scratch_file("short.csv", "a,b\n1,2\n3,5\n")),
        "at least 3 rows",
    );
}
