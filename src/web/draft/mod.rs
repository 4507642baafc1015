//! The model in the editor. It is kept and compiled as it changes, and the last that compiled stays on the stage.

mod opening;

use super::{
    browser::store,
    follow::{Task, follow, lasting},
    route::Route,
    session::{Session, Typed},
    shelf::Shelf,
    worker::{Job, Priority, file_jobs::Compile, use_second_module},
};
use crate::{
    experiment::{link::Page, shelf::Label, tab::Tab},
    labs::own::{self, Made, examples::is_replaced},
    language::{
        fault::{Fault, Part},
        source::Source,
    },
};
use leptos::prelude::*;
use opening::Arrival;

const MOST_REMEMBERED: usize = 5;

/// Where edits go.
#[derive(Clone, PartialEq)]
pub enum Home {
    Shelf(Label),
    /// The first edit shelves a copy, called `name`. `what` says what is open meanwhile.
    Visiting {
        name: String,
        what: String,
    },
}

/// The tabs beside the stage.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaf {
    Text(Part),
    Graph,
    Watch,
}

#[derive(Clone, Copy)]
pub struct Draft {
    session: Session,
    pub shelf: Shelf,
    pub source: RwSignal<Source>,
    /// None until a model has been opened.
    pub home: RwSignal<Option<Home>>,
    /// False while a link's model is being found, when an edit would have nowhere to go.
    pub is_open: Memo<bool>,
    /// Counts the models that the editor has held. Undo never reaches back past a change of it.
    pub models_held: RwSignal<usize>,
    /// Why the last text to be compiled does not run, in place and in words.
    fault: RwSignal<Option<(Fault, String)>>,
    pub leaf: RwSignal<Leaf>,
    /// A phone shows either the model or its stage.
    pub is_in_front: RwSignal<bool>,
    /// The finding of a link's model, and the compiling of what is typed.
    tasks: RwSignal<Vec<Task>>,
    pub is_pending: Memo<bool>,
    pub is_cancelled: Memo<bool>,
    /// Whether the text has been waiting to be compiled for long enough to say so.
    pub is_behind: Memo<bool>,
    /// The link whose settings wait for the model to compile.
    arrival: StoredValue<Option<Arrival>>,
    /// The last model that compiled.
    compiled: RwSignal<Option<Made>>,
    /// Texts too large for a link, so that Back and Forward still find them.
    large: StoredValue<Vec<Source>>,
}

impl Draft {
    pub fn provide(session: Session) -> Self {
        let tasks = RwSignal::new(Vec::<Task>::new());
        let is_pending = Memo::new(move |_| tasks.read().iter().any(|task| task.is_pending.get()));
        let is_cancelled =
            Memo::new(move |_| tasks.read().iter().any(|task| task.is_cancelled.get()));
        let is_open = Memo::new(move |_| {
            let opening = tasks.read().first().copied();
            opening.is_some_and(|task| !task.is_pending.get() && !task.is_cancelled.get())
        });
        let draft = Self {
            session,
            shelf: Shelf::new(),
            source: RwSignal::new(Source::default()),
            home: RwSignal::new(None),
            is_open,
            models_held: RwSignal::new(0),
            fault: RwSignal::new(None),
            leaf: RwSignal::new(Leaf::Text(Part::Model)),
            is_in_front: RwSignal::new(false),
            tasks,
            is_pending,
            is_cancelled,
            is_behind: lasting(Signal::derive(move || is_pending.get() || is_cancelled.get())),
            arrival: StoredValue::new(None),
            compiled: RwSignal::new(None),
            large: StoredValue::new(Vec::new()),
        };
        let opening = follow(move || session.model_link.get(), move |link| draft.open(link));
        let typed = move || {
            (is_open.get() && draft.is_shown())
                .then(|| (session.model_link.get(), draft.source.get()))
        };
        let running = follow(typed, move |typed| draft.run(typed.map(|(_, source)| source)));
        tasks.set(vec![opening, running]);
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

    /// Whether the stage holds the text that is in the editor.
    pub fn is_on_stage(self) -> bool {
        self.on_stage(&self.source.read_untracked()).is_some()
    }

    /// Reads the model that is on the stage, if any. The editor may have moved on from it.
    pub fn with_staged<T>(self, read: impl FnOnce(&own::Typed) -> T) -> Option<T> {
        let made = self.compiled.get()?;
        let is_staged =
            *self.session.route.read() == Route::Workbench && *self.session.lab.read() == made.lab;
        is_staged.then(|| read(&made.typed))
    }

    /// The model on the shelf that is being edited.
    pub fn label(self) -> Option<Label> {
        match self.home.get()? {
            Home::Shelf(label) => Some(label),
            Home::Visiting { .. } => None,
        }
    }

    /// What to call the open model in a report or a comparison.
    pub fn name(self) -> String {
        let of_example = || Some(own::examples::of(&self.source.read())?.name.into());
        self.label().map(|label| label.name).or_else(of_example).unwrap_or("This model".into())
    }

    /// A change by the user, which is kept at once.
    pub fn edit(self, change: impl FnOnce(&mut Source)) {
        let Some(home) = self.home.get_untracked().filter(|_| self.is_open.get_untracked()) else {
            return;
        };
        let old = self.source.get_untracked();
        let mut new = old.clone();
        change(&mut new);
        let has_new_texts = Part::ALL.into_iter().any(|part| old.text(part) != new.text(part));
        let home = match home {
            Home::Shelf(label) => Home::Shelf(self.shelf.change(&label, &old, &new)),
            // What is watched is a setting, like a slider's, and the address holds it.
            Home::Visiting { .. } if !has_new_texts && own::link::fits(&new) => home,
            Home::Visiting { name, .. } => {
                let label = self.shelf.add(&name, &new);
                store::claim(Some(&label.id));
                Home::Shelf(label)
            }
        };
        let replaces =
            |source| untrack(|| self.with_staged(|staged| is_replaced(&staged.source, source)));
        let becomes_own = replaces(&new) == Some(true) && replaces(&old) == Some(false);
        self.home.set(Some(home));
        self.source.set(new);
        self.session.notice.set(None);
        self.session.retype(self.typed());
        if becomes_own {
            self.session.amend(|page| page.view.tab = Tab::Results);
        }
    }

    /// Keeps up with what has been done to the open model on the shelf.
    pub fn rehome(self, home: Home) {
        self.home.set(Some(home));
        self.session.hold(self.typed());
    }

    fn typed(self) -> Typed {
        let shelved = untrack(|| self.label()).map(|label| label.id);
        Typed { pairs: own::link::pairs(&self.source.read_untracked()), shelved }
    }

    fn remember(self, source: &Source) {
        let mut large = self.large.write_value();
        if !own::link::fits(source) && !large.contains(source) {
            large.insert(0, source.clone());
            large.truncate(MOST_REMEMBERED);
        }
    }

    /// The lab on the stage, if it was made from `source`.
    fn on_stage(self, source: &Source) -> Option<Made> {
        let is_staged = untrack(|| self.with_staged(|typed| typed.source == *source))?;
        self.compiled.get_untracked().filter(|_| is_staged)
    }

    async fn run(self, source: Option<Source>) {
        let Some(source) = source else { return };
        let (link, staged) = (self.session.model_link.get_untracked(), self.on_stage(&source));
        let compiled = match staged.clone() {
            Some(made) => Ok(made),
            None => compile(&source).await,
        };
        if !untrack(|| self.is_shown()) || *self.session.model_link.read_untracked() != link {
            return;
        }
        self.fault.set(compiled.as_ref().err().cloned());
        let Ok(made) = compiled else { return self.is_in_front.set(true) };
        self.remember(&source);
        let arrival = self.arrival.write_value().take();
        match arrival {
            Some(Arrival { link, written_for }) => {
                let (page, mut problems) = Page::read_link_on(&made.lab, &link, &|_| None);
                // A setting that an edit has made void is no fault of the link's.
                problems.retain(|_| written_for == own::link::mark(&source));
                self.session.arrive(page, problems);
            }
            None if staged.is_none() => self.move_page_to(&made),
            None => {}
        }
        if staged.is_none() {
            self.compiled.set(Some(made));
        }
    }

    fn move_page_to(self, made: &Made) {
        let axes = &made.typed.source.axes;
        let has_new_axes = untrack(|| self.with_staged(|old| old.source.axes != *axes));
        self.session.amend(|page| {
            *page = page.moved_to(&made.lab);
            // The axes that the user has just chosen are those of the first plane.
            if has_new_axes != Some(false) {
                page.view.plane = 0;
            }
        });
    }
}

async fn compile(source: &Source) -> Result<Made, (Fault, String)> {
    let failure = |why: String| (Fault::of(Part::Model, &why), why);
    if !use_second_module().await {
        return Err(failure("The part of Mixwell that compiles models could not be fetched. Check the network, and type again.".into()));
    }
    let description = Compile(source.clone())
        .run(Priority::Urgent)
        .await
        .map_err(|refusal| failure(refusal.message))?
        .map_err(|fault| (fault.clone(), source.explain(&fault)))?;
    Ok(Made::from_description(source.clone(), description))
}
