//! The bar across the top, and the notices under it.

use super::controls::Select;
use super::live::{each, part};
use crate::{
    experiment::{Experiment, link::Page},
    labs::LABS,
    web::{
        browser::{copy_text, sleep, theme::Theme},
        session::Session,
    },
};
use leptos::{prelude::*, task::spawn_local};
use std::time::Duration;

#[component]
pub fn Header() -> impl IntoView {
    let (session, theme) = (expect_context::<Session>(), expect_context::<Theme>());
    let is_copied = RwSignal::new(false);
    let copy = move |_| {
        spawn_local(async move {
            if !copy_text(&session.link()).await {
                return session
                    .tell("The browser would not copy. Here is the link:", &[&session.link()]);
            }
            is_copied.set(true);
            sleep(Duration::from_secs(2)).await;
            is_copied.set(false);
        });
    };
    view! {
        <header class="top">
            <span class="brand">"Mixwell"</span>
            <Select
                label="Lab"
                hide_label=true
                options=Signal::derive(|| LABS.iter().map(|lab| (lab.id.into(), lab.name.into())).collect())
                value=Signal::derive(move || session.experiment.read().lab().id.into())
                on_pick=move |index: usize| session.edit(|page| *page = Page::new(Experiment::new(LABS[index])))
            />
            <span class="spacer"></span>
            <button on:click=copy aria-live="polite">{part(move || if is_copied.get() { "Copied" } else { "Copy link" })}</button>
            <button on:click=move |_| theme.toggle()>{part(move || if theme.is_dark() { "Light" } else { "Dark" })}</button>
        </header>
    }
}

#[component]
pub fn NoticeBar() -> impl IntoView {
    let notice = expect_context::<Session>().notice;
    part(move || {
        let shown = notice.get()?;
        Some(view! {
            <div class="notice" role="alert">
                <div>
                    <strong>{shown.headline}</strong>
                    <ul>{each(shown.details.into_iter().map(|detail| view! { <li>{detail}</li> }))}</ul>
                </div>
                <button on:click=move |_| notice.set(None)>"Dismiss"</button>
            </div>
        })
    })
}
