//! Sends the slow parts of an experiment to the workers.

use super::worker::{
    Job, Priority,
    jobs::{Advance, Describe, Diagnose, Draws, FindContours, Glance},
};
use crate::{
    engine::{Quantity, Refusal, contours::Contours},
    experiment::{Posterior, Trial, outline::Outline},
    math::marginal::Marginal,
    report::{quantity::Report, runner::Runner},
    run::{
        chains::{Run, Segment},
        exact::{Exact, Target},
        profile::Profile,
    },
};
use futures::future::{join, join_all};

/// Does as many pieces at once as there are workers. Those of a preview go first.
pub struct Workers;

impl Runner for Workers {
    async fn outline(posterior: &Posterior) -> Result<Outline, Refusal> {
        Describe(posterior.clone()).run(Priority::Immediate).await
    }

    async fn profile(trial: Trial, quantity: &str, plane: usize) -> Result<Profile, Refusal> {
        Glance { trial, quantity: quantity.into(), plane }.run(Priority::Immediate).await
    }

    async fn exact(target: Target) -> Result<Exact, Refusal> {
        target.run(Priority::Urgent).await
    }

    async fn contours(posterior: &Posterior, plane: usize) -> Result<Contours, Refusal> {
        FindContours { posterior: posterior.clone(), plane }.run(Priority::Urgent).await
    }

    /// Every chain at once, batch by batch.
    async fn run(
        trial: Trial,
        quantities: Vec<Quantity>,
        on_batch: &dyn Fn(usize),
    ) -> Result<Run, Refusal> {
        let advance =
            |chains, from| Advance { trial: trial.clone(), chains, from }.run(Priority::Urgent);
        let mut begun = advance(0..trial.schedule.chains, None).await?.into_iter();
        let run_chain = async |(index, mut batch): (usize, Option<Segment>)| {
            let mut chain = Segment::default();
            loop {
                if let Some(batch) = batch {
                    on_batch(batch.len());
                    chain.append(batch, trial.schedule.iterations());
                    if chain.next.is_none() {
                        return Ok::<_, Refusal>(chain);
                    }
                }
                batch = advance(index..index + 1, chain.next.take()).await?.pop();
            }
        };
        let chains = (0..trial.schedule.chains).map(|index| (index, begun.next()));
        let chains = join_all(chains.map(run_chain)).await.into_iter().collect::<Result<_, _>>()?;
        Ok(Run { trial, quantities, chains })
    }

    async fn report(chains: Vec<&[f64]>, exact: Option<&Marginal>) -> Result<Report, Refusal> {
        Diagnose { draws: Draws::copied(chains), exact: exact.cloned() }.run(Priority::Urgent).await
    }

    // These two are not `async`, which would wrap each use in more code for the page to fetch.

    fn both<A: Future, B: Future>(
        first: A,
        second: B,
    ) -> impl Future<Output = (A::Output, B::Output)> {
        join(first, second)
    }

    fn all<F: Future>(pieces: impl Iterator<Item = F>) -> impl Future<Output = Vec<F::Output>> {
        join_all(pieces)
    }
}
