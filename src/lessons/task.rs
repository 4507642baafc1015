//! A stop's task, and whether a link solves it.

use super::measure;
use crate::{
    experiment::{
        edit::Pair,
        link::{self, Page},
        model_link,
    },
    labs::own,
    language::{self, Array, source::Source},
    report::results::Results,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Task {
    /// The link of its stop.
    pub stop: String,
    /// As [`measure::read`] takes it.
    pub goal: String,
    /// The query that "Show me" applies.
    pub solution: String,
}

impl Task {
    /// Whether a page differs from the stop's only in what the stop offers, or its solution changes.
    /// Otherwise a new seed, or a shorter run, could stand in for an answer.
    pub fn admits(&self, page: &Page) -> bool {
        let lab = page.experiment.lab();
        if !link::is_to(&self.stop, lab) {
            return false;
        }
        let (mut stop, _) = Page::read_link_on(lab, &self.stop, &|_| None);
        stop.fit_to_model();
        let framing = &stop.view.framing;
        let is_free = |key: &str| {
            let part = match key {
                "sampler" => "builder",
                "name" | "table" | "file" => "data",
                // A click on a plane moves the start.
                "start" => return true,
                _ => key,
            };
            framing.shows(part)
                || self.solution.split('&').any(|pair| pair.split('=').next() == Some(key))
        };
        let fixed = |page: &Page| {
            let show = ("show".into(), page.view.quantity_id(&page.experiment));
            let pairs =
                page.experiment.pairs().into_iter().chain([show]).filter(|(key, _)| !is_free(key));
            let without_knobs = |(key, value): Pair| {
                let parts = value
                    .split(':')
                    .filter(|part| !part.split_once('=').is_some_and(|(key, _)| is_free(key)));
                (key, Vec::from_iter(parts).join(":"))
            };
            Vec::from_iter(pairs.map(without_knobs))
        };
        fixed(page) == fixed(&stop)
    }
}

/// A link that is said to solve a task.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Attempt {
    pub task: Task,
    pub link: String,
}

impl Attempt {
    /// Runs it again, and says why it fails if it does.
    pub fn check(&self) -> Result<(), String> {
        let (page, problems) = Page::from_link(&self.respelt().unwrap_or(self.link.clone()));
        if !problems.is_empty() {
            return Err(format!("its {}", link::refusal(&self.link, &problems)));
        }
        if !self.task.admits(&page) {
            return Err("its link changes more than the stop allows".into());
        }
        let results = Results::compute(&page).map_err(|refusal| refusal.message)?;
        match measure::read(&self.task.goal, &results, &[]) {
            Some((_, true)) => Ok(()),
            Some((text, false)) => Err(format!("its link gives “{text}”")),
            None => Err("its goal cannot be measured from its link".into()),
        }
    }

    /// Its link with the stop's own text of a model's data, if it has the same data in other words.
    /// Work that earlier releases kept has a stop's table written out in R's notation.
    fn respelt(&self) -> Option<String> {
        let mut ours = model_link::read(&self.link)?.source().ok()?;
        let stops = model_link::read(&self.task.stop)?.source().ok()?;
        let (our_arrays, stops_arrays) = (arrays(&ours)?, arrays(&stops)?);
        if our_arrays != stops_arrays {
            return None;
        }
        ours.data = stops.data;
        Some(model_link::carrying(&self.link, &own::link::pairs(&ours)))
    }
}

fn arrays(source: &Source) -> Option<Vec<Array>> {
    let data = language::read_data(&source.data, source.order().ok()?, &source.model).ok()?;
    Some(data.arrays().cloned().collect())
}
