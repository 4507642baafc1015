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
