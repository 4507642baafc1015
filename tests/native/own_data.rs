//! Users' data in, results out, and `mixwell diagnose`.

use crate::harness::*;
use serde_json::Value;

/// Twenty rows of a response, two bounds and a covariate, as `shift + scale × value`.
fn table(name: &str, shift: f64, scale: f64) -> String {
    let row = |i: u32| {
        let (x, noise) = (f64::from(i) / 8.0, f64::from(i * 7 % 10) / 4.0);
        format!(
            "{},{},{}\n",
            u8::from(x + noise > 2.4),
            shift + scale * (x + noise),
            shift + scale * x
        )
    };
    scratch_file(name, format!("y,z,x\n{}", String::from_iter((0..20).map(row))))
}

#[test]
fn data_far_from_unit_scale_sample_as_accurately_as_any() {
    let usual = table("usual.csv", 0.0, 1.0);
    for (shift, scale) in [(1e9, 1.0), (0.0, 1e-9), (0.0, 1e9)] {
        let moved = table("moved.csv", shift, scale);
        for (lab, quantity, offset, factor) in [
            ("student-t --columns z", "mu", shift, scale),
            ("multivariate-t --columns z,x", "mu[2]", shift, scale),
            ("missing-normal --columns z,x --set means=unknown", "sigma[1,2]", 0.0, scale * scale),
            ("probit --columns y,x", "beta[2]", 0.0, 1.0 / scale),
            ("robit --columns y,x", "beta[2]", 0.0, 1.0 / scale),
            ("poisson-ar1 --columns y,x --sampler d", "beta[2]", 0.0, 1.0 / scale),
        ] {
            let [one, other] = [&usual, &moved].map(|file| race(&format!("{lab} --data {file}")));
            for (one, other) in one.iter().zip(&other) {
                let [one, other] = [one, other].map(|sampler| variable(sampler, quantity));
                let gap = (number(other, "q50") - offset) / factor - number(one, "q50");
                let error = number(one, "mcse_q50").hypot(number(other, "mcse_q50") / factor);
                assert!(
                    gap.abs() < STANDARD_ERRORS * error,
                    "{lab} at {shift}, {scale}: {one} {other}"
                );
                assert!(
                    number(other, "ess_bulk") > 0.3 * number(one, "ess_bulk"),
                    "{lab} at {shift}, {scale}"
                );
                assert_eq!(
                    one["check"].is_null(),
                    other["check"].is_null(),
                    "{lab} at {shift}, {scale}"
                );
            }
        }
    }
}

#[test]
fn data_that_the_model_cannot_take_are_explained() {
    for (lab, text, cause) in [
        ("student-t", "y\n1\n", "at least"),
        ("student-t", "y\n1\n1\n1\n1\n2\n", "improper"),
        (
            "probit",
            "y,a,b\n0,1,2\n1,2,4\n0,3,6\n1,4,8\n1,0,0\n",
            "“b” is constant, or a linear function",
        ),
        ("probit", "y,x\n0,1\n0,2\n1,3\n1,4\n", "separated"),
        ("probit", "cured,x\n1,1\n1,2\n1,3\n", "“cured” takes only one value"),
        ("censored", "lower,upper\n1,2\n4,3\n5,6\n", "row 3"),
        ("dirichlet-process", "heads,flips\n1,2\n-1,3\n", "not a count"),
    ] {
        assert_refused(&format!("run {lab} --data {}", scratch_file("unfit.csv", text)), cause);
    }
}

#[test]
fn exported_draws_diagnose_to_the_same_scores_and_mark_themselves() {
    let file = scratch("exported.csv").display().to_string();
    for (sampler, verdict) in [("asis", "on target"), ("marginal:gamma=-2", "too small")] {
        let run = race(&format!("student-t --sampler {sampler} --out {file}"));
        let diagnosed = json(&format!("diagnose {file} --against student-t"));
        assert_eq!(list(&diagnosed["variables"])[..3], *list(&run[0]["variables"]));
        assert_eq!(variable(&diagnosed, "log_sigma2")["check"]["verdict"], verdict);
    }
    assert_refused(&format!("diagnose {file} --against linkage"), "Pair them with --as");
    let paired = json(&format!("diagnose {file} --against linkage --as mu=theta"));
    assert_eq!(variable(&paired, "mu")["check"]["verdict"], "too large");
}

#[test]
fn diagnose_agrees_with_r_and_gives_a_reason_for_each_gap() {
    let diagnosed =
        json(concat!("diagnose ", env!("CARGO_MANIFEST_DIR"), "/tests/reference/draws.csv"));
    let first = &reference("draws-diagnostics.csv")[0];
    for key in ["rhat", "ess_bulk", "ess_tail", "mcse_mean"] {
        assert!(
            (number(variable(&diagnosed, first.text("variable")), key) / first.number(key) - 1.0)
                .abs()
                < 1e-5,
            "{key}"
        );
    }
    let constant = json(&format!(
        "diagnose {}",
        scratch_file("constant.csv", format!("a\n{}", "1\n".repeat(20)))
    ));
    assert_eq!(
        (&variable(&constant, "a")["rhat"], &variable(&constant, "a")["note"]),
        (&Value::Null, &"every draw is the same".into())
    );
}

#[test]
fn a_saved_experiment_holds_data_too_large_for_a_link() {
    let data = scratch_file(
        "long.csv",
        String::from_iter((0..3_000).map(|i| format!("{}\n", f64::from(i).sin()))),
    );
    let saved = scratch("saved.json").display().to_string();
    let first = draws(
        &format!("student-t --data {data} --set nu=3 --sampler asis --draws 20 --save {saved}"),
        "mu",
    );
    assert_eq!(draws(&saved, "mu"), first);
    assert_refused("run #/student-t?file=long.csv", "too large for a link");
}

#[test]
fn the_summary_comes_as_csv_and_as_latex() {
    let mean = number(variable(&race("two-level")[0], "theta"), "mean");
    assert_eq!(rows(&text("run two-level --summary csv"))[0].number("mean"), mean);
    assert!(text("run two-level --summary latex").contains(&format!("theta & {mean:.2} &")));
}

#[test]
fn the_flag_that_a_warning_offers_settles_the_doubt() {
    let column = |k: u32| (0..20u32).map(move |i| f64::from((i * i * 7 + k * i) % 23) / 4.0);
    let pairs = || column(1).zip(column(2));
    for (command, header, rows, outcome) in [
        (
            "diagnose",
            "m.1,m.2",
            String::from_iter(pairs().map(|(a, b)| format!("{a},{b}\n"))),
            "in 2 chains",
        ),
        (
            "diagnose",
            "weight,x",
            String::from_iter(pairs().map(|(a, b)| format!("{a},{b}\n"))),
            "weighted by “weight”",
        ),
        (
            "diagnose",
            "0,1",
            String::from_iter(pairs().map(|(a, b)| format!("{a},{}\n", b + 500.0))),
            "of 21 draws",
        ),
        (
            "run censored --draws 20 --data",
            "my status,days",
            String::from_iter(pairs().map(|(a, b)| format!("{},{b}\n", u8::from(a > 2.0)))),
            "As censored: my status",
        ),
    ] {
        let command =
            format!("{command} {}", scratch_file("doubt.csv", format!("{header}\n{rows}")));
        let said = |arguments: &str| String::from_utf8(execute(arguments).stderr).unwrap();
        let first = said(&command);
        let warning =
            first.lines().find(|line| line.starts_with("mixwell: warning: ")).expect(&first);
        let second = said(&format!("{command} {}", warning.rsplit_once(" with ").unwrap().1));
        assert!(second.contains(outcome) && !second.contains("warning"), "{first}{second}");
    }
}

#[test]
fn a_files_means_are_unknown_unless_they_are_said_to_be_zero() {
    let row = |i: u32| {
        format!(
            "{},{}\n",
            170 + i % 5 * 3 + i % 2,
            if i == 3 { "NA".into() } else { (70 - i % 5 * 2 + i % 3).to_string() }
        )
    };
    let file =
        scratch_file("far.csv", format!("height,pulse\n{}", String::from_iter((0..30).map(row))));
    let run = |flags: &str| race(&format!("missing-normal --data {file} {flags}")).remove(0);
    assert!(number(variable(&run(""), "rho"), "q97.5") < -0.8);
    let zero = run("--set means=zero");
    assert!(
        number(variable(&zero, "rho"), "q2.5") > 0.9
            && zero["remarks"].to_string().contains("“height” is far")
    );
}

/// The boundary through the middle dose misclassifies one point, and any beside it five.
#[test]
fn tied_covariates_do_not_make_a_proper_robit_posterior_improper() {
    let rows = [("0,1", 6), ("1,1", 1), ("0,2", 4), ("1,2", 4), ("1,3", 6)]
        .map(|(row, times)| format!("{row}\n").repeat(times));
    let command = format!(
        "robit --data {} --draws 20 --set nu=",
        scratch_file("tied.csv", format!("y,dose\n{}", rows.concat()))
    );
    assert!(!race(&format!("{command}1.1")).is_empty());
    assert_refused(&format!("run {command}1"), "improper posterior unless ν > 1.00");
}
