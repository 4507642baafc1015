//! Small controls that know nothing of experiments.

use crate::{
    engine::Formula,
    web::{browser::use_measurements, follow::on_change, opener::Opener},
};
use leptos::{html, prelude::*};

/// A menu of `(id, name)` options. `on_pick` hears the index.
#[component]
pub fn Select(
    #[prop(into)] label: String,
    #[prop(optional)] hide_label: bool,
    options: Signal<Vec<(String, String)>>,
    value: Signal<String>,
    #[prop(into)] on_pick: Callback<(usize,)>,
) -> impl IntoView {
    let options = Memo::new(move |_| options.get());
    let option = move |(id, name): (String, String)| {
        let own = id.clone();
        view! { <option value=id prop:selected=move || value.get() == own>{name}</option> }
    };
    let pick = move |event| {
        let id = event_target_value(&event);
        let index = options.read_untracked().iter().position(|(option, _)| *option == id);
        index.into_iter().for_each(|index| on_pick.run((index,)));
    };
    view! {
        <label class="select">
            <span class:unseen=hide_label>{label.clone()}</span>
            <select aria-label=label on:change=pick>
                {move || options.get().into_iter().map(option).collect_view()}
            </select>
        </label>
    }
}

/// A menu of actions, which shows `prompt` again once one is picked.
pub fn menu(
    prompt: &'static str,
    actions: Vec<String>,
    on_pick: impl Fn(usize) + Send + Sync + 'static,
) -> AnyView {
    let names = [prompt.to_owned()].into_iter().chain(actions);
    let options =
        Signal::stored(names.enumerate().map(|(index, name)| (index.to_string(), name)).collect());
    let shown = RwSignal::new(String::from("0"));
    let pick = move |index: usize| {
        shown.notify();
        index.checked_sub(1).into_iter().for_each(&on_pick);
    };
    view! { <Select label=prompt hide_label=true options value=shown.into() on_pick=pick /> }
        .into_any()
}

/// A typed value. If `on_commit` refuses the text, the reason appears and the text stays.
#[component]
pub fn Field(
    #[prop(into)] label: String,
    value: Signal<String>,
    #[prop(into)] on_commit: Callback<(String,), Result<(), String>>,
    #[prop(optional)] placeholder: &'static str,
) -> impl IntoView {
    let comma = label.find(',').unwrap_or(label.len());
    let [symbol, meaning] = [&label[..comma], &label[comma..]].map(String::from);
    let (value, problem) = (Memo::new(move |_| value.get()), RwSignal::new(None));
    on_change(move || value.get(), move || problem.set(None));
    view! {
        <label class="field">
            <span><span class="symbol">{symbol}</span><span class="meaning">{meaning}</span></span>
            <input
                type="text"
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                aria-invalid=move || problem.read().is_some().to_string()
                prop:value=move || value.get()
                on:change=move |event| problem.set(on_commit.run((event_target_value(&event),)).err())
            />
        </label>
        {move || problem.get().map(|problem| view! { <p class="problem" role="alert">{problem}</p> })}
    }
}

#[component]
pub fn Switch(
    #[prop(into)] label: String,
    is_on: Signal<bool>,
    #[prop(into)] on_toggle: Callback<(bool,)>,
) -> impl IntoView {
    view! {
        <label class="switch">
            <input type="checkbox" prop:checked=move || is_on.get() on:change=move |event| on_toggle.run((event_target_checked(&event),)) />
            {label}
        </label>
    }
}

/// The markup is ours, made at build time; no user's text can reach it.
pub fn math(formula: Formula) -> impl IntoView {
    view! { <span class="math" inner_html=formula.0.into_owned()></span> }
}

/// Formulas, one under another, shrunk if need be to the width that they are given.
#[component]
pub fn Formulas(#[prop(into)] formulas: Signal<Vec<Formula>>) -> impl IntoView {
    let (outer, inner) = (NodeRef::new(), NodeRef::new());
    let (room, needed) = (use_measurements(outer), use_measurements(inner));
    let scale = move || {
        let ([width, height, _], [wanted_width, wanted_height, _]) =
            room.get().zip(needed.get())?;
        Some((width / wanted_width).min(height / wanted_height.max(1.0)).min(1.0).to_string())
    };
    view! {
        <div class="formulas" node_ref=outer>
            <div node_ref=inner style:scale=scale>
                {move || formulas.get().into_iter().map(math).collect_view()}
            </div>
        </div>
    }
}

/// The first row and the first column are headings.
pub fn table(rows: &[Vec<String>]) -> AnyView {
    let cell = |row, column, text: &String| match (row, column) {
        (0, _) => view! { <th scope="col">{text.clone()}</th> }.into_any(),
        (_, 0) => view! { <th scope="row">{text.clone()}</th> }.into_any(),
        _ => view! { <td>{text.clone()}</td> }.into_any(),
    };
    let line = |(row, cells): (usize, &Vec<String>)| {
        view! { <tr>{cells.iter().enumerate().map(|(column, text)| cell(row, column, text)).collect_view()}</tr> }
    };
    let mut lines = rows.iter().enumerate().map(line);
    view! { <table><thead>{lines.next()}</thead><tbody>{lines.collect_view()}</tbody></table> }
        .into_any()
}

/// Lets the user choose files for the [`Opener`].
pub fn file_button(label: &'static str, takes_several: bool) -> AnyView {
    let opener = expect_context::<Opener>();
    let receive = move |event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        input.files().iter().for_each(|files| opener.receive(files));
        // So that choosing the same file again, once it is mended, is a change.
        input.set_value("");
    };
    view! { <label class="button">{label}<input type="file" class="unseen" multiple=takes_several on:change=receive /></label> }.into_any()
}

pub fn button(label: &'static str, on_click: impl Fn() + Send + Sync + 'static) -> AnyView {
    view! { <button on:click=move |_| on_click()>{label}</button> }.into_any()
}

/// Open for as long as it is in the page. `on_close` hears Escape too.
pub fn dialog(title: String, body: AnyView, on_close: Callback<()>) -> AnyView {
    let element = NodeRef::<html::Dialog>::new();
    Effect::new(move |_| {
        element.get().filter(|dialog| !dialog.open()).map(|dialog| dialog.show_modal().is_ok())
    });
    let close = move || element.get_untracked().iter().for_each(|dialog| dialog.close());
    view! {
        <dialog node_ref=element aria-label=title.clone() on:close=move |_| on_close.run(())>
            <div class="row"><h2>{title.clone()}</h2>{button("Close", close)}</div>
            {body}
        </dialog>
    }
    .into_any()
}
