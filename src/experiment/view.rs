//! How an experiment is being looked at. It travels in the link, and never changes a draw.

use super::{
    Experiment, MOST_DRAWS,
    edit::{Pair, whole_number},
    framing::Framing,
    link::parse_query,
    outline::Outline,
    sweep::{Score, Subject},
    tab::Tab,
};
use crate::engine::{
    Knob, Lab, PlaneText, Settings,
    analysis::{Analysis, TextKnob},
    choose,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
    /// `None` is the lab's own choice.
    pub quantity: Option<String>,
    pub plane: usize,
    pub tab: Tab,
    /// The card that races the first on a phone, if the user has chosen one.
    pub rival: Option<usize>,
    pub switches: Switches,
    pub sweep: SweepChoice,
    /// The knobs of the lab's analyses, and the one that is typed as text.
    pub settings: Settings,
    pub text: Option<String>,
    pub inquiry: Inquiry,
    pub framing: Framing,
}

/// What the user wants of Results and Compare. Each is a list, as typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inquiry {
    /// Expressions such as "RR < 1".
    pub asked: String,
    /// The nodes of the pairs plot.
    pub paired: String,
    /// The ids of models on the shelf, or of examples.
    pub rivals: String,
}

impl Inquiry {
    /// No constant of a model can have one of these names.
    fn by_key(&mut self) -> [(&'static str, &mut String); 3] {
        [
            ("ask-for", &mut self.asked),
            ("pairs-of", &mut self.paired),
            ("compare-with", &mut self.rivals),
        ]
    }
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

impl SweepChoice {
    /// A study brings its own score and length.
    pub fn choose(&mut self, subject: &Subject) {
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

fn analysis_knobs(lab: &Lab) -> Vec<&Knob> {
    lab.analyses.iter().flat_map(|analysis| analysis.knobs).collect()
}

fn text_knob(lab: &Lab) -> Option<&'static TextKnob> {
    lab.analyses.iter().find_map(|analysis| analysis.text.as_ref())
}

impl View {
    pub fn new(lab: &Lab) -> Self {
        Self { tab: Tab::first_of(lab), ..Self::default() }
    }

    pub fn has_key(lab: &Lab, key: &str) -> bool {
        ["show", "plane", "tab", "sweep", "score", "sweep-draws", "phone-rival"].contains(&key)
            || Framing::KEYS.contains(&key)
            || Switches::default().by_key().iter().any(|(known, _)| *known == key)
            || (lab.is_users && Inquiry::default().by_key().iter().any(|(known, _)| *known == key))
            || analysis_knobs(lab).iter().any(|knob| knob.id == key)
            || text_knob(lab).is_some_and(|knob| knob.id == key)
    }

    pub fn set(&mut self, experiment: &Experiment, key: &str, text: &str) -> Result<(), String> {
        let lab = experiment.lab();
        if let Some(knob) = analysis_knobs(lab).into_iter().find(|knob| knob.id == key) {
            return knob.parse(text).map(|value| self.settings.set(knob, value));
        }
        if let Some(knob) = text_knob(lab).filter(|knob| knob.id == key) {
            (knob.check)(text)?;
            self.text = (text != knob.default).then(|| text.into());
            return Ok(());
        }
        if let Some((_, list)) = self.inquiry.by_key().into_iter().find(|(known, _)| *known == key)
        {
            *list = text.trim().into();
            return Ok(());
        }
        match key {
            _ if Framing::KEYS.contains(&key) => self.framing.set(lab, key, text)?,
            "show" => self.quantity = Some(text.into()),
            "plane" => {
                self.plane =
                    choose("plane", text, lab.engine.planes.iter().enumerate(), |(_, plane)| {
                        &plane.id
                    })?
                    .0
            }
            "tab" => {
                let id = Tab::present_id(text, lab);
                self.tab = choose("tab", id, Tab::possible_for(experiment), |tab| tab.id())?
            }
            "sweep" => {
                let subject =
                    choose("knob or study to sweep", text, experiment.sweep_subjects(), |s| {
                        s.id()
                    })?;
                self.sweep.subject = Some(subject.id().into());
            }
            "phone-rival" => {
                let last = experiment.samplers.len().max(2) as u64;
                self.rival = Some(whole_number(key, text, 2, last)? as usize - 1)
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
        let (lab, mut switches) = (experiment.lab(), self.switches);
        let values = [
            ("show", self.quantity.clone()),
            ("plane", (self.plane > 0).then(|| self.plane_text(experiment).id.to_string())),
            ("tab", (self.tab != Tab::first_of(lab)).then(|| self.tab.id().into())),
            ("phone-rival", self.rival.map(|index| (index + 1).to_string())),
            ("sweep", self.sweep.subject.clone()),
            ("score", self.sweep.score.map(|score| score.id().into())),
            ("sweep-draws", self.sweep.draws.map(|draws| draws.to_string())),
            (text_knob(lab).map_or("", |knob| knob.id), self.text.clone()),
        ];
        let knobs = analysis_knobs(lab).into_iter();
        let knobs = knobs.map(|knob| (&*knob.id, self.settings.given(knob).map(|x| knob.text(x))));
        let switches = switches.by_key().map(|(key, is_on)| (key, is_on.then(|| "1".into())));
        let mut inquiry = self.inquiry.clone();
        let lists =
            inquiry.by_key().map(|(key, list)| (key, (!list.is_empty()).then(|| list.clone())));
        values
            .into_iter()
            .chain(lists)
            .chain(knobs)
            .chain(switches)
            .chain(self.framing.pairs())
            .filter_map(|(key, value)| Some((key.into(), value?)))
            .collect()
    }

    /// Sets an analysis's knobs as a preset has them, and the rest to their defaults.
    pub fn preset(&mut self, experiment: &Experiment, analysis: &Analysis, query: &str) {
        analysis.knobs.iter().for_each(|knob| self.settings.unset(knob));
        self.text = None;
        for (key, text) in parse_query(query) {
            self.set(experiment, &key, &text).expect("a test opens every preset");
        }
    }

    /// Forgets whatever an edit of the experiment has left without meaning.
    pub fn fit_to(&mut self, experiment: &Experiment) {
        let mut fitted = Self::new(experiment.lab());
        for (key, text) in self.pairs(experiment) {
            // A refused value leaves the default in its place, which is the point.
            let _ = fitted.set(experiment, &key, &text);
        }
        *self = fitted;
    }

    /// Forgets whatever the model turns out not to have, and says what that was.
    pub fn fit_to_model(&mut self, experiment: &Experiment, outline: &Outline) -> Vec<String> {
        let (lab, tabs) = (experiment.lab(), Tab::offered_for(experiment, Some(outline)));
        let planes = outline.planes.iter().map(|&plane| &lab.engine.planes[plane]);
        let problems = [
            self.quantity.as_ref().and_then(|id| {
                choose("quantity", id, &outline.quantities, |quantity| &quantity.id).err()
            }),
            choose("plane", &self.plane_text(experiment).id, planes, |plane| &plane.id).err(),
            choose("tab", self.tab.id(), tabs, |tab| tab.id()).err(),
        ];
        self.quantity.take_if(|_| problems[0].is_some());
        self.plane = if problems[1].is_some() { 0 } else { self.plane };
        self.tab = if problems[2].is_some() { Tab::first_of(lab) } else { self.tab };
        problems.into_iter().flatten().collect()
    }

    pub fn plane_text<'a>(&self, experiment: &'a Experiment) -> &'a PlaneText {
        &experiment.lab().engine.planes[self.plane]
    }

    pub fn quantity_id(&self, experiment: &Experiment) -> String {
        self.quantity.clone().unwrap_or_else(|| experiment.lab().shown.to_string())
    }
}
