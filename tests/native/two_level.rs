use crate::harness::*;

#[test]
fn every_sampler_has_the_papers_rate_and_the_exact_posterior() {
    for v in [0.05, 1.0, 6.0] {
        let (sufficient, ancillary) = (1.0 / (1.0 + v), v / (1.0 + v));
        let conditional = 1.0 - 1.0 / ((0.3f64.powi(2) + 0.7f64.powi(2) / v) * (1.0 + v));
        let rates = [
            ("sufficient", sufficient),
            ("ancillary", ancillary),
            ("alternating", sufficient * ancillary),
            ("asis", 0.0),
            ("conditional:alpha=0.3", conditional),
        ];
        for (sampler, rate) in rates {
            let arguments =
                format!("two-level --set variance={v} --sampler {sampler} --draws 50000");
            let samplers = race(&arguments);
            let theta = variable(&samplers[0], "theta");
            assert_estimates(theta, "lag1", rate);
            assert_estimates(theta, "mean", 1.0);
            assert_estimates(theta, "q97.5", 1.0 + 1.959_964 * f64::sqrt(1.0 + v));

            let sweep = json(&format!("sweep {arguments} --knob variance --values {v}"));
            assert!((number(&sweep["lines"][0]["cells"][0], "theory") - rate).abs() < 1e-12);
        }
    }
}

#[test]
fn every_sampler_is_right_with_cauchy_layers() {
    // Plain samplers that are not geometrically ergodic have no error bars, so each step is
    // tested inside a list that mixes: ending on it, after a fresh ASIS draw.
    let lists = [
        "sufficient,ancillary",
        "sufficient,ancillary,impute,sufficient",
        "ancillary,sufficient,conditional,impute,ancillary",
    ];
    let samplers: String =
        lists.iter().map(|list| format!(" --sampler custom:steps=impute,{list}")).collect();
    for layers in [
        "observation=cauchy",
        "latent=cauchy --set pairing=swapped",
        "observation=cauchy --set latent=cauchy",
    ] {
        assert_on_target(&format!(
            "two-level --set variance=2 --set {layers}{samplers} --draws 20000"
        ));
    }
}

#[test]
fn far_out_the_chain_that_is_not_geometrically_ergodic_stalls_and_asis_does_not() {
    for (layer, stalled, other) in
        [("observation", "sufficient", "ancillary"), ("latent", "ancillary", "sufficient")]
    {
        let distance = |sampler: &str| {
            let start = "--start theta:1000,missing:1000 --warmup 0 --draws 200 --chains 1";
            let theta = draws(
                &format!(
                    "two-level --set variance=1 --set {layer}=cauchy --sampler {sampler} {start}"
                ),
                "theta",
            );
            theta.iter().filter(|theta| (*theta - 1.0).abs() > 500.0).count()
        };
        assert_eq!(distance(stalled), 200, "{layer}");
        assert!(distance(other) < 5 && distance("asis") < 5, "{layer}");
    }
    let pair = race("two-level --set observation=cauchy --set pairing=swapped --sampler asis");
    assert!(
        ["theta", "theta2"]
            .iter()
            .all(|name| number(variable(&pair[0], name), "ess_bulk") > 9_000.0)
    );
}

#[test]
fn theorem_1_bounds_the_rate_of_any_two_slopes_interwoven() {
    for (one, other) in [(0.0, 0.4), (0.3, 0.3), (0.5, 1.0), (0.0, 1.0)] {
        let results = race(&format!(
            "two-level --sampler interwoven:alpha={one}:alpha2={other} --draws 50000"
        ));
        let bound: f64 =
            results[0]["remarks"][0].as_str().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
        let theta = variable(&results[0], "theta");
        // The bound is attained here, and printed to two places.
        let gap = number(theta, "lag1").abs() - bound;
        assert!(
            gap.abs() < 0.005 + STANDARD_ERRORS * number(theta, "mcse_lag1"),
            "{one}, {other}: {gap}"
        );
    }
}
