//! The model in the editor. It is compiled as it changes, and the last that compiled stays on the stage.

use super::{
    browser::{address, storage},
    follow::{Task, follow, lasting},
    route::Route,
    session::Session,
    worker::{Job, Priority, file_jobs::Compile, use_second_module},
};
use crate::{
    engine::Lab,
    experiment::{
        draft::Stored,
        link::Page,
        model_link::{self, Named, mark},
    },
    labs::own::{self, examples::EXAMPLES},
    language::{
        fault::{Fault, Part},
        source::Source,
    },
};
use leptos::prelude::*;
use std::sync::Arc;

const STORAGE_KEY: &str = "mixwell.draft";
const MOST_KEPT: usize = 5;

#[derive(Clone, Copy)]
pub struct Draft {
    session: Session,
    pub source: RwSignal<Source>,
    /// Why the last text to be compiled does not run, in place and in words.
    fault: RwSignal<Option<(Fault, String)>>,
    /// The tab that is open, or none for what is watched.
    pub part: RwSignal<Option<Part>>,
    /// The opening of a link, and the compiling of what is typed.
    tasks: RwSignal<Vec<Task>>,
    pub is_pending: Memo<bool>,
    pub is_cancelled: Memo<bool>,
    /// Whether the text has been waiting to be compiled for long enough to say so.
    pub is_behind: Memo<bool>,
    /// Whether the user's last edit will outlast the page.
    pub is_kept: RwSignal<bool>,
    /// Models too large for a link, so that Back and Forward still find them.
    large: StoredValue<Vec<Source>>,
}

fn stored() -> Option<Stored> {
    Stored::parse(&storage()?.get_item(STORAGE_KEY).ok()??)
}

impl Draft {
    pub fn provide(session: Session) -> Self {
        let tasks = RwSignal::new(Vec::<Task>::new());
        let is_pending = Memo::new(move |_| tasks.read().iter().any(|own| own.is_pending.get()));
        let is_cancelled =
            Memo::new(move |_| tasks.read().iter().any(|own| own.is_cancelled.get()));
        let draft = Self {
            session,
            source: RwSignal::new(Source::default()),
            fault: RwSignal::new(None),
            part: RwSignal::new(Some(Part::Model)),
            tasks,
            is_pending,
            is_cancelled,
            is_behind: lasting(Signal::derive(move || is_pending.get() || is_cancelled.get())),
            is_kept: RwSignal::new(true),
            large: StoredValue::new(Vec::new()),
        };
        let opening = follow(move || session.model_link.get(), move |link| draft.open(link));
        let is_open = move || !opening.is_pending.get() && !opening.is_cancelled.get();
        let typed = move || (is_open() && draft.is_shown()).then(|| draft.source.get());
        tasks.set(vec![opening, follow(typed, move |source| draft.run(source))]);
        provide_context(draft);
        draft
    }

    pub fn is_shown(self) -> bool {
        match *self.session.route.read() {
            Route::Drafting => true,
            Route::Workbench => self.session.lab.read().id == own::ID,
            _ => false,
        }
    }

    pub fn tasks(self) -> Vec<Task> {
        self.tasks.get_untracked()
    }

    /// Why the text does not run. An earlier text's fault lasts only for the blink of an eye.
    pub fn fault(self) -> Option<(Fault, String)> {
        self.fault.get().filter(|_| !self.is_behind.get())
    }

    /// A change by the user, which is kept for their next visit.
    pub fn edit(self, change: impl FnOnce(&mut Source)) {
        if self.is_cancelled.get_untracked() {
            self.session.model_link.set(None);
        }
        self.source.update(change);
        self.session.notice.set(None);
        self.keep();
    }

    /// Opens a model that has come from a file, with the settings of a link.
    pub fn receive(self, source: Source, link: &str) {
        let link = format!("{link}&{}", self.query(&source));
        self.leave_for(&link);
        self.store(Stored { base: mark(&source), source });
    }

    /// Follows a link. A text that does not run is in no address yet, so it is first given one for Back to find.
    pub fn leave_for(self, link: &str) {
        if untrack(|| self.is_shown() && (self.fault().is_some() || self.is_behind.get())) {
            address::push(&format!("#/{}?{}", own::ID, self.query(&self.source.read_untracked())));
        }
        self.session.go(link);
    }

    fn query(self, source: &Source) -> String {
        self.remember(source);
        form_urlencoded::Serializer::new(String::new())
            .extend_pairs(model_link::pairs(source))
            .finish()
    }

    fn remember(self, source: &Source) {
        let mut large = self.large.write_value();
        if !model_link::fits(source) && !large.contains(source) {
            large.insert(0, source.clone());
            large.truncate(MOST_KEPT);
        }
    }

    fn keep(self) {
        let source = self.source.get_untracked();
        let base =
            mark(own::typed(&self.session.lab.read_untracked()).map_or(&source, |own| &own.source));
        self.store(Stored { source, base });
    }

    fn store(self, stored: Stored) {
        let text = stored.write();
        // A later version's draft is left as it is.
        let is_ours = |storage: &web_sys::Storage| {
            storage
                .get_item(STORAGE_KEY)
                .is_ok_and(|own| own.is_none_or(|own| own.starts_with("v=1&")))
        };
        self.is_kept.set(
            storage().filter(is_ours).is_some_and(|own| own.set_item(STORAGE_KEY, &text).is_ok()),
        );
    }

    async fn open(self, link: Option<(String, usize)>) {
        let Some((named, link)) = link.and_then(|(link, _)| Some((model_link::read(&link)?, link)))
        else {
            return;
        };
        let stored = stored();
        let found = match (named, &stored) {
            (Named::Nothing, Some(stored)) => Ok(stored.source.clone()),
            (Named::Large(wanted), _) => {
                let large = self.large.read_value().iter().find(|own| mark(own) == wanted).cloned();
                let kept =
                    stored.as_ref().filter(|own| own.base == wanted).map(|own| own.source.clone());
                large.or(kept).map_or_else(|| Named::Large(wanted).source(), Ok)
            }
            (named, _) => named.source(),
        };
        let (source, link, problem) = match found {
            Ok(source) => (source, link, None),
            Err(problem) => (EXAMPLES[0].source(), String::new(), Some(problem)),
        };
        self.source.set(
            stored
                .filter(|own| own.base == mark(&source))
                .map_or_else(|| source.clone(), |own| own.source),
        );
        self.fault.set(None);
        let lab = match self.on_stage(&source) {
            Some(lab) => Ok(lab),
            None => {
                // The stage would otherwise show a model that the link does not hold.
                self.session.route.set(Route::Drafting);
                self.compile(&source).await
            }
        };
        if let (Ok(lab), true) = (lab, untrack(|| self.is_shown())) {
            let (page, problems) = Page::read_link_on(&lab, &link, &|_| None);
            self.session.arrive(page, problem.into_iter().chain(problems).collect());
        }
    }

    /// The lab on the stage, if it was made from `source`.
    fn on_stage(self, source: &Source) -> Option<Arc<Lab>> {
        let lab = self.session.lab.get_untracked();
        let is_made_from = own::typed(&lab).is_some_and(|own| own.source == *source);
        (is_made_from && *self.session.route.read_untracked() == Route::Workbench).then_some(lab)
    }

    async fn run(self, source: Option<Source>) {
        let Some(source) = source else { return };
        if self.on_stage(&source).is_some() {
            return self.fault.set(None);
        }
        let compiled = self.compile(&source).await;
        if !untrack(|| self.is_shown()) {
            return;
        }
        self.fault.set(compiled.as_ref().err().cloned());
        if let Ok(lab) = compiled {
            self.session.drag(|page| *page = page.moved_to(&lab));
            self.keep();
        }
    }

    async fn compile(self, source: &Source) -> Result<Arc<Lab>, (Fault, String)> {
        let failure = |why: String| (Fault::of(Part::Model, &why), why);
        if !use_second_module().await {
            return Err(failure("The part of Mixwell that compiles models could not be fetched. Check the network, and type again.".into()));
        }
        let (source, description) = Compile(source.clone())
            .run(Priority::Urgent)
            .await
            .map_err(|refusal| failure(refusal.message))??;
        self.remember(&source);
        Ok(own::adopt(&source, description))
    }
}
