//! A sampler of the race as a script to take home.

use crate::{
    export::code::{Code, Language},
    web::{
        Shared,
        browser::{copy_text, download, find},
        of_race::OfRace,
        route::diagnose_link,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::{prelude::*, task::spawn_local};

/// More of a large data set than this is saved and copied, but not shown.
const MOST_SHOWN: usize = 40_000;

#[component]
pub fn CodeView() -> impl IntoView {
    let session = expect_context::<Session>();
    // The last sampler is the one that the race leads up to.
    let (chosen, language) = (RwSignal::new(usize::MAX), RwSignal::new(Language::R));
    let place = Memo::new(move |_| chosen.get().min(session.experiment.read().samplers.len() - 1));
    let request = Memo::new(move |_| {
        let experiment = session.experiment.read();
        Some(Code {
            trial: experiment.trial(experiment.samplers.get(place.get())?),
            language: language.get(),
        })
    });
    let (written, was_copied) = (OfRace::new(), RwSignal::new(false));
    let is_busy = written
        .follow(
            move || (place.get(), request.get()),
            move |(place, request)| async move {
                let request = request?;
                was_copied.set(false);
                let choice = (place, request.language);
                Some(Shared::new((
                    choice,
                    request.run(Priority::Urgent).await.map_err(|refusal| refusal.message),
                )))
            },
        )
        .is_pending;
    let script = Memo::new(move |_| {
        let written =
            written.current.get().filter(|written| written.0.0 == (place.get(), language.get()));
        written.map_or(Ok(String::new()), |written| written.0.1.clone())
    });
    let samplers = move || {
        let experiment = session.experiment.read();
        let button = |index| view! { <button aria-pressed=move || (place.get() == index).to_string() on:click=move |_| chosen.set(index)>{experiment.short_name(index)}</button> };
        (0..experiment.samplers.len()).map(button).collect_view()
    };
    let languages = Language::ALL.map(|(choice, name)| view! { <button aria-pressed=move || (language.get() == choice).to_string() on:click=move |_| language.set(choice)>{name}</button> });
    let text = move || script.get_untracked().unwrap_or_default();
    let copy = move |_| {
        spawn_local(async move {
            was_copied.try_set(copy_text(&text()).await);
        })
    };
    let save = move |_| {
        request
            .get_untracked()
            .and_then(|request| download(&request.file_name(), "text/plain", text().as_bytes()));
    };
    // The steps are at the end, under the data.
    Effect::new(move |_| {
        script.with(|_| {
            request_animation_frame(|| {
                find(".code pre")
                    .into_iter()
                    .for_each(|listing| listing.set_scroll_top(listing.scroll_height()))
            })
        })
    });
    let shown = move || match script.get() {
        Ok(text) => {
            view! { <pre tabindex="0" role="group" aria-label="Script">{highlighted(&text)}</pre> }
                .into_any()
        }
        Err(reason) => view! { <p class="refusal" role="alert">{reason}</p> }.into_any(),
    };
    view! {
        <section class="panel code" aria-label="Code" aria-busy=move || is_busy.get().to_string()>
            <div class="row">
                <div class="row" role="group" aria-label="Sampler">{samplers}</div>
                <div class="row" role="group" aria-label="Language">{languages}</div>
                <div class="row" hidden=move || script.read().is_err()>
                    <button disabled=is_busy on:click=copy>{move || if was_copied.get() { "Copied" } else { "Copy" }}</button>
                    <button disabled=is_busy on:click=save>"Save the script"</button>
                </div>
            </div>
            {shown}
            <p class="hint">"It prints its draws as CSV. "<a href=move || diagnose_link(&session.experiment.read().posterior.link())>"Check them against this posterior"</a></p>
        </section>
    }
}

fn highlighted(text: &str) -> impl IntoView + use<> {
    let start = text.ceil_char_boundary(text.len().saturating_sub(MOST_SHOWN));
    let line = |line: &str| view! { <span class:comment=line.trim_start().starts_with('#')>{format!("{line}\n")}</span> };
    let cut = (start > 0)
        .then_some("# The data are too long to show. Copy and Save give the whole script.");
    cut.into_iter()
        .chain(text[start..].lines().skip(usize::from(start > 0)))
        .map(line)
        .collect_view()
}
