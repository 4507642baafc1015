//! The IP algorithm as Tanner & Wong (1987, section 2) published it: m imputations an iteration,
//! and a mixture of m complete-data posteriors as the estimate.

mod panels;
mod schedule;

pub use panels::{Subject, display};
pub use schedule::schedule;

use crate::{
    engine::{Knob, Model, Refusal, Step, analysis::Inputs},
    random,
    random::Stream,
};

/// The quartile monitor rests on at least this many draws from each mixture.
const LEAST_DRAWS: usize = 200;

pub const POOL: Knob = Knob::new("pool", "Last iterations pooled", 1.0, 2_000.0)
    .default(6.0)
    .whole()
    .stopping_at(&[1.0, 2.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 500.0, 900.0]);

pub const PRESETS: &[(&str, &str)] = &[
    ("20 × 40, 400 × 20, 1600 × 10", "schedule=20x40,400x20,1600x10&pool=4"),
    ("m = 1: the Gibbs sampler", "schedule=1x1000&pool=900"),
];

pub struct Procedure<'a, M: Model> {
    pub model: &'a M,
    /// Draws θ from g₀.
    pub first: fn(&M, &mut Stream) -> M::State,
    pub impute: &'a Step<M>,
    pub posterior: &'a Step<M>,
    /// The two numbers that fix the complete-data posterior of the plotted quantity.
    pub component: &'a dyn Fn(&M::State) -> [f64; 2],
    /// The plotted quantity, and one more for the lab's own panels.
    pub read: &'a dyn Fn(&M::State) -> [f64; 2],
}

/// One mixture gᵢ.
pub struct Iteration {
    pub components: Vec<[f64; 2]>,
    /// Draws from it, as [`Procedure::read`] gives them.
    pub draws: Vec<[f64; 2]>,
}

impl<M: Model> Procedure<'_, M> {
    /// `size` is how many numbers a state holds.
    pub fn run(&self, inputs: &Inputs, size: usize) -> Result<Vec<Iteration>, Refusal> {
        let sizes = schedule::parse(inputs.text)?;
        schedule::check_work(&sizes, size)?;
        let rng = &mut random::stream(inputs.seed, "ip", 0);
        let mut patterns = Vec::from_iter((0..sizes[0]).map(|_| (self.first)(self.model, rng)));
        let mut iterations = Vec::new();
        for next in sizes[1..].iter().chain(sizes.last()) {
            patterns.iter_mut().for_each(|state| (self.impute.run)(self.model, state, rng));
            let components = patterns.iter().map(self.component).collect();
            // (a1): a component at random, then θ from it.
            let draw = |_| {
                let mut state = patterns[random::index(patterns.len(), rng)].clone();
                (self.posterior.run)(self.model, &mut state, rng);
                state
            };
            patterns = (0..LEAST_DRAWS.max(*next)).map(draw).collect();
            iterations
                .push(Iteration { components, draws: patterns.iter().map(self.read).collect() });
            patterns.truncate(*next);
        }
        Ok(iterations)
    }
}

/// The last iterations, which the estimate pools.
pub fn pooled<'a>(inputs: &Inputs, iterations: &'a [Iteration]) -> &'a [Iteration] {
    &iterations[iterations.len().saturating_sub(inputs.settings.get(&POOL) as usize)..]
}

/// One of the two numbers read off each pooled draw.
pub fn pooled_draws(inputs: &Inputs, iterations: &[Iteration], which: usize) -> Vec<f64> {
    let draws = pooled(inputs, iterations).iter().flat_map(|iteration| &iteration.draws);
    draws.map(|draw| draw[which]).collect()
}
