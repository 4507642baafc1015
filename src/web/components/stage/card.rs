//! One sampler's story from top to bottom: its knobs, its plane, its steps, its trace, its verdict.

use super::{
    Layout,
    pictures::Pictures,
    plane::Plane,
    scores::{MoreScores, Multiple, Proposals, Verdict},
    steps::Steps,
    trace::Trace,
};
use crate::{
    engine::Knob,
    experiment::{Experiment, parts::Parts},
    plot::figure::Ink,
    report::methods::Method,
    web::{
        browser::theme::accent,
        components::{
            export,
            knob::{Knobs, Owner, staged},
            menu::Menu,
        },
        compute::Computed,
        session::Session,
    },
};
use leptos::prelude::*;

/// With `is_alone`, it stands within another view, which has its own traces.
#[component]
pub fn Card(index: usize, #[prop(optional)] is_alone: bool) -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    let text = move |read: fn(&Experiment, usize) -> String| {
        Memo::new(move |_| {
            session.experiment.with(|experiment| {
                if index < experiment.samplers.len() {
                    read(experiment, index)
                } else {
                    String::new()
                }
            })
        })
    };
    let title = text(|experiment, index| experiment.samplers[index].title(experiment.lab()));
    let name = text(Experiment::short_name);
    let glyph = text(|experiment, index| experiment.series()[index].glyph().character().into());
    let style = text(|experiment, index| accent(Ink::Series(experiment.series()[index])));
    let gist = text(|experiment, index| {
        experiment.samplers[index].recipe(experiment.lab()).gist.to_string()
    });
    let knobs =
        Memo::new(
            move |_| if layout.is_phone.get() { Vec::new() } else { knobs_of(session, index) },
        );
    let parts = Memo::new(move |_| {
        let parts = layout.parts.get();
        Parts { planes: parts.planes || is_alone, steps: parts.steps || is_alone, ..parts }
    });
    let has = move |part: fn(Parts) -> bool| move || part(parts.get());
    let is_general = Memo::new(move |_| {
        let experiment = session.experiment.read();
        experiment.samplers.get(index).is_some_and(|sampler| {
            sampler.steps(experiment.lab()).iter().any(|step| step.is_general)
        })
    });
    let has_gist = has(|parts| parts.is_whole && parts.has_plots());
    let method = Memo::new(move |_| Method::of(&session.experiment.read().samplers.get(index)?.id));
    let explanation = move || {
        let Method { idea, needs, term, .. } = method.get()?;
        Some(
            view! { <p role="tooltip">{*idea} " It needs " {*needs} ". " <a href=format!("#/glossary/{term}")>"Glossary"</a></p> },
        )
    };
    let foot = move || {
        let Parts { scores, all_scores, .. } = parts.get();
        let more = all_scores.then(|| view! { <MoreScores index with_lag1=true /> });
        (all_scores || (scores && parts.get().has_plots()))
            .then(|| view! { {more} <Verdict index with_lag1=!all_scores /> })
    };
    let computed = expect_context::<Computed>();
    let is_outdated = move || {
        let wanted = session.experiment.read().trials().nth(index);
        computed.with_card(index, |card| Some(&card.trial) != wanted.as_ref()).unwrap_or(false)
    };
    view! {
        <article class="card" class:outdated=is_outdated aria-label=title style=style>
            <header>
                <div class="name-of-card" class:explained=move || method.read().is_some() tabindex=move || method.get().map(|_| "0")>
                    <h2><span aria-hidden="true">{glyph}</span><i>{name}</i></h2>
                    {explanation}
                </div>
                <Show when=has(|parts| parts.scores)><Multiple index /></Show>
                <Menu id=format!("card-menu-{index}") label=Signal::derive(move || format!("More on {}", name.get()))>
                    <Show when=has(|parts| !parts.all_scores)><MoreScores index /></Show>
                    <SaveDraws index />
                </Menu>
            </header>
            <div class="knobs">
                <Knobs knobs />
                <Show when=has_gist><p class="gist">{gist}</p></Show>
            </div>
            <div class="figures">
                <Show when=has(|parts| parts.planes)><Plane index /></Show>
                <Show when=has(|parts| parts.pictures)><Pictures index /></Show>
            </div>
            <div class="moves"><Show when=has(|parts| parts.steps)><Steps index /></Show><Show when=move || parts.get().scores && is_general.get()><Proposals index /></Show></div>
            <div class="trace"><Show when=has(|parts| parts.traces)><Trace index /></Show></div>
            <footer>{foot}</footer>
        </article>
    }
}

/// The samplers' knobs away from their cards, each in its sampler's colour.
#[component]
pub fn LooseKnobs() -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    let of_card = move |index: usize| {
        let style = move || {
            session.experiment.read().series().get(index).map(|&series| accent(Ink::Series(series)))
        };
        view! { <div class="loose" style=style><Knobs knobs=Signal::derive(move || knobs_of(session, index)) /></div> }
    };
    move || layout.cards.get().into_iter().map(of_card).collect_view()
}

/// A sampler's knobs that belong on the stage.
fn knobs_of(session: Session, index: usize) -> Vec<(Knob, Owner)> {
    let experiment = session.experiment.read();
    let Some(sampler) = experiment.samplers.get(index) else { return Vec::new() };
    let knobs = staged(sampler.knobs(experiment.lab()), &session.view.read().framing);
    knobs.into_iter().map(|knob| (knob, Owner::of_sampler(&experiment, index))).collect()
}

#[component]
fn SaveDraws(index: usize) -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let finished = move || {
        let run = computed
            .with_card(index, |card| card.run.clone().ok().filter(|_| card.report.is_some()));
        run.flatten().filter(|_| !computed.is_stale.get())
    };
    let save = move |_| untrack(finished).into_iter().for_each(|run| export::draws(session, run));
    view! { <button disabled=move || finished().is_none() on:click=save>"Save the draws as CSV"</button> }
}
