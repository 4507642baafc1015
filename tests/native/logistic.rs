use crate::harness::*;

#[test]
fn every_logistic_sampler_matches_the_reference() {
    let truth = reference("vaso-logit-posterior.csv");
    for (covariates, data) in
        [("log", "vaso"), ("raw", "data/vaso.csv --columns constricted,volume,rate")]
    {
        for sampler in race(&format!("logistic --data {data} --draws 60000")) {
            for (row, own) in truth
                .iter()
                .filter(|row| row.text("covariates") == covariates)
                .zip(list(&sampler["variables"]))
            {
                // The reference's quantiles have two decimals.
                let truth = |key: &str| {
                    Some([
                        row.number(key),
                        0.0,
                        if key.starts_with('q') { 0.005 } else { 0.000_05 },
                    ])
                };
                assert_eq!(matches(own, truth), Ok(()), "{covariates} {}", sampler["id"]);
            }
        }
    }
}

#[test]
fn with_a_rare_event_the_augmentation_crawls_and_metropolis_does_not() {
    let samplers = "logistic --data rare --sampler polya-gamma --sampler metropolis";
    assert_on_target(&format!("{samplers} --set trials=30 --draws 20000"));
    let [few, many] = [10, 1_000].map(|trials| {
        figures::<2>(&race(&format!("{samplers} --set trials={trials}")), "beta[1]", "ess_bulk")
    });
    assert!(
        few[0] > 10.0 * many[0] && many[1] > 10.0 * many[0] && many[1] > few[1] / 2.0,
        "{few:?} {many:?}"
    );
}

#[test]
fn binomial_rows_are_their_cases() {
    let grouped = scratch_file("doses.csv", "dose,dead,total\n1,1,4\n2,2,3\n3,2,2\n");
    let cases =
        scratch_file("cases.csv", "dead,dose\n1,1\n0,1\n0,1\n0,1\n1,2\n1,2\n0,2\n1,3\n1,3\n");
    let [first, second] = [grouped, cases].map(|path| {
        draws(&format!("logistic --data {path} --sampler polya-gamma --draws 20"), "beta[2]")
    });
    assert_eq!(first, second);
    let alone = scratch_file("alone.csv", "y\n1\n0\n0\n0\n1\n0\n");
    assert_on_target(&format!("logistic --data {alone} --sampler polya-gamma"));
}
