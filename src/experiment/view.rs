//! How an experiment is being looked at. It travels in the link, and never changes a draw.

use super::{
    Experiment, MOST_DRAWS,
    edit::{Pair, whole_number},
    sweep::{Score, Subject},
};
use crate::{
    engine::{PlaneText, Quantity, choose},
    labs::working_prior::GAMMA,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
    /// `None` is the lab's own choice.
    pub quantity: Option<String>,
    pub plane: usize,
    pub tab: Tab,
    pub switches: Switches,
    pub sweep: SweepChoice,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Switches {
    pub hide_warmup: bool,
    pub whole_trace: bool,
    /// Limits the diagnostics to the draws played so far.
    pub played_only: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SweepChoice {
    /// The id of a knob or of a study.
    pub subject: Option<String>,
    pub score: Option<Score>,
    /// Kept draws in each chain of each cell.
    pub draws: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Draws,
    Fit,
    Convergence,
    Cloud,
    Sweep,
    WorkingPrior,
}

impl Tab {
    const ALL: [Self; 6] =
        [Self::Draws, Self::Fit, Self::Convergence, Self::Cloud, Self::Sweep, Self::WorkingPrior];

    pub fn id(self) -> &'static str {
        ["draws", "fit", "convergence", "cloud", "sweep", "working-prior"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Draws", "Fit", "Convergence", "Cloud", "Sweep", "Working prior"][self as usize]
    }

    pub fn offered_for(experiment: &Experiment) -> Vec<Self> {
        let is_offered = |tab: &Self| match tab {
            Self::WorkingPrior => experiment.knobs().iter().any(|knob| knob.id == GAMMA.id),
            Self::Fit => experiment
                .posterior
                .reference()
                .is_ok_and(|sampler| sampler.facts().fit().is_some()),
            Self::Sweep => !experiment.knobs().is_empty(),
            _ => true,
        };
        Self::ALL.into_iter().filter(is_offered).collect()
    }
}

impl SweepChoice {
    /// A study brings its own score and length.
    pub fn choose(&mut self, subject: Subject) {
        if matches!(subject, Subject::Study(_)) {
            *self = Self::default();
        }
        self.subject = Some(subject.id().into());
    }
}

impl Switches {
    fn by_key(&mut self) -> [(&'static str, &mut bool); 3] {
        [
            ("hide-warmup", &mut self.hide_warmup),
            ("whole-trace", &mut self.whole_trace),
            ("played-only", &mut self.played_only),
        ]
    }
}

impl View {
    pub fn has_key(key: &str) -> bool {
        ["show", "plane", "tab", "sweep", "score", "sweep-draws"].contains(&key)
            || Switches::default().by_key().iter().any(|(own, _)| *own == key)
    }

    pub fn set(&mut self, experiment: &Experiment, key: &str, text: &str) -> Result<(), String> {
        match key {
            "show" => {
                // A posterior that is refused has no quantities to check against.
                if experiment.posterior.reference().is_ok() {
                    choose("quantity", text, experiment.quantities(), |quantity| &quantity.id)?;
                }
                self.quantity = Some(text.into());
            }
            "plane" => {
                self.plane = choose("plane", text, experiment.planes(), |(_, plane)| plane.id)?.0;
            }
            "tab" => self.tab = choose("tab", text, Tab::offered_for(experiment), |tab| tab.id())?,
            "sweep" => {
                let subject =
                    choose("knob or study to sweep", text, experiment.sweep_subjects(), |s| {
                        s.id()
                    })?;
                self.sweep.subject = Some(subject.id().into());
            }
            "score" => self.sweep.score = Some(Score::find(text)?),
            "sweep-draws" => {
                self.sweep.draws = Some(whole_number(key, text, 1, MOST_DRAWS as u64)? as usize)
            }
            _ => {
                let (_, switch) = choose("key", key, self.switches.by_key(), |(key, _)| key)?;
                *switch = whole_number(key, text, 0, 1)? == 1;
            }
        }
        Ok(())
    }

    /// Everything that is not at its default.
    pub fn pairs(&self, experiment: &Experiment) -> Vec<Pair> {
        let mut switches = self.switches;
        let values = [
            ("show", self.quantity.clone()),
            ("plane", (self.plane > 0).then(|| self.plane_text(experiment).id.into())),
            ("tab", (self.tab != Tab::Draws).then(|| self.tab.id().into())),
            ("sweep", self.sweep.subject.clone()),
            ("score", self.sweep.score.map(|score| score.id().into())),
            ("sweep-draws", self.sweep.draws.map(|draws| draws.to_string())),
        ];
        let switches = switches.by_key().map(|(key, is_on)| (key, is_on.then(|| "1".into())));
        values
            .into_iter()
            .chain(switches)
            .filter_map(|(key, value)| Some((key.into(), value?)))
            .collect()
    }

    /// Forgets whatever an edit of the experiment has left without meaning.
    pub fn fit_to(&mut self, experiment: &Experiment) {
        let mut fitted = Self::default();
        for (key, text) in self.pairs(experiment) {
            // A refused value leaves the default in its place, which is the point.
            let _ = fitted.set(experiment, &key, &text);
        }
        *self = fitted;
    }

    pub fn plane_text(&self, experiment: &Experiment) -> PlaneText {
        (experiment.lab().engine.planes)()[self.plane]
    }

    pub fn quantity_id(&self, experiment: &Experiment) -> String {
        self.quantity.clone().unwrap_or_else(|| experiment.lab().shown.into())
    }
}

impl Experiment {
    /// The planes that mean something at these settings, each with its index in the lab's list.
    pub fn planes(&self) -> Vec<(usize, PlaneText)> {
        let reference = self.posterior.reference().ok();
        let is_offered = |(_, plane): &(usize, PlaneText)| {
            reference.as_ref().is_none_or(|own| own.facts().has_plane(plane.id))
        };
        (self.lab().engine.planes)().into_iter().enumerate().filter(is_offered).collect()
    }

    /// The quantities that every sampler records.
    pub fn quantities(&self) -> Vec<Quantity> {
        let reference = self.posterior.reference();
        let mut quantities = reference.map_or(Vec::new(), |sampler| sampler.facts().quantities());
        quantities.retain(Quantity::has_posterior);
        quantities
    }
}
