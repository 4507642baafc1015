//! A [`Findings`]'s plots and tables, and what a drag on one of its plots does.

use super::{
    controls::table,
    plot::{Gesture, Overlay, Plot, drawn, is_unwanted, overlay},
};
use crate::{
    engine::analysis::{Content, Drag, Findings, Panel},
    experiment::edit::TYPED_DATA,
    families::em::{FROM_X, FROM_Y},
    figures::Drawn,
    plot::{axis::Axis, figure::Figure, number},
    web::{Shared, compute::on_table, session::Session},
};
use leptos::{prelude::*, task::spawn_local};

pub type Shown = Signal<Option<Shared<Result<Findings, String>>>>;

pub fn panels(shown: Shown, frame: Memo<usize>, is_busy: Signal<bool>) -> AnyView {
    let count = Memo::new(move |_| {
        shown.get().and_then(|findings| Some(findings.as_ref().ok()?.panels.len())).unwrap_or(0)
    });
    let refusal = move || shown.read().as_ref()?.as_ref().err().cloned();
    view! {
        {move || refusal().map(|reason| view! { <p class="refusal" role="alert">{reason}</p> })}
        <div class="panels analysis" aria-busy=move || is_busy.get().to_string()>
            {move || (0..count.get()).map(|index| panel(shown, index, frame)).collect_view()}
        </div>
    }
    .into_any()
}

fn panel(shown: Shown, index: usize, frame: Memo<usize>) -> impl IntoView {
    let panel =
        Memo::new(move |_| shown.read().as_ref()?.as_ref().ok()?.panels.get(index).cloned());
    let text =
        move |of: fn(&Panel) -> &String| panel.read().as_ref().map(of).cloned().unwrap_or_default();
    let content = move || {
        let rows = match &panel.read().as_ref()?.content {
            Content::Table(rows) if !rows.is_empty() => table(rows),
            _ => return None,
        };
        Some(
            view! { <div class="values" tabindex="0" role="group" aria-label="Table">{rows}</div> },
        )
    };
    let figure = drawn(move || match &panel.read().as_ref()?.content {
        Content::Plot { figure, .. } => Some(Ok(*figure.clone())),
        Content::Table(_) => None,
    });
    let drag = Memo::new(move |_| match panel.read().as_ref()?.content {
        Content::Plot { drag, .. } => Some(drag),
        Content::Table(_) => None,
    });
    let plot = move || {
        let overlay = overlay(move |_| match panel.read().as_ref().map(|panel| &panel.content) {
            Some(Content::Plot { frames, .. }) => {
                frames.get(frame.get()).cloned().unwrap_or_default()
            }
            _ => Vec::new(),
        });
        drag.get().map(|drag| match drag {
            Drag::Nothing => view! { <Plot figure overlay /> }.into_any(),
            Drag::Start => with_start(figure, overlay),
            Drag::Observations => with_observations(figure),
        })
    };
    view! {
        <section class={move || if drag.get().is_some() { "panel" } else { "panel tabular" }.to_owned()} aria-label=move || text(|panel| &panel.title) hidden=is_unwanted(Signal::derive(move || text(|panel| &panel.title)))>
            <h2>{move || text(|panel| &panel.title)}</h2>
            {plot}
            {content}
            <p class="hint">{move || text(|panel| &panel.note)}</p>
        </section>
    }
}

/// Within the axis, and to about a pixel, so that the link stays short.
fn on_axis(axis: &Axis, value: f64) -> f64 {
    number::rounded(value.clamp(axis.span.low, axis.span.high), axis.span.width() / 200.0)
}

fn with_start(figure: Memo<Drawn>, overlay: Overlay) -> AnyView {
    let session = expect_context::<Session>();
    let on_gesture = move |gesture: Gesture| match (gesture, &*figure.read_untracked()) {
        (Gesture::Drag([x, y]), Ok(figure)) => session.drag(|page| {
            page.view.settings.set(&FROM_X, on_axis(&figure.x, x));
            page.view.settings.set(&FROM_Y, on_axis(&figure.y, y));
        }),
        _ => session.release(),
    };
    view! { <div class="dragged"><Plot figure overlay on_gesture /></div> }.into_any()
}

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Move,
    Add,
    Remove,
}

fn with_observations(latest: Memo<Drawn>) -> AnyView {
    let (session, tool) = (expect_context::<Session>(), RwSignal::new(Tool::Move));
    // The row being dragged, and the axis as it was, which must not slide away under the pointer.
    let held = RwSignal::new(None::<(usize, Axis)>);
    let figure = drawn(move || {
        Some(latest.get().map(|figure| Figure {
            x: held.get().map_or(figure.x.clone(), |(_, axis)| axis),
            ..figure
        }))
    });
    let on_gesture = move |gesture: Gesture| {
        let (experiment, Ok(Figure { x: axis, .. })) =
            (session.experiment.read_untracked(), &*figure.read_untracked())
        else {
            return;
        };
        let mut table = (*experiment.posterior.table()).clone();
        let values = &mut table.columns[0].values;
        let nearest = |x: f64| {
            (0..values.len())
                .min_by(|&a, &b| (values[a] - x).abs().total_cmp(&(values[b] - x).abs()))
                .unwrap_or(0)
        };
        match (gesture, tool.get_untracked(), held.get_untracked()) {
            (Gesture::Drag([x, _]), Tool::Move, None) => {
                return held.set(Some((nearest(x), axis.clone())));
            }
            (Gesture::Drag([x, _]), _, Some((row, _))) => values[row] = on_axis(axis, x),
            (Gesture::Click([x, _]), Tool::Add, _) => values.push(on_axis(axis, x)),
            (Gesture::Click([x, _]), Tool::Remove, _) => drop(values.remove(nearest(x))),
            _ => {
                held.set(None);
                return session.release();
            }
        }
        let experiment = experiment.clone();
        spawn_local(async move {
            match on_table(&experiment, TYPED_DATA, table).await {
                Ok(changed) => session.drag(|page| page.experiment = changed),
                Err(problem) => session.tell("The data were left as they were.", &[&problem]),
            }
            if matches!(gesture, Gesture::Click(_)) {
                session.release();
            }
        });
    };
    let button = |(choice, name): (Tool, &'static str)| view! { <button aria-pressed=move || (tool.get() == choice).to_string() on:click=move |_| tool.set(choice)>{name}</button> };
    view! {
        <div class="row">{[(Tool::Move, "Drag"), (Tool::Add, "Add"), (Tool::Remove, "Remove")].map(button)}<p class="hint">"Or type them, under Set up."</p></div>
        <div class="dragged"><Plot figure on_gesture /></div>
    }.into_any()
}
