//! A lab's own tab: its knobs, its panels, and a stepper if it has frames.

use crate::{
    engine::{
        Lab,
        exhibit::{Caption, Display, Exhibit, Reads},
    },
    experiment::{link::Page, show::Show},
    plot::figure::Ink,
    web::{
        browser::theme::accent,
        components::{
            controls::{Field, math},
            knob::{Owner, knob_controls},
            live::{each, live, part},
            panels::{Shown, panels},
        },
        compute::Computed,
        follow::follow,
        memo::{Memo, memo},
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

#[component]
pub fn ExhibitTab(exhibit: &'static Exhibit) -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let lab = session.experiment.read_untracked().lab();
    let (shown, is_busy): (Shown, _) = (RwSignal::new(None), RwSignal::new(true));
    let chosen = RwSignal::new(None::<usize>);
    follow(
        move || request(session, computed, exhibit),
        move |request| async move {
            is_busy.set(true);
            let Some(request) = request else { return };
            let display = request.run(Priority::Urgent).await;
            shown.set(Some(display.map_err(|refusal| refusal.message)));
            is_busy.set(false);
        },
    );
    let read =
        move |of: &dyn Fn(&Display) -> usize| shown.read().iter().flatten().next().map_or(0, of);
    let last = memo(move || read(&|display| display.captions.len().saturating_sub(1)));
    let frame =
        memo(move || read(&|display| chosen.get().unwrap_or(display.first_frame)).min(last.get()));
    let caption = move || {
        let shown = shown.read();
        Some(caption(lab, shown.as_ref()?.as_ref().ok()?.captions.get(frame.get())?))
    };
    let only = memo(move || session.view.read().framing.only.clone());
    let has_frames = memo(move || last.get() > 0);
    view! {
        {part(move || only.with(|_| untrack(|| view! { <Settings exhibit /> })))}
        {part(move || has_frames.get().then(|| stepper(frame, last, chosen)))}
        {part(caption)}
        {panels(shown, frame, is_busy.into())}
    }
}

/// `None` while the draws that the exhibit needs are on their way.
fn request(session: Session, computed: Computed, exhibit: &'static Exhibit) -> Option<Show> {
    let page = Page { experiment: session.experiment.get(), view: session.view.get() };
    let mut show = Show::new(&page, exhibit);
    if exhibit.reads != Reads::Nothing && computed.refusal.read().is_none() {
        let results = computed.results.get().filter(|own| own.experiment == page.experiment)?;
        for (index, card) in results.cards.iter().enumerate() {
            card.run.iter().for_each(|run| show.enter(&page.experiment, index, run, exhibit.reads));
        }
    }
    Some(show)
}

#[component]
fn Settings(exhibit: &'static Exhibit) -> impl IntoView {
    let session = expect_context::<Session>();
    let text = exhibit.text.as_ref().filter(|knob| session.shows(knob.id)).map(|knob| {
        let value = Signal::derive(move || session.view.get().text.unwrap_or(knob.default.into()));
        let on_commit = move |text: String| session.set_view(knob.id, &text);
        view! { <div class="knob wide"><Field label=knob.label value on_commit /></div> }
    });
    let has_controls = text.is_some() || exhibit.knobs.iter().any(|knob| session.shows(knob.id));
    let preset = move |&(name, query): &(&'static str, &'static str)| {
        let choose =
            move |_| session.edit(|page| page.view.preset(&page.experiment, exhibit, query));
        view! { <button on:click=choose>{name}</button> }
    };
    view! {
        <div class="row settings">
            {text}
            {knob_controls(exhibit.knobs.iter().copied().filter(|knob| session.shows(knob.id)).collect(), Owner::Exhibit)}
            {each(exhibit.presets.iter().filter(|_| has_controls).map(preset))}
        </div>
    }
}

fn stepper(
    frame: Memo<usize>,
    last: Memo<usize>,
    chosen: RwSignal<Option<usize>>,
) -> impl IntoView {
    // Past either end it goes round, so that Next on the last frame starts again.
    let step = move |by: isize| {
        let next = frame.get_untracked() as isize + by;
        chosen.set(Some(next.rem_euclid(last.get_untracked() as isize + 1) as usize));
    };
    view! {
        <div class="row stepper" role="group" aria-label="Frames">
            <button on:click=move |_| step(-1)>"‹ Previous"</button>
            <button on:click=move |_| step(1)>"Next ›"</button>
            <div class="slider" style=live(move || format!("--filled: {}", frame.get() as f64 / last.get().max(1) as f64))>
                <input type="range" min="0" max=live(move || last.get().to_string()) aria-label="Frame" prop:value=live(move || last.with(|_| frame.get().to_string())) on:input=move |event| chosen.set(event_target_value(&event).parse().ok()) />
            </div>
        </div>
    }
}

fn caption(lab: &'static Lab, Caption { text, steps }: &Caption) -> impl IntoView + use<> {
    let steps = steps.iter().map(|(name, series, formulas)| {
        let formulas = each(lab.formulas(*formulas).iter().copied().map(math));
        view! { <p class="row"><b style=accent(Ink::Series(*series))>{name.clone()}</b>{formulas}</p> }
    });
    view! { <div class="caption" role="status"><p class="finding">{text.clone()}</p>{each(steps)}</div> }
}
