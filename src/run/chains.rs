//! Runs chains in batches. A batch ends on a checkpoint, from which any worker can carry on, so
//! the draws depend neither on the batches nor on who ran them.

use crate::{
    data::Variable,
    engine::{Chain, Footing, Quantity, Sampler, Start},
    experiment::{MOST_DRAWS, Schedule, Trial},
    plot::number::grouped,
    random::{self, Stream},
};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use web_time::Instant;

/// About how many checkpoints the first chain keeps, for replays to start from.
const CHECKPOINTS: usize = 256;
/// It keeps fewer of a large state, so that they take no more than this.
const CHECKPOINT_BYTES: usize = 30_000_000;
/// Sweeps between looks at the clock, and for overflow.
const LONGEST_BURST: usize = 256;
/// About how many footings are taken of a chain's kept draws.
const FOOTINGS: usize = 64;

/// A chain as it stood after `iteration` iterations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    pub iteration: usize,
    pub saved: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overflow {
    pub chain: usize,
    pub iteration: usize,
    pub quantity: String,
}

impl std::fmt::Display for Overflow {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "Chain {} diverged and was stopped at iteration {}: {} left the range of numbers.",
            self.chain + 1,
            grouped(self.iteration as u64),
            self.quantity
        )
    }
}

/// One chain, or one batch of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// `draws[quantity][iteration]`, warm-up included.
    #[serde(with = "crate::data::bulk")]
    pub draws: Vec<Vec<f64>>,
    pub checkpoints: Vec<Checkpoint>,
    /// At even intervals after warm-up, if the sampler has any.
    pub footings: Vec<Footing>,
    pub seconds: f64,
    pub overflow: Option<Overflow>,
    /// Where to carry on, unless the chain has ended.
    pub next: Option<Checkpoint>,
    /// Where a longer run would carry on, once the chain has reached its end.
    pub end: Option<Checkpoint>,
}

impl Segment {
    pub fn len(&self) -> usize {
        self.draws.first().map_or(0, Vec::len)
    }

    /// The last checkpoint at or before an iteration.
    pub fn checkpoint_for(&self, iteration: usize) -> Option<Checkpoint> {
        self.checkpoints.iter().rfind(|checkpoint| checkpoint.iteration <= iteration).cloned()
    }

    /// Adds some iterations' draws, which lie row by row.
    fn add_rows(&mut self, rows: &[f64]) {
        let width = self.draws.len();
        for (place, column) in self.draws.iter_mut().enumerate() {
            column.extend(rows.chunks_exact(width).map(|row| row[place]));
        }
    }

    /// Adds the next batch of a chain that will have `iterations` in all.
    pub fn append(&mut self, batch: Self, iterations: usize) {
        self.draws.resize_with(batch.draws.len(), Vec::new);
        for (draws, more) in self.draws.iter_mut().zip(batch.draws) {
            draws.reserve_exact(iterations.saturating_sub(draws.len()));
            draws.extend(more);
        }
        self.checkpoints.extend(batch.checkpoints);
        self.footings.extend(batch.footings);
        self.seconds += batch.seconds;
        self.overflow = batch.overflow;
        self.next = batch.next;
        self.end = batch.end;
    }

    /// A finished chain, as the beginning of a longer one.
    pub fn reopened(&self) -> Self {
        Self { next: self.end.clone(), end: None, ..self.clone() }
    }
}

impl Trial {
    pub fn start<'a>(&self, sampler: &'a dyn Sampler, index: usize) -> Box<dyn Chain + 'a> {
        let rng = random::stream(self.schedule.seed, &self.sampler.id, index);
        match self.posterior.lab.has_own_starts {
            true => self.start_with(sampler, index, rng),
            false => self.common_start(sampler, index).fork(rng),
        }
    }

    /// A chain in a state that is the same for every sampler.
    pub fn common_start<'a>(&self, sampler: &'a dyn Sampler, index: usize) -> Box<dyn Chain + 'a> {
        self.start_with(sampler, index, random::stream(self.schedule.seed, "start", index))
    }

    fn start_with<'a>(
        &self,
        sampler: &'a dyn Sampler,
        index: usize,
        rng: Stream,
    ) -> Box<dyn Chain + 'a> {
        let mut chain = sampler.start(Start::of_chain(index), rng);
        chain.set_warm_up(self.schedule.warmup);
        for (id, value) in self.schedule.start.iter().filter(|_| index == 0) {
            chain.set_coordinate(id, *value);
        }
        chain
    }

    /// The first chain after `iteration` iterations, run on from a checkpoint or from its start.
    pub fn first_chain_at<'a>(
        &self,
        sampler: &'a dyn Sampler,
        from: Option<&Checkpoint>,
        iteration: usize,
    ) -> Box<dyn Chain + 'a> {
        let mut chain =
            from.map_or_else(|| self.start(sampler, 0), |from| sampler.resume(&from.saved));
        self.schedule.pass(chain.as_mut(), from.map_or(0, |from| from.iteration)..iteration);
        chain
    }

    /// Runs chain `index` from `from`, or from its start, for about `patience`.
    pub fn advance(
        &self,
        sampler: &dyn Sampler,
        index: usize,
        from: Option<&Checkpoint>,
        patience: Duration,
    ) -> Segment {
        let mut chain =
            from.map_or_else(|| self.start(sampler, index), |from| sampler.resume(&from.saved));
        let (mut iteration, end) =
            (from.map_or(0, |from| from.iteration), self.schedule.iterations());
        let bytes = from.map_or_else(|| chain.save().len(), |from| from.saved.len());
        let spacing = (end / (CHECKPOINT_BYTES / bytes).clamp(1, CHECKPOINTS)).max(64);
        let longest_burst = (LONGEST_BURST / self.schedule.thin).max(2);
        let footing_spacing =
            (!self.posterior.lab.is_vetted).then(|| (self.schedule.draws / FOOTINGS).max(1));
        let quantities = sampler.properties().quantities();
        let mut batch = Segment { draws: vec![Vec::new(); quantities.len()], ..Segment::default() };

        let (began, mut burst, mut rows) = (Instant::now(), 1, Vec::new());
        while iteration < end && batch.overflow.is_none() {
            let checkpoint = || Checkpoint { iteration, saved: chain.save() };
            // Bursts double, so that the clock is read seldom but slow models still stop in time.
            if burst > 1 && began.elapsed() >= patience {
                batch.next = Some(checkpoint());
                break;
            }
            if index == 0 && iteration % spacing == 0 {
                batch.checkpoints.push(checkpoint());
            }
            let next_multiple = |spacing: usize| end.min((iteration + 1).next_multiple_of(spacing));
            let next_footing = footing_spacing.map(next_multiple);
            let stop =
                next_multiple(spacing).min(next_footing.unwrap_or(end)).min(iteration + burst);
            burst = (2 * burst).min(longest_burst);
            rows.clear();
            self.schedule.record(chain.as_mut(), iteration..stop, &mut rows);
            let overflow = |iteration, quantity| Overflow { chain: index, iteration, quantity };
            if next_footing.is_none() {
                if let Some(lost) = rows.iter().position(|value| !value.is_finite()) {
                    let label = quantities[lost % quantities.len()].label.clone();
                    batch.overflow = Some(overflow(iteration + lost / quantities.len() + 1, label));
                    rows.truncate(lost);
                }
            } else if next_footing == Some(stop)
                && let Some(footing) = chain.footing()
            {
                batch.overflow = footing.overflowed.clone().map(|name| overflow(stop, name));
                if stop > self.schedule.warmup {
                    batch.footings.push(footing);
                }
            }
            batch.add_rows(&rows);
            iteration = stop;
        }
        if iteration >= end && batch.overflow.is_none() {
            batch.end = Some(Checkpoint { iteration, saved: chain.save() });
        }
        batch.seconds = began.elapsed().as_secs_f64();
        batch
    }

    /// A whole chain on this thread. `on_batch` hears how many iterations each batch made.
    pub fn run_chain(
        &self,
        sampler: &dyn Sampler,
        index: usize,
        on_batch: &dyn Fn(usize),
    ) -> Segment {
        self.finish_chain(sampler, index, Segment::default(), on_batch)
    }

    /// The same, going on from the part of it that there is.
    pub fn finish_chain(
        &self,
        sampler: &dyn Sampler,
        index: usize,
        mut chain: Segment,
        on_batch: &dyn Fn(usize),
    ) -> Segment {
        loop {
            let batch =
                self.advance(sampler, index, chain.next.as_ref(), Duration::from_millis(20));
            on_batch(batch.len());
            chain.append(batch, self.schedule.iterations());
            if chain.next.is_none() {
                return chain;
            }
        }
    }

    /// Every chain on this thread.
    pub fn run(&self, sampler: &dyn Sampler) -> Run {
        let chains = (0..self.schedule.chains).map(|index| self.run_chain(sampler, index, &|_| ()));
        Run {
            trial: self.clone(),
            quantities: sampler.properties().quantities(),
            chains: chains.collect(),
        }
    }

    /// Iterations a second, timed over `duration` after a short run-in. A sampler that tunes
    /// itself has its true speed only `from` a checkpoint after warm-up.
    pub fn speed(
        &self,
        sampler: &dyn Sampler,
        from: Option<&Checkpoint>,
        duration: Duration,
    ) -> Option<f64> {
        // Even the longest run must have room to go on from its end.
        let endless = Schedule { draws: 2 * MOST_DRAWS, ..self.schedule.clone() };
        let trial = Self { schedule: endless, ..self.clone() };
        let run_in = trial.advance(sampler, 1, from, duration / 4);
        let timed = trial.advance(sampler, 1, Some(&run_in.next?), duration);
        (timed.seconds > 0.0).then(|| timed.len() as f64 / timed.seconds)
    }
}

/// A finished trial.
#[derive(Debug)]
pub struct Run {
    pub trial: Trial,
    pub quantities: Vec<Quantity>,
    pub chains: Vec<Segment>,
}

impl Run {
    pub fn overflow(&self) -> Option<&Overflow> {
        self.chains.iter().find_map(|chain| chain.overflow.as_ref())
    }

    /// The first chain's, by when a sampler has tuned itself.
    pub fn last_checkpoint(&self) -> Option<Checkpoint> {
        self.chains.first()?.checkpoints.last().cloned()
    }

    /// Every iteration of every chain; no chains if the sampler does not record the quantity.
    pub fn all(&self, quantity: &str) -> Vec<&[f64]> {
        let column = self.quantities.iter().position(|recorded| recorded.id == quantity);
        self.chains.iter().filter_map(|chain| Some(chain.draws[column?].as_slice())).collect()
    }

    /// The draws after warm-up.
    pub fn kept(&self, quantity: &str) -> Vec<&[f64]> {
        let column = self.quantities.iter().position(|recorded| recorded.id == quantity);
        column.map_or(Vec::new(), |column| self.kept_at(column))
    }

    /// The same, of a quantity by its place.
    pub fn kept_at(&self, column: usize) -> Vec<&[f64]> {
        let warmup = self.trial.schedule.warmup;
        let chains = self.chains.iter().map(|chain| &chain.draws[column]);
        chains.map(|chain| &chain[warmup.min(chain.len())..]).collect()
    }

    /// A copy of those, under the quantity's id.
    pub fn variable_at(&self, column: usize) -> Variable {
        let chains = self.kept_at(column).into_iter().map(<[f64]>::to_vec).collect();
        Variable::new(&self.quantities[column].id, chains)
    }

    /// Kept draws a second, with warm-up's time counted.
    pub fn draws_per_second(&self) -> f64 {
        let seconds: f64 = self.chains.iter().map(|chain| chain.seconds).sum();
        (self.chains.len() * self.trial.schedule.draws) as f64 / seconds.max(1e-9)
    }
}
