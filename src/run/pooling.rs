//! How much of each layer's effects the data tell, which decides the better form of the layer.

use crate::{
    engine::{Refusal, Start},
    experiment::Posterior,
    math::{mean, variance},
    plot::number::fixed,
    random,
};
use serde::{Deserialize, Serialize};

const WARM_UP: usize = 200;
const MOST_DRAWS: usize = 2_000;
/// Two chains whose shares are further apart have not converged.
const WIDEST_GAP: f64 = 0.15;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Pooling(pub Posterior);

impl Pooling {
    /// For each layer, the share of its z's variance that the data resolve, unless two chains disagree on it.
    pub fn shares(&self) -> Result<Vec<Option<f64>>, Refusal> {
        let (sampler, draws) = (self.0.reference()?, self.0.pilot_draws()?.min(MOST_DRAWS));
        let [first, second] = [0, 1].map(|index| {
            let mut chain =
                sampler.start(Start::of_chain(index), random::stream(0, "pooling", index));
            (0..WARM_UP).for_each(|_| chain.iterate());
            let draw = |_| {
                chain.iterate();
                chain.layers()
            };
            let draws = Vec::from_iter((0..draws).map(draw));
            let of_layer = |layer: usize| Vec::from_iter(draws.iter().map(|draw| &draw[layer][..]));
            Vec::from_iter((0..draws[0].len()).map(|layer| resolved_share(&of_layer(layer))))
        });
        let agreed = |(a, b): (f64, f64)| ((a - b).abs() < WIDEST_GAP).then(|| a.midpoint(b));
        Ok(first.into_iter().zip(second).map(agreed).collect())
    }
}

/// Varⱼ E(zⱼ) / E Varⱼ(zⱼ), which is 1 less the pooling factor of Gelman & Pardoe (2006).
fn resolved_share(draws: &[&[f64]]) -> f64 {
    let mean_of = |j: usize| mean(&Vec::from_iter(draws.iter().map(|draw| draw[j])));
    let means = Vec::from_iter((0..draws[0].len()).map(mean_of));
    variance(&means) / mean(&Vec::from_iter(draws.iter().map(|draw| variance(draw))))
}

/// `effect` is the layer as it is written: "theta[j]".
pub fn finding(effect: &str, share: f64) -> String {
    let strength = match share {
        ..0.35 => "say little about each effect",
        0.65.. => "pin each effect down",
        _ => "say something about each effect",
    };
    format!(
        "The data {strength}: they resolve {}\u{a0}% of the variance of {effect}.",
        fixed(100.0 * share, 0)
    )
}

#[test]
fn the_share_is_the_normal_models_weight_on_the_data() {
    use crate::{labs::own, language::source::Source};
    // With x ~ N(m, 1), y ~ N(x, 1/p) and y spread as the model says, the weight is p/(1 + p).
    for precision in [0.1f64, 1.0, 20.0] {
        let source = Source {
            model: "model { m ~ dnorm(0, 1) for (j in 1:40) { x[j] ~ dnorm(m, 1) y[j] ~ dnorm(x[j], p) } }".into(),
            data: format!("p <- {precision}; y <- rep(c({0}, -{0}), 20)", ((1.0 + 1.0 / precision) * 39.0 / 40.0).sqrt()),
            ..Source::default()
        };
        let shares =
            Pooling(Posterior::new(own::Made::compile(source).unwrap().lab)).shares().unwrap();
        let expected = precision / (1.0 + precision);
        assert!((shares[0].unwrap() - expected).abs() < 0.02, "{shares:?} for {expected}");
    }
}
