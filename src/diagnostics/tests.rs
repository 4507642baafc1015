use super::{
    autocorrelation, convergence::Convergence, missing_information::bayesian_fraction, on_target,
    on_target::Verdict, summary, summary::Summary, *,
};
use crate::{
    math::{marginal::Marginal, mean, variance},
    random::{normal, streams},
};

fn views(chains: &[Vec<f64>]) -> Vec<&[f64]> {
    chains.iter().map(Vec::as_slice).collect()
}

/// Four stationary standard normal chains with autocorrelation ρᵏ.
fn autoregressive(rho: f64, length: usize, seed: u64) -> Vec<Vec<f64>> {
    let chain = |mut rng| {
        let mut x = normal(&mut rng);
        let mut next = move || {
            x = rho * x + (1.0 - rho * rho).sqrt() * normal(&mut rng);
            x
        };
        (0..length).map(|_| next()).collect()
    };
    streams(seed, "test").take(4).map(chain).collect()
}

fn mapped(chains: &[Vec<f64>], map: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
    chains.iter().map(|chain| chain.iter().map(|&x| map(x)).collect()).collect()
}

#[test]
fn agrees_with_the_r_package_posterior() {
    let cells = |text: &'static str| text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let draws: Vec<_> = cells(include_str!("../../tests/reference/draws.csv")).collect();
    let expected = cells(include_str!("../../tests/reference/draws-diagnostics.csv")).skip(1);
    assert_eq!(expected.clone().count(), 7);
    for row in expected {
        let column = draws[0].iter().position(|name| *name == row[0]).unwrap();
        let values: Vec<f64> =
            draws[1..].iter().map(|draw| draw[column].parse().unwrap()).collect();
        let chains: Vec<&[f64]> = values.chunks(301).collect();
        let summary = Summary::of(&chains);
        let found = [
            summary.rhat,
            summary.ess_bulk.map(|ess| ess.value),
            summary.ess_tail,
            summary.ess_mean,
            summary.mcse_mean,
            autocorrelation::function(&chains[..1], 1).map(|rho| rho[1]),
        ];
        assert_eq!(row.len(), 10);
        for (found, expected) in found.into_iter().chain(summary.mcse_quantiles).zip(&row[1..]) {
            let expected: f64 = expected.parse().unwrap();
            assert!(
                (found.unwrap() - expected).abs() <= 1e-5 * expected.abs(),
                "{}: {found:?} for {expected}",
                row[0]
            );
        }
    }
}

/// The expected figures are posterior's.
#[test]
fn antithetic_draws_get_the_cap_and_a_rare_event_is_not_stuck() {
    let lines = include_str!("../../tests/reference/draws.csv").lines();
    let column =
        lines.clone().next().unwrap().split(',').position(|name| name == "independent").unwrap();
    let draws = Vec::from_iter(
        lines.skip(1).map(|line| line.split(',').nth(column).unwrap().parse::<f64>().unwrap()),
    );
    let differenced =
        draws.chunks(301).map(|chain| chain.windows(2).map(|x| x[1] - 0.9 * x[0]).collect());
    let summary = Summary::of(&views(&Vec::from_iter(differenced)));
    assert!(summary.is_capped(summary.ess_mean) && !summary.is_capped(summary.ess_tail));
    assert!((summary.ess_bulk.unwrap().value - 3695.017).abs() < 1e-3);
    assert!((summary.mcse_mean.unwrap() - 0.02326083).abs() < 1e-8);

    let mut rare = Vec::from_iter(
        draws.chunks(301).map(|chain| Vec::from_iter(chain.iter().map(|&x| f64::from(x > 2.6)))),
    );
    rare[2].fill(0.0);
    let summary = Summary::of(&views(&rare));
    assert!((summary.rhat.unwrap() - 0.9995237).abs() < 1e-6);
    assert!((summary.ess_bulk.unwrap().value - 1218.697).abs() < 1e-3);
}

#[test]
fn a_constant_is_its_own_mean_and_has_no_spread() {
    let summary = Summary::of(&[&[0.1; 300]]);
    assert_eq!((summary.mean, summary.sd), (Ok(0.1), Ok(0.0)));
}

/// Standard normal draws weighted by exp(x) stand for N(1, 1), and are worth 1/e of their number.
#[test]
fn weights_give_the_tilted_answer_with_an_error_that_matches_the_scatter() {
    let score = |seed| {
        let chains = autoregressive(0.0, 1000, seed);
        let weights = mapped(&chains, f64::exp);
        let even =
            Vec::from_iter(chains.iter().zip(&weights).map(|(x, w)| weighted::resampled(x, w)));
        let mut summary = Summary::of(&views(&even));
        summary.reweigh(&views(&chains), &views(&weights));
        [summary.mean, summary.mcse_mean, summary.sd, summary.quantiles[1]].map(Result::unwrap)
    };
    let runs = Vec::from_iter((0..100).map(score));
    let [means, errors, sds, medians] =
        [0, 1, 2, 3].map(|k| Vec::from_iter(runs.iter().map(|run| run[k])));
    for values in [&means, &sds, &medians] {
        assert!((mean(values) - 1.0).abs() < 4.5 * variance(values).sqrt() / 10.0);
    }
    assert!((0.8..1.3).contains(&(mean(&errors) / variance(&means).sqrt())));
}

#[test]
fn troubled_chains_get_a_named_reason() {
    let good = autoregressive(0.3, 100, 1);
    let with_third = |chain: Vec<f64>| vec![good[0].clone(), good[1].clone(), chain];

    let cases = [
        (vec![], Undefined::TooShort),
        (vec![vec![]], Undefined::TooShort),
        (vec![vec![1.0, 2.0, 0.5]], Undefined::TooShort),
        (vec![vec![7.0; 100]; 4], Undefined::Constant),
        (with_third(vec![0.1; 100]), Undefined::Stuck { chain: 2 }),
        (with_third(vec![f64::NAN; 100]), Undefined::NotFinite),
        (with_third(vec![f64::INFINITY; 100]), Undefined::NotFinite),
    ];
    for (chains, reason) in cases {
        let summary = Summary::of(&views(&chains));
        assert_eq!((summary.ess_bulk, summary.mcse_mean), (Err(reason), Err(reason)));
        let printed = format!("{summary:?} {:?}", Convergence::of(&views(&chains), 5));
        assert!(!printed.contains("NaN") && !printed.contains("inf"), "{printed}");
    }
}

#[test]
fn a_chain_that_freezes_halfway_is_not_flattered() {
    let mut chains = autoregressive(0.0, 1000, 2);
    chains[0][500..].fill(1.5);
    let summary = Summary::of(&views(&chains));
    assert!(summary.ess_bulk.unwrap().value < 100.0 && summary.rhat.unwrap() > 1.05);
}

#[test]
fn the_units_do_not_matter() {
    let chains = autoregressive(0.5, 500, 3);
    let usual = Summary::of(&views(&chains));
    for (scale, shift) in [(1e300, 0.0), (1e-300, 0.0), (1.0, 1e9)] {
        let summary = Summary::of(&views(&mapped(&chains, |x| shift + scale * x)));
        assert!((summary.mcse_mean.unwrap() / scale / usual.mcse_mean.unwrap() - 1.0).abs() < 1e-5);
        assert!((summary.lag1.unwrap().value - usual.lag1.unwrap().value).abs() < 1e-5);
    }
}

#[test]
fn stated_errors_match_the_scatter_over_seeds() {
    for rho in [0.0, 0.5, 0.85] {
        let runs: Vec<_> = (0..150).map(|seed| autoregressive(rho, 2500, seed)).collect();
        for score in [summary::lag1, summary::ess_bulk] {
            let (values, errors): (Vec<f64>, Vec<f64>) = runs
                .iter()
                .map(|chains| score(&views(chains)).unwrap())
                .map(|measured| (measured.value, measured.error))
                .unzip();
            let ratio = mean(&errors) / variance(&values).sqrt();
            assert!((0.8..1.7).contains(&ratio), "ρ = {rho}: stated / actual = {ratio}");
        }
    }
}

#[test]
fn the_on_target_check_names_each_kind_of_miss() {
    let exact = Marginal::normal(0.0, 1.0).unwrap();
    let check =
        |chains: &[&[f64]], exact| on_target::check(chains, summary::ess_bulk(chains), exact);
    let chains = autoregressive(0.5, 2500, 4);
    for (shift, scale, verdict) in [
        (0.0, 1.0, Verdict::OnTarget),
        (0.15, 1.0, Verdict::TooLarge),
        (-0.15, 1.0, Verdict::TooSmall),
        (100.0, 1.0, Verdict::TooLarge),
        (0.0, 1.12, Verdict::TooWide),
        (0.0, 0.88, Verdict::TooNarrow),
    ] {
        let found = check(&views(&mapped(&chains, |x| shift + scale * x)), &exact);
        let bias = found.bias.unwrap();
        assert_eq!(found.verdict, verdict);
        assert!((bias.value - shift).abs() < 4.0 * bias.error);
    }
    let mut one_wild = chains.clone();
    one_wild[0].iter_mut().for_each(|x| *x *= 100.0);
    assert_eq!(check(&views(&one_wild), &exact).verdict, Verdict::TooFewDraws);
    let sticky = autoregressive(0.99, 2500, 4);
    assert_eq!(check(&views(&sticky), &exact).verdict, Verdict::TooFewDraws);
}

#[test]
fn the_bayesian_fraction_finds_the_slow_direction() {
    let (slow, fast) = (autoregressive(0.8, 20_000, 5), autoregressive(0.1, 20_000, 6));
    let mix = |sign: f64| -> Vec<Vec<f64>> {
        let chain = |(a, b): (&Vec<f64>, &Vec<f64>)| {
            a.iter().zip(b).map(|(a, b)| a + sign * 3.0 * b).collect()
        };
        slow.iter().zip(&fast).map(chain).collect()
    };
    let (plus, minus) = (mix(1.0), mix(-1.0));
    let fraction = bayesian_fraction(&[views(&plus), views(&minus)]).unwrap();
    assert!((fraction.value - 0.8).abs() < 4.0 * fraction.error && fraction.error < 0.005);
}
