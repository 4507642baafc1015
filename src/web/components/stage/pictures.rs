//! Pictures of a sampler's first chain, moving with the playback.

use crate::{
    plot::figure::{Figure, Mark},
    run::snapshot::{Snapshot, Snapshots, Subject},
    web::{
        Shared,
        components::plot::{Plot, drawn, overlay},
        compute::Computed,
        of_race::OfRace,
        player::Player,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

/// A card's pictures around the step under way.
#[derive(Clone, Copy)]
pub struct Film {
    /// With the iteration and the step that they are of.
    taken: OfRace<((usize, usize), Snapshots)>,
    progress: Memo<f64>,
}

impl Film {
    pub fn follow(index: usize, subject: Subject) -> Self {
        let (computed, player) =
            (expect_context::<Computed>().since_outset(), expect_context::<Player>());
        let steps =
            Memo::new(move |_| computed.with_card(index, |card| card.steps().len()).unwrap_or(1));
        let place = Memo::new(move |_| match player.is_stepwise.get() {
            true => (player.current.get().0, player.lit_step(steps.get())),
            // At speed, a picture of every third iteration is as much as the eye takes in.
            false => (player.current.get().0 / 3 * 3, steps.get() - 1),
        });
        let wanted = move || {
            let (iteration, step) = place.get();
            computed.with_card(index, |card| {
                let from = match card.run.as_ref().ok()?.chains.first() {
                    Some(chain) => {
                        Some(chain.checkpoint_for(iteration).filter(|_| iteration < chain.len())?)
                    }
                    None => None,
                };
                Some(Snapshot {
                    trial: card.trial.clone(),
                    series: card.series,
                    from,
                    iteration,
                    step,
                    subject,
                })
            })?
        };
        let taken = OfRace::new();
        taken.follow(wanted, move |snapshot| async move {
            let snapshot = snapshot?;
            let place = (snapshot.iteration, snapshot.step);
            Some(Shared::new((place, snapshot.run(Priority::Urgent).await.ok()?)))
        });
        let progress = Memo::new(move |_| {
            match taken.with(|taken| taken.0) == Some(place.get()) && player.is_stepwise.get() {
                true => player.moment(steps.get()).progress,
                false => 1.0,
            }
        });
        Self { taken, progress }
    }

    pub fn description(self, which: usize) -> Option<String> {
        Some(self.taken.current.get()?.1.get(which)?.1[1].description.clone())
    }

    pub fn plot(self, which: usize, is_inset: bool) -> impl IntoView {
        let figure = drawn(move || {
            let taken = self.taken.current.get()?;
            let (title, [_, after]) = taken.1.get(which)?;
            let description = if is_inset {
                after.description.clone()
            } else {
                format!("{title}. {}", after.description)
            };
            Some(Ok(Figure { marks: Vec::new(), description, ..after.clone() }))
        });
        let overlay = overlay(move |_| {
            let taken = self.taken.current.get();
            let Some((_, [before, after])) = taken.as_ref().and_then(|taken| taken.1.get(which))
            else {
                return Vec::new();
            };
            let arriving = |(place, mark): (usize, &Mark)| {
                let from = before.marks.get(place).unwrap_or(mark);
                Mark { shape: mark.shape.arriving(&from.shape, self.progress.get()), ..*mark }
            };
            after.marks.iter().enumerate().map(arriving).collect()
        });
        view! { <Plot figure overlay is_inset /> }
    }
}

#[component]
pub fn Pictures(index: usize) -> impl IntoView {
    let film = Film::follow(index, Subject::Pictures);
    let count = Memo::new(move |_| film.taken.with(|taken| taken.1.len()).unwrap_or(0));
    move || (0..count.get()).map(|which| film.plot(which, false)).collect_view()
}
