//! A crowd that starts on exact draws from the posterior.

use super::{
    Sample,
    planes::{LOG_SIGMA2, MU},
};
use crate::{
    engine::{
        Refusal, Start,
        analysis::{Analysis, Findings, Inputs, Reads, SamplerDraws},
    },
    families::{
        student::NU,
        working_prior::drift::{self, Crowd, Journey, MOST_MEMBERS},
    },
    plot::Point,
    random,
};

pub static ANALYSIS: Analysis =
    Analysis::new("drift", "Drift", drift::PROMPT, Reads::ShownQuantity, show);

/// Observations times members.
const MOST_WORK: usize = 400_000;

fn journey(inputs: &Inputs, racing: &SamplerDraws, starts: &[Point]) -> Result<Journey, Refusal> {
    let sampler = inputs.with_setup(racing, |setup| inputs.lab.engine.build(setup))?;
    let member = |(&[mu, log_sigma2], rng): (&Point, _)| {
        let mut chain = sampler.start(Start::towards([0.0; 2]), rng);
        chain.set_coordinate(MU.id, mu);
        chain.set_coordinate(LOG_SIGMA2.id, log_sigma2);
        chain
    };
    Ok(drift::journey(starts.iter().zip(random::streams(inputs.seed, "drift")).map(member), [0, 1]))
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let sample = Sample::new(&inputs.data.columns[0], inputs.settings.get(&NU))?;
    let unknown = || Refusal::of_data("This posterior cannot be drawn from exactly.");
    let [_, marginal] = sample.marginals().ok_or_else(unknown)?;
    let (truth, rng) =
        (marginal.mean().ok_or_else(unknown)?, &mut random::stream(inputs.seed, "exact draws", 0));
    let size = (MOST_WORK / sample.y.len()).clamp(20, MOST_MEMBERS);
    // Levels a golden ratio apart are each uniform, and together put the mean where it belongs.
    let first = random::uniform(rng);
    let starts = (0..size)
        .map(|k| {
            sample.draw_exactly(&marginal, (first + 0.618_033_988_749_895 * k as f64).fract(), rng)
        })
        .collect::<Option<Vec<_>>>()
        .ok_or_else(unknown)?;
    let journeys = inputs.samplers.iter().map(|racing| journey(inputs, racing, &starts));
    let journeys = journeys.collect::<Result<_, _>>()?;
    Crowd { labels: ["μ", "log σ²"], exact_mean: Some(truth), journeys }.findings(inputs)
}
