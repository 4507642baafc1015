//! A student's work, kept in the browser's storage where there is any.

use super::browser::storage;
use crate::lessons::work::Work;
use leptos::{ev, prelude::*};

const STORAGE_KEY: &str = "mixwell.progress";

#[derive(Clone, Copy)]
pub struct Notebook {
    pub work: RwSignal<Work>,
    /// Whether it will outlast the page.
    pub is_kept: RwSignal<bool>,
}

/// `None` if there is no storage, or if it holds a later version's work.
fn stored() -> Option<Work> {
    storage()?.get_item(STORAGE_KEY).ok()?.map_or(Some(Work::default()), |text| Work::parse(&text))
}

impl Notebook {
    pub fn provide() {
        let found = stored();
        let notebook = Self {
            is_kept: RwSignal::new(found.is_some()),
            work: RwSignal::new(found.unwrap_or_default()),
        };
        // Another tab has written. It may have a different lesson file open.
        window_event_listener(ev::storage, move |_| {
            if let Some(theirs) = stored().filter(|_| notebook.is_kept.get_untracked()) {
                notebook.work.update(|work| {
                    let own = std::mem::replace(work, theirs).own;
                    if work.texts.contains_key(&own) {
                        work.own = own;
                    }
                });
            }
        });
        provide_context(notebook);
    }

    pub fn edit(self, change: impl FnOnce(&mut Work)) {
        let mut work = self.work.get_untracked();
        change(&mut work);
        if work != *self.work.read_untracked() {
            let save = |_| storage()?.set_item(STORAGE_KEY, &work.write()).ok();
            self.is_kept.set(stored().and_then(save).is_some());
            self.work.set(work);
        }
    }

    pub fn clear(self) {
        self.is_kept.set(storage().is_some_and(|storage| storage.remove_item(STORAGE_KEY).is_ok()));
        self.work.set(Work::default());
    }
}
