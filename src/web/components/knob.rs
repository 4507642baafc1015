//! The control for one knob: a slider, its typed value, and a remark or a refusal.

use super::controls::{Field, Select};
use super::live::{each, live, part};
use crate::web::memo::memo;
use crate::{
    engine::{
        Hint, Knob,
        knob::{Travel, position},
    },
    experiment::{Experiment, link::Page},
    web::session::Session,
};
use leptos::prelude::*;

/// Whose knob it is.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Posterior,
    Exhibit,
    /// A sampler's id, and which of the samplers with that id.
    Sampler(&'static str, usize),
}

impl Owner {
    pub fn index(self, experiment: &Experiment) -> Option<usize> {
        let Self::Sampler(id, ordinal) = self else { return None };
        (0..experiment.samplers.len())
            .filter(|&index| experiment.samplers[index].id == id)
            .nth(ordinal)
    }

    fn given(self, session: Session, knob: &Knob) -> Option<f64> {
        let experiment = session.experiment.read();
        match (self, self.index(&experiment)) {
            (Self::Exhibit, _) => session.view.read().settings.given(knob),
            (_, Some(index)) => experiment.samplers[index].settings.given(knob),
            (_, None) => experiment.posterior.settings.given(knob),
        }
    }

    fn set(self, Page { experiment, view }: &mut Page, knob: &Knob, value: Option<f64>) {
        let settings = match (self, self.index(experiment)) {
            (Self::Exhibit, _) => &mut view.settings,
            (_, Some(index)) => &mut experiment.samplers[index].settings,
            (_, None) => &mut experiment.posterior.settings,
        };
        match value {
            Some(value) => settings.set(knob, value),
            None => settings.unset(knob),
        }
    }

    /// What the model says of the knob's value: a hint, or why it cannot be computed.
    fn remark(self, experiment: &Experiment, knob: &Knob) -> Result<Option<Hint>, String> {
        let built = match self.index(experiment) {
            Some(index) => experiment.posterior.build(&experiment.samplers[index]),
            None => experiment.posterior.reference(),
        };
        match built {
            Ok(sampler) => Ok(sampler.facts().hint(knob).or(knob.when_unset.map(Hint::from))),
            Err(refusal) if refusal.knob.as_deref() == Some(knob.id) => Err(refusal.message),
            Err(_) => Ok(None),
        }
    }
}

/// The main knobs, and the advanced ones behind a fold.
pub fn knob_controls(knobs: Vec<&'static Knob>, owner: Owner) -> impl IntoView {
    let (advanced, main): (Vec<_>, Vec<_>) = knobs.into_iter().partition(|knob| knob.is_advanced);
    let session = expect_context::<Session>();
    let is_open = advanced.iter().any(|knob| untrack(|| owner.given(session, knob)).is_some());
    let controls = move |knobs: Vec<_>| {
        each(knobs.into_iter().map(|knob| view! { <KnobControl knob owner /> }))
    };
    let fold = (!advanced.is_empty()).then(|| view! { <details open=is_open><summary>"More settings"</summary>{controls(advanced)}</details> });
    (controls(main), fold)
}

#[component]
pub fn KnobControl(knob: &'static Knob, owner: Owner) -> impl IntoView {
    let session = expect_context::<Session>();
    let given = memo(move || owner.given(session, knob));
    let value = move || given.get().unwrap_or(knob.default);
    let set = move |value| session.edit(|page| owner.set(page, knob, value));
    let remark = memo(move || owner.remark(&session.experiment.read(), knob));
    let remark_text = move || match remark.get() {
        Ok(hint) => hint.map(|hint| view! { <p class="hint">{hint.text}</p> }.into_any()),
        Err(reason) => Some(view! { <p class="problem" role="alert">{reason}</p> }.into_any()),
    };

    if let Travel::Choices(choices) = knob.travel {
        let options =
            Signal::derive(|| choices.iter().map(|&(id, name)| (id.into(), name.into())).collect());
        let value = Signal::derive(move || knob.text(value()));
        let on_pick = move |index: usize| set(Some(index as f64));
        return view! { <div class="knob"><Select label=knob.label options value on_pick />{part(remark_text)}</div> }.into_any();
    }

    let is_optional = knob.when_unset.is_some();
    let text = Signal::derive(move || {
        if is_optional && given.get().is_none() { String::new() } else { knob.text(value()) }
    });
    let on_commit = move |text: String| {
        let is_cleared = is_optional && text.trim().is_empty();
        (!is_cleared).then(|| knob.parse(&text)).transpose().map(set)
    };
    let placeholder = if is_optional { "unset" } else { "" };
    let field = view! { <Field label=knob.label value=text on_commit placeholder /> };
    if knob.travel == Travel::Typed {
        return view! { <div class="knob typed" data-knob=knob.id>{field}</div> }.into_any();
    }
    // The slider counts stops, so that every stop is exact and an arrow key moves by one.
    let stops = StoredValue::new(knob.stops());
    let last = stops.read_value().len() - 1;
    let place = move |value| position(&stops.read_value(), value);
    let slide = move |event| {
        let stop = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| stops.read_value().get(index).copied());
        session.drag(|page| owner.set(page, knob, stop));
    };
    let mark = move || {
        let at = place(remark.get().ok()??.mark?) / last as f64;
        Some(view! { <span class="mark" style=format!("--at: {at}")></span> })
    };
    view! {
        <div class="knob" data-knob=knob.id>
            {field}
            <div class=live(move || if is_optional && given.get().is_none() { "slider unset" } else { "slider" }.to_owned()) style=live(move || format!("--filled: {}", place(value()).round() / last as f64))>
                <input
                    type="range"
                    min="0"
                    max=last.to_string()
                    aria-label=knob.label
                    aria-valuetext=live(move || knob.reading(value()))
                    prop:value=live(move || place(value()).round().to_string())
                    on:input=slide
                    on:change=move |_| session.release()
                />
                {part(mark)}
            </div>
            {part(remark_text)}
        </div>
    }
    .into_any()
}
