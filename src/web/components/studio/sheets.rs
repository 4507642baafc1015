//! What the panel's tabs hold: three texts, and the choice of what to watch.

use crate::{
    language::{fault::Part, source::Source},
    web::{
        browser::editor::{Editor, Mark},
        components::controls::{Field, Select},
        draft::{Draft, Leaf},
        session::Session,
    },
};
use leptos::{html, prelude::*, task::spawn_local};

const LABELS: [&str; 3] = ["Model", "Data", "Initial values"];
const HINTS: [&str; 3] = [
    "model {\n  y ~ dnorm(mu, 1)\n  mu ~ dnorm(0, 0.01)\n}",
    "Type, paste or drop the data: JSON, R’s dump, a list(…), or a table.",
    "Chains find their own starts. To set them, write list(mu = 0), or one list for each chain.",
];

pub fn text(part: Part) -> AnyView {
    let (session, draft) = (expect_context::<Session>(), expect_context::<Draft>());
    let (holder, editor) = (NodeRef::<html::Div>::new(), RwSignal::new_local(None::<Editor>));
    holder.on_load(move |holder| {
        let on_change = move |text: String| {
            draft.edit(|source| _ = source.set(Source::KEYS[part as usize], &text))
        };
        spawn_local(async move {
            let opened =
                Editor::open(&holder, LABELS[part as usize], HINTS[part as usize], on_change).await;
            if opened.is_none() {
                session
                    .tell("The editor could not be fetched.", &["Check the network, and reload."]);
            }
            editor.try_set(opened);
        })
    });
    let text = Memo::new(move |_| draft.source.read().text(part).to_owned());
    Effect::new(move |held_before: Option<Option<usize>>| {
        let (editor, held) = (editor.read(), draft.models_held.get());
        let editor = editor.as_ref()?;
        match held_before.flatten() == Some(held) {
            true => editor.show(&text.read()),
            false => editor.reset(&text.read()),
        }
        Some(held)
    });
    Effect::new(move |_| {
        let (editor, fault) = (editor.read(), draft.fault());
        let Some(editor) = &*editor else { return };
        // Until the text has been compiled, the old marks move along with it.
        if draft.is_pending.get() {
            return;
        }
        let marked = draft.with_staged(|typed| {
            let warnings = typed.description.warnings.iter().filter(|warning| warning.part == part);
            let layers = typed
                .description
                .layers
                .iter()
                .filter(|layer| layer.is_on && part == Part::Model)
                .map(|layer| (&layer.span, "layer", ""));
            let marks: Vec<Mark> = warnings
                .filter_map(|warning| Some((warning.span.as_ref()?, "warning", &*warning.message)))
                .chain(layers)
                .collect();
            fault.is_none().then(|| editor.mark(&marks))
        });
        if marked.flatten().is_none() {
            let faults = fault.iter().filter(|(fault, _)| fault.part == part);
            editor.mark(&Vec::from_iter(
                faults.filter_map(|(fault, _)| {
                    Some((fault.span.as_ref()?, "error", &*fault.message))
                }),
            ));
        }
    });
    view! { <div class="sheet" node_ref=holder inert=move || !draft.is_open.get() hidden=move || draft.leaf.get() != Leaf::Text(part)></div> }.into_any()
}

pub fn watched() -> AnyView {
    let (session, draft) = (expect_context::<Session>(), expect_context::<Draft>());
    let field = move |label: &'static str, place: usize, placeholder| {
        let value = Signal::derive(move || draft.source.read().fields()[place].clone());
        let on_commit = move |text: String| {
            draft.edit(|source| _ = source.set(Source::KEYS[place], &text));
            Ok(())
        };
        view! { <Field label value on_commit placeholder /> }.into_any()
    };
    let axes = move || {
        let plane = session.view.read().plane;
        draft
            .with_staged(|typed| typed.description.planes.get(plane).cloned())
            .flatten()
            .unwrap_or_default()
    };
    let axis = move |(k, label): (usize, &'static str)| {
        let names = move || {
            let offered = draft
                .with_staged(|typed| typed.description.coordinates.clone())
                .unwrap_or_default();
            let shown = Some(axes()[k].clone()).filter(|axis| !offered.contains(axis));
            Vec::from_iter(offered.into_iter().chain(shown))
        };
        let on_pick = move |index: usize| {
            let mut pair = untrack(axes);
            pair[k] = untrack(names).swap_remove(index);
            draft.edit(|source| source.axes = pair.join(","));
        };
        let options =
            Signal::derive(move || names().into_iter().map(|name| (name.clone(), name)).collect());
        view! { <Select label options value=Signal::derive(move || axes()[k].clone()) on_pick /> }
            .into_any()
    };
    view! {
        <div class="sheet" hidden=move || draft.leaf.get() != Leaf::Watch>
            {field("Monitor", 3, "every unknown but replicates")}
            {field("Axes", 4, "such as b[30],log(sd)")}
            <div class="row field">{[(0, "Across"), (1, "Up")].map(axis)}</div>
        </div>
    }
    .into_any()
}
