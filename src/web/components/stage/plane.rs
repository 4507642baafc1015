//! One card's plane: its crowd, led by the run's first chain.

use crate::{
    experiment::{Trial, tab::Tab},
    figures::{Drawn, plane},
    plot::number,
    report::{arrival::Arrival, results::Results},
    run::replay::{Moves, Replay},
    web::{
        Shared,
        components::{
            plot::{Gesture, Plot, drawn, overlay},
            views::cloud::Clouds,
        },
        compute::Computed,
        crowds::Crowds,
        of_race::OfRace,
        player::Player,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

/// Iterations in one replay of the lead chain, step by step and at speed. Each overlaps its
/// neighbours, so that playback never waits for the next.
const REPLAYED: [usize; 2] = [2, 12];

#[component]
pub fn Plane(index: usize) -> impl IntoView {
    let (session, computed, player) = (
        expect_context::<Session>(),
        expect_context::<Computed>().since_outset(),
        expect_context::<Player>(),
    );
    let (Clouds(clouds), crowds) = (expect_context(), expect_context::<Crowds>());
    let is_cloud = Memo::new(move |_| session.view.read().tab == Tab::Cloud);
    let arrival = Memo::new(move |_| crowds.arrival(index));
    let figure = drawn(move || {
        let (results, spans) = (computed.results.get()?, crowds.spans.get()?);
        let card = results.cards.get(index)?;
        let finding = match arrival.get() {
            Some(Arrival::By { iteration, is_sharp: true }) => format!(
                "The crowd of {} has reached the posterior by iteration {iteration}.",
                card.name
            ),
            Some(Arrival::Never) => format!("The crowd of {} is off target.", card.name),
            _ => format!("{} crosses the posterior’s contours.", card.name),
        };
        let text = &results.experiment.lab().engine.planes[results.plane];
        let spans = if is_cloud.get() { results.spans() } else { spans };
        Some(
            card.run
                .as_ref()
                .map(|_| plane::backdrop(&results.contours, text, spans, &finding))
                .map_err(|refusal| refusal.message.clone()),
        )
    });

    let (moves, is_pending) = use_lead(index, is_cloud);
    let steps =
        Memo::new(move |_| computed.with_card(index, |card| card.steps().len()).unwrap_or(1));
    // A memo, so that a chain at rest is not painted again in every frame.
    let look = Memo::new(move |_| {
        let mut moment = player.moment(steps.get());
        if !player.is_stepwise.get() {
            (moment.step, moment.progress) = (steps.get() - 1, 1.0);
        }
        computed
            .with_card(index, |card| (card.series, moment))
            .zip(computed.with(|results| results.plane))
    });
    let arrived = Memo::new(move |_| {
        arrival.get().filter(|arrival| arrival.after(player.played.get()).is_home())
    });
    let overlay = overlay(move |figure| {
        let Some(((series, moment), shown_plane)) = look.get() else { return Vec::new() };
        if is_cloud.get() {
            return clouds
                .with_card(index, |cloud| plane::cloud(cloud, steps.get(), moment, series))
                .unwrap_or_default();
        }
        let crowd = crowds.with_step(index, shown_plane, moment, |from, to| {
            plane::crowd(from, to, moment.progress, series, player.is_stepwise.get())
        });
        let spans = [figure.x.span, figure.y.span];
        let lead = moves
            .get()
            .filter(|made| made.0.0 == shown_plane)
            .map(|made| plane::lead(&made.1, moment, series, spans, crowd.is_none()));
        let stamp = arrived.get().map(|at| plane::stamp(at.count(), series, spans));
        crowd.into_iter().chain(lead).flatten().chain(stamp).collect()
    });

    let on_gesture = move |gesture: Gesture| {
        let (Gesture::Click(point), Some(results)) = (gesture, computed.results.get_untracked())
        else {
            return;
        };
        let ids = &results.experiment.lab().engine.planes[results.plane].coordinates;
        // To about a pixel, so that the link stays short.
        let start = [0, 1].map(|k| {
            (
                ids[k].to_string(),
                number::rounded(point[k], results.contours.spans[k].width() / 200.0),
            )
        });
        session.edit(|page| page.experiment.schedule.start = start.into());
    };
    view! { <Plot figure overlay on_gesture attr:data-pending=move || is_pending.get().to_string()><MissingData figure is_first={index == 0} /></Plot> }
}

/// It lies over the axis's label, if that says "Ymis". The keyboard stops only at the first.
#[component]
fn MissingData(figure: Memo<Drawn>, is_first: bool) -> impl IntoView {
    let lab = expect_context::<Session>().lab;
    let label = Memo::new(move |_| {
        let label = figure.read().as_ref().ok()?.y.label.clone();
        label.starts_with("Ymis").then_some(label)
    });
    let here =
        move || lab.read().missing_data.as_ref().map(|name| format!("Here they are {name}. "));
    move || {
        let label = label.get()?;
        Some(view! {
            <div class="axis-term explained" data-label=label tabindex=if is_first { "0" } else { "-1" }>
                <p role="tooltip">
                    "Ymis is the missing data: values that nobody observed. The sampler makes them up, because the parameter θ is then easy to draw. "
                    {here} <a href="#/glossary/missing-data" tabindex="-1">"Glossary"</a>
                </p>
            </div>
        })
    }
}

/// A plane, and the lead chain's moves in it around the present one.
type Lead = Memo<Option<Shared<(usize, Moves)>>>;

/// With whether newer moves are on their way.
fn use_lead(index: usize, is_cloud: Memo<bool>) -> (Lead, Memo<bool>) {
    let (session, computed, player) = (
        expect_context::<Session>(),
        expect_context::<Computed>().since_outset(),
        expect_context::<Player>(),
    );
    let stretch = Memo::new(move |_| {
        let length = REPLAYED[usize::from(!player.is_stepwise.get())];
        (player.current.get().0 / length * length, length)
    });
    // It follows the sliders, not the results, so that a line turns at once.
    let wanted = move || {
        let results = computed.results.get().filter(|_| !is_cloud.get())?;
        let experiment = session.experiment.read();
        replay(&results, index, experiment.trial(experiment.samplers.get(index)?), stretch.get())
    };
    let lead = OfRace::new();
    let task = lead.follow(wanted, move |replay| async move {
        let Some(replay) = replay else { return lead.unchanged() };
        Some(Shared::new((replay.plane, replay.run(Priority::Immediate).await.ok()?)))
    });
    (lead.current, task.is_pending)
}

fn replay(
    results: &Results,
    index: usize,
    trial: Trial,
    (from, length): (usize, usize),
) -> Option<Replay> {
    let first = from.min(trial.schedule.iterations()).saturating_sub(1);
    let iterations = first.saturating_sub(plane::DOTS)
        ..(first + length + 2).min(trial.schedule.iterations() + 1);
    let run = results
        .cards
        .get(index)
        .filter(|card| card.trial == trial)
        .and_then(|card| card.run.as_ref().ok());
    // From the start, it need not wait for the run's checkpoints.
    let from = match iterations.start {
        0 => None,
        start => Some(run?.chains.first()?.checkpoint_for(start)?),
    };
    // At speed, one iteration's guides are enough to show the directions.
    let guided_from = if length == REPLAYED[0] { first } else { iterations.end - 1 };
    Some(Replay {
        trial,
        from,
        guided_from,
        iterations,
        plane: results.plane,
        spans: results.contours.spans,
    })
}
