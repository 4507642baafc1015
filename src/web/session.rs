//! The page's one piece of state: what the address bar holds.

use super::browser::address;
use crate::experiment::{Experiment, link::Page, view::View};
use crate::web::memo::{Memo, memo};
use leptos::{ev, prelude::*};

#[derive(Clone, Copy)]
pub struct Session {
    page: RwSignal<Page>,
    pub experiment: Memo<Experiment>,
    pub view: Memo<View>,
    pub notice: RwSignal<Option<Notice>>,
    /// A drag makes one entry in the history, however many values it passes.
    is_dragging: StoredValue<bool>,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub headline: String,
    pub details: Vec<String>,
}

impl Session {
    pub fn provide() -> Self {
        let (page, notice) = read_address();
        let page = RwSignal::new(page);
        let session = Self {
            page,
            experiment: memo(move || page.read().experiment.clone()),
            view: memo(move || page.read().view.clone()),
            notice: RwSignal::new(notice),
            is_dragging: StoredValue::new(false),
        };
        window_event_listener(ev::popstate, move |_| {
            let (page, notice) = read_address();
            session.is_dragging.set_value(false);
            session.page.set(page);
            session.notice.set(notice);
        });
        provide_context(session);
        session
    }

    pub fn link(self) -> String {
        address::with_fragment(&self.page.read_untracked().link())
    }

    pub fn tell(self, headline: &str, details: &[&str]) {
        self.notice.set(Some(Notice {
            headline: headline.into(),
            details: details.iter().map(|&d| d.into()).collect(),
        }));
    }

    /// Makes a change that Back undoes.
    pub fn edit(self, change: impl FnOnce(&mut Page)) {
        self.release();
        self.drag(change);
        self.is_dragging.set_value(false);
    }

    /// Sets one key of the view as a link would, or says why not.
    pub fn set_view(self, key: &str, text: &str) -> Result<(), String> {
        let mut view = self.view.get_untracked();
        view.set(&self.experiment.read_untracked(), key, text)?;
        self.edit(|page| page.view = view);
        Ok(())
    }

    /// Makes one of a run of changes that ends with [`Session::release`].
    pub fn drag(self, change: impl FnOnce(&mut Page)) {
        let mut page = self.page.get_untracked();
        change(&mut page);
        self.commit(page);
    }

    pub fn release(self) {
        if self.is_dragging.get_value() {
            self.is_dragging.set_value(false);
            address::replace(&self.page.read_untracked().link());
        }
    }

    fn commit(self, mut page: Page) {
        page.view.fit_to(&page.experiment);
        if self.page.with_untracked(|old| *old == page) {
            return;
        }
        if self.is_dragging.get_value() {
            address::replace_soon(page.link())
        } else {
            address::push(&page.link())
        }
        self.is_dragging.set_value(true);
        self.page.set(page);
    }
}

/// Reads the address, and writes it back in full.
fn read_address() -> (Page, Option<Notice>) {
    let (page, details) = Page::from_link(&address::fragment());
    address::replace(&page.link());
    let headline = "Part of this link could not be used. The rest was kept.".into();
    (page, (!details.is_empty()).then_some(Notice { headline, details }))
}
