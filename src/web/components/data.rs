//! Choosing the data, and editing them.

use super::controls::{Select, file_button};
use crate::{
    experiment::{Data, edit::TYPED_DATA},
    web::{compute::on_table, follow::on_change, opener::Opener, session::Session},
};
use leptos::{prelude::*, task::spawn_local};

#[component]
pub fn DataMenu() -> impl IntoView {
    let session = expect_context::<Session>();
    let data = move || session.experiment.read().posterior.data.clone();
    let options = Signal::derive(move || {
        let own =
            if let Data::Own { name, .. } = data() { Some((String::new(), name)) } else { None };
        session
            .lab
            .read()
            .data_sets
            .iter()
            .map(|set| (set.id.to_string(), set.name.to_string()))
            .chain(own)
            .collect()
    });
    let value =
        Signal::derive(move || if let Data::Bundled(id) = data() { id } else { String::new() });
    let on_pick = move |index: usize| {
        session.edit(|page| {
            session
                .lab
                .read()
                .data_sets
                .get(index)
                .into_iter()
                .for_each(|set| page.experiment.use_data_set(set))
        })
    };
    view! { <Select label="Data" hide_label=true options value on_pick /> }
}

#[component]
pub fn DataEditor() -> impl IntoView {
    let session = expect_context::<Session>();
    let posterior = Memo::new(move |_| session.experiment.read().posterior.clone());
    let (text, problem) = (Memo::new(move |_| posterior.read().short_text()), RwSignal::new(None));
    on_change(move || text.get(), move || problem.set(None));
    let commit = move |text: String| {
        spawn_local(async move {
            let experiment = session.experiment.get_untracked();
            match async {
                on_table(&experiment, TYPED_DATA, experiment.lab().roles.parse(&text)?).await
            }
            .await
            {
                Ok(changed) => session.edit(|page| page.experiment = changed),
                Err(reason) => drop(problem.try_set(Some(reason))),
            }
        })
    };
    let opener = expect_context::<Opener>();
    let paste = move |event| {
        let area = event_target::<web_sys::HtmlTextAreaElement>(&event);
        if area.value().trim().contains('\n') {
            opener.paste(area.value());
            area.set_value("");
        }
    };
    view! {
        <details class="editor">
            <summary>"Your own data"</summary>
            {file_button("Choose a file…", false)}
            <p class="hint">"Or drop one on the page. It stays in your browser."</p>
            <textarea aria-label="Paste cells here" placeholder="Or paste cells here" rows="1" on:input=paste></textarea>
            <p class="hint" hidden=move || text.read().is_none()>"Or edit these:"</p>
            <textarea aria-label="The data" hidden=move || text.read().is_none() rows="6" wrap="off" spellcheck="false" prop:value=move || text.get().unwrap_or_default() on:change=move |event| commit(event_target_value(&event))></textarea>
            {move || problem.get().map(|problem: String| view! { <p class="problem" role="alert">{problem}</p> })}
        </details>
    }
}
