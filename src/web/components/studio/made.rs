//! What Mixwell made of the model: its layers, its constants, and the samplers that it can have.

use super::message;
use crate::{
    engine::Knob,
    experiment::{MOST_SAMPLERS, SamplerChoice, tab::Tab},
    labs::own,
    language::{
        description::{JagsCode, LayerNote},
        source::items,
    },
    run::pooling::{self, Pooling},
    web::{
        Shared,
        components::{
            controls::{Switch, dialog, menu},
            knob::{Knobs, Owner},
            share::snippet,
        },
        compute::Computed,
        draft::Draft,
        of_race::OfRace,
        route::diagnose_link,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

pub fn findings() -> AnyView {
    let (session, draft, computed) =
        (expect_context::<Session>(), expect_context::<Draft>(), expect_context::<Computed>());
    let layer = move |LayerNote { variable, target, standardised, is_on, .. }: &LayerNote| {
        let variable = variable.clone();
        let on_toggle = move |is_on: bool| {
            draft.edit(|source| {
                let others = items(&source.plain).into_iter().filter(|name| *name != variable);
                source.plain =
                    Vec::from_iter(others.chain((!is_on).then(|| variable.clone()))).join(",");
            })
        };
        view! { <Switch label=format!("{target} can be held as {standardised}") is_on=Signal::stored(*is_on) on_toggle /> }.into_any()
    };
    let notes = Memo::new(move |_| draft.with_staged(|typed| typed.description.layers.clone()));
    let layers = move || notes.get().map(|notes| Vec::from_iter(notes.iter().map(layer)));
    let sentences = move || {
        let sentences = draft.with_staged(|typed| match &typed.description {
            plain if plain.has_only_one_form() => vec![own::ONLY_ONE_FORM.into()],
            description => description.missing_data.clone(),
        });
        let said = |sentence: String| message("", &sentence, ().into_any());
        Vec::from_iter(sentences.into_iter().flatten().map(said))
    };
    let cause = use_cause(computed, notes);
    let effect = move || {
        computed.with(|results| {
            Some(format!(
                "For {}, by the draw: {}",
                results.quantity.label,
                results.ranking().sentence()?
            ))
        })?
    };
    let caveat = move || computed.with(|results| results.on_augmenting())?;
    let codes = Memo::new(move |_| {
        draft.with_staged(|typed| typed.description.jags_codes.clone()).unwrap_or_default()
    });
    let is_open = RwSignal::new(false);
    let take_home = move || {
        let close = Callback::new(move |()| is_open.set(false));
        is_open
            .get()
            .then(|| dialog("Your model, for JAGS".into(), forms_for_jags(session, codes), close))
    };
    view! {
        <section class="made" aria-label="What Mixwell made of it" hidden=move || notes.read().is_none()>
            <div class="row">
                <h2>"What Mixwell made of it"</h2>
                <button class="link" hidden=move || codes.read().is_empty() on:click=move |_| is_open.set(true)>"Take it home"</button>
            </div>
            {layers}
            {sentences}
            <p>{cause} " " <Show when=move || session.view.read().tab != Tab::Methods>{effect} " " {caveat}</Show></p>
            {take_home}
        </section>
    }
    .into_any()
}

fn forms_for_jags(session: Session, codes: Memo<Vec<JagsCode>>) -> AnyView {
    let chosen = RwSignal::new(0);
    let button = move |(place, code): (usize, JagsCode)| {
        view! { <button aria-pressed=move || (chosen.get() == place).to_string() on:click=move |_| chosen.set(place)>{code.form}</button> }
    };
    let text =
        move || codes.read().get(chosen.get()).map(|code| code.text.clone()).unwrap_or_default();
    view! {
        <div class="take-home">
            <div class="row" role="group" aria-label="Form">{move || Vec::from_iter(codes.get().into_iter().enumerate().map(button))}</div>
            {snippet("JAGS code", text)}
            <p class="hint">"It has the same posterior. JAGS chooses its own steps, so it cannot interweave, or take α or a working prior. "<a href=move || diagnose_link(&session.experiment.read().posterior.link())>"Check JAGS’s draws against it"</a></p>
        </div>
    }
    .into_any()
}

/// How much the data say of each layer's effects. It is measured on the layer, whatever is shown.
fn use_cause(computed: Computed, notes: Memo<Option<Vec<LayerNote>>>) -> Memo<Option<String>> {
    let shares = OfRace::new();
    let layers =
        move || Vec::from_iter(notes.get().into_iter().flatten().filter(|layer| layer.is_on));
    let wanted = move || {
        let posterior = computed.with(|results| results.experiment.posterior.clone())?;
        (!layers().is_empty()).then_some(Pooling(posterior))
    };
    shares.follow(wanted, async |job| job?.run(Priority::Background).await.ok().map(Shared::new));
    Memo::new(move |_| {
        let shares = shares.current.get()?;
        let findings = layers()
            .into_iter()
            .zip(&*shares)
            .filter_map(|(layer, &share)| Some(pooling::finding(&layer.target, share?)));
        findings.reduce(|text, more| format!("{text} {more}"))
    })
}

pub fn controls() -> AnyView {
    let (session, draft) = (expect_context::<Session>(), expect_context::<Draft>());
    let chosen = RwSignal::new(Vec::<Knob>::new());
    // A constant that is no count has a slider from the first, if it is the only one.
    let split = Memo::new(move |_| {
        let mut knobs = draft.with_staged(|_| session.lab.read().knobs.clone()).unwrap_or_default();
        // The others are on the stage.
        knobs.retain(|knob| knob.is_advanced);
        let is_alone = knobs.iter().filter(|other| !other.is_whole).count() == 1;
        let is_shown = |knob: &Knob| {
            (is_alone && !knob.is_whole)
                || chosen.read().iter().any(|picked| picked.id == knob.id)
                || session.experiment.read().posterior.settings.given(knob).is_some()
        };
        knobs.into_iter().partition::<Vec<_>, _>(is_shown)
    });
    let knobs = Signal::derive(move || {
        split.get().0.into_iter().map(|knob| (knob, Owner::Posterior)).collect()
    });
    let constants = move || {
        let others = split.get().1;
        let names = Vec::from_iter(others.iter().map(|knob| knob.label.to_string()));
        (!names.is_empty()).then(|| {
            menu("+ Slider for a constant", names, move |index| {
                chosen.write().push(others[index].clone())
            })
        })
    };
    let samplers = move || {
        let experiment = draft
            .with_staged(|_| session.experiment.get())
            .filter(|experiment| experiment.samplers.len() < MOST_SAMPLERS)?;
        let absent = experiment
            .lab()
            .samplers
            .iter()
            .filter(|recipe| experiment.samplers.iter().all(|racing| racing.id != recipe.id));
        let (fitting, others): (Vec<_>, Vec<_>) =
            absent.partition(|recipe| recipe.misfit.is_none());
        let names = fitting.iter().map(|recipe| recipe.name.to_string());
        let names =
            names.chain(others.iter().map(|recipe| format!("Why not {}?", recipe.name))).collect();
        let offered = Vec::from_iter(
            fitting.iter().chain(&others).map(|recipe| (recipe.id.clone(), recipe.misfit.clone())),
        );
        let add = move |index: usize| match &offered[index] {
            (_, Some(misfit)) => session.tell(misfit, &[]),
            (id, None) => {
                session.edit(|page| page.experiment.samplers.push(SamplerChoice::new(id)))
            }
        };
        Some(menu("+ Another sampler", names, add))
    };
    view! { <div class="knobs"><Knobs knobs /></div> <div class="row">{constants}{samplers}</div> }
        .into_any()
}
