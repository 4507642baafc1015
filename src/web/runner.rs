//! Sends the slow parts of an experiment to the workers.

use super::worker::{
    Job, Priority,
    jobs::{Advance, Audition, Describe, Diagnose, Draws, FindContours, Glance},
};
use crate::{
    engine::{Quantity, Refusal, contours::Contours},
    experiment::{Posterior, Trial, outline::Outline},
    math::marginal::Marginal,
    report::{quantity::Report, runner::Runner},
    run::{
        chains::{Run, Segment},
        exact::{Exact, Target},
        merit::Merit,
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

    async fn contours(
        posterior: &Posterior,
        plane: usize,
        is_hasty: bool,
    ) -> Result<Contours, Refusal> {
        FindContours { posterior: posterior.clone(), plane, is_hasty }.run(Priority::Urgent).await
    }

    async fn merit(trial: Trial) -> Result<Merit, Refusal> {
        Audition(trial).run(Priority::Urgent).await
    }

    /// Every chain at once, batch by batch.
    async fn run(
        trial: Trial,
        quantities: Vec<Quantity>,
        mut begun: Vec<Segment>,
        on_batch: &dyn Fn(usize),
    ) -> Result<Run, Refusal> {
        let advance =
            |chains, from| Advance { trial: trial.clone(), chains, from }.run(Priority::Urgent);
        if begun.is_empty() {
            begun = advance(0..trial.schedule.chains, None).await?;
            begun.iter().for_each(|batch| on_batch(batch.len()));
        }
        let mut begun = begun.into_iter();
        let run_chain = async |(index, mut chain): (usize, Segment)| {
            while chain.end.is_none() && chain.overflow.is_none() {
                for batch in advance(index..index + 1, chain.next.take()).await? {
                    on_batch(batch.len());
                    chain.append(batch, trial.schedule.iterations());
                }
            }
            Ok::<_, Refusal>(chain)
        };
        let chains =
            (0..trial.schedule.chains).map(|index| (index, begun.next().unwrap_or_default()));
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
