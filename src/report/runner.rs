//! Where the slow parts of an experiment are done: on this thread, or on the page's workers.

use super::quantity::Report;
use crate::{
    engine::{Quantity, Refusal, contours::Contours, spread::Spread},
    experiment::{Posterior, Trial, outline::Outline},
    math::marginal::Marginal,
    plot::axis::Span,
    run::{
        chains::{Run, Segment},
        exact::{Exact, Target},
        merit::Merit,
        profile::Profile,
    },
};
use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

/// Does each piece of work that it is asked for. It has no say in which pieces are needed.
pub trait Runner {
    async fn outline(posterior: &Posterior) -> Result<Outline, Refusal>;

    async fn profile(trial: Trial, quantity: &str, plane: usize) -> Result<Profile, Refusal>;

    async fn exact(target: Target) -> Result<Exact, Refusal>;

    /// In haste, they may have only their axes.
    async fn contours(
        posterior: &Posterior,
        plane: usize,
        is_hasty: bool,
    ) -> Result<Contours, Refusal>;

    async fn merit(trial: Trial) -> Result<Merit, Refusal>;

    /// Every chain, going on from any that are `begun`. `on_batch` hears how many iterations each batch made.
    async fn run(
        trial: Trial,
        quantities: Vec<Quantity>,
        begun: Vec<Segment>,
        on_batch: &dyn Fn(usize),
    ) -> Result<Run, Refusal>;

    async fn report(chains: Vec<&[f64]>, exact: Option<&Marginal>) -> Result<Report, Refusal>;

    /// Two pieces of work that do not depend on each other.
    async fn both<A: Future, B: Future>(first: A, second: B) -> (A::Output, B::Output);

    /// Any number of such pieces. Their outputs keep their order.
    async fn all<F: Future>(pieces: impl Iterator<Item = F>) -> Vec<F::Output>;
}

/// Does one piece after another, for callers that draw nothing.
pub struct ThisThread;

impl ThisThread {
    /// The output of work that uses no other runner, and so never has to wait.
    pub fn finish<F: Future>(work: F) -> F::Output {
        match pin!(work).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(output) => output,
            Poll::Pending => unreachable!("work on this thread has nothing to wait for"),
        }
    }
}

impl Runner for ThisThread {
    async fn outline(posterior: &Posterior) -> Result<Outline, Refusal> {
        posterior.outline()
    }

    async fn profile(trial: Trial, quantity: &str, plane: usize) -> Result<Profile, Refusal> {
        trial.profile(quantity, plane)
    }

    async fn exact(target: Target) -> Result<Exact, Refusal> {
        Exact::of(&target)
    }

    /// None: they take a run of their own, and only a drawing needs them.
    async fn contours(_: &Posterior, _: usize, _: bool) -> Result<Contours, Refusal> {
        let spans = [Span::new(0.0, 1.0); 2];
        Ok(Contours { spans, levels: Vec::new(), spread: Spread::default() })
    }

    async fn merit(trial: Trial) -> Result<Merit, Refusal> {
        Ok(trial.merit())
    }

    async fn run(
        trial: Trial,
        quantities: Vec<Quantity>,
        begun: Vec<Segment>,
        on_batch: &dyn Fn(usize),
    ) -> Result<Run, Refusal> {
        let sampler = trial.build()?;
        let mut begun = begun.into_iter();
        let run_chain = |index| {
            trial.finish_chain(sampler.as_ref(), index, begun.next().unwrap_or_default(), on_batch)
        };
        let chains = (0..trial.schedule.chains).map(run_chain).collect();
        Ok(Run { trial, quantities, chains })
    }

    async fn report(chains: Vec<&[f64]>, exact: Option<&Marginal>) -> Result<Report, Refusal> {
        Ok(Report::of(&chains, exact))
    }

    async fn both<A: Future, B: Future>(first: A, second: B) -> (A::Output, B::Output) {
        (first.await, second.await)
    }

    async fn all<F: Future>(pieces: impl Iterator<Item = F>) -> Vec<F::Output> {
        let mut outputs = Vec::new();
        for piece in pieces {
            outputs.push(piece.await);
        }
        outputs
    }
}
