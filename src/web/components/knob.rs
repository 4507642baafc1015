//! The control for one knob: a slider, its typed value, and a remark or a refusal.

use super::controls::{Field, Select};
use crate::{
    engine::{
        Hint, Knob,
        knob::{Travel, position},
    },
    experiment::{CUSTOM, Experiment, framing::Framing, link::Page},
    report::preview::Preview,
    web::{compute::Computed, session::Session},
};
use leptos::prelude::*;

/// Whose knob it is.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Posterior,
    Analysis,
    /// A recipe's place in the lab's list, or none for a user's own, and which of its appearances.
    Sampler(Option<usize>, usize),
}

impl Owner {
    pub fn of_sampler(experiment: &Experiment, index: usize) -> Self {
        let id = &experiment.samplers[index].id;
        let ordinal =
            experiment.samplers[..index].iter().filter(|earlier| earlier.id == *id).count();
        Self::Sampler(experiment.lab().samplers.iter().position(|recipe| recipe.id == *id), ordinal)
    }

    pub fn index(self, experiment: &Experiment) -> Option<usize> {
        let Self::Sampler(recipe, ordinal) = self else { return None };
        let id = &recipe.map_or(Some(&CUSTOM), |place| experiment.lab().samplers.get(place))?.id;
        (0..experiment.samplers.len())
            .filter(|&index| experiment.samplers[index].id == *id)
            .nth(ordinal)
    }

    fn given(self, session: Session, knob: &Knob) -> Option<f64> {
        let experiment = session.experiment.read();
        match (self, self.index(&experiment)) {
            (Self::Analysis, _) => session.view.read().settings.given(knob),
            (_, Some(index)) => experiment.samplers[index].settings.given(knob),
            (_, None) => experiment.posterior.settings.given(knob),
        }
    }

    fn set(self, Page { experiment, view }: &mut Page, knob: &Knob, value: Option<f64>) {
        let settings = match (self, self.index(experiment)) {
            (Self::Analysis, _) => &mut view.settings,
            (_, Some(index)) => &mut experiment.samplers[index].settings,
            (_, None) => &mut experiment.posterior.settings,
        };
        match value {
            Some(value) => settings.set(knob, value),
            None => settings.unset(knob),
        }
    }

    /// What the model says of the knob's value: a hint, or why it cannot be computed.
    fn remark(self, preview: &Preview, knob: &Knob) -> Result<Option<Hint>, String> {
        let hints = match self.index(&preview.request.experiment) {
            Some(index) => preview.profiles[index].as_ref().map(|profile| &profile.hints),
            None => preview.outline.as_ref().map(|outline| &outline.hints),
        };
        match hints {
            Ok(hints) => Ok(hints.get(knob).or(knob.when_unset.map(|unset| unset.sentence.into()))),
            Err(refusal) if refusal.knob.as_deref() == Some(&knob.id) => {
                Err(refusal.message.clone())
            }
            Err(_) => Ok(None),
        }
    }
}

/// The knobs that belong on the stage: the main ones, or those that the link names.
pub fn staged(mut knobs: Vec<Knob>, framing: &Framing) -> Vec<Knob> {
    knobs.retain(|knob| framing.names(&knob.id) || (framing.only.is_empty() && !knob.is_advanced));
    knobs
}

/// A control for each knob. They are made again only if the list changes, so a drag keeps its hold.
#[component]
pub fn Knobs(#[prop(into)] knobs: Signal<Vec<(Knob, Owner)>>) -> impl IntoView {
    let knobs = Memo::new(move |_| knobs.get());
    move || {
        knobs
            .get()
            .into_iter()
            .map(|(knob, owner)| view! { <KnobControl knob owner /> })
            .collect_view()
    }
}

/// The main knobs, and the advanced ones behind a fold.
pub fn knob_controls(knobs: Vec<Knob>, owner: Owner) -> impl IntoView {
    let (advanced, main): (Vec<_>, Vec<_>) = knobs.into_iter().partition(|knob| knob.is_advanced);
    let session = expect_context::<Session>();
    let is_open = advanced.iter().any(|knob| untrack(|| owner.given(session, knob)).is_some());
    let controls = move |knobs: Vec<_>| {
        knobs.into_iter().map(|knob| view! { <KnobControl knob owner /> }).collect_view()
    };
    let fold = (!advanced.is_empty()).then(|| view! { <details open=is_open><summary>"More settings"</summary>{controls(advanced)}</details> });
    (controls(main), fold)
}

#[component]
pub fn KnobControl(knob: Knob, owner: Owner) -> impl IntoView {
    let Knob { id, label, default, travel, about, when_unset, .. } = knob.clone();
    let knob = StoredValue::new(knob);
    let session = expect_context::<Session>();
    let preview = expect_context::<Computed>().preview;
    let given = Memo::new(move |_| owner.given(session, &knob.read_value()));
    let value = move || given.get().unwrap_or(default);
    let set = move |value| session.edit(|page| owner.set(page, &knob.read_value(), value));
    let remark = Memo::new(move |_| {
        preview.get().map_or(Ok(None), |preview| owner.remark(&preview, &knob.read_value()))
    });
    let is_explained = !about.is_empty();
    let about = is_explained.then(|| StoredValue::new(about));
    let remark_text = move || match remark.get() {
        Ok(None) if !is_explained => None,
        Ok(hint) => {
            let about = about.map(|about| view! { <span class="about">{about.get_value()}</span> });
            Some(view! { <p class="hint">{about}{hint.map(|hint| hint.text)}</p> }.into_any())
        }
        Err(reason) => Some(view! { <p class="problem" role="alert">{reason}</p> }.into_any()),
    };

    if let Travel::Choices(choices) = &travel {
        let options = Signal::stored(
            choices
                .iter()
                .map(|choice| (choice.id.to_string(), choice.label.to_string()))
                .collect(),
        );
        let value = Signal::derive(move || knob.read_value().text(value()));
        let on_pick = move |index: usize| set(Some(index as f64));
        return view! { <div class="knob" data-knob=id><Select label=label.clone() options value on_pick />{remark_text}</div> }.into_any();
    }

    let is_optional = when_unset.is_some();
    let text = Signal::derive(move || {
        if is_optional && given.get().is_none() {
            String::new()
        } else {
            knob.read_value().text(value())
        }
    });
    let on_commit = move |text: String| {
        let is_cleared = is_optional && text.trim().is_empty();
        (!is_cleared).then(|| knob.read_value().parse(&text)).transpose().map(set)
    };
    let placeholder = when_unset.map_or("", |unset| unset.word);
    let field = view! { <Field label=label.clone() value=text on_commit placeholder /> };
    if travel == Travel::Typed {
        return view! { <div class="knob typed" data-knob=id>{field}</div> }.into_any();
    }
    // The slider counts stops, so that every stop is exact and an arrow key moves by one.
    let stops = StoredValue::new(knob.read_value().stops());
    let last = stops.read_value().len() - 1;
    let place = move |value| position(&stops.read_value(), value);
    let slide = move |event| {
        let stop = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| stops.read_value().get(index).copied());
        session.drag(|page| owner.set(page, &knob.read_value(), stop));
    };
    let mark = move || {
        let at = place(remark.get().ok()??.mark?) / last as f64;
        Some(view! { <span class="mark" style=format!("--at: {at}")></span> })
    };
    view! {
        <div class="knob" class:told=is_explained data-knob=id>
            {field}
            <div class={move || if is_optional && given.get().is_none() { "slider unset" } else { "slider" }.to_owned()} style=move || format!("--filled: {}", place(value()).round() / last as f64)>
                <input
                    type="range"
                    min="0"
                    max=last.to_string()
                    aria-label=label.clone()
                    aria-valuetext=move || knob.read_value().shown(value())
                    prop:value=move || place(value()).round().to_string()
                    on:input=slide
                    on:change=move |_| session.release()
                />
                {mark}
            </div>
            {remark_text}
        </div>
    }
    .into_any()
}
