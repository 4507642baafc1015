//! `linkage`, `missing-normal` and `latent-class`.

use crate::harness::*;

#[test]
fn linkage_matches_its_three_posteriors() {
    assert_reference_posteriors("linkage", "--sampler standard --draws 50000");
    assert_on_target("linkage --sampler dirichlet:epsilon=0.005 --draws 10000");
    let wide = race("linkage --data skewed --sampler dirichlet:epsilon=0.5");
    assert_eq!(variable(&wide[0], "theta")["check"]["verdict"], "too small");
}

#[test]
fn the_exact_iteration_never_moves_away_and_ends_at_the_reference_rate() {
    for start in ["", "--set centre=0.95 --set width=0.01", "--set width=100"] {
        let shown =
            panel(&format!("linkage --tab iteration {start}"), "Distance from the posterior");
        assert_eq!(numbers_in(&shown["finding"]), [0.13373]);
        let curve = shown["curves"].as_object().unwrap().values().next().unwrap();
        let heights = Vec::from_iter(list(curve).iter().map(|point| point[1].as_f64().unwrap()));
        assert!(heights.len() > 4 && heights.is_sorted_by(|a, b| a >= b), "{heights:?}");
    }
}

/// The pooled draws put a quartile within about 0.016 sd of its value.
#[test]
fn the_ip_algorithm_finds_the_quartiles_with_many_imputations_or_with_one() {
    for schedule in
        ["schedule=20x40,400x20,1600x10 --set pool=4", "schedule=1x2000 --set pool=1900"]
    {
        let shown = panel(&format!("linkage --tab ip --set {schedule}"), "Pooled estimate");
        let figures = numbers_in(&shown["finding"]);
        let (found, exact) = (&figures[2..5], &figures[5..]);
        assert!((exact[1] - 0.62412).abs() < 0.001);
        assert!(found.iter().zip(exact).all(|(a, b)| (a - b).abs() < 0.0037), "{figures:?}");
    }
    assert_refused("show linkage --set schedule=20", "reads like 400x20");
}

#[test]
#[ignore = "long"]
fn both_samplers_match_murrays_correlation() {
    let truth = &reference_of("missing-normal", "posteriors.csv")[0];
    for sampler in ["standard", "collapsed"] {
        let rho = draws(&format!("missing-normal --sampler {sampler} --draws 50000"), "rho");
        let share =
            |key| Vec::from_iter(rho.iter().map(|rho| f64::from(rho.abs() < truth.number(key))));
        assert_mean(&Vec::from_iter(rho.iter().map(|rho| rho.abs())), truth.number("mean"));
        for (key, level) in [("q2.5", 0.025), ("q50", 0.5), ("q97.5", 0.975)] {
            assert_mean(&share(key), level);
        }
    }
}

/// With nothing missing, Σ is inverse-Wishart with mean S/(n − 1 − p − 1).
#[test]
fn complete_data_with_unknown_means_give_the_conjugate_posterior() {
    let rows: String = (0..12).map(|i| format!("{},{}\n", 5 + i % 2 * 2, i % 3)).collect();
    let file = scratch_file("complete.csv", format!("x,y\n{rows}"));
    for sampler in race(&format!("missing-normal --data {file} --set means=unknown --draws 20000"))
    {
        assert_estimates(variable(&sampler, "mu[1]"), "mean", 6.0);
        assert_estimates(variable(&sampler, "sigma[1,1]"), "mean", 12.0 / 8.0);
        assert_estimates(variable(&sampler, "sigma[2,2]"), "mean", 8.0 / 8.0);
    }
}

#[test]
fn collapsed_and_standard_agree_in_more_dimensions_and_under_each_prior() {
    for setting in ["means=zero", "means=unknown", "means=unknown --set prior_df=3"] {
        let both =
            race(&format!("missing-normal --data simulated --set dimension=4 --set {setting}"));
        assert_agree(&both[0], &both[1]);
    }
}

#[test]
fn too_few_complete_rows_are_explained_and_a_prior_cures_them() {
    let file = scratch_file("gaps.csv", "x,y\n1,2\n2,NA\nNA,3\n4,NA\nNA,-1\n");
    assert_refused(&format!("run missing-normal --data {file}"), "improper");
    assert_eq!(race(&format!("missing-normal --data {file} --set prior_df=2")).len(), 2);
}

/// Sums over every split of the four cells, with the parameters integrated out.
#[test]
fn the_conjugate_latent_class_sampler_matches_enumeration() {
    const COUNTS: [usize; 4] = [5, 1, 0, 3];
    let beta = |a: usize, b: usize| factorial(a) * factorial(b) / factorial(a + b + 1);
    let choose = |n: usize, k: usize| factorial(n) / factorial(k) / factorial(n - k);
    let cdf = |[yes, no]: [usize; 2], x: f64| -> f64 {
        let n = yes + no + 1;
        (yes + 1..=n)
            .map(|k| choose(n, k) * x.powi(k as i32) * (1.0 - x).powi((n - k) as i32))
            .sum()
    };
    let (mut total, mut high) = (0.0, 0.0);
    for code in 0..6 * 2 * 4 {
        let first = [code % 6, code / 6 % 2, 0, code / 12];
        let classes = [first, std::array::from_fn(|cell| COUNTS[cell] - first[cell])];
        let items = |n: [usize; 4]| beta(n[0] + n[1], n[2] + n[3]) * beta(n[0] + n[2], n[1] + n[3]);
        let weight = (0..4).map(|cell| choose(COUNTS[cell], first[cell])).product::<f64>()
            * beta(classes[0].iter().sum(), classes[1].iter().sum())
            * items(classes[0])
            * items(classes[1]);
        let both_below =
            |x| classes.map(|n| cdf([n[0] + n[1], n[2] + n[3]], x)).iter().product::<f64>();
        total += weight;
        high += weight
            * (0..500).map(|k| 1.0 - both_below((f64::from(k) + 0.5) / 500.0)).sum::<f64>()
            / 500.0;
    }
    let file = scratch_file("survey.csv", "count,a,b\n5,1,1\n1,1,0\n0,0,1\n3,0,0\n");
    let run = race(&format!("latent-class --data {file} --sampler standard --draws 50000"));
    assert_estimates(variable(&run[0], "high"), "mean", high / total);
}

/// The paper prints 0.039 and 0.886.
#[test]
fn the_dirichlet_process_finds_the_papers_two_modes() {
    let modes = table_numbers(&panel("latent-class --tab ip", "The two modes"));
    assert!(
        (modes[0][1] - 0.039).abs() < 0.001 && (modes[1][1] - 0.886).abs() < 0.001,
        "{modes:?}"
    );
    let [low] = figures(&race("latent-class --sampler dirichlet"), "low", "mean");
    assert!((low - 0.039).abs() < 0.001);
}

#[test]
fn pooling_starts_the_larger_m_and_ends_at_the_same_quartiles() {
    let lab = "linkage --tab ip --set pool=4 --set raise=pooled";
    let stages = panel(lab, "Within and between iterations");
    assert_eq!(
        [2, 3].map(|row| &stages["rows"][row][5]),
        ["400 pooled draws", "1,600 pooled draws"]
    );
    assert!(
        table_numbers(&stages)
            .iter()
            .all(|row| (row[1] / 0.0509 - 1.0).abs() < 0.15
                && (0.3..2.0).contains(&(row[2] / row[3]))),
        "{stages}"
    );
    let figures = numbers_in(&panel(lab, "Pooled estimate")["finding"]);
    assert!((2..5).all(|k| (figures[k] - figures[k + 3]).abs() < 0.0037), "{figures:?}");
}

#[test]
fn the_mixture_follows_a_skewed_posterior_and_the_normal_curve_does_not() {
    for data in ["small", "skewed"] {
        let shown = panel(&format!("linkage --data {data} --tab ip"), "Pooled estimate");
        let heights = |name: &str| {
            list(&shown["curves"][name]).iter().map(|point| point[1].as_f64().unwrap())
        };
        let gap = |name| {
            heights(name).zip(heights("exact")).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        assert!(5.0 * gap("estimate") < gap("normal"), "{data}");
    }
}

#[test]
fn the_linkage_chain_has_nearly_its_exact_rate_as_lag_1() {
    assert_estimates(
        variable(&race("linkage --sampler standard --draws 50000")[0], "theta"),
        "lag1",
        0.13373,
    );
}
