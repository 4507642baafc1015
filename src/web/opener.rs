//! Files and pasted cells on their way in. Nothing here leaves the browser.

use super::{
    Shared,
    draft::Draft,
    notebook::Notebook,
    route::Route,
    session::Session,
    worker,
    worker::{
        Job, Priority,
        file_jobs::{OpenLesson, OpenModelFiles, OpenSaved},
    },
};
use crate::{
    experiment::saved,
    import,
    import::{File, model_data::is_model_file},
    labs::own,
    language::{
        fault::{Part, in_quotes},
        source::Source,
    },
    lessons::{hand_in, is_lesson_file},
};
use js_sys::Uint8Array;
use leptos::{ev, prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;
use web_sys::FileList;

const PASTED: &str = "Pasted cells";

#[derive(Clone, Copy)]
pub struct Opener {
    session: Session,
    /// Data that wait for the user to look at their preview.
    pub data: RwSignal<Option<Shared<File>>>,
    pub draws: RwSignal<Option<Shared<Vec<File>>>>,
    /// A class's files, to be marked.
    pub handed_in: RwSignal<Option<Shared<Vec<File>>>>,
    notebook: Notebook,
    draft: Draft,
    /// The share of a file that has been read.
    pub progress: RwSignal<f64>,
}

impl Opener {
    pub fn provide(session: Session) {
        let opener = Self {
            session,
            data: RwSignal::new(None),
            draws: RwSignal::new(None),
            handed_in: RwSignal::new(None),
            notebook: expect_context(),
            draft: expect_context(),
            progress: RwSignal::new(0.0),
        };
        worker::on_progress(move |share| opener.progress.set(share));
        window_event_listener(ev::dragover, |event| event.prevent_default());
        window_event_listener(ev::drop, move |event| {
            if let Some(files) = event
                .data_transfer()
                .and_then(|data| data.files())
                .filter(|files| files.length() > 0)
            {
                event.prevent_default();
                opener.receive(&files);
            }
        });
        window_event_listener(ev::paste, move |event| {
            let text = event.clipboard_data().and_then(|data| data.get_data("text").ok());
            if let Some(text) = text.filter(|text| {
                text.trim().contains('\n')
                    && !super::browser::is_within(&event, "input[type=text], textarea, .cm-editor")
            }) {
                opener.paste(text);
            }
        });
        provide_context(opener);
    }

    pub fn paste(self, text: String) {
        self.accept(async move {
            import::check_size(PASTED, text.len() as u64)?;
            Ok(vec![File { name: PASTED.into(), bytes: text.into_bytes() }])
        });
    }

    pub fn receive(self, list: &FileList) {
        let chosen = Vec::from_iter((0..list.length()).filter_map(|index| list.get(index)));
        self.accept(async move {
            let mut files = Vec::new();
            chosen
                .iter()
                .try_for_each(|file| import::check_size(&file.name(), file.size() as u64))?;
            let total = chosen.iter().map(|file| file.size() as u64).sum();
            import::check_size("This set of files", total)
                .map_err(|problem| problem + ". The command line takes more")?;
            for file in chosen {
                let buffer = JsFuture::from(file.array_buffer())
                    .await
                    .map_err(|_| format!("{} is a folder, or cannot be read", file.name()))?;
                files.push(File { name: file.name(), bytes: Uint8Array::new(&buffer).to_vec() });
            }
            Ok(files)
        });
    }

    fn accept(self, files: impl Future<Output = Result<Vec<File>, String>> + 'static) {
        spawn_local(async move {
            if let Err(problem) = async { self.open(files.await?).await }.await {
                self.session.tell("That could not be opened. Nothing was changed.", &[&problem]);
            }
        });
    }

    async fn open(self, mut files: Vec<File>) -> Result<(), String> {
        let (session, count) = (self.session, files.len());
        let Some(name) = files.first().map(|file| file.name.clone()) else { return Ok(()) };
        let has_ending = |ending: &str| name.to_ascii_lowercase().ends_with(ending);
        let blame = |refusal: crate::engine::Refusal| format!("{name}: {}", refusal.message);
        let (lab, has_model) = (session.lab.get_untracked(), untrack(|| self.draft.is_shown()));
        let is_handed_in = |file: &File| begins_with(file, hand_in::FORMAT);
        match session.route.get_untracked() {
            route if route == Route::Mark || files.iter().any(is_handed_in) => {
                self.handed_in.set(Some(Shared::new(files)));
                (route != Route::Mark).then(|| session.go("#/mark"));
            }
            _ if files.iter().any(|file| is_model_file(&file.name)) => {
                self.open_model(files).await?
            }
            _ if has_model && !is_lesson_file(&name) && !begins_with(&files[0], saved::FORMAT) => {
                self.open_model(files).await?
            }
            _ if has_ending(".json") => {
                let saved = OpenSaved(files.remove(0)).run(Priority::Files).await.map_err(blame)?;
                if let Some(source) = saved.source {
                    self.draft.receive(source, &saved.link);
                    return Ok(());
                }
                let (opened, problems) = saved.page();
                session.open(opened);
                session.tell_damage(problems);
            }
            route if is_lesson_file(&name) || route == Route::Lessons => {
                let (text, link) =
                    OpenLesson(files.remove(0)).run(Priority::Files).await.map_err(blame)?;
                self.notebook.edit(|work| work.open_own(text));
                session.go(&link);
            }
            Route::Diagnose(_) => self.draws.set(Some(Shared::new(files))),
            Route::Workbench if count > 1 => {
                return Err(
                    "A lab takes one file. For several files of draws, go to Check draws.".into()
                );
            }
            Route::Workbench if !lab.roles.takes_data() => {
                return Err(format!("The lab “{}” takes no data.", lab.name));
            }
            Route::Workbench => self.data.set(Some(Shared::new(files.remove(0)))),
            _ => return Err("Open a lab for data, or Check draws for chains.".into()),
        }
        Ok(())
    }

    async fn open_model(self, files: Vec<File>) -> Result<(), String> {
        let (draft, is_open) = (self.draft, untrack(|| self.draft.is_shown()));
        let source = if is_open { draft.source.get_untracked() } else { Source::default() };
        let job = OpenModelFiles(source, files, draft.part.get_untracked().unwrap_or(Part::Data));
        let (source, notes) = job.run(Priority::Files).await.map_err(|refusal| refusal.message)?;
        self.session.release();
        if is_open {
            draft.edit(|old| *old = source)
        } else {
            draft.receive(source, &format!("#/{}?v=1", own::ID))
        }
        if !notes.is_empty() {
            let text = Vec::from_iter(notes.iter().map(|own| in_quotes(&own.text))).join(" ");
            self.session.tell("The table’s columns are now the data.", &[&text]);
        }
        Ok(())
    }
}

/// Whether a format's name comes near the start.
fn begins_with(file: &File, format: &str) -> bool {
    String::from_utf8_lossy(&file.bytes[..file.bytes.len().min(100)]).contains(format)
}
