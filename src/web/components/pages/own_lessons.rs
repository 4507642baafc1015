//! What the buttons on the tile of a user's own lesson do.

use crate::{
    lessons::own::Handout,
    web::{
        browser::{address, download, file_stem},
        components::{
            controls::{button, dialog},
            share::snippet,
        },
        notebook::Notebook,
        session::Session,
        worker::{Job, Priority, file_jobs::HandOut},
    },
};
use leptos::{ev::MouseEvent, prelude::*, task::spawn_local};

/// A listener for clicks on the course, and the dialog that one may open.
pub fn use_tile_buttons() -> (impl Fn(MouseEvent) + Copy, AnyView) {
    let (session, notebook) = (expect_context::<Session>(), expect_context::<Notebook>());
    let handout = RwSignal::new(None::<Handout>);
    let on_click = move |event: MouseEvent| {
        let pressed = event_target::<web_sys::Element>(&event);
        if let Some(key) = pressed.get_attribute("data-hand-out") {
            let text = notebook.work.read_untracked().texts.get(&key).cloned().unwrap_or_default();
            spawn_local(async move {
                match HandOut(text).run(Priority::Files).await {
                    Ok(made) => _ = handout.try_set(Some(made)),
                    Err(refusal) => {
                        session.tell("No students’ copy could be made.", &[&refusal.message])
                    }
                }
            });
        } else if let Some(key) = pressed.get_attribute("data-remove")
            && window()
                .confirm_with_message("Remove this lesson, and your answers to it?")
                .unwrap_or(false)
        {
            notebook.edit(|work| work.forget(&key));
        }
    };
    let close = Callback::new(move |()| handout.set(None));
    let shown =
        move || handout.get().map(|made| dialog("The students’ copy".into(), offer(made), close));
    (on_click, shown.into_any())
}

fn offer(Handout { title, text, link, doubts }: Handout) -> AnyView {
    let name = format!("{}-students.md", file_stem(&title));
    let link = match link.map(|link| address::with_fragment(&link)) {
        Some(link) => snippet("Link", move || link.clone()),
        None => view! { <p>"It is too long for a link, so send the file."</p> }.into_any(),
    };
    view! {
        <p>"The ticks, each “### Why”, the tasks’ solutions and the “# Recap” are taken out. The rest is as you wrote it, so read it through. To mark the work, add your own file to the class’s."</p>
        {doubts.into_iter().map(|doubt| view! { <p class="refusal">{doubt}</p> }).collect_view()}
        <div class="snippet"><textarea readonly rows="8" aria-label="Its text" prop:value=text.clone()></textarea></div>
        <div class="row">{button("Save it as a file", move || _ = download(&name, "text/markdown", text.as_bytes()))}</div>
        <h3>"As a link"</h3>
        {link}
    }
    .into_any()
}
