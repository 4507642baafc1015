//! Every sampler of every lab, against the exact posterior or else against another sampler.
//! A new one is tested here by being listed.

use crate::harness::*;
use serde_json::Value;

const TYPED: &str = "#/model?example=eight_schools";

/// Where 10,000 draws a chain on the first data set would not do.
const SETTINGS: &[(&str, &str)] = &[
    ("hierarchical", "--draws 100000"),
    ("censored", "--data simulated --draws 40000"),
    ("probit", "--draws 30000"),
    ("logistic", "--draws 30000"),
    ("shapes", "--draws 20000"),
    ("dirichlet-process", "--draws 30000"),
    ("linkage", "--set epsilon=0.005"),
    ("robit", "--draws 30000"),
    (TYPED, "--draws 100000"),
];

/// Samplers that this test cannot judge, and the tests that do.
const ELSEWHERE: &[(&str, &str)] = &[
    ("three-state alternating", "two_irreducible_chains_alternate_into_a_reducible_one"),
    ("bayes-factor standard", "the_uncollapsed_chain_never_changes_its_hypothesis"),
    ("latent-class standard", "the_conjugate_latent_class_sampler_matches_enumeration"),
    ("latent-class dirichlet", "the_dirichlet_process_finds_the_papers_two_modes"),
    ("hierarchical nuts", "centred_nuts_is_right_with_precise_data_and_diverges_in_the_funnel"),
    ("volatility", "every_volatility_sampler_matches_the_reference"),
    ("motif", "every_motif_sampler_matches_enumeration"),
    ("poisson-ar1", "every_scheme_matches_the_polio_reference_and_the_others"),
];

/// Each lab as `mixwell run` names it, with its samplers.
fn every_lab() -> Vec<(String, Vec<String>)> {
    let samplers = |lab: &Value| {
        Vec::from_iter(
            list(&lab["samplers"]).iter().map(|sampler| sampler["id"].as_str().unwrap().into()),
        )
    };
    let built_in = json("list");
    let built_in = list(&built_in["labs"]).iter();
    let typed = ["as-written", "non-centred", "asis", "nuts-non-centred"].map(String::from);
    built_in
        .map(|lab| (lab["id"].as_str().unwrap().into(), samplers(lab)))
        .chain([(TYPED.into(), typed.into())])
        .collect()
}

/// What is wrong with one sampler of a race. A sampler is never its own judge.
fn faults_of(index: usize, results: &[Value]) -> Vec<String> {
    let has_own_target = |sampler: &Value| sampler["remarks"].to_string().contains("alone");
    let shares_target = |other: usize| {
        other != index && !has_own_target(&results[index]) && !has_own_target(&results[other])
    };
    let judge = |result: &Value| {
        if !result["check"].is_null() {
            return Some(matches_exact(result));
        }
        let others = (0..results.len()).filter(|&other| shares_target(other));
        let mut variables = others.flat_map(|other| list(&results[other]["variables"]));
        Some(matches_other(result, variables.rfind(|other| other["name"] == result["name"])?))
    };
    let outcomes = Vec::from_iter(list(&results[index]["variables"]).iter().filter_map(judge));
    match outcomes.is_empty() {
        true => vec!["there is nothing to compare it with".into()],
        false => outcomes.into_iter().filter_map(Result::err).collect(),
    }
}

#[test]
#[ignore = "long"]
fn every_sampler_has_the_right_mean_sd_and_tails() {
    let mut faults = Vec::new();
    for (id, samplers) in every_lab() {
        let samplers = samplers.iter().filter(|sampler| {
            ELSEWHERE
                .iter()
                .all(|excused| excused.0 != id && excused.0 != format!("{id} {sampler}"))
        });
        let flags = Vec::from_iter(samplers.map(|sampler| format!(" --sampler {sampler}")));
        let settings = SETTINGS.iter().find(|&&(lab, _)| lab == id).map_or("", |&(_, flags)| flags);
        let draws = if settings.contains("--draws") { "" } else { "--draws 10000" };
        let results = Vec::from_iter(
            flags
                .chunks(8)
                .flat_map(|some| race(&format!("{id}{} {settings} {draws}", some.concat()))),
        );
        for (index, sampler) in results.iter().enumerate() {
            let named = |fault| format!("{id} {}: {fault}", sampler["id"]);
            faults.extend(faults_of(index, &results).into_iter().map(named));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_sampler_with_no_exact_answer_and_no_rival_does_not_pass() {
    let alone = race(&format!("{TYPED} --sampler asis --draws 200"));
    assert_eq!(faults_of(0, &alone), ["there is nothing to compare it with"]);
}

#[test]
fn a_chain_that_barely_moves_does_not_pass_on_its_error_bars() {
    let results = race("two-level --set variance=0.001 --sampler sufficient");
    assert!(matches_exact(variable(&results[0], "theta")).unwrap_err().contains("ESS"));
}
