//! A lesson's stop, beside its stage. Its text comes as markup, into which the student's work is written.

use super::reader::text;
use crate::{
    lessons::{Document, OWN, catalogue, measure, task::Task, work::Answers},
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
            self.place.get_untracked().filter(|own| !catalogue::is_paper(&own.0))
        {
            self.notebook.edit(|work| change(work.answers_mut(&id, stop)));
        }
    }
}

fn choices() -> Vec<HtmlInputElement> {
    find_all(".lesson .choice input").into_iter().map(JsCast::unchecked_into).collect()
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
        let own_text = work.texts.get(&work.own).filter(|_| lesson == OWN).cloned();
        Some(Document::Stop { lesson, own_text, stop })
    });
    let (text, is_shown) = text(move || document.get());
    let (desk, player) = (Desk { notebook, place, is_shown }, expect_context::<Player>());
    on_change(move || document.get(), move || is_shown.set(false));
    Effect::new(move |_| {
        let pane = is_shown.get().then(|| find(".lesson:has([data-stop])"))??;
        untrack(|| restore(desk, &pane))
    });
    let prediction = Memo::new(move |_| desk.answers().prediction);
    Effect::new(move |_| {
        let (is_open, is_shown, prediction) =
            (place.read().is_some(), is_shown.get(), prediction.get());
        is_veiled.set(is_open && prediction.is_none() && (!is_shown || !choices().is_empty()));
        for (number, choice) in (1..).zip(choices()).filter(|_| is_shown && prediction.is_some()) {
            choice.set_checked(prediction == Some(number));
            choice.set_disabled(true);
        }
    });
    keep_measuring(desk, is_veiled);

    let on_click = move |event: ev::MouseEvent| {
        let acts = |act: &str| is_within(&event, &format!("[data-act={act}]"));
        if acts("commit") || acts("skip") {
            let chosen =
                choices().iter().position(HtmlInputElement::checked).filter(|_| acts("commit"));
            desk.edit(|answers| {
                answers.prediction = answers.prediction.or(Some(chosen.map_or(0, |own| own + 1)))
            });
            player.restart();
            find(".lesson").map(|pane| pane.focus());
        } else if acts("show") {
            let output = event_target::<HtmlElement>(&event).previous_element_sibling();
            let task = task_outputs().iter().position(|own| Some(&**own) == output.as_ref());
            desk.edit(|answers| {
                let solution = answers.tasks.entry(task.unwrap_or(0) + 1).or_default();
                solution.was_shown |= solution.link.is_empty();
            });
        }
    };
    let on_input = move |event: ev::Event| match is_within(&event, "textarea") {
        true => desk.edit(|answers| answers.reasoning = event_target_value(&event)),
        false => drop(find("[data-act=commit]").map(|button| button.remove_attribute("disabled"))),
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
        let results =
            computed.results.get().filter(|own| is_ready && own.experiment == page.experiment);
        let attribute =
            |element: &HtmlElement, name| element.get_attribute(name).unwrap_or_default();
        let read = |output: &HtmlElement| {
            measure::read(&attribute(output, "data-measure"), results.as_ref()?, &speeds)
        };
        for output in find_all(".lesson output:not(.task output)") {
            output.set_text_content(Some(&read(&output).map_or("…".into(), |own| own.0)));
        }
        let stop =
            attribute(&find(".lesson [data-stop]").filter(|_| desk.is_shown.get())?, "data-stop");
        for (number, output) in (1..).zip(task_outputs()) {
            let task = Task {
                stop: stop.clone(),
                goal: attribute(&output, "data-measure"),
                solution: attribute(&output, "data-solution"),
            };
            let was_done = answers.tasks.get(&number).is_some_and(|own| !own.link.is_empty());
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
