use crate::harness::*;

const SCHEMES: &str = "--sampler a --sampler b --sampler c --sampler d --sampler e";

/// `(quantity, mean, its standard error, median)` from 400,000 iterations of JAGS.
const POLIO: [(&str, f64, f64, f64); 4] = [
    ("beta[1]", 0.157, 0.005, 0.171),
    ("beta[2]", -0.484, 0.008, -0.503),
    ("rho", 0.627, 0.002, 0.637),
    ("delta", 0.676, 0.001, 0.672),
];

#[test]
fn every_scheme_matches_the_polio_reference_and_the_others() {
    // Without 3S, an error in the ancillary steps has nothing to hide behind.
    let ancillary =
        "--sampler custom:steps=impute,2s,3a --sampler custom:steps=impute,2s,3a-rho,3a-delta";
    let results = race(&format!("poisson-ar1 {SCHEMES} {ancillary} --draws 12000 --warmup 500"));
    for sampler in &results {
        assert_agree(sampler, &results[3]);
        for (name, mean, error, median) in POLIO {
            let variable = variable(sampler, name);
            // A median's error is a quarter more than a mean's.
            for (key, truth, error) in [("mean", mean, error), ("q50", median, 1.25 * error)] {
                let allowed =
                    STANDARD_ERRORS * number(variable, &format!("mcse_{key}")).hypot(error);
                assert!(
                    (number(variable, key) - truth).abs() < allowed,
                    "{}: {variable}",
                    sampler["sampler"]
                );
            }
        }
        assert!(number(&sampler["acceptance_rates"], "1") > 0.8);
    }
}

#[test]
fn the_papers_rankings_hold() {
    let [a, c] =
        figures(&race("poisson-ar1 --data data1 --sampler a --sampler c"), "beta[2]", "ess_bulk");
    assert!(c > 50.0 * a, "{a}, {c}");
    let results = race("poisson-ar1 --data data2 --sampler b --sampler c --sampler d --sampler e");
    for name in ["beta[1]", "beta[2]"] {
        let [b, c, ..] = figures::<4>(&results, name, "ess_bulk");
        assert!(c > 5.0 * b, "{name}: {b}, {c}");
    }
    for name in ["rho", "delta"] {
        let [_, c, d, _] = figures(&results, name, "ess_bulk");
        assert!(d > 5.0 * c, "{name}: {c}, {d}");
    }
    assert_agree(&results[2], &results[3]);
}

#[test]
fn counts_that_the_model_cannot_take_are_refused() {
    for (rows, cause) in [
        ("y\n1\n-2\n3\n4\n", "row 3, column “y”: “−2” is not a count"),
        ("y\n0\n0\n3\n0\n1\n0\n", "at least 5 counts above 0"),
        (
            "y,group\n1,0\n2,0\n3,0\n1,0\n5,0\n0,1\n0,1\n",
            "“group” tells apart only bins with no counts",
        ),
    ] {
        assert_refused(
            &format!("run poisson-ar1 --data {}", scratch_file("bad-counts.csv", rows)),
            cause,
        );
    }
}
