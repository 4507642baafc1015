//! Which model a link, a file or the shelf puts in the editor, and where its edits will go.

use super::{Draft, Home};
use crate::{
    experiment::{
        model_link::{self, Named},
        shelf::Label,
        tab::Tab,
    },
    labs::own::{
        self,
        examples::{self, EXAMPLES},
        link::mark,
    },
    language::source::Source,
    web::{
        browser::{address::Entry, store},
        route::Route,
        session::ModelLink,
        shelf::{self, copy_name},
    },
};
use leptos::prelude::*;

#[derive(Clone)]
pub struct Arrival {
    pub link: String,
    /// The mark of the model that its settings were chosen for.
    pub written_for: String,
}

struct Found {
    source: Source,
    home: Home,
}

impl Found {
    fn visiting(source: Source, name: String, what: impl Into<String>) -> Self {
        Self { source, home: Home::Visiting { name, what: what.into() } }
    }

    fn in_link(source: Source) -> Self {
        match examples::of(&source) {
            Some(example) => Self::visiting(source, copy_name(example.name), "An example"),
            None => Self::visiting(source, "Model from a link".into(), "From a link"),
        }
    }

    /// It is this tab's to edit, unless another has it open.
    async fn on_shelf(label: Label) -> Result<Self, String> {
        let is_ours = store::claim(Some(&label.id)).done().await.is_truthy();
        let source = shelf::read(&label).await?;
        if is_ours {
            return Ok(Self { source, home: Home::Shelf(label) });
        }
        let what = format!("Another tab may have “{}” open", label.name);
        Ok(Self::visiting(source, copy_name(&label.name), what))
    }
}

fn opening_on(tab: &str) -> String {
    format!("#/{}?tab={tab}", own::ID)
}

impl Draft {
    pub fn open_example(self, index: usize) {
        self.go(&opening_on(EXAMPLES[index].opens_on), &EXAMPLES[index].source(), None);
    }

    pub async fn open_shelved(self, label: Label) -> Result<(), String> {
        self.go("", &shelf::read(&label).await?, Some(label.id));
        Ok(())
    }

    pub fn open_new(self, name: &str, source: &Source, link: &str) {
        self.go(link, source, Some(self.shelf.add(name, source).id));
    }

    /// Opens a model from a file, with the settings of a link. It is shelved, unless it is there already.
    pub async fn receive(self, name: &str, source: Source, link: &str) {
        self.shelf.refresh().await;
        let wanted = mark(&source);
        match self.shelf.find(|label| label.mark == wanted) {
            Some(label) if shelf::read(&label).await.is_ok_and(|kept| kept == source) => {
                self.go(link, &source, Some(label.id))
            }
            _ => self.open_new(name, &source, link),
        }
    }

    /// With no `link` to say otherwise, a model opens on its results.
    fn go(self, link: &str, source: &Source, shelved: Option<String>) {
        self.remember(source);
        self.is_in_front.set(false);
        let link = if link.is_empty() { &opening_on(Tab::Results.id()) } else { link };
        let fragment = model_link::carrying(link, &own::link::pairs(source));
        self.session.go_to(Entry { fragment, shelved });
    }

    pub(super) async fn open(self, link: Option<ModelLink>) {
        let Some(ModelLink { entry, is_page_load, .. }) = link else { return };
        let Some(named) = model_link::read(&entry.fragment) else { return };
        self.shelf.refresh().await;
        let written_for = named.mark().unwrap_or_default();
        let is_bare = !entry.fragment.contains('?');
        let shelved = |id: String| self.shelf.find(|label| label.id == id);
        let label = match named {
            Named::Nothing => {
                store::editing().and_then(shelved).or_else(|| self.shelf.find(|_| true))
            }
            _ => store::editing().filter(|_| is_page_load).or(entry.shelved).and_then(shelved),
        };
        let (Found { source, home }, link) = match self.find(named, label, is_page_load).await {
            Ok(found) if is_bare && matches!(found.home, Home::Shelf(_)) => {
                (found, opening_on(Tab::Results.id()))
            }
            Ok(found) => (found, entry.fragment),
            Err(problem) => {
                self.session.tell_damage(vec![problem]);
                (Found::in_link(EXAMPLES[0].source()), String::new())
            }
        };
        if matches!(home, Home::Visiting { .. }) {
            store::claim(None);
        }
        if untrack(|| self.is_shown()) && self.on_stage(&source).is_none() {
            // The stage would otherwise show a model that the link does not hold.
            self.session.route.set(Route::Drafting);
        }
        if *self.source.read_untracked() != source {
            self.source.set(source);
            self.models_held.update(|count| *count += 1);
        }
        self.fault.set(None);
        self.arrival.set_value(Some(Arrival { link, written_for }));
        self.rehome(home);
    }

    /// `label` is the model on the shelf that this place in the history was editing.
    async fn find(
        self,
        named: Named,
        label: Option<Label>,
        is_page_load: bool,
    ) -> Result<Found, String> {
        let wanted = named.mark();
        let is_wanted = |label: &Label| wanted.as_ref().is_none_or(|mark| *mark == label.mark);
        let in_link = match named {
            Named::Large(ref wanted) => {
                let large = self.large.read_value();
                let remembered = large.iter().find(|source| mark(source) == *wanted).cloned();
                remembered.map_or_else(|| named.source(), Ok)
            }
            _ => named.source(),
        };
        match (label, in_link) {
            // Back has reached a text that has since been edited. After a reload it is the address that may lag.
            (Some(label), Ok(source)) if !is_wanted(&label) && !is_page_load => {
                let what = format!("An earlier state of “{}”", label.name);
                Ok(Found::visiting(source, copy_name(&label.name), what))
            }
            (Some(label), in_link) => {
                Found::on_shelf(label).await.or_else(|_| in_link.map(Found::in_link))
            }
            (None, Ok(source)) => Ok(Found::in_link(source)),
            (None, Err(problem)) => {
                let label = self.shelf.find(|label| wanted.is_some() && is_wanted(label));
                Found::on_shelf(label.ok_or(problem)?).await
            }
        }
    }
}
