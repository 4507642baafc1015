//! A lesson's stop, beside its stage. Its text comes as markup, into which the student's work is written.

use super::reader::text;
use crate::{
    lessons::{
        Document, catalogue, measure,
        task::Task,
        work::{Answers, SKIPPED},
    },
    web::{
        browser::{find, find_all, is_within},
        compute::Computed,
        follow::on_change,
        notebook::Notebook,
        player::Player,
        route::Route,
        session::Session,
    },
};
use leptos::{ev, prelude::*};
use std::collections::BTreeSet;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement, HtmlTextAreaElement};

/// The stop that is open.
#[derive(Clone, Copy)]
struct Desk {
    notebook: Notebook,
    place: Memo<Option<(String, usize)>>,
    is_shown: RwSignal<bool>,
}

impl Desk {
    fn answers(self) -> Answers {
        let found = self
            .place
            .get()
            .and_then(|(id, stop)| self.notebook.work.read().answers(&id, stop).cloned());
        found.unwrap_or_default()
    }

    /// A paper's gallery is for looking at, so nothing is kept of it.
    fn edit(self, change: impl FnOnce(&mut Answers)) {
        if let Some((id, stop)) =
            self.place.get_untracked().filter(|(id, _)| !catalogue::is_paper(id))
        {
            self.notebook.edit(|work| change(work.answers_mut(&id, stop)));
        }
    }
}

fn choices() -> Vec<HtmlInputElement> {
    find_all(".lesson .choice input").into_iter().map(JsCast::unchecked_into).collect()
}

/// The choices of each question, with their numbers.
fn questions() -> Vec<Vec<(usize, HtmlInputElement)>> {
    let numbered = Vec::from_iter((1..).zip(choices()));
    numbered.chunk_by(|(_, a), (_, b)| a.name() == b.name()).map(<[_]>::to_vec).collect()
}

/// Shows the answers that stand, and says whether a question is still open.
fn show_predictions(predictions: &BTreeSet<usize>) -> bool {
    let mut is_asking = false;
    for question in questions() {
        let chosen =
            question.iter().map(|(number, _)| number).find(|number| predictions.contains(number));
        let is_closed = chosen.is_some() || predictions.contains(&SKIPPED);
        for (number, choice) in question.iter().filter(|_| is_closed) {
            choice.set_checked(chosen == Some(number));
            choice.set_disabled(true);
        }
        is_asking |= !is_closed;
    }
    is_asking
}

/// One button commits them all, so it waits for a choice in each.
fn offer_commit() -> Option<()> {
    let is_chosen = |question: &Vec<(usize, HtmlInputElement)>| {
        question.iter().any(|(_, choice)| choice.checked())
    };
    let is_ready = questions().iter().all(is_chosen);
    find("[data-act=commit]")?.toggle_attribute_with_force("disabled", !is_ready).ok().map(drop)
}

fn task_outputs() -> Vec<HtmlElement> {
    find_all(".lesson .task output")
}

/// The stage `is_veiled` while it could give away a prediction that is still to be made.
#[component]
pub fn Lesson(is_veiled: RwSignal<bool>) -> impl IntoView {
    let (session, notebook) = (expect_context::<Session>(), expect_context::<Notebook>());
    let place = Memo::new(move |_| {
        let framing = &session.view.read().framing;
        Some((
            framing.lesson.clone().filter(|_| *session.route.read() == Route::Workbench)?,
            framing.stop.unwrap_or(1),
        ))
    });
    let document = Memo::new(move |_| {
        let ((lesson, stop), work) = (place.get()?, notebook.work.read());
        let own_text = work.text(&lesson).cloned();
        Some(Document::Stop { lesson, own_text, stop })
    });
    let (text, is_shown) = text(move || document.get());
    let (desk, player) = (Desk { notebook, place, is_shown }, expect_context::<Player>());
    on_change(move || document.get(), move || is_shown.set(false));
    Effect::new(move |_| {
        let pane = is_shown.get().then(|| find(".lesson:has([data-stop])"))??;
        untrack(|| restore(desk, &pane))
    });
    let predictions = Memo::new(move |_| desk.answers().predictions);
    Effect::new(move |_| {
        let (is_open, is_shown, predictions) =
            (place.read().is_some(), is_shown.get(), predictions.get());
        let is_asking =
            if is_shown { show_predictions(&predictions) } else { predictions.is_empty() };
        is_veiled.set(is_open && is_asking);
        if is_open && is_shown && is_asking && find(".lesson .look").is_some() {
            player.poise();
        }
    });
    keep_measuring(desk, is_veiled);

    let on_click = move |event: ev::MouseEvent| {
        let acts = |act: &str| is_within(&event, &format!("[data-act={act}]"));
        if acts("commit") || acts("skip") {
            let checked = (1..).zip(choices()).filter(|(_, choice)| choice.checked());
            desk.edit(|answers| match acts("commit") {
                true => answers.predictions.extend(checked.map(|(number, _)| number)),
                false => _ = answers.predictions.insert(SKIPPED),
            });
            player.open();
            find(".lesson").map(|pane| pane.focus());
        } else if acts("show") {
            let output = event_target::<HtmlElement>(&event).previous_element_sibling();
            let task =
                task_outputs().iter().position(|candidate| Some(&**candidate) == output.as_ref());
            desk.edit(|answers| {
                let solution = answers.tasks.entry(task.unwrap_or(0) + 1).or_default();
                solution.was_shown |= solution.link.is_empty();
            });
        }
    };
    let on_input = move |event: ev::Event| match is_within(&event, "textarea") {
        true => desk.edit(|answers| answers.reasoning = event_target_value(&event)),
        false => _ = offer_commit(),
    };
    view! {
        <aside class="lesson" class:asking=move || is_veiled.get() aria-label="Lesson" tabindex="-1" hidden=move || document.read().is_none() on:click=on_click on:input=on_input>
            {text}
        </aside>
    }
}

/// Notes that the stop has been seen, and puts back what was written at it.
fn restore(desk: Desk, pane: &HtmlElement) -> Option<()> {
    desk.edit(|_| ());
    for area in find_all(".lesson textarea") {
        area.unchecked_into::<HtmlTextAreaElement>().set_value(&desk.answers().reasoning);
    }
    pane.set_scroll_top(0);
    pane.focus().ok().map(|()| window().scroll_to_with_x_and_y(0.0, 0.0))
}

/// Fills in the live figures, and records each task when it is first solved.
fn keep_measuring(desk: Desk, is_veiled: RwSignal<bool>) {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    Effect::new(move |_| {
        let (page, speeds, answers) = (session.page.get(), computed.speeds.read(), desk.answers());
        let is_ready = desk.is_shown.get() & !is_veiled.get() & !computed.is_stale.get();
        let results = computed
            .results
            .get()
            .filter(|results| is_ready && results.experiment == page.experiment);
        let attribute =
            |element: &HtmlElement, name| element.get_attribute(name).unwrap_or_default();
        let read = |output: &HtmlElement| {
            measure::read(&attribute(output, "data-measure"), results.as_ref()?, &speeds)
        };
        for output in find_all(".lesson output:not(.task output)") {
            output.set_text_content(Some(&read(&output).map_or("…".into(), |(text, _)| text)));
        }
        let stop =
            attribute(&find(".lesson [data-stop]").filter(|_| desk.is_shown.get())?, "data-stop");
        for (number, output) in (1..).zip(task_outputs()) {
            let task = Task {
                stop: stop.clone(),
                goal: attribute(&output, "data-measure"),
                solution: attribute(&output, "data-solution"),
            };
            let was_done = answers.solved(number).is_some();
            let (text, is_done) = match read(&output) {
                Some((text, true)) if task.admits(&page) => (text, true),
                _ if was_done => ("✓ Done".into(), true),
                Some((_, true)) => ("That changes more than this stop allows.".into(), false),
                reading => reading.unwrap_or(("…".into(), false)),
            };
            output.set_text_content(Some(&text));
            output.set_class_name(if is_done { "done" } else { "" });
            if is_done && !was_done {
                desk.edit(|answers| answers.tasks.entry(number).or_default().link = page.link());
            }
        }
        Some(())
    });
}
