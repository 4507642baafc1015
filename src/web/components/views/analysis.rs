//! A lab's own tab: its knobs, its panels, and a stepper if it has frames.

use crate::{
    engine::{
        Lab,
        analysis::{Analysis, Caption, Findings, Reads},
    },
    experiment::link::Page,
    plot::figure::Ink,
    run::analysis::Show,
    web::{
        Shared,
        browser::theme::accent,
        components::{
            controls::{Field, math},
            knob::{Owner, knob_controls},
            panels::panels,
            waiting::after_sampling,
        },
        compute::Computed,
        of_race::OfRace,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

#[component]
pub fn AnalysisTab(analysis: &'static Analysis) -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let lab = session.lab.get_untracked();
    let (found, chosen) = (OfRace::<Result<Findings, String>>::new(), RwSignal::new(None::<usize>));
    let wanted = Memo::new(move |_| request(session, computed, analysis));
    let task = found.follow(
        move || wanted.get(),
        move |request| async move {
            let Some(request) = request else { return found.unchanged() };
            Some(Shared::new(
                request.run(Priority::Urgent).await.map_err(|refusal| refusal.message),
            ))
        },
    );
    let is_busy = Signal::derive(move || {
        task.is_pending.get() || (wanted.read().is_none() && computed.is_stale.get())
    });
    let read = move |of: &dyn Fn(&Findings) -> usize| {
        found.with(|findings| findings.as_ref().map_or(0, of)).unwrap_or(0)
    };
    let last = Memo::new(move |_| read(&|findings| findings.captions.len().saturating_sub(1)));
    let frame = Memo::new(move |_| {
        read(&|findings| chosen.get().unwrap_or(findings.first_frame)).min(last.get())
    });
    let caption = move || {
        let findings = found.current.get()?;
        Some(caption(&lab, findings.as_ref().ok()?.captions.get(frame.get())?))
    };
    let only = Memo::new(move |_| session.view.read().framing.only.clone());
    let has_frames = Memo::new(move |_| last.get() > 0);
    view! {
        <div class="row controls">
            {move || only.with(|_| untrack(|| view! { <Settings analysis /> }))}
            {move || has_frames.get().then(|| stepper(frame, last, chosen))}
        </div>
        {caption}
        {panels(found.current.into(), frame, is_busy)}
        {after_sampling(vec![task], "Working…")}
    }
}

/// `None` while the draws that the analysis needs are on their way.
fn request(session: Session, computed: Computed, analysis: &'static Analysis) -> Option<Show> {
    let page = Page { experiment: session.experiment.get(), view: session.view.get() };
    let mut show = Show::new(&page, analysis);
    if analysis.reads != Reads::Nothing && computed.refusal.read().is_none() {
        let results =
            computed.results.get().filter(|results| results.experiment == page.experiment)?;
        for (index, card) in results.cards.iter().enumerate() {
            card.run
                .iter()
                .for_each(|run| show.enter(&page.experiment, index, run, analysis.reads));
        }
    }
    Some(show)
}

#[component]
fn Settings(analysis: &'static Analysis) -> impl IntoView {
    let session = expect_context::<Session>();
    let text = analysis.text.as_ref().filter(|knob| session.shows(knob.id)).map(|knob| {
        let value = Signal::derive(move || session.view.get().text.unwrap_or(knob.default.into()));
        let on_commit = move |text: String| session.set_view(knob.id, &text);
        view! { <div class="knob wide" data-knob=knob.id><Field label=knob.label value on_commit /></div> }
    });
    let has_controls = text.is_some() || analysis.knobs.iter().any(|knob| session.shows(&knob.id));
    let preset = move |&(name, query): &(&'static str, &'static str)| {
        let choose =
            move |_| session.edit(|page| page.view.preset(&page.experiment, analysis, query));
        view! { <button on:click=choose>{name}</button> }
    };
    view! {
        <div class="row settings">
            {text}
            {knob_controls(analysis.knobs.iter().filter(|knob| session.shows(&knob.id)).cloned().collect(), Owner::Analysis)}
            {analysis.presets.iter().filter(|_| has_controls).map(preset).collect_view()}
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
            <div class="slider" style=move || format!("--filled: {}", frame.get() as f64 / last.get().max(1) as f64)>
                <input type="range" min="0" max=move || last.get().to_string() aria-label="Frame" prop:value=move || last.with(|_| frame.get().to_string()) on:input=move |event| chosen.set(event_target_value(&event).parse().ok()) />
            </div>
        </div>
    }
}

fn caption(lab: &Lab, Caption { text, steps }: &Caption) -> impl IntoView + use<> {
    let steps = steps.iter().map(|(name, series, formulas)| {
        let formulas = lab.formulas(*formulas).iter().cloned().map(math).collect_view();
        view! { <p class="row"><b style=accent(Ink::Series(*series))>{name.clone()}</b>{formulas}</p> }
    });
    view! { <div class="caption" role="status"><p class="finding">{text.clone()}</p>{steps.collect_view()}</div> }
}
