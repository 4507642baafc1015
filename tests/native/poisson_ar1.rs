use crate::harness::*;

const SCHEMES: &str = "--sampler a --sampler b --sampler c --sampler d --sampler e";

/// From 400,000 iterations of JAGS: the mean's standard error, and then the mean, sd and quantiles.
const POLIO: [(&str, f64, [f64; 5]); 4] = [
    ("beta[1]", 0.005, [0.157, 0.362, -0.606, 0.171, 0.832]),
    ("beta[2]", 0.008, [-0.484, 0.623, -1.66, -0.503, 0.827]),
    ("rho", 0.002, [0.627, 0.137, 0.331, 0.637, 0.866]),
    ("delta", 0.001, [0.676, 0.114, 0.465, 0.672, 0.913]),
];
const FIGURES: [&str; 5] = ["mean", "sd", "q2.5", "q50", "q97.5"];

#[test]
#[ignore = "long"]
fn every_scheme_matches_the_polio_reference_and_the_others() {
    // Without 3S, an error in the ancillary steps has nothing to hide behind.
    let ancillary =
        "--sampler custom:steps=impute,2s,3a --sampler custom:steps=impute,2s,3a-rho,3a-delta";
    let results = race(&format!("poisson-ar1 {SCHEMES} {ancillary} --draws 30000 --warmup 500"));
    for sampler in &results {
        assert_agree(sampler, &results[3]);
        for (name, error, values) in POLIO {
            let truth = |key: &str| {
                let place = FIGURES.iter().position(|figure| *figure == key)?;
                // The reference gives only the mean's error. As ρ nears 1 the tails of β grow heavy,
                // so the other errors are scaled as in scheme E, and not as for a normal posterior.
                let mcse = |key: &str| number(variable(&results[4], name), &format!("mcse_{key}"));
                Some([values[place], error * mcse(key) / mcse("mean"), 0.0005])
            };
            assert_eq!(matches(variable(sampler, name), truth), Ok(()), "{}", sampler["sampler"]);
        }
        assert!(number(&sampler["acceptance_rates"], "1") > 0.8);
    }
}

#[test]
fn the_papers_rankings_hold() {
    let [a, c] =
        figures(&race("poisson-ar1 --data data1 --sampler a --sampler c"), "beta[2]", "ess_bulk");
    assert!(c > 50.0 * a, "{a}, {c}");
    let results = race(
        "poisson-ar1 --data data2 --sampler b --sampler c --sampler d --sampler e --draws 5000",
    );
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
