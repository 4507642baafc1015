use crate::harness::*;

const EVERY_SAMPLER: &str = "--sampler standard --sampler sufficient --sampler alternating --sampler asis \
    --sampler conditional:alpha=0.3 --sampler marginal \
    --sampler marginal:beta=2:gamma=10 --sampler marginal:beta=2:gamma=10:scheme=1";

fn setting(row: &Row) -> String {
    format!(
        "student-t --data {} --set {}",
        row.text("data"),
        row.text("settings").replace(' ', " --set ")
    )
}

#[test]
#[ignore = "long"]
fn every_sampler_matches_the_reference_posteriors() {
    for rows in reference_of("student-t", "posteriors.csv").chunks(2) {
        for sampler in race(&format!("{} {EVERY_SAMPLER} --draws 25000", setting(&rows[0]))) {
            for row in rows {
                let fit = matches_posterior(variable(&sampler, row.text("quantity")), row);
                assert_eq!(fit, Ok(()), "{} by {}", setting(row), sampler["sampler"]);
            }
        }
    }
}

/// γ = 1 is what a degree of freedom off by one would look like.
#[test]
fn the_same_test_rejects_wrong_samplers() {
    for row in reference_of("student-t", "posteriors.csv") {
        if row.text("settings") == "nu=1" && row.text("quantity") == "log_sigma2" {
            let wrong = "--sampler marginal:beta=0:gamma=2 --sampler marginal:beta=0:gamma=1";
            for sampler in race(&format!("{} {wrong} --draws 25000", setting(&row))) {
                assert!(matches_posterior(variable(&sampler, "log_sigma2"), &row).is_err());
            }
        }
    }
}

#[test]
fn the_exact_posterior_matches_the_reference() {
    for row in reference_of("student-t", "posteriors.csv") {
        let samplers = race(&format!("{} --sampler asis --draws 20", setting(&row)));
        let exact = &variable(&samplers[0], row.text("quantity"))["check"]["exact"];
        for key in ["mean", "q2.5", "q50", "q97.5"] {
            let error = (number(exact, key) - row.number(key)).abs() / row.number("sd");
            assert!(error < 0.002, "{}: {key} is off by {error} sd", setting(&row));
        }
    }
}

#[test]
#[ignore = "long"]
fn lag_1_autocorrelations_match_the_reference() {
    for row in reference_of("student-t", "lag1.csv") {
        let (nu, knobs) = row.text("settings").split_once(' ').unwrap();
        let same_chains = match knobs {
            "alpha=0.0" => "--sampler standard",
            "alpha=1.0" => "--sampler sufficient",
            "gamma=0 scheme=1" => "--sampler asis --sampler marginal",
            _ => "",
        };
        let (data, sampler, knobs) =
            (row.text("data"), row.text("sampler"), knobs.replace(' ', ":"));
        let arguments =
            format!("student-t --data {data} --set {nu} --sampler {sampler}:{knobs} {same_chains}");
        for sampler in race(&format!("{arguments} --draws 25000")) {
            let lag1 = number(variable(&sampler, "tau"), "lag1");
            assert!((lag1 - row.number("lag1")).abs() < 0.02, "{arguments}: {lag1}");
        }
    }
}

#[test]
fn samplers_and_quadrature_agree_on_awkward_data() {
    let cases = [
        ("two-points", "1\n2\n".to_owned(), 4.0),
        ("tied", "1\n1\n1\n1\n2\n3\n5\n8\n13\n".into(), 1.0),
        ("two-clusters", "-3.1\n-2.4\n-3.9\n2.2\n3.0\n3.8\n".into(), 0.5),
        ("wild-outlier", "1\n2\n3\n4\n5\n6\n1e12\n".into(), 1.0),
        (
            "large-mean",
            (0..30).map(|i| format!("{}\n", 1e9 + f64::from(i * i % 17) / 5.0)).collect(),
            4.0,
        ),
        ("tiny", (0..30).map(|i| format!("{}e-9\n", i * i % 17)).collect(), 4.0),
    ];
    for (name, values, nu) in cases {
        let file = scratch_file(&format!("{name}.csv"), format!("y\n{values}"));
        let samplers = "--sampler asis --sampler conditional:alpha=0.3 --draws 50000";
        assert_on_target(&format!("student-t --data {file} --set nu={nu} {samplers}"));
    }
}

#[test]
fn improper_posteriors_are_refused_with_the_cause() {
    let tied = scratch_file("many-ties.csv", "y\n1\n1\n1\n1\n2\n3\n");
    assert_refused(&format!("run student-t --data {tied} --set nu=1.5"), "unless ν > 1.50");
    assert_refused(
        &format!("run student-t --data {}", scratch_file("one.csv", "y\n1\n")),
        "at least 2 rows",
    );
    assert_refused(
        &format!("run student-t --data {}", scratch_file("flat.csv", "y\n1\n1\n")),
        "is constant",
    );
}
