//! A crowd that starts on the draws of a long run.

use crate::{
    diagnostics::summary,
    engine::{
        Chain, Refusal, Sampler, Setup, Start,
        analysis::{Analysis, Findings, Inputs, Reads},
        choose,
    },
    families::working_prior::drift::{self, Crowd, MOST_MEMBERS},
    random,
};

const WARM_UP: usize = 200;
const LEAST_MEMBERS: usize = 40;
/// Members times the numbers that an iteration handles.
const MOST_WORK: usize = 3_000_000;
/// Iterations between two members.
const THINNING: usize = 5;
/// Of the members' number. With less they are too alike for the error to be believed.
const LEAST_ESS_SHARE: f64 = 0.25;

pub static ANALYSIS: Analysis =
    Analysis::new("drift", "Drift", drift::PROMPT, Reads::ShownQuantity, show);

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let lab = inputs.lab;
    let reference = choose("sampler", &lab.reference, &lab.samplers, |recipe| &recipe.id)?;
    let steps = Vec::from_iter(reference.steps.iter().map(|step| &**step));
    let judge = lab.engine.build(&Setup { steps: &steps, ..inputs.setup() })?;
    let quantities = judge.properties().quantities();
    let (up, _) =
        choose("quantity", inputs.quantity, quantities.iter().enumerate(), |(_, quantity)| {
            &quantity.id
        })?;
    let across = (0..quantities.len()).find(|&column| column != up).unwrap_or(up);

    let work = judge.properties().hidden_work().saturating_mul(steps.len());
    let mut long_run = warmed_up(judge.as_ref(), inputs.seed);
    let mut starts = Vec::new();
    let mut heights = Vec::new();
    let mut draw = Vec::new();
    for _ in 0..(MOST_WORK / work.max(1)).clamp(LEAST_MEMBERS, MOST_MEMBERS) {
        (0..THINNING).for_each(|_| long_run.iterate());
        long_run.record(&mut draw);
        heights.push(draw[up]);
        starts.push(long_run.unknowns());
    }
    if !summary::ess_bulk(&[&heights])
        .is_ok_and(|ess| ess.value >= LEAST_ESS_SHARE * heights.len() as f64)
    {
        return Err(format!(
            "{} mixes too slowly for a long run to give the crowd its starts. Show another node.",
            inputs.quantity
        )
        .into());
    }

    let mut journeys = Vec::new();
    for racing in inputs.samplers {
        let sampler = inputs.with_setup(racing, |setup| lab.engine.build(setup))?;
        let tuned = warmed_up(sampler.as_ref(), inputs.seed);
        let member = |(start, rng): (&Vec<f64>, _)| {
            let mut chain = tuned.fork(rng);
            chain.adopt(start);
            chain
        };
        let members = starts.iter().zip(random::streams(inputs.seed, "drift")).map(member);
        journeys.push(drift::journey(members, [across, up]));
    }
    let labels = [across, up].map(|column| &*quantities[column].label);
    Crowd { labels, exact_mean: None, journeys }.findings(inputs)
}

fn warmed_up(sampler: &dyn Sampler, seed: u64) -> Box<dyn Chain + '_> {
    let mut chain = sampler.start(Start::of_chain(0), random::stream(seed, "long run", 0));
    chain.set_warm_up(WARM_UP);
    (0..WARM_UP).for_each(|_| chain.iterate());
    chain
}
