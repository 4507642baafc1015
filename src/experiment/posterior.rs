//! What is sampled, and by what.

use super::MOST_SAMPLERS;
use crate::{
    data::Table,
    engine::{
        DataSet, Knob, Lab, Recipe, Refusal, Sampler, Settings, Setup, StepText, Text,
        contours::Contours,
    },
    labs::own,
    language::inspect::Inspector,
    plot::figure::Series,
};
use serde::{Deserialize, Serialize};
use std::{cell::RefCell, rc::Rc, sync::Arc};

/// Stands for every sampler that a user builds.
pub static CUSTOM: Recipe = Recipe {
    id: Text::Borrowed("custom"),
    name: Text::Borrowed("Custom"),
    series: Series(7),
    gist: Text::Borrowed("Your own list of steps."),
    steps: Vec::new(),
    misfit: None,
    remarks: Vec::new(),
};
pub const MOST_STEPS: usize = 12;
/// The most characters of data in a link.
const LONGEST_TEXT: usize = 4_000;

pub type Built = Result<Rc<dyn Sampler>, Refusal>;

/// A lab with its data and knobs: the target that all samplers share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Posterior {
    #[serde(with = "lab_by_origin")]
    pub lab: Arc<Lab>,
    pub data: Data,
    pub settings: Settings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Data {
    None,
    Bundled(String),
    Own {
        name: String,
        #[serde(with = "crate::data::loan")]
        table: Arc<Table>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SamplerChoice {
    /// One of the lab's recipes, or [`CUSTOM`].
    pub id: String,
    /// Step ids. A recipe has its own.
    pub built: Vec<String>,
    pub settings: Settings,
}

impl Posterior {
    pub fn new(lab: Arc<Lab>) -> Self {
        let data =
            lab.data_sets.first().map_or(Data::None, |set| Data::Bundled(set.id.to_string()));
        Self { lab, data, settings: Settings::default() }
    }

    pub fn data_set(&self) -> Option<&DataSet> {
        let Data::Bundled(id) = &self.data else { return None };
        self.lab.data_sets.iter().find(|set| set.id == *id)
    }

    pub fn has_own_data(&self) -> bool {
        matches!(self.data, Data::Own { .. })
    }

    pub fn set_data(&mut self, data: Data) {
        self.data = data;
        self.settings = self.settings.only(&self.knobs());
    }

    /// Sets the knobs that a user's file needs, but for those that the user `has_set`. Says what changed,
    /// and what still holds from the last data.
    pub fn assume_less(&mut self, has_set: &dyn Fn(&Knob) -> bool) -> Vec<String> {
        let mut changes = Vec::new();
        for (knob, value) in self.lab.for_own_data.iter().filter(|(knob, _)| !has_set(knob)) {
            if self.settings.get(knob) != *value {
                let (id, old) = (&knob.id, knob.text(self.settings.get(knob)));
                changes.push(format!(
                    "Your data are run with {id}={}. Set {id}={old} only if you know that to hold.",
                    knob.text(*value)
                ));
                self.settings.set(knob, *value);
            }
        }
        let is_reset = |knob: &Knob| self.lab.for_own_data.iter().any(|(reset, _)| reset == knob);
        let carried = self
            .lab
            .knobs
            .iter()
            .filter(|knob| self.has_moved(knob) && !is_reset(knob) && !has_set(knob));
        let carried = Vec::from_iter(carried.map(|knob| self.setting(knob)));
        if !carried.is_empty() {
            changes.push(format!("As you had set it: {}.", carried.join("; ")));
        }
        changes
    }

    fn has_moved(&self, knob: &Knob) -> bool {
        self.settings
            .given(knob)
            .is_some_and(|value| value != knob.default || knob.when_unset.is_some())
    }

    fn setting(&self, knob: &Knob) -> String {
        match self.settings.given(knob) {
            None if knob.when_unset.is_some() => format!("{} unset", knob.symbol()),
            _ => knob.equation(self.settings.get(knob)),
        }
    }

    /// The lab, its data and every knob, in words.
    pub fn description(&self) -> String {
        let data = match (&self.data, self.data_set()) {
            (Data::Own { name, table }, _) => Some(format!("data “{name}”, {} rows", table.rows())),
            (_, set) => set.map(|set| format!("data “{}”", set.name)),
        };
        let settings = self.knobs().into_iter().map(|knob| self.setting(&knob));
        match Vec::from_iter(data.into_iter().chain(settings)).join("; ") {
            used if used.is_empty() => format!("“{}”", self.lab.name),
            used => format!("“{}” ({used})", self.lab.name),
        }
    }

    /// The data set's knobs, then the lab's.
    pub fn knobs(&self) -> Vec<Knob> {
        [self.data_set().map_or(&[][..], |set| &set.knobs), &self.lab.knobs].concat()
    }

    pub fn table(&self) -> Arc<Table> {
        match (&self.data, self.data_set()) {
            (Data::Own { table, .. }, _) => table.clone(),
            (_, Some(set)) => Arc::new((set.load)(&self.settings)),
            _ => Arc::default(),
        }
    }

    /// The data as text, if they are few enough to edit, and to travel in a link.
    pub fn short_text(&self) -> Option<String> {
        let table = self.table();
        let cells: usize = table.columns.iter().map(|column| column.values.len()).sum();
        let text = (1..=LONGEST_TEXT).contains(&cells).then(|| self.lab.roles.write(&table));
        text.filter(|text| text.len() <= LONGEST_TEXT)
    }

    /// Whether a link can hold the data, and the texts that the lab is made from.
    pub fn fits_link(&self) -> bool {
        !self.lab.in_link.are_too_large && (!self.has_own_data() || self.short_text().is_some())
    }

    /// Every batch and every hint asks for the model, so the latest few are remembered.
    pub fn build(&self, sampler: &SamplerChoice) -> Built {
        thread_local! {
            static BUILT: RefCell<Vec<(Posterior, SamplerChoice, Built)>> = RefCell::default();
        }
        BUILT.with_borrow_mut(|latest| {
            let entry =
                match latest.iter().position(|entry| (&entry.0, &entry.1) == (self, sampler)) {
                    Some(place) => latest.remove(place),
                    None => (self.clone(), sampler.clone(), self.build_anew(sampler)),
                };
            latest.truncate(MOST_SAMPLERS + 1);
            latest.insert(0, entry);
            latest[0].2.clone()
        })
    }

    fn build_anew(&self, sampler: &SamplerChoice) -> Built {
        if let Some(why) = &sampler.recipe(&self.lab).misfit {
            return Err(why.to_string().into());
        }
        let settings = self.settings.joined(&sampler.settings);
        let steps: Vec<&str> = sampler.steps(&self.lab).iter().map(|step| &*step.id).collect();
        let has_own_data = self.has_own_data();
        let setup = Setup { data: &self.table(), has_own_data, settings: &settings, steps: &steps };
        self.lab.engine.build(&setup).map(Rc::from)
    }

    /// The lab's reference sampler, whose properties about the posterior hold for every sampler.
    pub fn reference(&self) -> Built {
        self.build(&SamplerChoice::new(&self.lab.reference))
    }

    /// Of a user's model.
    pub fn inspect(&self) -> Result<Inspector, String> {
        own::inspect(&self.lab, &self.settings)
    }

    /// The same as [`Self::contours`], unless those are slow to find. Then it has only the axes.
    pub fn first_contours(&self, plane: usize) -> Result<Contours, Refusal> {
        let budget = self.budget()?;
        match budget.framing_draws {
            Some(draws) => Ok(Contours::framed(self.reference()?.as_ref(), plane, draws)),
            None => self.contours_from(budget.pilot_draws, plane),
        }
    }

    pub fn contours(&self, plane: usize) -> Result<Contours, Refusal> {
        self.contours_from(self.pilot_draws()?, plane)
    }

    fn contours_from(&self, draws: usize, plane: usize) -> Result<Contours, Refusal> {
        Ok(Contours::estimate(self.reference()?.as_ref(), plane, draws, self.lab.has_mirror_mode))
    }
}

impl SamplerChoice {
    pub fn new(id: &str) -> Self {
        Self { id: id.into(), built: Vec::new(), settings: Settings::default() }
    }

    /// A user's sampler, which begins as a copy of the lab's first.
    pub fn custom(lab: &Lab) -> Self {
        Self {
            built: lab.samplers[0].steps.iter().take(MOST_STEPS).map(|id| id.to_string()).collect(),
            ..Self::new(&CUSTOM.id)
        }
    }

    /// Changes a user's list of steps, dropping the knobs that go with those removed.
    pub fn rebuild(&mut self, lab: &Lab, change: impl FnOnce(&mut Vec<String>)) {
        change(&mut self.built);
        self.settings = self.settings.only(&self.knobs(lab));
    }

    pub fn recipe<'a>(&self, lab: &'a Lab) -> &'a Recipe {
        lab.samplers.iter().find(|recipe| recipe.id == self.id).unwrap_or(&CUSTOM)
    }

    pub fn name<'a>(&self, lab: &'a Lab) -> &'a str {
        &self.recipe(lab).name
    }

    pub fn steps<'a>(&self, lab: &'a Lab) -> Vec<&'a StepText> {
        let ids = self
            .recipe(lab)
            .steps
            .iter()
            .map(|id| &**id)
            .chain(self.built.iter().map(String::as_str));
        ids.filter_map(|id| lab.engine.steps.iter().find(|step| step.id == id)).collect()
    }

    pub fn knobs(&self, lab: &Lab) -> Vec<Knob> {
        let mut knobs = Vec::new();
        for knob in self.steps(lab).iter().flat_map(|step| &step.knobs) {
            if !knobs.contains(knob) {
                knobs.push(knob.clone());
            }
        }
        knobs
    }

    /// "Marginal, β = 0, γ = 2".
    pub fn title(&self, lab: &Lab) -> String {
        self.title_without(lab, None)
    }

    pub fn title_without(&self, lab: &Lab, left_out: Option<&Knob>) -> String {
        let mut stated = self.settings.stated(&self.knobs(lab));
        stated.retain(|(knob, _)| Some(knob) != left_out);
        let values = stated.iter().map(|(knob, value)| format!(", {}", knob.equation(*value)));
        self.name(lab).to_owned() + &values.collect::<String>()
    }
}

mod lab_by_origin {
    use crate::{
        engine::{Lab, Origin},
        labs,
    };
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
    use std::sync::Arc;

    pub fn serialize<S: Serializer>(lab: &Lab, to: S) -> Result<S::Ok, S::Error> {
        lab.origin.serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Arc<Lab>, D::Error> {
        labs::make(Origin::deserialize(from)?).map_err(D::Error::custom)
    }
}
