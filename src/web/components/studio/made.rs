//! What Mixwell made of the model: its layers, its constants, and the samplers that it can have.

use super::message;
use crate::{
    engine::Knob,
    experiment::{MOST_SAMPLERS, SamplerChoice},
    language::{description::LayerNote, source::items},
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
    let layers = move || {
        notes.get().map(|notes| match notes.len() {
            0 => vec![message(
                "",
                "It has no layer to non-centre, so it runs as written.",
                ().into_any(),
            )],
            _ => notes.iter().map(layer).collect(),
        })
    };
    let cause = use_cause(computed, notes);
    let effect = move || {
        computed.with(|results| {
            Some(format!("For {}: {}", results.quantity.label, results.ranking().sentence()?))
        })?
    };
    let (code, is_open) = (
        move || {
            draft.with_staged(|_| session.lab.read().jags_code.clone()?.ok().map(String::from))?
        },
        RwSignal::new(false),
    );
    let take_home = move || {
        let body = || snippet("JAGS code", move || code().unwrap_or_default());
        is_open.get().then(|| {
            dialog(
                "The non-centred model, for JAGS".into(),
                body(),
                Callback::new(move |()| is_open.set(false)),
            )
        })
    };
    view! {
        <section class="made" aria-label="What Mixwell made of it" hidden=move || notes.read().is_none()>
            <h2>"What Mixwell made of it"</h2>
            {layers}
            <p hidden=move || code().is_none()>
                {cause} " " {effect} " "
                <button class="link" on:click=move |_| is_open.set(true)>"Take it home"</button>
            </p>
            {take_home}
        </section>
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
        let knobs = draft.with_staged(|_| session.lab.read().knobs.clone()).unwrap_or_default();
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
        let (ids, names): (Vec<_>, _) =
            absent.map(|recipe| (recipe.id.clone(), recipe.name.to_string())).unzip();
        let add = move |index: usize| {
            session.edit(|page| page.experiment.samplers.push(SamplerChoice::new(&ids[index])))
        };
        Some(menu("+ NUTS, Metropolis…", names, add))
    };
    view! { <div class="knobs"><Knobs knobs /></div> <div class="row">{constants}{samplers}</div> }
        .into_any()
}
