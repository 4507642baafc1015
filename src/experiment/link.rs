//! The link: `#/student-t?v=1&data=newcomb&nu=1&sampler=asis&seed=12`. See `docs/links.md`.

use super::{
    Data, Experiment, Posterior, SamplerChoice, Schedule,
    edit::{Pair, TYPED_DATA, start_text},
    model_link,
    view::View,
};
use crate::{
    data::Table,
    engine::Lab,
    labs::{self, LABS, own},
};
use std::sync::Arc;

const VERSION: &str = "1";

/// What a link holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub experiment: Experiment,
    pub view: View,
}

impl Page {
    pub fn new(experiment: Experiment) -> Self {
        Self { view: View::new(experiment.lab()), experiment }
    }

    /// The lab on the link that shows its point.
    pub fn opening(lab: &Arc<Lab>) -> Self {
        Self::of_query(lab, &lab.opening)
    }

    /// [`Page::read_link`], and then [`Page::fit_to_model`], which builds the model.
    pub fn from_link(link: &str) -> (Self, Vec<String>) {
        let (mut page, mut problems) = Self::read_link(link, &|_| None);
        problems.extend(page.fit_to_model());
        (page, problems)
    }

    /// A posterior that is refused has nothing to check the view against.
    pub fn fit_to_model(&mut self) -> Vec<String> {
        let outline = self.experiment.posterior.outline();
        outline.map_or(Vec::new(), |outline| self.view.fit_to_model(&self.experiment, &outline))
    }

    /// Reads a whole address or just its fragment. Whatever is damaged falls back to its default, and
    /// is described in the second value. `find` looks for data that the link only names.
    pub fn read_link(link: &str, find: &dyn Fn(&str) -> Option<Arc<Table>>) -> (Self, Vec<String>) {
        let lab = match (path(link), model_link::read(link)) {
            (_, Some(named)) => {
                match named.source().and_then(|source| labs::make(own::origin(&source))) {
                    Err(problem) => return (Self::opening(&LABS[0]), vec![problem]),
                    lab => lab,
                }
            }
            ("", _) => Ok(LABS[0].clone()),
            (id, _) => labs::find(id),
        };
        let (page, problems) = Self::read_link_on(lab.as_ref().unwrap_or(&LABS[0]), link, find);
        (page, lab.err().into_iter().chain(problems).collect())
    }

    /// The same, where the link's lab is at hand.
    pub fn read_link_on(
        lab: &Arc<Lab>,
        link: &str,
        find: &dyn Fn(&str) -> Option<Arc<Table>>,
    ) -> (Self, Vec<String>) {
        let (mut page, mut pairs, mut problems) =
            (Self::new(Experiment::new(lab)), Vec::new(), Vec::new());
        for (key, value) in split(link).1 {
            match key.as_str() {
                _ if lab.in_link.keys.contains(&key.as_str()) => {}
                "v" if value == VERSION => {}
                "v" => problems.push(format!(
                    "the link is of version “{value}”, and this Mixwell reads version {VERSION}"
                )),
                "file" => match find(&value).map(|table| lab.roles.check(&table).map(|()| table)) {
                    Some(Ok(table)) => {
                        page.experiment.posterior.set_data(Data::Own { name: value, table })
                    }
                    Some(Err(problem)) => problems.push(format!("in its data, {problem}")),
                    None => problems.push(format!("its data, “{value}”, are too large for a link. Open the saved experiment, or the data file")),
                },
                _ => pairs.push((key, value)),
            }
        }
        problems.extend(page.apply(pairs));
        (page, problems)
    }

    /// Applies every pair that makes sense, and says what was wrong with the others.
    pub fn apply(&mut self, pairs: Vec<Pair>) -> Vec<String> {
        let Self { experiment, view } = self;
        let (for_view, for_experiment): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|(key, _)| View::has_key(experiment.lab(), key));
        let mut problems = experiment.apply(&for_experiment);
        problems.extend(
            for_view.iter().filter_map(|(key, value)| view.set(experiment, key, value).err()),
        );
        problems
    }

    /// The same page on a lab whose texts have been edited, less whatever no longer applies to it.
    pub fn moved_to(&self, lab: &Arc<Lab>) -> Self {
        let (mut page, before) = (Self::new(Experiment::new(lab)), self.experiment.lab());
        if before.origin.maker != lab.origin.maker {
            return page;
        }
        let constant = |lab: &Lab, id: &str| {
            lab.knobs.iter().find(|knob| knob.id == id).map(|knob| knob.default)
        };
        let holds = |(key, _): &Pair| match key.as_str() {
            "sampler" => false,
            // A slider stays where it was put, unless its constant has been given another value.
            _ => constant(before, key) == constant(lab, key),
        };
        let pairs = [self.experiment.pairs(), self.view.pairs(&self.experiment)].concat();
        let racing = &self.experiment.samplers;

        // Where a layer has come or gone, the new line-up races, with whatever the user had added.
        let is_added = |choice: &&SamplerChoice| {
            before.line_up == lab.line_up
                || !before.line_up.iter().chain(&lab.line_up).any(|id| *id == choice.id)
        };
        let usual =
            lab.line_up.iter().filter(|_| before.line_up != lab.line_up).map(|id| id.to_string());
        let samplers =
            usual.chain(racing.iter().filter(is_added).map(|choice| choice.spec(before)));
        let samplers = Vec::from_iter(samplers.map(|spec| ("sampler".into(), spec)));
        page.apply(pairs.into_iter().filter(holds).chain(samplers).collect());
        page
    }

    pub fn of_query(lab: &Arc<Lab>, query: &str) -> Self {
        let mut page = Self::new(Experiment::new(lab));
        let problems = page.apply(parse_query(query));
        debug_assert!(problems.is_empty(), "{problems:?}");
        page
    }

    pub fn link(&self) -> String {
        let Self { experiment, view } = self;
        let lab = experiment.lab();
        let pairs = [experiment.pairs(), view.pairs(experiment), lab.in_link.pairs.clone()];
        write(&lab.id, &pairs.concat())
    }
}

impl Posterior {
    /// A link that says nothing of samplers or of a view.
    pub fn link(&self) -> String {
        write(&self.lab.id, &[self.pairs(), self.lab.in_link.pairs.clone()].concat())
    }

    fn pairs(&self) -> Vec<Pair> {
        let mut pairs: Vec<(&str, String)> = Vec::new();
        pairs.extend(self.data_set().map(|set| ("data", set.id.to_string())));
        if let Data::Own { name, .. } = &self.data {
            match self.short_text() {
                Some(text) => {
                    if name != TYPED_DATA {
                        pairs.push(("name", name.clone()));
                    }
                    pairs.push(("table", text));
                }
                None => pairs.push(("file", name.clone())),
            }
        }
        let knobs = self.settings.stated(&self.knobs());
        pairs.extend(knobs.iter().map(|(knob, value)| (&*knob.id, knob.text(*value))));
        pairs.into_iter().map(|(key, value)| (key.into(), value)).collect()
    }
}

impl Experiment {
    /// The pairs that rebuild this experiment from [`Experiment::new`].
    pub fn pairs(&self) -> Vec<Pair> {
        let Self { posterior, samplers, schedule } = self;
        let mut pairs: Vec<(&str, String)> = Vec::new();
        pairs.extend(samplers.iter().map(|sampler| ("sampler", sampler.spec(&posterior.lab))));
        let usual = Schedule::default();
        for (key, count, usual) in [
            ("draws", schedule.draws, usual.draws),
            ("warmup", schedule.warmup, usual.warmup),
            (self.thin_key(), schedule.thin, usual.thin),
            ("chains", schedule.chains, usual.chains),
        ] {
            if count != usual {
                pairs.push((key, count.to_string()));
            }
        }
        pairs.push(("seed", schedule.seed.to_string()));
        if !schedule.start.is_empty() {
            pairs.push(("start", start_text(&schedule.start)));
        }
        let pairs = pairs.into_iter().map(|(key, value)| (key.into(), value));
        posterior.pairs().into_iter().chain(pairs).collect()
    }
}

/// Whether a link is to this lab, which takes no compiling to tell.
pub fn is_to(link: &str, lab: &Lab) -> bool {
    match (path(link), model_link::read(link)) {
        (_, Some(named)) => named.source().is_ok_and(|source| own::origin(&source) == lab.origin),
        ("", _) => *lab == *LABS[0],
        (id, _) => lab.id == id,
    }
}

/// The name of any data that were too large for a link.
pub fn large_data(link: &str) -> Option<String> {
    split(link).1.into_iter().find(|(key, _)| key == "file").map(|(_, name)| name)
}

/// Why a link with these `problems` cannot be run. One that only lacks its data is not damaged.
pub fn refusal(link: &str, problems: &[String]) -> String {
    let is_sound = problems.len() == 1 && large_data(link).is_some();
    format!(
        "link {}: {}",
        if is_sound { "cannot be run" } else { "is damaged" },
        problems.join("; ")
    )
}

/// A link less its mention of data that were too large for it.
#[cfg(not(target_arch = "wasm32"))]
pub fn without_large_data(link: &str) -> String {
    let Some((path, query)) = link.rsplit_once('?') else { return link.into() };
    let kept = parse_query(query).into_iter().filter(|(key, _)| key != "file");
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(kept).finish();
    format!("{path}?{query}")
}

pub fn write(lab: &str, pairs: &[Pair]) -> String {
    let query = pairs.iter().map(|(key, value)| format!("&{}={}", escape(key), escape(value)));
    format!("#/{lab}?v={VERSION}{}", String::from_iter(query))
}

/// The lab's id and the pairs, of a whole address or just its fragment.
pub fn split(link: &str) -> (&str, Vec<Pair>) {
    let (path, query) = path_and_query(link);
    (path, parse_query(query))
}

/// The lab's id, or another page's name.
pub fn path(link: &str) -> &str {
    let (path, _) = path_and_query(link);
    path
}

fn path_and_query(link: &str) -> (&str, &str) {
    let fragment = link.trim().split_once('#').map_or(link.trim(), |(_, fragment)| fragment);
    let (path, query) = fragment.split_once('?').unwrap_or((fragment, ""));
    (path.trim_matches('/'), query)
}

pub fn parse_query(query: &str) -> Vec<Pair> {
    form_urlencoded::parse(query.as_bytes()).into_owned().collect()
}

/// Leaves the link's own punctuation readable.
fn escape(value: &str) -> String {
    let escaped: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
    escaped.replace("%3A", ":").replace("%3D", "=").replace("%2C", ",")
}
