//! Times the samplers on this device, once the sliders have come to rest.

use super::{
    Shared,
    browser::{next_frame, sleep},
    follow::follow,
    worker::{Job, Priority, jobs::Time, use_second_module},
};
use crate::{
    diagnostics::Measured,
    math::{mean, sorted::Sorted, variance},
    report::results::{Card, Results},
};
use leptos::prelude::*;
use std::time::Duration;

const ROUNDS: usize = 10;

/// Each card's iterations a second, or nothing until those very cards have been timed.
pub fn use_speeds(results: Memo<Option<Shared<Results>>>) -> Memo<Vec<Option<Measured>>> {
    let job = |card: &Card| {
        let end = card.run.as_ref().ok().and_then(|run| run.last_checkpoint());
        Time(card.trial.clone(), end)
    };
    let wanted = Memo::new(move |_| {
        results.get().map_or(Vec::new(), |results| results.cards.iter().map(job).collect())
    });
    let timed = RwSignal::new((Vec::new(), Vec::new()));
    follow(
        move || wanted.get(),
        move |jobs| async move {
            if !jobs.is_empty() {
                let speeds = time(&jobs).await;
                timed.set((jobs, speeds));
            }
        },
    );
    Memo::new(move |_| {
        let (jobs, speeds) = &*timed.read();
        if *jobs == *wanted.read() { speeds.clone() } else { Vec::new() }
    })
}

/// In turns, so that a busy spell slows them all alike.
pub async fn time(jobs: &[Time]) -> Vec<Option<Measured>> {
    sleep(Duration::from_millis(300)).await;
    // By the frame after next the plane is on screen, so this download cannot hold it up.
    next_frame().await;
    next_frame().await;
    use_second_module().await;
    let mut timings = vec![Vec::new(); jobs.len()];
    for _ in 0..ROUNDS {
        for (job, timings) in jobs.iter().zip(&mut timings) {
            timings.extend(job.clone().run(Priority::Background).await.ok().flatten());
        }
    }
    timings.iter().map(|times| of_faster_half(times)).collect()
}

/// Interruptions only ever slow a timing, so the faster half is the better estimate.
fn of_faster_half(timings: &[f64]) -> Option<Measured> {
    let sorted = Sorted::new(timings)?;
    let faster = sorted.values().get(ROUNDS / 2..).filter(|faster| faster.len() > 1)?;
    Some(Measured { value: mean(faster), error: (variance(faster) / faster.len() as f64).sqrt() })
}
