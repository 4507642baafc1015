//! The IP algorithm as Tanner & Wong (1987, section 2) published it: m imputations an iteration,
//! and a mixture of m complete-data posteriors as the estimate.

mod panels;
mod schedule;
mod steadiness;

pub use panels::{Subject, display};
pub use schedule::schedule;

use crate::{
    engine::{Knob, Model, Refusal, Step, analysis::Inputs, knob::Choice},
    random,
    random::Stream,
};
use std::collections::VecDeque;

/// The quartile monitor rests on at least this many draws from each mixture.
const LEAST_DRAWS: usize = 200;

pub const POOL: Knob = Knob::new("pool", "Last iterations pooled", 1.0, 2_000.0)
    .default(6.0)
    .whole()
    .stopping_at(&[1.0, 2.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 500.0, 900.0]);

pub const RAISE: Knob = Knob::choice(
    "raise",
    "A larger m starts from",
    const {
        &[
            Choice::new("mixture", "The last mixture"),
            Choice::new("pooled", "Earlier iterations, pooled"),
        ]
    },
)
.advanced();

pub const PRESETS: &[(&str, &str)] = &[
    ("20 × 40, 400 × 20, 1600 × 10", "schedule=20x40,400x20,1600x10&pool=4"),
    ("The same, pooling to raise m", "schedule=20x40,400x20,1600x10&pool=4&raise=pooled"),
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
    /// How many draws of this and earlier iterations were pooled to start the next.
    pub pooled: usize,
}

impl<M: Model> Procedure<'_, M> {
    /// `size` is how many numbers a state holds.
    pub fn run(&self, inputs: &Inputs, size: usize) -> Result<Vec<Iteration>, Refusal> {
        let sizes = schedule::parse(inputs.text)?;
        schedule::check_work(&sizes, size)?;
        let rng = &mut random::stream(inputs.seed, "ip", 0);
        let mut patterns = Vec::from_iter((0..sizes[0]).map(|_| (self.first)(self.model, rng)));
        let (mut iterations, mut earlier) = (Vec::new(), VecDeque::new());
        let most_pooled =
            sizes.iter().copied().max().filter(|_| inputs.settings.get(&RAISE) == 1.0).unwrap_or(0);
        for next in sizes[1..].iter().chain(sizes.last()) {
            patterns.iter_mut().for_each(|state| (self.impute.run)(self.model, state, rng));
            let components = Vec::from_iter(patterns.iter().map(self.component));
            let (m, is_raised) = (components.len(), *next > components.len());
            // (a1): a component at random, then θ from it.
            let draw = |_| {
                let mut state = patterns[random::index(patterns.len(), rng)].clone();
                (self.posterior.run)(self.model, &mut state, rng);
                state
            };
            patterns = (0..LEAST_DRAWS.max(*next)).map(draw).collect();
            let draws = patterns.iter().map(self.read).collect();
            // Section 7: the latest iterations' own m draws each, in place of fresh ones.
            patterns
                .iter()
                .take(m.min(most_pooled))
                .for_each(|state| earlier.push_front(state.clone()));
            earlier.truncate(most_pooled);
            patterns.truncate(*next);
            let pooled = if is_raised { earlier.len().min(*next) } else { 0 };
            patterns
                .iter_mut()
                .zip(&earlier)
                .take(pooled)
                .for_each(|(state, old)| state.clone_from(old));
            iterations.push(Iteration { components, draws, pooled });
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
