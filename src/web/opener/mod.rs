//! Files and pasted cells on their way in. Nothing here leaves the browser.

mod lessons;

use super::{
    Shared,
    draft::{Draft, Leaf},
    follow::follow,
    notebook::Notebook,
    route::{Route, diagnose_link},
    session::Session,
    worker,
    worker::{
        Job, Priority,
        file_jobs::{OpenModelFiles, OpenSaved},
    },
};
use crate::{
    experiment::{link, saved},
    import::{self, File},
    labs::own::files::{Received, is_model_file},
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
        follow(move || session.route.get(), move |route| opener.open_shared_lesson(route));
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
        let (lab, has_model) = (session.lab.get_untracked(), untrack(|| self.draft.is_shown()));
        let is_handed_in = |file: &File| begins_with(file, hand_in::FORMAT);
        match session.route.get_untracked() {
            route if route == Route::Mark || files.iter().any(is_handed_in) => {
                self.add_to_pile(files);
                (route != Route::Mark).then(|| session.go("#/mark"));
            }
            _ if files.iter().any(|file| is_model_file(&file.name)) => {
                self.open_model(files).await?
            }
            _ if has_model && !is_lesson_file(&name) && !begins_with(&files[0], saved::FORMAT) => {
                self.open_model(files).await?
            }
            _ if has_ending(".json") && count > 1 => {
                return Err("Open one saved experiment at a time.".into());
            }
            _ if has_ending(".json") => self.open_saved(files.remove(0)).await?,
            route if is_lesson_file(&name) || route == Route::Lessons => {
                self.open_lessons(files).await?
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

    /// Two students' files may share a name, so only the very same file is not added twice.
    fn add_to_pile(self, files: Vec<File>) {
        let mut pile = self.handed_in.get_untracked().map_or(Vec::new(), |pile| pile.to_vec());
        pile.retain(|file| !files.contains(file));
        pile.extend(files);
        self.handed_in.set(Some(Shared::new(pile)));
    }

    /// A model among the files begins a new one. Other files are an edit of the one that is open.
    async fn open_model(self, files: Vec<File>) -> Result<(), String> {
        let (draft, is_open) = (self.draft, untrack(|| self.draft.is_shown()));
        let old = if is_open { draft.source.get_untracked() } else { Source::default() };
        let part =
            if let Leaf::Text(part) = draft.leaf.get_untracked() { part } else { Part::Data };
        let job = OpenModelFiles(old.clone(), files, part);
        let Received { source, name, notes } =
            job.run(Priority::Files).await.map_err(|refusal| refusal.message)?;
        self.session.release();
        match name {
            Some(name) => draft.receive(&name, source, "").await,
            None if *draft.source.read_untracked() == old && untrack(|| draft.is_shown()) => {
                draft.edit(|edited| *edited = source)
            }
            None => return Err("The model changed while the file was being read.".into()),
        }
        if !notes.is_empty() {
            let text = Vec::from_iter(notes.iter().map(|note| in_quotes(&note.text))).join(" ");
            self.session.tell("This is how it was read.", &[&text]);
        }
        Ok(())
    }

    async fn open_saved(self, file: File) -> Result<(), String> {
        let (session, name) = (self.session, file.stem().to_owned());
        let blame = format!("{}: ", file.name);
        let saved = OpenSaved(file)
            .run(Priority::Files)
            .await
            .map_err(|refusal| blame + &refusal.message)?;
        if matches!(*session.route.read_untracked(), Route::Diagnose(_)) {
            if let Some((name, table)) = link::large_data(&saved.link).zip(saved.table) {
                session.remember_table(&name, &table);
            }
            session.go(&diagnose_link(&saved.link));
        } else if let Some(source) = saved.source {
            self.draft.receive(&name, source, &saved.link).await;
        } else {
            let (opened, problems) = saved.page();
            session.open(opened);
            session.tell_damage(problems);
        }
        Ok(())
    }
}

/// Whether a format's name comes near the start.
fn begins_with(file: &File, format: &str) -> bool {
    String::from_utf8_lossy(&file.bytes[..file.bytes.len().min(100)]).contains(format)
}
