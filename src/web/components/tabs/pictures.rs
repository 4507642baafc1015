//! A lab's own pictures of each sampler's first chain, moving with the playback.

use crate::{
    plot::figure::{Figure, Ink, Mark},
    run::snapshot::{Snapshot, Snapshots},
    web::{
        browser::theme::accent,
        components::plot::{Plot, drawn, overlay},
        compute::Computed,
        follow::follow,
        player::Player,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

#[component]
pub fn Pictures() -> impl IntoView {
    let computed = expect_context::<Computed>();
    let cards = Memo::new(move |_| computed.with(|results| results.cards.len()).unwrap_or(0));
    view! {
        <div class="panels pictures">
            {move || (0..cards.get()).map(|index| view! { <OfCard index /> }).collect_view()}
        </div>
    }
}

#[component]
fn OfCard(index: usize) -> impl IntoView {
    let (computed, player) = (expect_context::<Computed>(), expect_context::<Player>());
    let steps =
        Memo::new(move |_| computed.with_card(index, |card| card.steps().len()).unwrap_or(1));
    let place = Memo::new(move |_| {
        let moment = player.moment(steps.get());
        (moment.iteration, moment.step)
    });
    let wanted = move || {
        let (iteration, step) = place.get();
        computed.with_card(index, |card| {
            let chain = &card.run.as_ref().ok()?.chains[0];
            let from = chain.checkpoint_for(iteration).filter(|_| iteration < chain.len())?;
            Some(Snapshot { trial: card.trial.clone(), series: card.series, from, iteration, step })
        })?
    };
    let taken = RwSignal::new(((0, 0), Snapshots::new()));
    follow(wanted, move |snapshot| async move {
        let Some(snapshot) = snapshot else { return taken.set(Default::default()) };
        let place = (snapshot.iteration, snapshot.step);
        taken.set((place, snapshot.run(Priority::Urgent).await.unwrap_or_default()));
    });

    let titles =
        Memo::new(move |_| Vec::from_iter(taken.read().1.iter().map(|(title, _)| title.clone())));
    let progress = Memo::new(move |_| match taken.read().0 == place.get() {
        true => player.moment(steps.get()).progress,
        false => 1.0,
    });
    let picture = move |(which, title): (usize, String)| {
        let figure = drawn(move || {
            Some(Ok(Figure { marks: Vec::new(), ..taken.read().1.get(which)?.1[1].clone() }))
        });
        let overlay = overlay(move |_| {
            let taken = taken.read();
            let Some((_, [before, after])) = taken.1.get(which) else { return Vec::new() };
            let arriving = |(place, mark): (usize, &Mark)| {
                let from = before.marks.get(place).unwrap_or(mark);
                Mark { shape: mark.shape.arriving(&from.shape, progress.get()), ..*mark }
            };
            after.marks.iter().enumerate().map(arriving).collect()
        });
        view! { <p class="hint">{title}</p><Plot figure overlay /> }
    };
    let name = move || computed.with_card(index, |card| card.name.clone()).unwrap_or_default();
    let style = move || {
        computed.with_card(index, |card| accent(Ink::Series(card.series))).unwrap_or_default()
    };
    view! {
        <section class="panel" aria-label=move || format!("Pictures of {}", name()) style=style>
            <h2>{name}</h2>
            {move || titles.get().into_iter().enumerate().map(picture).collect_view()}
        </section>
    }
}
