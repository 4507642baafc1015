use crate::harness::*;
use std::fs;

#[test]
fn every_listed_sampler_runs_and_reports_the_listed_quantities() {
    for lab in list(&json("list")["labs"]) {
        let id = lab["id"].as_str().unwrap();
        assert!(text("list").contains(id));
        for sampler in list(&lab["samplers"]) {
            let results =
                race(&format!("{id} --sampler {} --draws 50", sampler["id"].as_str().unwrap()));
            let names: Vec<_> = list(&results[0]["variables"])
                .iter()
                .map(|variable| variable["name"].clone())
                .collect();
            assert_eq!(names, list(&lab["quantities"]));
        }
    }
}

#[test]
fn draws_come_in_the_layout_of_the_posterior_package() {
    let csv = text("run student-t --sampler asis --draws 3 --chains 2 --out -");
    let counters: Vec<String> =
        csv.lines().map(|line| line.split(',').take(3).collect::<Vec<_>>().join(",")).collect();
    assert_eq!(
        counters,
        [".chain,.iteration,.draw", "1,1,1", "1,2,2", "1,3,3", "2,1,4", "2,2,5", "2,3,6"]
    );
    assert!(csv.starts_with(".chain,.iteration,.draw,mu,log_sigma2,tau\n"));
}

#[test]
fn a_link_flags_and_a_file_all_give_the_same_draws() {
    let common = "--set nu=4 --sampler conditional:alpha=0.2 --seed 5 --draws 40";
    let by_flags = draws(&format!("student-t --data t4 {common}"), "mu");
    let link = "https://example.org/a/#/student-t?v=1&data=t4&nu=4&sampler=conditional:alpha=0.2&draws=40&seed=5";
    assert_eq!(draws(link, "mu"), by_flags);
    assert_eq!(
        draws(&format!("student-t --data data/t-simulated.csv --columns t4 {common}"), "mu"),
        by_flags
    );
    assert_ne!(draws(&format!("{link} --seed 6"), "mu"), by_flags);
}

#[test]
fn a_folder_gets_a_file_for_each_sampler_whose_draws_ignore_the_others() {
    let folder = scratch("race");
    assert!(
        text(&format!("run student-t --draws 20 --out {}", folder.display())).contains("ess_bulk")
    );
    let alone = text("run student-t --draws 20 --sampler marginal --out -");
    assert_eq!(
        fs::read_to_string(folder.join("student-t-marginal-beta=0-gamma=0.csv")).unwrap(),
        alone
    );
    assert_eq!(fs::read_dir(folder).unwrap().count(), 4);
}

#[test]
fn a_run_too_short_to_diagnose_gets_nulls_and_a_note() {
    let results = race("student-t --draws 2");
    let mu = variable(&results[0], "mu");
    assert!(mu["mean"].is_f64() && mu["rhat"].is_null() && mu["ess_bulk"].is_null());
    assert!(mu["note"].as_str().unwrap().starts_with("too short"));
    assert_eq!(mu["check"]["verdict"], "too few effective draws to tell");
}

#[test]
fn bad_input_exits_with_status_2_and_names_the_cause() {
    let words = scratch_file("words.csv", "y\n1\ntwo\n3\n");
    for (arguments, cause) in [
        ("run student", "no lab “student”"),
        ("run student-t --set nu=0", "nu must be a number from 0.5 to 100"),
        ("run student-t --set nu=NaN", "not “NaN”"),
        ("run student-t --set nu", "NAME=VALUE"),
        ("run student-t --sampler asis --set alpha=0.3", "no knob “alpha”"),
        ("run student-t --sampler gibbs", "no sampler “gibbs”"),
        ("run student-t --data newcomer", "no data set “newcomer”"),
        ("run student-t --data nowhere.csv", "cannot read nowhere.csv"),
        ("run student-t --data data/stackloss.csv", "--columns"),
        ("run student-t --data data/stackloss.csv --columns loss", "no column “loss”"),
        (&format!("run student-t --data {words}"), "“two” is not a number"),
        ("run two-level --data data/newcomb.csv", "takes no data"),
        ("run student-t --draws 0", "from 1 to 2,000,000"),
        ("run student-t --draws -5", "from 1 to 2,000,000"),
        ("run student-t --draws 2000000 --chains 1000", "the limit is 1,000 MB"),
        ("run student-t --out -", "Choose one"),
        ("run #/student-t?nu=x", "the link is damaged"),
        ("sweep student-t", "--knob"),
        ("sweep student-t --knob alpha --values 2", "from 0 to 1"),
        ("sweep student-t --knob alpha --quantity rho", "no quantity “rho”"),
        ("sweep student-t --study table-1 --data darwin", "takes no --data"),
    ] {
        assert_refused(arguments, cause);
    }
}
