//! The experiment's controls: model, samplers and run.

use super::live::{each, live, part};
use super::{
    builder::Builders,
    controls::{Field, math, menu},
    data::DataControls,
    knob::{Owner, knob_controls},
};
use crate::web::memo::memo;
use crate::{
    engine::{Lab, Recipe},
    experiment::{Experiment, MOST_SAMPLERS, SamplerChoice, edit::start_text, link::Page},
    plot::figure::Ink,
    web::{browser::theme::accent, session::Session},
};
use leptos::prelude::*;

#[component]
pub fn Sidebar(lab: &'static Lab) -> impl IntoView {
    let samplers = lab.samplers.iter().map(|recipe| view! { <SamplerControls lab recipe /> });
    view! {
        <aside class="sidebar" aria-label="Settings">
            <section><h2>"Model"</h2><ModelControls lab /></section>
            <section><h2>"Samplers"</h2>{each(samplers)}<Builders lab /></section>
            <section><h2>"Run"</h2><RunControls /></section>
        </aside>
    }
}

#[component]
fn ModelControls(lab: &'static Lab) -> impl IntoView {
    let session = expect_context::<Session>();
    let data_set = move || session.experiment.read().posterior.data_set();
    let knobs = memo(move || session.experiment.read().posterior.knobs());
    let data = (!lab.data_sets.is_empty()).then(|| view! { <DataControls lab /> });
    let examples = (!lab.examples.is_empty()).then(|| {
        let open = move |index: usize| {
            let example = &lab.examples[index];
            session.edit(|page| *page = Page::of_example(lab, example));
            session.tell(example.name, &[example.note]);
        };
        menu(
            "Examples and exercises…",
            lab.examples.iter().map(|example| example.name.into()).collect(),
            open,
        )
    });
    view! {
        {data}
        {part(move || knob_controls(knobs.get(), Owner::Posterior))}
        {examples}
        <details class="about">
            <summary>"Model and sources"</summary>
            {each(lab.model.iter().copied().map(math))}
            <p class="hint">{part(move || data_set().map(|set| set.credit))}</p>
            <p class="hint">{lab.source}</p>
        </details>
    }
}

#[component]
fn SamplerControls(lab: &'static Lab, recipe: &'static Recipe) -> impl IntoView {
    let session = expect_context::<Session>();
    let count = memo(move || {
        session.experiment.read().samplers.iter().filter(|own| own.id == recipe.id).count()
    });
    let racing = memo(move || session.experiment.read().samplers.len());
    let toggle = move |event| {
        session.edit(|page| match event_target_checked(&event) {
            true => add_sampler(&mut page.experiment, SamplerChoice::new(recipe.id)),
            false => page.experiment.samplers.retain(|own| own.id != recipe.id),
        });
    };
    let is_locked = move || {
        if count.get() == 0 { racing.get() == MOST_SAMPLERS } else { count.get() == racing.get() }
    };
    let instance = move |ordinal| view! { <Instance lab recipe ordinal /> };
    view! {
        <div class="sampler" style=accent(Ink::Series(recipe.series))>
            <label class="switch name">
                <input type="checkbox" prop:checked=live(move || count.get() != 0) disabled=live(is_locked) on:change=toggle />
                {recipe.name}
            </label>
            {part(move || each((0..count.get()).map(instance)))}
        </div>
    }
}

/// The knobs of one appearance of a sampler in the race.
#[component]
fn Instance(lab: &'static Lab, recipe: &'static Recipe, ordinal: usize) -> impl IntoView {
    let (session, owner) = (expect_context::<Session>(), Owner::Sampler(recipe.id, ordinal));
    let knobs = SamplerChoice::new(recipe.id).knobs(lab);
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
    let button = (ordinal > 0 || !knobs.is_empty()).then(|| view! { <button class="link" aria-label=label disabled=live(is_full) on:click=change>{text}</button> });
    let heading = (ordinal > 0)
        .then(|| view! { <p class="name">{format!("{} {}", recipe.name, ordinal + 1)}</p> });
    view! { <div class="instance" style=live(style)>{heading}{button}{knob_controls(knobs, owner)}</div> }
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
    let field = move |label, key: &'static str, read: fn(&Experiment) -> String| {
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
    let reseed = move |_| {
        session.edit(|page| page.experiment.schedule.seed = (js_sys::Math::random() * 1e6) as u64)
    };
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
            <button on:click=clear_start disabled=live(move || session.experiment.read().schedule.start.is_empty())>"Usual start"</button>
        </div>
    }
}
