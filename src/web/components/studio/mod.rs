//! The panel in which a user's own model is written.

mod made;
mod sheets;
mod shelf;

use super::{
    controls::{file_button, menu},
    waiting::Waiting,
};
use crate::{
    labs::own::{self, Typed, examples::EXAMPLES},
    language::fault::Part,
    plot::words::counted,
    web::{draft::Draft, session::Session},
};
use leptos::prelude::*;

const TABS: [(Option<Part>, &str); 4] = [
    (Some(Part::Model), "Model"),
    (Some(Part::Data), "Data"),
    (Some(Part::Inits), "Start"),
    (None, "Watch"),
];

#[component]
pub fn Studio() -> impl IntoView {
    let (session, draft) = (expect_context::<Session>(), expect_context::<Draft>());
    let tab = move |(part, name): (Option<Part>, &'static str)| {
        view! { <button aria-pressed=move || (draft.part.get() == part).to_string() on:click=move |_| draft.part.set(part)>{name}</button> }
    };
    let examples =
        EXAMPLES.iter().map(|example| format!("{} · {}", example.name, example.credit)).collect();
    let diagram = move || draft.with_staged(|typed| typed.description.diagram.clone());
    view! {
        <aside class="studio" aria-label="Your model" aria-busy=move || draft.is_pending.get().to_string() on:focusout=move |_| session.release()>
            <div class="row">
                <div class="tabs" role="group" aria-label="Texts">{TABS.map(tab)}</div>
                {menu("Examples", examples, move |index| draft.open_example(index))}
                {file_button("Open…", true)}
            </div>
            {Part::ALL.map(sheets::text)}
            {sheets::watched()}
            {shelf::whereabouts()}
            <div class="status" role="status" tabindex="0">{move || status(draft)}</div>
            // The compiler has escaped the user's names in it.
            <div class="diagram" inner_html=diagram></div>
            {made::findings()}
            {made::controls()}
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
