//! The bar across the top, and the notices under it.

use super::{
    controls::{Switch, button, dialog, math, table},
    keys::{HELP, Keys},
    menu::Menu,
    share::share,
};
use crate::web::{
    browser::{theme::Theme, use_media},
    route::{PAGES, Route},
    session::Session,
};
use leptos::prelude::*;

/// The other pages are under "⋯".
const PAGES_IN_SIGHT: usize = 4;

#[component]
pub fn Header() -> impl IntoView {
    let (session, theme) = (expect_context::<Session>(), expect_context::<Theme>());
    let (keys, opened) =
        (expect_context::<Keys>(), RwSignal::new(None::<fn(Callback<()>) -> AnyView>));
    let is_workbench = Memo::new(move |_| *session.route.read() == Route::Workbench);
    let is_narrow = use_media("(width < 1000px)");
    let pages = move |are_in_sight: bool| {
        let is_in_sight = move |place, path| {
            if is_narrow.get() { path == "labs" } else { place < PAGES_IN_SIGHT }
        };
        let link = move |(place, (path, name)): (usize, (&'static str, &'static str))| {
            let is_current = move || (session.route.read().name() == Some(name)).then_some("page");
            (is_in_sight(place, path) == are_in_sight)
                .then(|| view! { <a href=format!("#/{path}") aria-current=is_current>{name}</a> })
        };
        move || PAGES.into_iter().enumerate().map(link).collect_view()
    };
    let back = move || button("‹ Back to the race", move || session.edit(|_| ()));
    let actions = move || {
        view! {
            {button("Share", move || opened.set(Some(share)))}
            <Show when=move || is_workbench.get()>{button("Present", move || keys.present(true))}</Show>
        }
    };
    let is_hidden = move || is_workbench.get() && session.view.read().framing.is_embedded;
    let close = Callback::new(move |()| opened.set(None));
    view! {
        <header class="top" hidden=is_hidden>
            <a class="brand" href="#/">"Mixwell"</a>
            <nav aria-label="Pages">{pages(true)}</nav>
            <div class="place"><Show when=move || is_workbench.get() fallback=back><OpenLab /></Show></div>
            <Show when=move || !is_narrow.get()>{actions}</Show>
            <Menu id="site-menu" label="More">
                <nav aria-label="More pages">{pages(false)}</nav>
                <Show when=move || is_narrow.get()>{actions}</Show>
                {button("Keys", move || opened.set(Some(help)))}
                <button on:click=move |_| theme.toggle()>{move || if theme.is_dark() { "Light" } else { "Dark" }}</button>
            </Menu>
            <div class="presenting">{button("End", move || keys.present(false))}</div>
        </header>
        {move || opened.get().map(|open| untrack(|| open(close)))}
    }
}

/// Its name, and as many lines of its model as there is room for. Maths has them all.
#[component]
fn OpenLab() -> impl IntoView {
    let lab = expect_context::<Session>().lab;
    move || {
        let lab = lab.get();
        view! { <p class="open-lab"><b>{lab.name.clone()}</b>{lab.model.iter().cloned().map(math).collect_view()}</p> }
    }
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
