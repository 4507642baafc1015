//! The Set up drawer: all of the experiment's controls.

use super::{
    Layout,
    transport::{PlaneMenu, QuantityMenu, SpeedMenu},
};
use crate::{
    engine::Example,
    experiment::{
        Experiment, MOST_SAMPLERS, SamplerChoice,
        edit::{THIN_BY, start_text},
        link::Page,
        view::Switches,
    },
    plot::figure::Ink,
    web::{
        browser::{find, theme::accent},
        components::{
            builder::Builders,
            controls::{Field, Switch, menu},
            data::{DataEditor, DataMenu},
            keys::Keys,
            knob::{Owner, knob_controls},
        },
        compute::Computed,
        session::Session,
    },
};
use leptos::{html, prelude::*};

#[component]
pub fn SetUpButton() -> impl IntoView {
    let is_open = expect_context::<Layout>().is_setting_up;
    view! {
        <button class="set-up" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.set(!is_open.get())>
            "Set up"
        </button>
    }
}

/// It leaves the stage live, so that a change can be watched.
#[component]
pub fn Drawer() -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    let is_presenting = expect_context::<Keys>().is_presenting;
    let close_button = NodeRef::<html::Button>::new();
    Effect::new(move |_| close_button.get().map(|button| button.focus().is_ok()));
    let close = move |_| {
        layout.is_setting_up.set(false);
        let _ = find(".set-up").map(|opener| opener.focus());
    };
    let of_lab = move || {
        let samplers =
            (0..session.lab.read().samplers.len()).map(|place| view! { <SamplerControls place /> });
        view! {
            <section><h3>"Model"</h3><ModelControls /></section>
            <section><h3>"Samplers"</h3>{samplers.collect_view()}<Builders /></section>
        }
    };
    view! {
        <aside class="drawer" aria-label="Set up">
            <div class="row">
                <h2>"Set up"</h2>
                <button class="dismiss" node_ref=close_button on:click=close>"Close"</button>
            </div>
            {of_lab}
            <section><h3>"Run"</h3><RunControls /></section>
            <section>
                <h3>"Plots"</h3>
                <Show when=move || layout.is_phone.get() || is_presenting.get()><PlaneMenu /><QuantityMenu /><SpeedMenu /></Show>
                <PlotSwitches />
            </section>
        </aside>
    }
}

#[component]
fn ModelControls() -> impl IntoView {
    let session = expect_context::<Session>();
    let lab = session.lab.get_untracked();
    let credit = move || Some(session.experiment.read().posterior.data_set()?.credit.clone());
    let knobs = Memo::new(move |_| session.experiment.read().posterior.knobs());
    let data = (!lab.data_sets.is_empty())
        .then(|| view! { <DataMenu /> <p class="hint">{credit}</p> <DataEditor /> });
    let titles = Vec::from_iter(lab.examples.iter().map(Example::title));
    let open = move |index: usize| open_example(session, index);
    view! {
        {data}
        {move || knob_controls(knobs.get(), Owner::Posterior)}
        {(!titles.is_empty()).then(|| menu("Examples and exercises…", titles, open))}
    }
}

pub fn open_example(session: Session, index: usize) {
    let lab = session.lab.get_untracked();
    let example = &lab.examples[index];
    session.open(Page::of_query(&lab, &example.query));
    session.tell(&example.title(), &[&example.note]);
}

#[component]
fn PlotSwitches() -> impl IntoView {
    let session = expect_context::<Session>();
    let switch = move |label, of: fn(&mut Switches) -> &mut bool| {
        let is_on = Signal::derive(move || *of(&mut session.view.get().switches));
        let on_toggle =
            move |is_on: bool| session.edit(|page| *of(&mut page.view.switches) = is_on);
        view! { <Switch label is_on on_toggle /> }
    };
    view! {
        {switch("Hide warm-up", |switches| &mut switches.hide_warmup)}
        {switch("Whole trace", |switches| &mut switches.whole_trace)}
        {switch("Only draws played so far", |switches| &mut switches.played_only)}
    }
}

#[component]
fn SamplerControls(place: usize) -> impl IntoView {
    let session = expect_context::<Session>();
    let lab = session.lab.get_untracked();
    let (recipe, id) = (&lab.samplers[place], StoredValue::new(lab.samplers[place].id.clone()));
    let count = Memo::new(move |_| {
        session
            .experiment
            .read()
            .samplers
            .iter()
            .filter(|sampler| sampler.id == *id.read_value())
            .count()
    });
    let racing = Memo::new(move |_| session.experiment.read().samplers.len());
    let toggle = move |event| {
        session.edit(|page| match event_target_checked(&event) {
            true => add_sampler(&mut page.experiment, SamplerChoice::new(&id.read_value())),
            false => page.experiment.samplers.retain(|sampler| sampler.id != *id.read_value()),
        });
    };
    let is_misfit = recipe.misfit.is_some();
    let is_locked = move || match count.get() {
        0 => is_misfit || racing.get() == MOST_SAMPLERS,
        count => count == racing.get(),
    };
    let instance = move |ordinal| view! { <Instance place ordinal /> };
    view! {
        <div class="sampler" style=accent(Ink::Series(recipe.series))>
            <label class="switch name">
                <input type="checkbox" prop:checked=move || count.get() != 0 disabled=is_locked on:change=toggle />
                {recipe.name.clone()}
            </label>
            {recipe.misfit.clone().map(|why| view! { <p class="hint">{why}</p> })}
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
    let place =
        experiment.samplers.iter().rposition(|racing| rank(&racing.id) <= rank(&sampler.id));
    experiment.samplers.insert(place.map_or(0, |place| place + 1), sampler);
}

#[component]
fn RunControls() -> impl IntoView {
    let computed = expect_context::<Computed>();
    let session = expect_context::<Session>();
    let field = move |label: &'static str, key: &'static str, read: fn(&Experiment) -> String| {
        let on_commit = move |text: String| {
            let mut experiment = session.experiment.get_untracked();
            experiment.set(key, &text)?;
            untrack(|| computed.check_memory(&experiment.schedule))?;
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
            {field("Thin by", THIN_BY, |experiment| experiment.schedule.thin.to_string())}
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
