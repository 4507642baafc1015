//! Every sampler of every lab, against the exact posterior or else against the lab's last sampler.
//! A new one is tested here by being listed.

use crate::harness::*;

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

#[test]
fn every_sampler_has_the_right_mean_sd_and_tails() {
    let mut faults = Vec::new();
    for lab in list(&json("list")["labs"]) {
        let id = lab["id"].as_str().unwrap();
        let ids = list(&lab["samplers"]).iter().map(|own| own["id"].as_str().unwrap());
        let ids = ids.filter(|sampler| {
            ELSEWHERE.iter().all(|own| own.0 != id && own.0 != format!("{id} {sampler}"))
        });
        let flags = Vec::from_iter(ids.map(|own| format!(" --sampler {own}")));
        let settings = SETTINGS.iter().find(|own| own.0 == id).map_or("", |own| own.1);
        let draws = if settings.contains("--draws") { "" } else { "--draws 10000" };
        let results = Vec::from_iter(
            flags
                .chunks(8)
                .flat_map(|own| race(&format!("{id}{} {settings} {draws}", own.concat()))),
        );
        let has_own_target =
            |sampler: &serde_json::Value| sampler["remarks"].to_string().contains("alone");
        let shared = results.iter().rfind(|own| !has_own_target(own));
        for sampler in &results {
            for own in list(&sampler["variables"]) {
                let outcome = match (own["check"].is_null(), has_own_target(sampler)) {
                    (false, _) => matches_exact(own),
                    (true, false) => {
                        matches_other(own, variable(shared.unwrap(), own["name"].as_str().unwrap()))
                    }
                    (true, true) => Ok(()),
                };
                faults
                    .extend(outcome.err().map(|fault| format!("{id} {}: {fault}", sampler["id"])));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_chain_that_barely_moves_does_not_pass_on_its_error_bars() {
    let results = race("two-level --set variance=0.001 --sampler sufficient");
    assert!(matches_exact(variable(&results[0], "theta")).unwrap_err().contains("ESS"));
}
