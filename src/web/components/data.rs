//! Choosing the data, and editing them.

use super::{
    controls::Select,
    live::{live, part},
};
use crate::{
    engine::Lab,
    experiment::{Data, edit::TYPED_DATA, posterior::LONGEST_TEXT},
    plot::number::grouped,
    web::{memo::memo, session::Session},
};
use leptos::prelude::*;

#[component]
pub fn DataControls(lab: &'static Lab) -> impl IntoView {
    let session = expect_context::<Session>();
    let data = move || session.experiment.read().posterior.data.clone();
    let options = Signal::derive(move || {
        let own =
            if let Data::Own { name, .. } = data() { Some((String::new(), name)) } else { None };
        lab.data_sets.iter().map(|set| (set.id.into(), set.name.into())).chain(own).collect()
    });
    let value =
        Signal::derive(move || if let Data::Bundled(id) = data() { id } else { String::new() });
    let on_pick = move |index: usize| {
        session.edit(|page| {
            lab.data_sets.get(index).into_iter().for_each(|set| page.experiment.use_data_set(set))
        })
    };
    view! { <Select label="Data" hide_label=true options value on_pick /><Editor lab /> }
}

#[component]
fn Editor(lab: &'static Lab) -> impl IntoView {
    let session = expect_context::<Session>();
    let posterior = memo(move || session.experiment.read().posterior.clone());
    let (text, problem) = (memo(move || posterior.read().short_text()), RwSignal::new(None));
    Effect::watch(move || text.track(), move |(), _, _| problem.set(None), false);
    let commit = move |text: String| {
        let mut experiment = session.experiment.get_untracked();
        experiment.use_table(TYPED_DATA, lab.roles.parse(&text)?);
        if !experiment.posterior.fits_link() {
            return Err(format!(
                "Typed data take up to {} characters.",
                grouped(LONGEST_TEXT as u64)
            ));
        }
        experiment.posterior.check_data()?;
        session.edit(|page| page.experiment = experiment);
        Ok(())
    };
    view! {
        <details class="editor" hidden=live(move || text.read().is_none())>
            <summary>"Edit the data"</summary>
            <textarea aria-label="The data" rows="8" wrap="off" spellcheck="false" prop:value=live(move || text.get().unwrap_or_default()) on:change=move |event| problem.set(commit(event_target_value(&event)).err())></textarea>
            {part(move || problem.get().map(|problem: String| view! { <p class="problem" role="alert">{problem}</p> }))}
        </details>
    }
}
