//! Shows lessons, their lists and the glossary.

use super::{controls::file_button, pages::labs::thumbnail};
use crate::{
    lessons::{Document, OWN, measure},
    web::{
        browser::{find, find_all, next_frame},
        compute::Computed,
        follow::follow,
        opener::Opener,
        route::Route,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::{portal::Portal, prelude::*};

/// The text, and a signal that fires once it is in the page. The markup is the lessons module's own.
fn text(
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
    let document = match *route.read_untracked() {
        Route::Lessons => Document::Course,
        Route::Figures => Document::Gallery,
        _ => Document::Glossary,
    };
    let own = (document == Document::Course).then(|| view! {
        <div class="row">{file_button("Open a lesson of your own…", false)}<p class="hint">"It is Markdown: a # title, then a ## heading for each stop, with a link from “Copy link” on a line of its own."</p></div>
    });
    let (text, is_shown) = text(move || Some(document.clone()));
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
    view! { <main class="page">{text}{own}{thumbnails}</main> }
}

/// The text of a lesson's stop, beside its workbench.
#[component]
pub fn Lesson() -> impl IntoView {
    let (session, computed, opener) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Opener>());
    let document = Memo::new(move |_| {
        let framing = &session.view.read().framing;
        let lesson = framing.lesson.clone()?;
        Some(Document::Stop {
            own_text: opener.lesson.get().filter(|_| lesson == OWN),
            lesson,
            stop: framing.stop.unwrap_or(1),
        })
    });
    let (text, is_shown) = text(move || document.get());
    Effect::new(move |_| {
        let pane = find(".lesson").filter(|_| is_shown.get())?;
        pane.set_scroll_top(0);
        pane.focus().ok().map(|()| window().scroll_to_with_x_and_y(0.0, 0.0))
    });
    Effect::new(move |_| {
        let results = computed
            .results
            .get()
            .filter(|own| is_shown.get() && own.experiment == *session.experiment.read());
        let speeds = computed.speeds.read();
        for output in find_all(".lesson [data-measure]") {
            let wanted = output.get_attribute("data-measure").unwrap_or_default();
            let (text, is_done) = results
                .as_ref()
                .and_then(|own| measure::read(&wanted, own, &speeds))
                .unwrap_or(("…".into(), false));
            output.set_text_content(Some(&text));
            output.set_class_name(if is_done { "done" } else { "" });
        }
    });
    view! { <aside class="lesson" aria-label="Lesson" tabindex="-1" hidden=move || document.read().is_none()>{text}</aside> }
}
