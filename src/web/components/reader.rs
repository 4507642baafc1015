//! Shows the pages that the lessons module writes: the course, a recap, the gallery and the glossary.

use super::pages::{hand_in::HandingIn, labs::thumbnail, own_lessons::use_tile_buttons};
use crate::{
    lessons::{Document, work::Work},
    web::{
        browser::{find, find_all, next_frame},
        follow::follow,
        notebook::Notebook,
        route::Route,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::{portal::Portal, prelude::*};

/// The text, and a signal that fires once it is in the page. The markup is the lessons module's own.
pub fn text(
    document: impl Fn() -> Option<Document> + Send + Sync + 'static,
) -> (AnyView, RwSignal<bool>) {
    let (html, is_shown) = (RwSignal::new(Ok(String::new())), RwSignal::new(false));
    follow(document, move |document| async move {
        let Some(document) = document else { return };
        is_shown.set(false);
        html.set(document.run(Priority::Files).await);
        next_frame().await;
        is_shown.set(true);
    });
    let view = view! {
        <div class="text" aria-busy=move || (!is_shown.get()).to_string() inner_html=move || html.get().unwrap_or_default()></div>
        {move || html.get().err().map(|refusal| view! { <p class="refusal" role="alert">{refusal.message}</p> })}
    };
    (view.into_any(), is_shown)
}

#[component]
pub fn Catalogue() -> impl IntoView {
    let route = expect_context::<Session>().route;
    let work = expect_context::<Notebook>().work;
    // The name is typed on this page, and is not in its text.
    let answers = Memo::new(move |_| Work { name: String::new(), ..work.get() });
    let document = Memo::new(move |_| match route.get() {
        Route::Lessons | Route::SharedLesson(_) => Some(Document::Course(answers.get())),
        Route::Recap(id) => Some(Document::Recap(id, answers.get())),
        Route::Figures => Some(Document::Gallery),
        Route::Glossary(_) => Some(Document::Glossary),
        _ => None,
    });
    let own = matches!(*route.read_untracked(), Route::Lessons | Route::Recap(_))
        .then(|| view! { <HandingIn /> });
    let (text, is_shown) = text(move || document.get());
    Effect::new(move |_| {
        let (true, Route::Glossary(term)) = (is_shown.get(), route.get()) else { return None };
        let entry = find(&format!("#term-{term}"))?;
        entry.scroll_into_view();
        entry.focus().ok()
    });
    let thumbnails = move || {
        let holders = if is_shown.get() { find_all(".thumbnail[data-link]") } else { Vec::new() };
        let fill = |holder: web_sys::HtmlElement| {
            let link = holder.get_attribute("data-link").unwrap_or_default();
            view! { <Portal mount=holder>{thumbnail(link.clone())}</Portal> }
        };
        holders.into_iter().map(fill).collect_view()
    };
    let (on_click, handout) = use_tile_buttons();
    view! { <main class="page" on:click=on_click>{text}{own}{thumbnails}{handout}</main> }
}
