//! One card's plane, played from moves that the workers make a few iterations at a time.

use super::{
    plot::{Gesture, Plot, drawn, overlay},
    tabs::cloud::Clouds,
};
use crate::{
    experiment::tab::Tab,
    figures::plane,
    plot::{Point, number},
    report::results::Results,
    run::replay::{Moves, Replay},
    web::{
        Shared,
        compute::Computed,
        follow::follow,
        player::Player,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

/// Iterations to a reel of moves. Each reel overlaps its neighbours by one, so that playback
/// never waits for the next.
const REEL: usize = 2;

#[component]
pub fn Plane(index: usize, children: Children) -> impl IntoView {
    let (session, computed, player) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Player>());
    let Clouds(clouds) = expect_context();
    let is_cloud = Memo::new(move |_| session.view.read().tab == Tab::Cloud);
    let text = |results: &Results| results.experiment.lab().engine.planes[results.plane].clone();
    let figure = drawn(move || {
        computed.with(|results| match &results.cards.get(index)?.run {
            Ok(_) => Some(Ok(plane::backdrop(&results.contours, &text(results), results.spans()))),
            Err(refusal) => Some(Err(refusal.message.clone())),
        })?
    });

    let moves = RwSignal::new(None::<Shared<Moves>>);
    let reel = Memo::new(move |_| player.current.get().0 / REEL);
    let wanted = move || {
        computed.with(|results| replay(results, index, reel.get(), player.is_stepwise.get()))?
    };
    let is_pending = follow(
        move || (!is_cloud.get()).then(wanted).flatten(),
        move |replay| async move {
            let filmed = async { replay?.run(Priority::Urgent).await.ok() };
            moves.set(filmed.await.map(Shared::new));
        },
    );
    let steps =
        Memo::new(move |_| computed.with_card(index, |card| card.steps().len()).unwrap_or(1));
    // A memo, so that a chain at rest is not painted again in every frame.
    let look = Memo::new(move |_| {
        computed.with_card(index, |card| (card.series, player.moment(steps.get())))
    });
    let overlay = overlay(move |figure| {
        let Some((series, moment)) = look.get() else { return Vec::new() };
        let marks = match is_cloud.get() {
            true => {
                clouds.with_card(index, |cloud| plane::cloud(cloud, steps.get(), moment, series))
            }
            false => moves
                .get()
                .map(|moves| plane::chain(&moves, moment, series, [figure.x.span, figure.y.span])),
        };
        marks.unwrap_or_default()
    });

    let on_gesture = move |gesture: Gesture| {
        let (Gesture::Click(point), Some(results)) = (gesture, computed.results.get_untracked())
        else {
            return;
        };
        let start =
            text(&results).coordinates.map(String::from).into_iter().zip(rounded(point, &results));
        session.edit(|page| page.experiment.schedule.start = start.collect());
    };
    view! { <Plot figure overlay on_gesture attr:data-pending=move || is_pending.get().to_string()>{children()}</Plot> }
}

fn replay(results: &Results, index: usize, reel: usize, with_guides: bool) -> Option<Replay> {
    let run = results.cards.get(index)?.run.as_ref().ok()?;
    let chain = &run.chains[0];
    let first = (reel * REEL).min(chain.len()).saturating_sub(1);
    let iterations = first.saturating_sub(plane::DOTS)..(first + REEL + 2).min(chain.len() + 1);
    Some(Replay {
        trial: run.trial.clone(),
        from: chain.checkpoint_for(iterations.start)?,
        guided_from: if with_guides { first } else { iterations.end },
        iterations,
        plane: results.plane,
        spans: results.contours.spans,
    })
}

/// To about a pixel, so that the link stays short.
fn rounded(point: Point, results: &Results) -> Point {
    [0, 1].map(|k| number::rounded(point[k], results.contours.spans[k].width() / 200.0))
}
