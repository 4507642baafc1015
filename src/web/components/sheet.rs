//! What some draws say, for Results and Check draws alike: a verdict, rows, questions and plots.

use super::{
    controls::{Field, dialog, menu},
    panels::{Shown, panels},
    plot::is_unwanted,
};
use crate::{
    engine::analysis::Findings,
    experiment::view::Inquiry,
    inference::overview::Sheet,
    web::{Shared, browser::closest, inference::Made},
};
use leptos::{ev::MouseEvent, prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;

/// Its headline. `waiting` stands there until it comes.
pub fn headline(
    sheet: Made<Sheet>,
    waiting: impl Fn() -> &'static str + Send + Sync + 'static,
) -> AnyView {
    let tone = move || {
        sheet.with(|sheet| if sheet.verdict.is_sound { "ruling good" } else { "ruling bad" })
    };
    let words =
        move || sheet.with(|sheet| sheet.verdict.marked()).unwrap_or_else(|| waiting().into());
    view! { <span class=tone>{words}</span> }.into_any()
}

/// What is amiss, and where the draws come from.
pub fn grounds(sheet: Made<Sheet>) -> Option<String> {
    sheet.with(|sheet| format!("{} {}", sheet.verdict.detail, sheet.source))
}

/// `more` goes among its plots.
pub fn sheet(
    sheet: Made<Sheet>,
    inquiry: Signal<Inquiry>,
    inquire: Callback<Inquiry>,
    is_busy: Signal<bool>,
    more: AnyView,
) -> AnyView {
    let rows = Memo::new(move |_| sheet.with(|sheet| sheet.rows.clone()).unwrap_or_default());
    let plots = Memo::new(move |_| {
        let made = sheet.current.get()?;
        Some(Shared::new(
            made.as_ref().map(|sheet| Findings::from(sheet.panels.clone())).map_err(String::clone),
        ))
    });
    let opened = RwSignal::new(None::<usize>);
    let enlarge = move |event: MouseEvent| {
        let row = closest(&event, "[data-row]")
            .and_then(|row| row.get_attribute("data-row")?.parse().ok());
        if row.is_some() {
            opened.set(row);
        }
        let plot = closest(&event, ".plot:not(.enlarged) > .layers")
            .and_then(|layers| layers.parent_element());
        if let Some(button) = plot.and_then(|plot| plot.query_selector(".enlarge").ok()?) {
            // That click comes here too, so it must wait for this one to end.
            spawn_local(async move { button.unchecked_into::<web_sys::HtmlElement>().click() });
        }
    };
    let close_up = move || {
        let row = opened.get()?;
        let (name, plots) = sheet.with(|sheet| sheet.enlarged.get(row).cloned())??;
        let plots = Signal::stored(Some(Shared::new(Ok(plots.into()))));
        Some(dialog(
            name,
            still(plots, Signal::stored(false)),
            Callback::new(move |()| opened.set(None)),
        ))
    };
    let problems = move || {
        let problems =
            sheet.with(|sheet| sheet.problems.join(" ")).filter(|text| !text.is_empty())?;
        Some(view! { <p class="problem" role="alert">{problems}</p> })
    };
    const TITLE: &str = "Single nodes";
    let has_nodes = move || sheet.with(|sheet| !sheet.panels.is_empty()).unwrap_or(false);
    let is_hidden = is_unwanted(TITLE);
    view! {
        <div class="results" on:click=enlarge>
            <section class="panel singles" aria-label=TITLE aria-busy=move || is_busy.get().to_string() hidden=move || !has_nodes() || is_hidden.get()>
                // The worker has escaped the user's words in it.
                <div inner_html=move || rows.get()></div>
                {questions(sheet, inquiry, inquire)}
                {problems}
            </section>
            {still(plots.into(), is_busy)}
            {more}
        </div>
        <div class="close-up">{close_up}</div>
    }
    .into_any()
}

/// Panels that have no frames.
pub fn still(shown: Shown, is_busy: Signal<bool>) -> AnyView {
    panels(shown, Memo::new(|_| 0), is_busy)
}

fn questions(sheet: Made<Sheet>, inquiry: Signal<Inquiry>, inquire: Callback<Inquiry>) -> AnyView {
    let field = move |label: &'static str, placeholder, of: fn(&mut Inquiry) -> &mut String| {
        let value = Signal::derive(move || of(&mut inquiry.get()).clone());
        let on_commit = move |text: String| {
            let mut changed = inquiry.get_untracked();
            *of(&mut changed) = text.trim().into();
            inquire.run(changed);
            Ok(())
        };
        view! { <Field label value on_commit placeholder /> }.into_any()
    };
    let joiners =
        Memo::new(move |_| sheet.with(|sheet| (sheet.paired.clone(), sheet.unpaired.clone())));
    let add = move || {
        let (paired, unpaired) = joiners.get().filter(|(_, unpaired)| !unpaired.is_empty())?;
        let labels = unpaired.iter().map(|(_, label)| label.clone()).collect();
        Some(menu("+ Pair a node", labels, move |index| {
            let (id, _) = &unpaired[index];
            let paired = [&paired[..], std::slice::from_ref(id)].concat().join(", ");
            inquire.run(Inquiry { paired, ..inquiry.get_untracked() });
        }))
    };
    view! {
        <div class="row questions">
            {field("Ask for", "such as a > b; exp(a)", |inquiry| &mut inquiry.asked)}
            {field("Pairs of", "the tightest", |inquiry| &mut inquiry.paired)}
            {add}
        </div>
    }
    .into_any()
}
