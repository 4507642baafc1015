//! `mixwell code`. The ignored tests need R, and Python with NumPy; `scripts/test` installs them, and runs these.

use crate::harness::*;
use std::process::Command;

/// Besides each lab's line-up, these reach the templates' other lines.
const VARIANTS: [(&str, &str); 7] = [
    ("two-level", "variance=0.3&sampler=custom:steps=impute,conditional,conditional-2"),
    ("student-t", "data=darwin&nu=4&sampler=alternating"),
    ("student-t", "data=darwin&nu=4&sampler=marginal:beta=2:gamma=3"),
    ("student-t", "data=darwin&nu=4&sampler=marginal:beta=2:gamma=3:scheme=1"),
    ("hierarchical", "scale=0.5&sampler=asis"),
    ("probit", "prior_sd=2&sampler=asis"),
    ("probit", "prior_sd=2&sampler=px-da"),
];

/// Runs a link's script, and scores its draws against the link's exact posterior.
fn scored(language: &str, name: &str, link: &str) -> Vec<serde_json::Value> {
    let script = scratch_file(
        &format!("{name}.{language}.txt"),
        text(&format!("code {link} --language {language}")),
    );
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    let output = Command::new(if language == "r" { "Rscript" } else { &python })
        .arg(script)
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{link}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    let header = |csv: &str| csv.lines().next().map(String::from);
    let ours = text(&format!("run {link} --draws 1 --out -"));
    assert_eq!(header(&String::from_utf8_lossy(&output.stdout)), header(&ours), "{link}");
    let draws = scratch_file(&format!("{name}.{language}.csv"), output.stdout);
    let report = json(&format!("diagnose {draws} --against {link}"));
    list(&report["variables"])
        .iter()
        .filter(|variable| variable["check"].is_object())
        .cloned()
        .collect()
}

fn assert_every_script_is_on_target(language: &str) {
    let line_ups =
        ["two-level", "student-t", "hierarchical", "probit"].into_iter().flat_map(|lab| {
            race(&format!("{lab} --draws 1"))
                .into_iter()
                .map(move |sampler| (lab, format!("sampler={}", sampler["id"].as_str().unwrap())))
        });
    for (index, (lab, query)) in
        line_ups.chain(VARIANTS.map(|(lab, query)| (lab, query.into()))).enumerate()
    {
        // The centred sampler is slow in the funnel's neck.
        let draws = if lab == "hierarchical" { 15_000 } else { 5_000 };
        let link = format!("#/{lab}?{query}&draws={draws}");
        let variables = scored(language, &format!("script-{index}"), &link);
        assert!(!variables.is_empty(), "{link}");
        for variable in variables {
            assert_eq!(variable["check"]["verdict"], "on target", "{link}: {variable}");
            assert_eq!(matches_exact(&variable), Ok(()), "{link}");
        }
    }
    let wrong = scored(language, "wrong", "#/student-t?data=t1&sampler=marginal:gamma=20");
    assert!(wrong.iter().any(|variable| variable["check"]["verdict"] == "too large"));
}

#[test]
#[ignore = "needs R"]
fn every_r_script_is_on_target() {
    assert_every_script_is_on_target("r");
}

#[test]
#[ignore = "needs Python with NumPy"]
fn every_python_script_is_on_target() {
    assert_every_script_is_on_target("python");
}

#[test]
fn asis_adds_three_lines_to_the_loop() {
    for language in ["r", "python"] {
        let [centred, asis] = ["sufficient", "asis"].map(|sampler| {
            let script =
                text(&format!("code hierarchical --sampler {sampler} --language {language}"));
            let body = script.lines().skip_while(|line| !line.starts_with("for")).map(str::trim);
            body.filter(|line| !line.is_empty() && !line.starts_with('#')).count()
        });
        assert_eq!(asis, centred + 3);
    }
}

#[test]
fn a_users_names_stay_in_a_comment() {
    let path = scratch_file("named.csv", "\"x\nprint(1)\rprint(2)\"\n1.5\n2.5\n4.1\n8.2\n");
    for language in ["r", "python"] {
        let script =
            text(&format!("code student-t --data {path} --sampler asis --language {language}"));
        let naming = Vec::from_iter(
            script
                .split(['\n', '\r'])
                .filter(|line| line.contains("print(1)") || line.contains("print(2)")),
        );
        assert!(naming.len() == 1 && naming[0].starts_with("# Data"), "{script}");
    }
}

#[test]
fn a_sampler_with_no_script_says_so() {
    assert_refused("code linkage --sampler standard", "has no script");
    assert_refused(
        "code two-level --sampler custom:steps=impute,mistake-stale",
        "its step “mistake-stale” has none",
    );
    assert_refused("code two-level", "Choose it with --sampler");
}
