//! Pictures of a sampler's first chain, moving with the playback.

use crate::{
    plot::figure::{Figure, Mark},
    run::snapshot::{Snapshot, Snapshots, Subject},
    web::{
        components::plot::{Plot, drawn, overlay},
        compute::Computed,
        follow::follow,
        player::Player,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

/// A card's pictures around the step under way.
#[derive(Clone, Copy)]
pub struct Film {
    /// With the iteration and the step that they are of.
    taken: RwSignal<((usize, usize), Snapshots)>,
    progress: Memo<f64>,
}

impl Film {
    pub fn follow(index: usize, subject: Subject) -> Self {
        let (computed, player) = (expect_context::<Computed>(), expect_context::<Player>());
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
                let chain = &card.run.as_ref().ok()?.chains[0];
                let from = chain.checkpoint_for(iteration).filter(|_| iteration < chain.len())?;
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
        let taken = RwSignal::new(((0, 0), Snapshots::new()));
        follow(wanted, move |snapshot| async move {
            let Some(snapshot) = snapshot else { return taken.set(Default::default()) };
            let place = (snapshot.iteration, snapshot.step);
            taken.set((place, snapshot.run(Priority::Urgent).await.unwrap_or_default()));
        });
        let progress =
            Memo::new(move |_| match taken.read().0 == place.get() && player.is_stepwise.get() {
                true => player.moment(steps.get()).progress,
                false => 1.0,
            });
        Self { taken, progress }
    }

    pub fn description(self, which: usize) -> Option<String> {
        Some(self.taken.read().1.get(which)?.1[1].description.clone())
    }

    pub fn plot(self, which: usize, is_inset: bool) -> impl IntoView {
        let figure = drawn(move || {
            let taken = self.taken.read();
            let (title, [_, after]) = taken.1.get(which)?;
            let description = if is_inset {
                after.description.clone()
            } else {
                format!("{title}. {}", after.description)
            };
            Some(Ok(Figure { marks: Vec::new(), description, ..after.clone() }))
        });
        let overlay = overlay(move |_| {
            let taken = self.taken.read();
            let Some((_, [before, after])) = taken.1.get(which) else { return Vec::new() };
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
    let count = Memo::new(move |_| film.taken.read().1.len());
    move || (0..count.get()).map(|which| film.plot(which, false)).collect_view()
}
