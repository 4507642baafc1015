use crate::harness::*;
use serde_json::Value;

fn assert_reference(sampler: &Value, series: &str, prior: &str) {
    for row in reference("sv-posterior.csv") {
        let name = row.text("variable");
        if row.text("series") == format!("{series}.csv") && row.text("prior") == prior {
            // The reference is good to 0.02 sd, and μ's tails are too heavy for an sd.
            let truth = |key: &str| {
                (name != "mu" || key != "sd")
                    .then(|| [row.number(key), 0.0, 0.02 * row.number("sd")])
            };
            assert_eq!(
                matches(variable(sampler, name), truth),
                Ok(()),
                "{series} {prior} {}",
                sampler["id"]
            );
        }
    }
}

#[test]
#[ignore = "long"]
fn every_volatility_sampler_matches_the_reference() {
    let results = race(
        "volatility --sampler sufficient --sampler ancillary --sampler asis --draws 75000 --warmup 1000",
    );
    results.iter().for_each(|sampler| assert_reference(sampler, "eur-usd-1000", "wide"));
    for row in reference("sv-inefficiency.csv").iter().filter(|row| {
        row.text("series") == "eur-usd-1000.csv" && row.text("sampler") == "interwoven"
    }) {
        let inefficiency =
            300_000.0 / number(variable(&results[2], row.text("variable")), "ess_mean");
        println!("ASIS’s inefficiency for {}: {inefficiency:.1}", row.text("variable"));
        assert!(
            inefficiency < 1.3 * row.number("inefficiency"),
            "{}: {inefficiency}",
            row.text("variable")
        );
    }
    for (series, prior) in [
        ("eur-usd-1000", "wide"),
        ("eur-usd-1000", "vignette"),
        ("eur-usd", "wide"),
        ("eur-usd", "vignette"),
    ] {
        let collapsed = race(&format!(
            "volatility --data {series} --set prior={prior} --sampler collapsed --draws 5000"
        ));
        assert_reference(&collapsed[0], series, prior);
    }
}

#[test]
fn prices_are_guessed_and_zero_returns_are_counted() {
    let remarks = |name, text: String| {
        race(&format!("volatility --data {} --sampler asis --draws 10", scratch_file(name, text)))
            [0]["remarks"]
            .to_string()
    };
    let prices = remarks("prices.csv", format!("close\n{}", "100\n101\n101\n99.5\n".repeat(5)));
    assert!(
        ["holds prices", "Zero returns (5)", "approximation"]
            .iter()
            .all(|part| prices.contains(part)),
        "{prices}"
    );
    assert!(
        remarks("returns.csv", format!("r\n{}", "0.01\n-0.01\n0\n".repeat(5)))
            .contains("holds returns")
    );
    assert_refused(
        &format!("run volatility --data {}", scratch_file("flat.csv", "5\n".repeat(20))),
        "do not vary",
    );
    assert_refused(
        &format!("run volatility --data {}", scratch_file("short.csv", "1\n2\n3\n")),
        "10 returns or more",
    );
}
