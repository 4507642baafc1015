//! The experiment's controls: model, samplers and run.

use super::{
    builder::Builders,
    controls::{Field, math, menu},
    data::DataControls,
    knob::{Owner, knob_controls},
};
use crate::{
    engine::{Example, Lab},
    experiment::{Experiment, MOST_SAMPLERS, SamplerChoice, edit::start_text, link::Page},
    plot::figure::Ink,
    web::{browser::theme::accent, session::Session},
};
use leptos::prelude::*;
use std::sync::Arc;

#[component]
pub fn Sidebar(lab: Arc<Lab>) -> impl IntoView {
    let samplers =
        (0..lab.samplers.len()).map(|place| view! { <SamplerControls place /> }).collect_view();
    view! {
        <aside class="sidebar" aria-label="Settings">
            <section><h2>"Model"</h2><ModelControls lab /></section>
            <section><h2>"Samplers"</h2>{samplers}<Builders /></section>
            <section><h2>"Run"</h2><RunControls /></section>
        </aside>
    }
}

#[component]
fn ModelControls(lab: Arc<Lab>) -> impl IntoView {
    let session = expect_context::<Session>();
    let credit = move || Some(session.experiment.read().posterior.data_set()?.credit.clone());
    let knobs = Memo::new(move |_| session.experiment.read().posterior.knobs());
    let data = (!lab.data_sets.is_empty()).then(|| view! { <DataControls /> });
    let examples = (!lab.examples.is_empty()).then(|| {
        let open = move |index: usize| {
            let lab = session.lab.get_untracked();
            let example = &lab.examples[index];
            session.edit(|page| *page = Page::of_example(&lab, example));
            session.tell(&example.title(), &[&example.note]);
        };
        menu("Examples and exercises…", lab.examples.iter().map(Example::title).collect(), open)
    });
    view! {
        {data}
        {move || knob_controls(knobs.get(), Owner::Posterior)}
        {examples}
        <details class="about">
            <summary>"Model and sources"</summary>
            {lab.model.iter().cloned().map(math).collect_view()}
            <p class="hint">{credit}</p>
            <p class="hint">{lab.source.clone()}</p>
        </details>
    }
}

#[component]
fn SamplerControls(place: usize) -> impl IntoView {
    let session = expect_context::<Session>();
    let lab = session.lab.get_untracked();
    let (recipe, id) = (&lab.samplers[place], StoredValue::new(lab.samplers[place].id.clone()));
    let count = Memo::new(move |_| {
        session.experiment.read().samplers.iter().filter(|own| own.id == *id.read_value()).count()
    });
    let racing = Memo::new(move |_| session.experiment.read().samplers.len());
    let toggle = move |event| {
        session.edit(|page| match event_target_checked(&event) {
            true => add_sampler(&mut page.experiment, SamplerChoice::new(&id.read_value())),
            false => page.experiment.samplers.retain(|own| own.id != *id.read_value()),
        });
    };
    let is_locked = move || {
        if count.get() == 0 { racing.get() == MOST_SAMPLERS } else { count.get() == racing.get() }
    };
    let instance = move |ordinal| view! { <Instance place ordinal /> };
    view! {
        <div class="sampler" style=accent(Ink::Series(recipe.series))>
            <label class="switch name">
                <input type="checkbox" prop:checked=move || count.get() != 0 disabled=is_locked on:change=toggle />
                {recipe.name.clone()}
            </label>
            {move || (0..count.get()).map(instance).collect_view()}
        </div>
    }
}

/// The knobs of one appearance of a sampler in the race.
#[component]
fn Instance(place: usize, ordinal: usize) -> impl IntoView {
    let (session, owner) = (expect_context::<Session>(), Owner::Sampler(Some(place), ordinal));
    let lab = session.lab.get_untracked();
    let recipe = &lab.samplers[place];
    let knobs = SamplerChoice::new(&recipe.id).knobs(&lab);
    let style = move || {
        let experiment = session.experiment.read();
        owner
            .index(&experiment)
            .map(|index| accent(Ink::Series(experiment.series()[index])))
            .unwrap_or_default()
    };
    let change = move |_| {
        session.edit(|page| match owner.index(&page.experiment) {
            Some(index) if ordinal == 0 => {
                let copy = page.experiment.samplers[index].clone();
                add_sampler(&mut page.experiment, copy);
            }
            Some(index) => drop(page.experiment.samplers.remove(index)),
            None => {}
        });
    };
    let is_full = move || ordinal == 0 && session.experiment.read().samplers.len() == MOST_SAMPLERS;
    let (text, label) = match ordinal {
        0 => ("+ another", format!("Race another {}", recipe.name)),
        _ => ("remove", format!("Remove {} {}", recipe.name, ordinal + 1)),
    };
    let button = (ordinal > 0 || !knobs.is_empty()).then(|| view! { <button class="link" aria-label=label disabled=is_full on:click=change>{text}</button> });
    let heading = (ordinal > 0)
        .then(|| view! { <p class="name">{format!("{} {}", recipe.name, ordinal + 1)}</p> });
    view! { <div class="instance" style=style>{heading}{button}{knob_controls(knobs, owner)}</div> }
}

/// Keeps the cards in the order of the lab's list.
fn add_sampler(experiment: &mut Experiment, sampler: SamplerChoice) {
    let rank = |id: &str| experiment.lab().samplers.iter().position(|recipe| recipe.id == id);
    let place = experiment.samplers.iter().rposition(|own| rank(&own.id) <= rank(&sampler.id));
    experiment.samplers.insert(place.map_or(0, |place| place + 1), sampler);
}

#[component]
fn RunControls() -> impl IntoView {
    let session = expect_context::<Session>();
    let field = move |label: &'static str, key: &'static str, read: fn(&Experiment) -> String| {
        let on_commit = move |text: String| {
            let mut experiment = session.experiment.get_untracked();
            experiment.set(key, &text)?;
            if experiment.posterior.reference().is_ok() {
                experiment.check().map_err(|refusal| refusal.message)?;
            }
            session.edit(|page| page.experiment = experiment);
            Ok(())
        };
        let placeholder = if key == "start" { "click a plane" } else { "" };
        let value = Signal::derive(move || read(&session.experiment.read()));
        view! { <div class=format!("run-{key}")><Field label value on_commit placeholder /></div> }
    };
    let reseed = move |_| session.edit(|page| page.experiment.schedule.seed = fresh_seed());
    let clear_start = move |_| session.edit(|page| page.experiment.schedule.start.clear());
    view! {
        <div class="run">
            {field("Draws", "draws", |experiment| experiment.schedule.draws.to_string())}
            {field("Warm-up", "warmup", |experiment| experiment.schedule.warmup.to_string())}
            {field("Chains", "chains", |experiment| experiment.schedule.chains.to_string())}
            {field("Seed", "seed", |experiment| experiment.schedule.seed.to_string())}
            {field("Start", "start", |experiment| start_text(&experiment.schedule.start))}
        </div>
        <div class="row">
            <button on:click=reseed>"New seed"</button>
            <button on:click=clear_start disabled=move || session.experiment.read().schedule.start.is_empty()>"Usual start"</button>
        </div>
    }
}

/// Short enough to read out to a class.
fn fresh_seed() -> u64 {
    getrandom::u64().expect("every browser has a source of random numbers") % 1_000_000
}
