//! How much of the workbench is shown, and inside what: a lesson, or another site's page.

use super::{edit::whole_number, tab::Tab, view::View};
use crate::engine::{Knob, Lab, choose};

/// The parts of the workbench that `only` can name, beside knobs.
pub const PARTS: [(&str, &str); 9] = [
    ("heading", "Heading"),
    ("planes", "Planes"),
    ("steps", "Steps and formulas"),
    ("scores", "Scores"),
    ("playback", "Playback"),
    ("plots", "The open view’s plots"),
    ("tabs", "Tabs"),
    ("data", "Choice of data"),
    ("builder", "Sampler builder"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Framing {
    /// Parts and knobs. If there are none, the whole workbench is shown.
    pub only: Vec<String>,
    /// How the titles of the wanted plots begin. If there are none, all are wanted.
    pub panels: Vec<String>,
    pub is_embedded: bool,
    pub lesson: Option<String>,
    /// From 1.
    pub stop: Option<usize>,
}

impl Framing {
    pub const KEYS: [&str; 5] = ["only", "panels", "embed", "lesson", "stop"];

    /// What a frame in another page shows at first: the view that is open, with one `knob`.
    pub fn embedding(View { framing, tab, .. }: &View, knob: Option<&Knob>) -> Self {
        let parts = match tab {
            Tab::Draws => &["planes", "scores", "playback"][..],
            Tab::Pictures => &["scores", "playback", "plots"],
            Tab::Cloud => &["planes", "playback", "plots"],
            _ => &["plots"],
        };
        let usual = parts.iter().copied().chain(knob.map(|knob| &*knob.id)).map(String::from);
        let only = if framing.only.is_empty() { usual.collect() } else { framing.only.clone() };
        Self { only, panels: framing.panels.clone(), is_embedded: true, ..Self::default() }
    }

    /// Adds or removes a part or a knob. Tabs are of no use without their plots.
    pub fn include(&mut self, id: &str, is_wanted: bool) {
        if is_wanted && id == "tabs" {
            self.include("plots", true);
        }
        self.only.retain(|named| named != id);
        if is_wanted {
            self.only.push(id.into());
        }
    }

    pub fn include_panel(&mut self, title: &str, is_wanted: bool) {
        self.panels.retain(|start| !begins(title, start));
        if is_wanted {
            self.panels.push(title.into());
        }
        self.include("plots", !self.panels.is_empty());
    }

    pub fn shows(&self, id: &str) -> bool {
        self.only.is_empty() || self.names(id)
    }

    /// Whether `only` asks for it by name.
    pub fn names(&self, id: &str) -> bool {
        self.only.iter().any(|named| named == id)
    }

    pub fn shows_panel(&self, title: &str) -> bool {
        self.panels.is_empty() || self.names_panel(title)
    }

    pub fn names_panel(&self, title: &str) -> bool {
        self.panels.iter().any(|start| begins(title, start))
    }

    pub fn set(&mut self, lab: &Lab, key: &str, text: &str) -> Result<(), String> {
        let items = || text.split(',').map(str::trim).filter(|item| !item.is_empty());
        match key {
            "only" => {
                let known = nameable(lab);
                self.only = items().filter(|item| known.contains(item)).map(String::from).collect();
                items()
                    .try_for_each(|item| choose("part or knob", item, &known, |id| id).map(drop))?;
            }
            "panels" => self.panels = items().map(present_title).collect(),
            "embed" => self.is_embedded = whole_number(key, text, 0, 1)? == 1,
            "lesson" => self.lesson = Some(text.into()),
            _ => self.stop = Some(whole_number(key, text, 1, 10_000)? as usize),
        }
        Ok(())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, Option<String>)> {
        let list = |items: &[String]| (!items.is_empty()).then(|| items.join(","));
        let embed = self.is_embedded.then(|| "1".into());
        Self::KEYS.into_iter().zip([
            list(&self.only),
            list(&self.panels),
            embed,
            self.lesson.clone(),
            self.stop.map(|stop| stop.to_string()),
        ])
    }
}

/// Released links hold the schemes' headings in full, and these now depend on the prior.
fn present_title(start: &str) -> String {
    match start.split_once(':') {
        Some((scheme, _)) if begins(scheme, "Scheme [") => scheme.into(),
        _ => start.into(),
    }
}

fn begins(title: &str, start: &str) -> bool {
    title.to_ascii_lowercase().starts_with(&start.to_ascii_lowercase())
}

fn nameable(lab: &Lab) -> Vec<&str> {
    let knobs = (lab.knobs.iter())
        .chain(lab.data_sets.iter().flat_map(|set| &set.knobs))
        .chain(lab.engine.steps.iter().flat_map(|step| &step.knobs))
        .chain(lab.analyses.iter().flat_map(|analysis| analysis.knobs));
    let texts = lab.analyses.iter().filter_map(|analysis| Some(analysis.text.as_ref()?.id));
    PARTS.iter().map(|part| part.0).chain(knobs.map(|knob| &*knob.id)).chain(texts).collect()
}
