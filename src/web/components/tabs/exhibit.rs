//! A lab's own tab: its knobs, its panels, and a stepper if it has frames.

use crate::{
    engine::{
        Lab,
        exhibit::{Caption, Content, Display, Exhibit, Panel, Reads},
    },
    experiment::{link::Page, show::Show},
    labs::em::FROM,
    plot::{figure::Ink, number},
    web::{
        browser::theme::accent,
        components::{
            controls::{Field, math, table},
            knob::{Owner, knob_controls},
            live::{each, live, part},
            plot::{Gesture, Plot, drawn, overlay},
        },
        compute::Computed,
        follow::follow,
        memo::{Memo, memo},
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

type Shown = RwSignal<Option<Result<Display, String>>>;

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
    let panels = memo(move || read(&|display| display.panels.len()));
    let last = memo(move || read(&|display| display.captions.len().saturating_sub(1)));
    let frame =
        memo(move || read(&|display| chosen.get().unwrap_or(display.first_frame)).min(last.get()));
    let refusal = move || shown.read().as_ref()?.as_ref().err().cloned();
    let caption = move || {
        let shown = shown.read();
        Some(caption(lab, shown.as_ref()?.as_ref().ok()?.captions.get(frame.get())?))
    };
    let has_frames = memo(move || last.get() > 0);
    view! {
        <Settings exhibit />
        {part(move || has_frames.get().then(|| stepper(frame, last, chosen)))}
        {part(caption)}
        {part(move || refusal().map(|reason| view! { <p class="refusal" role="alert">{reason}</p> }))}
        <div class="panels exhibit" aria-busy=live(move || is_busy.get().to_string()) style=live(move || format!("--count: {}", panels.get()))>
            {part(move || each((0..panels.get()).map(|index| panel(shown, index, frame))))}
        </div>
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
    let text = exhibit.text.as_ref().map(|knob| {
        let value = Signal::derive(move || session.view.get().text.unwrap_or(knob.default.into()));
        let on_commit = move |text: String| session.set_view(knob.id, &text);
        view! { <div class="knob wide"><Field label=knob.label value on_commit /></div> }
    });
    let preset = move |&(name, query): &(&'static str, &'static str)| {
        let choose =
            move |_| session.edit(|page| page.view.preset(&page.experiment, exhibit, query));
        view! { <button on:click=choose>{name}</button> }
    };
    view! {
        <div class="row settings">
            {text}
            {knob_controls(exhibit.knobs.to_vec(), Owner::Exhibit)}
            {each(exhibit.presets.iter().map(preset))}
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

fn panel(shown: Shown, index: usize, frame: Memo<usize>) -> impl IntoView {
    let session = expect_context::<Session>();
    let panel = memo(move || shown.read().as_ref()?.as_ref().ok()?.panels.get(index).cloned());
    let text =
        move |of: fn(&Panel) -> &String| panel.read().as_ref().map(of).cloned().unwrap_or_default();
    let content = move || {
        let rows = match &panel.read().as_ref()?.content {
            Content::Table(rows) => table(rows),
            Content::Plot { .. } => return None,
        };
        Some(
            view! { <div class="values" tabindex="0" role="group" aria-label="Table">{rows}</div> },
        )
    };
    let figure = drawn(move || match &panel.read().as_ref()?.content {
        Content::Plot { figure, .. } => Some(Ok(*figure.clone())),
        Content::Table(_) => None,
    });
    // `Some` for a plot, holding whether a drag on it moves the start.
    let kind = memo(move || match panel.read().as_ref()?.content {
        Content::Plot { sets_start, .. } => Some(sets_start),
        Content::Table(_) => None,
    });
    let plot = move || {
        let overlay = overlay(move |_| match panel.read().as_ref().map(|panel| &panel.content) {
            Some(Content::Plot { frames, .. }) => {
                frames.get(frame.get()).cloned().unwrap_or_default()
            }
            _ => Vec::new(),
        });
        let on_gesture = move |gesture: Gesture| match (gesture, &*figure.read_untracked()) {
            (Gesture::Drag(point), Ok(figure)) => session.drag(|page| {
                for ((knob, axis), value) in FROM.iter().zip([&figure.x, &figure.y]).zip(point) {
                    let value = value.clamp(axis.span.low, axis.span.high);
                    page.view.settings.set(knob, number::rounded(value, axis.span.width() / 200.0));
                }
            }),
            _ => session.release(),
        };
        kind.get().map(|sets_start| match sets_start {
            true => {
                view! { <div class="dragged"><Plot figure overlay on_gesture /></div> }.into_any()
            }
            false => view! { <Plot figure overlay /> }.into_any(),
        })
    };
    view! {
        <section class=live(move || if kind.get().is_some() { "panel" } else { "panel tabular" }.to_owned()) aria-label=live(move || text(|panel| &panel.title))>
            <h2>{part(move || text(|panel| &panel.title))}</h2>
            {part(plot)}
            {part(content)}
            <p class="hint">{part(move || text(|panel| &panel.note))}</p>
        </section>
    }
}
