//! The panel in which a user's own model is written.

mod frame;
mod made;
mod sheets;
mod shelf;

use super::{
    controls::{file_button, menu},
    waiting::Waiting,
};
use crate::{
    experiment::tab::Tab,
    labs::own::{self, Typed, examples::EXAMPLES},
    language::fault::Part,
    plot::words::counted,
    web::{
        draft::{Draft, Leaf},
        session::Session,
    },
};
use leptos::prelude::*;

const TABS: [(Leaf, &str); 5] = [
    (Leaf::Text(Part::Model), "Model"),
    (Leaf::Text(Part::Data), "Data"),
    (Leaf::Graph, "Graph"),
    (Leaf::Text(Part::Inits), "Start"),
    (Leaf::Watch, "Watch"),
];

#[component]
pub fn Studio() -> impl IntoView {
    let (session, draft) = (expect_context::<Session>(), expect_context::<Draft>());
    let tab = move |(leaf, name): (Leaf, &'static str)| {
        view! { <button aria-pressed=move || (draft.leaf.get() == leaf).to_string() on:click=move |_| draft.leaf.set(leaf)>{name}</button> }
    };
    let examples =
        EXAMPLES.iter().map(|example| format!("{} · {}", example.name, example.credit)).collect();
    let diagram = move || {
        let drawn = draft.with_staged(|typed| typed.description.diagram.clone());
        drawn.filter(|svg| !svg.is_empty()).unwrap_or(
            "There is no graph to show: the model has not run, or has too many relations.".into(),
        )
    };
    let codings = move || {
        let codings = draft.with_staged(|typed| typed.description.codings.clone());
        Vec::from_iter(codings.iter().flatten().map(|coding| message("", coding, ().into_any())))
    };
    let is_on_samplers = move || !matches!(session.view.read().tab, Tab::Results | Tab::Compare);
    let width = RwSignal::new(None);
    view! {
        {frame::panes(draft)}
        <aside
            class="studio"
            class:wide=move || !is_on_samplers()
            class:in-front=move || draft.is_in_front.get()
            style:--width=move || width.get().map(|pixels: f64| format!("{pixels}px"))
            aria-label="Your model"
            aria-busy=move || draft.is_pending.get().to_string()
            on:focusout=move |_| session.release()
        >
            <div class="row">
                <div class="tabs" role="group" aria-label="Texts">{TABS.map(tab)}</div>
                {menu("Examples", examples, move |index| draft.open_example(index))}
                {file_button("Open…", true)}
            </div>
            {Part::ALL.map(sheets::text)}
            // The compiler has escaped the user's names in it.
            <div class="sheet diagram" hidden=move || draft.leaf.get() != Leaf::Graph inner_html=diagram></div>
            {sheets::watched()}
            <div class="codings" role="group" aria-label="Levels" tabindex="0" hidden=move || draft.leaf.get() != Leaf::Text(Part::Data)>{codings}</div>
            {shelf::whereabouts()}
            <div class="status" role="status" tabindex="0">{move || status(draft)}</div>
            <Show when=is_on_samplers>{untrack(made::findings)}</Show>
            {made::controls()}
            {frame::edge(width)}
        </aside>
    }
}

/// A message, with what it has between backticks as code.
fn message(class: &'static str, text: &str, rest: AnyView) -> AnyView {
    let piece = |(place, piece): (usize, &str)| match place % 2 {
        0 => piece.to_owned().into_any(),
        _ => view! { <code>{piece.to_owned()}</code> }.into_any(),
    };
    view! { <p class=class>{Vec::from_iter(text.split('`').enumerate().map(piece))}{rest}</p> }
        .into_any()
}

fn status(draft: Draft) -> Vec<AnyView> {
    let plain = |class, text: &str| message(class, text, ().into_any());
    let lost = (!shelf::is_kept(draft)).then(|| {
        plain("doubt", "This browser’s storage is full or blocked, so the model will go when the tab closes. Save the experiment, under Share.")
    });
    let waiting = draft.is_behind.get().then(|| {
        view! { <Waiting tasks=draft.tasks() doing=Signal::stored("Compiling…".into()) /> }
            .into_any()
    });
    if let Some(first) = waiting.or_else(|| Some(plain("fault", &draft.fault()?.1))) {
        let old = draft
            .with_staged(|_| plain("", "The stage and the graph show the last model that ran."));
        return [first].into_iter().chain(old).chain(lost).collect();
    }
    let lines = draft.with_staged(|Typed { source, description }| {
        let [unknowns, observations] = [
            counted(description.unknowns, "unknown"),
            counted(description.observations, "observation"),
        ];
        let credit = own::examples::of(source)
            .map_or(String::new(), |example| format!(" Data: {}.", example.credit));
        let mut lines =
            vec![plain("", &format!("Runs as you type. {unknowns}, {observations}.{credit}"))];
        lines.extend(description.warnings.iter().map(|warning| plain("doubt", &source.explain(warning))));
        lines.extend(description.filled.iter().map(|&(order, ref names)| {
            let switch = move |_| draft.edit(|source| source.fill = order.other().id().into());
            let button = view! { <button class="link" on:click=switch>"Fill by "{order.other().id()}</button> };
            message("doubt", &format!("Filled by {}: {}. ", order.id(), names.join(", ")), button.into_any())
        }));
        lines
    });
    lines.into_iter().flatten().chain(lost).collect()
}
