//! The bar across the top, and the notices under it.

use super::{
    controls::{Select, Switch, button, dialog, table},
    keys::{HELP, Keys},
    menu::Menu,
    share::share,
};
use crate::{
    experiment::link::Page,
    labs::{LABS, own},
    web::{
        browser::{address, copy_text, sleep, theme::Theme, use_media},
        draft::Draft,
        route::{PAGES, Route},
        session::Session,
    },
};
use leptos::{prelude::*, task::spawn_local};
use std::time::Duration;

#[component]
pub fn Header() -> impl IntoView {
    let (session, theme) = (expect_context::<Session>(), expect_context::<Theme>());
    let (draft, is_copied) = (expect_context::<Draft>(), RwSignal::new(false));
    let copy = move |_| {
        spawn_local(async move {
            let link = address::with_fragment(&session.present_entry().fragment);
            if !copy_text(&link).await {
                return session.tell("The browser would not copy. Here is the link:", &[&link]);
            }
            if let Some(left_out) = untrack(|| too_large(session, draft)) {
                session.tell(
                    &format!("The link holds the settings, but not {left_out}, which are too large for it."),
                    &["To pass on both, choose Share, and then Save the experiment."],
                );
            }
            is_copied.set(true);
            sleep(Duration::from_secs(2)).await;
            is_copied.set(false);
        });
    };
    let page = move |(path, name): (&'static str, &'static str)| {
        let is_current = move || (session.route.read().name() == Some(name)).then_some("page");
        view! { <a href=format!("#/{path}") aria-current=is_current>{name}</a> }
    };
    let is_workbench = Memo::new(move |_| *session.route.read() == Route::Workbench);
    let (keys, opened) =
        (expect_context::<Keys>(), RwSignal::new(None::<fn(Callback<()>) -> AnyView>));
    let lab = move || {
        match is_workbench.get() {
        true => view! {
            <Select
                label="Lab"
                hide_label=true
                options=Signal::derive(|| LABS.iter().map(|lab| (&*lab.id, &*lab.name)).chain([(own::ID, "Your model")]).map(|(id, name)| (id.into(), name.into())).collect())
                value=Signal::derive(move || session.experiment.read().lab().id.to_string())
                on_pick=move |index: usize| match LABS.get(index) {
                    Some(lab) => session.open(Page::opening(lab)),
                    None => session.go(&format!("#/{}", own::ID)),
                }
            />
        }.into_any(),
        false => button("‹ Back to the race", move || session.edit(|_| ())),
    }
    };
    let is_narrow = use_media("(width < 1000px)");
    let pages = move || view! { <nav aria-label="Pages">{PAGES.map(page)}</nav> };
    let actions = move || {
        view! {
            <button on:click=copy aria-live="polite">{move || if is_copied.get() { "Copied" } else { "Copy link" }}</button>
            <Show when=move || is_workbench.get() || draft.is_shown()>{button("Share", move || opened.set(Some(share)))}</Show>
            <Show when=move || is_workbench.get()>{button("Present", move || keys.present(true))}</Show>
        }
    };
    let is_hidden = move || is_workbench.get() && session.view.read().framing.is_embedded;
    let close = Callback::new(move |()| opened.set(None));
    view! {
        <header class="top" hidden=is_hidden>
            <a class="brand" href="#/">"Mixwell"</a>
            {lab}
            <Show when=move || !is_narrow.get()>{pages} {actions}</Show>
            <Menu id="site-menu" label="More">
                <Show when=move || is_narrow.get()>{pages} {actions}</Show>
                {button("Keys", move || opened.set(Some(help)))}
                <button on:click=move |_| theme.toggle()>{move || if theme.is_dark() { "Light" } else { "Dark" }}</button>
            </Menu>
            <div class="presenting">{button("End", move || keys.present(false))}</div>
        </header>
        {move || opened.get().map(|open| untrack(|| open(close)))}
    }
}

/// What the page's link has no room for.
fn too_large(session: Session, draft: Draft) -> Option<&'static str> {
    if draft.is_shown() {
        return (!own::link::fits(&draft.source.read())).then_some("the model and its data");
    }
    let is_on_stage = *session.route.read() == Route::Workbench;
    (is_on_stage && !session.experiment.read().posterior.fits_link()).then_some("the data")
}

fn help(on_close: Callback<()>) -> AnyView {
    let has_letters = expect_context::<Keys>().has_letters;
    let rows = Vec::from_iter(
        [("Key", "Does")].iter().chain(&HELP).map(|&(key, does)| vec![key.into(), does.into()]),
    );
    let body = view! {
        <div class="values keys">{table(&rows)}</div>
        <Switch label="Use the keys that are letters and signs" is_on=has_letters.into() on_toggle=move |is_on: bool| has_letters.set(is_on) />
    };
    dialog("Keys".into(), body.into_any(), on_close)
}

#[component]
pub fn NoticeBar() -> impl IntoView {
    let notice = expect_context::<Session>().notice;
    move || {
        let shown = notice.get()?;
        Some(view! {
            <div class="notice" role="alert">
                <div>
                    <strong>{shown.headline}</strong>
                    <ul>{shown.details.into_iter().map(|detail| view! { <li>{detail}</li> }).collect_view()}</ul>
                </div>
                <button on:click=move |_| notice.set(None)>"Dismiss"</button>
            </div>
        })
    }
}
