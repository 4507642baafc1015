//! The visitor's own models, each with a name and its data.

use super::browser::{
    storage,
    store::{self, Pending},
};
use crate::{
    experiment::shelf::{Label, OldDraft, free_name},
    labs::own::link::mark,
    language::source::Source,
};
use js_sys::Date;
use leptos::{prelude::*, task::spawn_local};

const OLD_DRAFT_KEY: &str = "mixwell.draft";

#[derive(Clone, Copy)]
pub struct Shelf {
    /// As of the last [`Shelf::refresh`], the latest first.
    pub labels: RwSignal<Vec<Label>>,
}

impl Shelf {
    pub fn new() -> Self {
        Self { labels: RwSignal::new(Vec::new()) }
    }

    /// Catches up with other tabs, and with any earlier release.
    pub async fn refresh(self) {
        self.relist().await;
        self.take_old_draft().await;
    }

    async fn relist(self) {
        self.labels.set(store::list().await);
    }

    fn relist_after(self, writing: Pending) {
        spawn_local(async move {
            writing.done().await;
            self.relist().await;
        });
    }

    /// The old key goes only once the shelf is known to have kept its model.
    async fn take_old_draft(self) -> Option<()> {
        let OldDraft { source, base } =
            OldDraft::parse(&storage()?.get_item(OLD_DRAFT_KEY).ok()??)?;
        // Two tabs that do this at once then make one model.
        let id = format!("draft-{}", mark(&source));
        if self.find(|label| label.id == id).is_none() {
            let label = Label { id: id.clone(), mark: base, ..self.label("Your draft", &source) };
            store::add(&label, &source).done().await;
            self.relist().await;
        }
        self.find(|label| label.id == id && label.is_kept)?;
        storage()?.remove_item(OLD_DRAFT_KEY).ok()
    }

    pub fn find(self, is_wanted: impl Fn(&Label) -> bool) -> Option<Label> {
        self.labels.read_untracked().iter().find(|label| is_wanted(label)).cloned()
    }

    fn free_name(self, wanted: &str, for_id: &str) -> String {
        let labels = self.labels.read_untracked();
        let others = labels.iter().filter(|label| label.id != for_id);
        free_name(wanted, &Vec::from_iter(others.map(|label| label.name.as_str())))
    }

    fn label(self, name: &str, source: &Source) -> Label {
        let (edited, luck) = (Date::now(), getrandom::u32().unwrap_or_default());
        let id = format!("{:x}-{luck:08x}", edited as u64);
        Label { name: self.free_name(name, &id), id, edited, mark: mark(source), is_kept: true }
    }

    pub fn add(self, name: &str, source: &Source) -> Label {
        let label = self.label(name, source);
        self.labels.write().insert(0, label.clone());
        self.relist_after(store::add(&label, source));
        label
    }

    pub fn change(self, label: &Label, old: &Source, new: &Source) -> Label {
        let label = Label { edited: Date::now(), mark: mark(new), ..label.clone() };
        let changed = new.texts().into_iter().filter(|text| !old.texts().contains(text));
        self.relist_after(store::change(&label, changed.collect()));
        label
    }

    pub async fn rename(self, label: &Label, name: &str) -> Result<Label, String> {
        let label = Label { name: self.free_name(name, &label.id), ..self.freed(label).await? };
        store::change(&label, Vec::new()).done().await;
        self.relist().await;
        Ok(label)
    }

    pub async fn duplicate(self, label: &Label) -> Result<(), String> {
        self.add(&copy_name(&label.name), &read(label).await?);
        Ok(())
    }

    pub async fn remove(self, label: &Label) -> Result<(), String> {
        store::remove(&self.freed(label).await?.id).done().await;
        self.relist().await;
        Ok(())
    }

    /// The label as it now stands, if no other tab is editing its model.
    async fn freed(self, Label { id, name, .. }: &Label) -> Result<Label, String> {
        if store::is_open_elsewhere(id).await {
            return Err(format!(
                "“{name}” is open in another tab. Change it there, or close that tab."
            ));
        }
        self.relist().await;
        self.find(|label| label.id == *id).ok_or_else(|| gone(name))
    }
}

pub async fn read(label: &Label) -> Result<Source, String> {
    store::read(&label.id).await.ok_or_else(|| gone(&label.name))
}

pub fn copy_name(name: &str) -> String {
    format!("Copy of {}", name.trim_start_matches("Copy of "))
}

fn gone(name: &str) -> String {
    format!("“{name}” is no longer in this browser’s storage.")
}
