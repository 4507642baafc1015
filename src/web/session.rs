//! The page's one piece of state: what the address bar holds.

use super::{
    browser::address::{self, Entry},
    route::Route,
};
use crate::{
    data::Table,
    engine::Lab,
    experiment::{
        Data, Experiment, Posterior,
        edit::Pair,
        link::{self, Page},
        model_link,
        outline::Outline,
        view::View,
    },
    labs::{LABS, own},
};
use leptos::{ev, prelude::*};
use std::sync::Arc;

const MOST_KEPT: usize = 3;

/// A spell during which only knobs move. Another lab, model, data set, line-up or link begins the next.
#[derive(Clone, Copy, PartialEq)]
pub struct Race(u64);

type IsSameRace = fn(&Experiment, &Experiment) -> bool;

#[derive(Clone, Copy)]
pub struct Session {
    /// It stays as it was while another route is open.
    pub page: RwSignal<Page>,
    pub route: RwSignal<Route>,
    pub race: RwSignal<Race>,
    pub experiment: Memo<Experiment>,
    pub lab: Memo<Arc<Lab>>,
    pub view: Memo<View>,
    pub notice: RwSignal<Option<Notice>>,
    pub model_link: RwSignal<Option<ModelLink>>,
    typed: StoredValue<Option<Typed>>,
    /// A drag makes one entry in the history, however many values it passes.
    is_dragging: StoredValue<bool>,
    /// So does a key that is held down.
    is_key_held: StoredValue<bool>,
    /// Whether the page is as a link gave it, so that any fault in it is the link's.
    is_from_link: StoredValue<bool>,
    /// Data too large for a link, by name, so that Back and Forward still find them.
    pub large_tables: RwSignal<Vec<(String, Arc<Table>)>>,
}

/// The latest link to a model of the user's own. It must be compiled before it can be read.
#[derive(Clone, PartialEq)]
pub struct ModelLink {
    pub entry: Entry,
    pub is_page_load: bool,
    /// So that following the same link again is a change.
    number: usize,
}

/// The model in the editor, which the address holds whether or not it runs.
pub struct Typed {
    pub pairs: Vec<Pair>,
    pub shelved: Option<String>,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub headline: String,
    pub details: Vec<String>,
}

impl Session {
    pub fn provide() -> Self {
        let page = RwSignal::new(Page::opening(&LABS[0]));
        let session = Self {
            page,
            route: RwSignal::new(Route::Workbench),
            race: RwSignal::new(Race(0)),
            experiment: Memo::new(move |_| page.read().experiment.clone()),
            lab: Memo::new(move |_| page.read().experiment.lab().clone()),
            view: Memo::new(move |_| page.read().view.clone()),
            notice: RwSignal::new(None),
            model_link: RwSignal::new(None),
            typed: StoredValue::new(None),
            is_dragging: StoredValue::new(false),
            is_key_held: StoredValue::new(false),
            is_from_link: StoredValue::new(true),
            large_tables: RwSignal::new(Vec::new()),
        };
        session.read_address(true);
        window_event_listener(ev::popstate, move |_| session.read_address(false));
        window_event_listener(ev::keydown, move |event| session.hold_key(event.repeat()));
        window_event_listener(ev::keyup, move |_| session.hold_key(false));
        window_event_listener(ev::pointerdown, move |_| session.hold_key(false));
        provide_context(session);
        session
    }

    /// Reads the address, and writes a workbench's back in full.
    fn read_address(self, is_page_load: bool) {
        let entry = address::entry();
        let fragment = entry.fragment.clone();
        let route = Route::of(&fragment);
        address::forget_waiting();
        self.is_dragging.set_value(false);
        self.notice.set(None);
        let is_model = route == Route::Workbench && link::path(&fragment) == own::ID;
        let number = self.model_link.read_untracked().as_ref().map_or(0, |last| last.number + 1);
        self.model_link.set(is_model.then_some(ModelLink { entry, is_page_load, number }));
        if is_model {
            let is_on_model = *self.route.read_untracked() == Route::Workbench
                && self.lab.read_untracked().id == own::ID;
            self.route.set(if is_on_model { Route::Workbench } else { Route::Drafting });
        } else if route == Route::Workbench {
            let is_front_page = fragment.trim_matches(['#', '/']).is_empty();
            let (page, problems) = if is_front_page {
                (Page::opening(&LABS[0]), Vec::new())
            } else {
                self.parse(&fragment)
            };
            self.arrive(page, problems);
        } else {
            self.route.set(route);
        }
    }

    /// Shows the page that the address led to.
    pub fn arrive(self, page: Page, problems: Vec<String>) {
        self.is_from_link.set_value(true);
        address::replace(self.entry(page.link()));
        self.show(page, Experiment::eq);
        self.route.set(Route::Workbench);
        if !problems.is_empty() {
            self.tell_damage(problems);
        }
    }

    fn show(self, page: Page, is_same_race: IsSameRace) {
        if !is_same_race(&self.page.read_untracked().experiment, &page.experiment) {
            self.race.update(|race| race.0 += 1);
        }
        self.page.set(page);
    }

    /// A link's page, and what was wrong with it.
    pub fn parse(self, link: &str) -> (Page, Vec<String>) {
        Page::read_link(link, &|name| self.large_table(name))
    }

    pub fn large_table(self, wanted: &str) -> Option<Arc<Table>> {
        let tables = self.large_tables.read_untracked();
        tables.iter().find(|(name, _)| name == wanted).map(|(_, table)| table.clone())
    }

    pub fn remember_table(self, name: &str, table: &Arc<Table>) {
        let mut tables = self.large_tables.write();
        tables.retain(|(other, _)| other != name);
        tables.insert(0, (name.into(), table.clone()));
        tables.truncate(MOST_KEPT);
    }

    pub fn tell_damage(self, details: Vec<String>) {
        let headline = "Part of this link could not be used. The rest was kept.".into();
        self.notice.set((!details.is_empty()).then_some(Notice { headline, details }));
    }

    /// Drops from the view whatever the model, now that a worker has built it, turns out not to have.
    pub fn fit_to_model(self, outline: &Outline) {
        let mut page = self.page.get_untracked();
        let problems = page.view.fit_to_model(&page.experiment, outline);
        if problems.is_empty() {
            return;
        }
        if *self.route.read_untracked() == Route::Workbench {
            address::replace(self.entry(page.link()));
        }
        self.page.set(page);
        if self.is_from_link.get_value() {
            let earlier = self.notice.get_untracked().map_or(Vec::new(), |notice| notice.details);
            self.tell_damage([earlier, problems].concat());
        }
    }

    /// Follows a link within the site.
    pub fn go(self, fragment: &str) {
        self.go_to(Entry { fragment: fragment.into(), shelved: None });
    }

    pub fn go_to(self, entry: Entry) {
        address::push(entry);
        self.read_address(false);
    }

    /// Follows a link that takes the present one's place in the history.
    pub fn redirect(self, fragment: &str) {
        address::replace(Entry { fragment: fragment.into(), shelved: None });
        self.read_address(false);
    }

    fn entry(self, link: String) -> Entry {
        match &*self.typed.read_value() {
            Some(Typed { pairs, shelved }) if link::path(&link) == own::ID => {
                Entry { fragment: model_link::carrying(&link, pairs), shelved: shelved.clone() }
            }
            _ => Entry { fragment: link, shelved: None },
        }
    }

    /// What the address holds, or soon will.
    pub fn present_entry(self) -> Entry {
        self.entry(self.shown_fragment())
    }

    fn shown_fragment(self) -> String {
        match *self.route.read_untracked() {
            Route::Workbench => self.page.read_untracked().link(),
            _ => address::fragment(),
        }
    }

    /// The whole address of what is plotted, even if the editor has moved on.
    pub fn shown_link(self) -> String {
        address::with_fragment(&self.shown_fragment())
    }

    /// Whether a part or a knob is in view.
    pub fn shows(self, id: &str) -> bool {
        self.view.read().framing.shows(id)
    }

    pub fn tell(self, headline: &str, details: &[&str]) {
        self.notice.set(Some(Notice {
            headline: headline.into(),
            details: details.iter().map(|&d| d.into()).collect(),
        }));
    }

    /// Makes a change that Back undoes.
    pub fn edit(self, change: impl FnOnce(&mut Page)) {
        self.commit_once(change, |old, new| {
            old.has_names_of(new) && old.posterior.data == new.posterior.data
        });
    }

    /// Replaces the whole page, as a link would.
    pub fn open(self, page: Page) {
        self.commit_once(|old| *old = page, Experiment::eq);
    }

    fn commit_once(self, change: impl FnOnce(&mut Page), is_same_race: IsSameRace) {
        self.release();
        self.commit(change, is_same_race);
        self.is_dragging.set_value(self.is_dragging.get_value() && self.is_key_held.get_value());
    }

    fn hold_key(self, is_held: bool) {
        let was_held = std::mem::replace(&mut *self.is_key_held.write_value(), is_held);
        if was_held && !is_held {
            self.release();
        }
    }

    /// Sets one key of the view as a link would, or says why not.
    pub fn set_view(self, key: &str, text: &str) -> Result<(), String> {
        let mut view = self.view.get_untracked();
        view.set(&self.experiment.read_untracked(), key, text)?;
        self.edit(|page| page.view = view);
        Ok(())
    }

    /// Makes one of a run of changes that ends with [`Session::release`]. Data that are dragged count as a knob.
    pub fn drag(self, change: impl FnOnce(&mut Page)) {
        self.commit(change, Experiment::has_names_of);
    }

    /// A change that follows from the last, and shares its place in the history.
    pub fn amend(self, change: impl FnOnce(&mut Page)) {
        let was_dragging = std::mem::replace(&mut *self.is_dragging.write_value(), true);
        self.drag(change);
        if !was_dragging {
            self.release();
        }
    }

    /// Puts the editor's model in the address, as one of a run of changes.
    pub fn retype(self, typed: Typed) {
        self.typed.set_value(Some(typed));
        self.record(self.present_entry());
    }

    /// The same, where the user has changed nothing.
    pub fn hold(self, typed: Typed) {
        self.typed.set_value(Some(typed));
        address::replace(self.entry(address::fragment()));
    }

    fn record(self, entry: Entry) {
        match std::mem::replace(&mut *self.is_dragging.write_value(), true) {
            true => address::replace_soon(entry),
            false => address::push(entry),
        }
    }

    pub fn release(self) {
        if self.is_dragging.get_value() && !self.is_key_held.get_value() {
            self.is_dragging.set_value(false);
            address::replace(self.present_entry());
        }
    }

    /// A notice is about the place where it was given.
    fn leaves_notice_behind(self, new: &Posterior) -> bool {
        let old = &self.page.read_untracked().experiment.posterior;
        match *self.route.read_untracked() {
            Route::Workbench => old.lab.id != new.lab.id || old.data != new.data,
            Route::Drafting => new.lab.id != own::ID,
            _ => true,
        }
    }

    fn commit(self, change: impl FnOnce(&mut Page), is_same_race: IsSameRace) {
        let mut page = self.page.get_untracked();
        change(&mut page);
        page.view.fit_to(&page.experiment);
        if self.leaves_notice_behind(&page.experiment.posterior) {
            self.notice.set(None);
        }
        if *self.route.read_untracked() != Route::Workbench {
            self.route.set(Route::Workbench);
        } else if self.page.with_untracked(|old| *old == page) {
            return;
        }
        let posterior = &page.experiment.posterior;
        if let (Data::Own { name, table }, false) = (&posterior.data, posterior.fits_link()) {
            self.remember_table(name, table);
        }
        self.record(self.entry(page.link()));
        self.is_from_link.set_value(false);
        self.show(page, is_same_race);
    }
}
