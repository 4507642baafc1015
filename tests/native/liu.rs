//! `three-schemes`, `bayes-factor`, `dirichlet-process` and `motif`.

use crate::harness::*;

#[test]
fn the_three_schemes_keep_the_target_and_have_their_exact_rates() {
    assert_on_target("three-schemes --draws 30000");
    let exact = table_numbers(&panel("three-schemes", "Norms and rates"));
    for (sampler, row) in race("three-schemes --draws 30000").iter().zip(&exact) {
        assert_estimates(variable(sampler, "x1"), "lag1", row[2]);
    }
    assert_eq!(exact[2][..3], [0.6, 0.36, 0.36]);
    let stale = race("three-schemes --sampler custom:steps=x2-given-x1,x1,x3");
    assert_eq!(variable(&stale[0], "x1")["check"]["verdict"], "too wide");
    assert_refused("run three-schemes --set r12=-0.9", "positive definite");
}

#[test]
fn both_methods_estimate_the_reference_bayes_factors() {
    for (copies, factor) in [(2, 39.0 / 35.0), (20, 5.48201)] {
        let lab = format!("bayes-factor --set copies={copies}");
        assert!((table_numbers(&panel(&lab, "Bayes factor"))[0][0] - factor).abs() < 1e-5);
        let methods = race(&format!("{lab} --sampler method1 --sampler method2 --draws 30000"));
        assert_estimates(variable(&methods[0], "ratio"), "mean", factor);
        let null = format!("{lab} --sampler method1-null --draws 30000");
        assert_mean(
            &Vec::from_iter(draws(&null, "ratio").iter().map(|ratio| ratio.recip())),
            factor.recip(),
        );
        for quantity in ["chance", "null"] {
            assert_estimates(variable(&methods[1], quantity), "mean", factor / (1.0 + factor));
        }
    }
    // With twenty copies α has two mirror modes, which the estimates above cannot tell apart.
    for method in race("bayes-factor --sampler method1 --sampler method2 --draws 30000") {
        assert_eq!(variable(&method, "alpha")["check"]["verdict"], "on target");
    }
}

#[test]
fn the_uncollapsed_chain_never_changes_its_hypothesis() {
    let null = draws("bayes-factor --sampler standard", "null");
    assert!(null.chunks(2_500).all(|chain| chain.iter().all(|&value| value == chain[0])));
    assert!(null.contains(&0.0) && null.contains(&1.0));
}

#[test]
fn the_dirichlet_process_samplers_match_the_sum_over_partitions() {
    let means = [0.12451, 0.16118, 0.16118, 0.42808, 0.51927, 0.87254, 0.91725, 0.91725];
    let file = scratch_file("coins.csv", "heads,flips\n0,9\n1,9\n1,9\n4,9\n5,9\n8,9\n9,9\n9,9\n");
    for sampler in race(&format!(
        "dirichlet-process --data {file} --set base_a=1 --set base_b=1 --draws 30000"
    )) {
        assert_estimates(variable(&sampler, "clusters"), "mean", 3.86873);
        for (coin, mean) in (1..).zip(means) {
            let zeta = variable(&sampler, &format!("zeta[{coin}]"));
            assert_estimates(zeta, "mean", mean);
            assert!((number(&zeta["check"]["exact"], "mean") - mean).abs() < 2e-5, "{zeta}");
        }
    }
    let both = race("dirichlet-process --data cancer-mortality --draws 5000");
    assert_agree(&both[0], &both[1]);
}

/// The sequences are so short that most shifts meet an end.
#[test]
fn every_motif_sampler_matches_enumeration() {
    const SEQUENCES: [&str; 3] = ["ACGTA", "CGTACG", "ACGA"];
    let weight = |starts: [usize; 3]| -> f64 {
        let count = |column: usize, base: u8| {
            (0..3).filter(|&i| SEQUENCES[i].as_bytes()[starts[i] + column] == base).count()
        };
        (0..3).flat_map(|column| b"ACGT".map(|base| factorial(count(column, base)))).product()
    };
    let alignments = Vec::from_iter((0..24).map(|code| [code % 3, code / 3 % 4, code / 12]));
    let total: f64 = alignments.iter().copied().map(weight).sum();
    let file = scratch_file("tiny.fasta", SEQUENCES.map(|bases| format!(">\n{bases}\n")).concat());
    for sampler in ["standard", "collapsed", "shift"] {
        let arguments = format!(
            "run motif --data {file} --set width=3 --sampler {sampler} --draws 20000 --out -"
        );
        let starts = |row: &Row| [1, 2, 3].map(|i| row.number(&format!("site[{i}]")) as usize - 1);
        let visited = Vec::from_iter(rows(&text(&arguments)).iter().map(starts));
        for &alignment in &alignments {
            let hits = Vec::from_iter(visited.iter().map(|&visit| f64::from(visit == alignment)));
            assert_mean(&hits, weight(alignment) / total);
        }
    }
}

#[test]
fn shifts_bring_every_random_start_to_the_best_mode_and_plain_gibbs_sticks() {
    let arrivals = table_numbers(&panel("motif --tab starts", "Arrivals"));
    assert!(
        arrivals[0][0] < 20.0 && arrivals[1][0] == 20.0 && arrivals[1][1] <= 400.0,
        "{arrivals:?}"
    );
    let best = draws("motif --sampler shift", "log_score").into_iter().fold(0.0, f64::max);
    assert!(best > 511.55, "{best}");
}

#[test]
fn without_the_redraw_a_lone_clusters_value_is_stuck() {
    let results = race(
        "dirichlet-process --data cancer-mortality --set base_a=1 --set base_b=1 --sampler collapsed",
    );
    assert!(variable(&results[0], "zeta[1]")["note"].as_str().unwrap().contains("stuck"));
}
