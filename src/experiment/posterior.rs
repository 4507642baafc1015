//! What is sampled, and by what.

use crate::{
    data::Table,
    engine::{DataSet, Knob, Lab, Recipe, Refusal, Sampler, Settings, Setup, StepText},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A lab with its data and knobs: the target that all samplers share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Posterior {
    #[serde(with = "lab_by_id")]
    pub lab: &'static Lab,
    pub data: Data,
    pub settings: Settings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Data {
    None,
    Bundled(String),
    Own { name: String, table: Arc<Table> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SamplerChoice {
    /// One of the lab's recipes.
    pub id: String,
    pub settings: Settings,
}

impl Posterior {
    pub fn new(lab: &'static Lab) -> Self {
        let data = lab.data_sets.first().map_or(Data::None, |set| Data::Bundled(set.id.into()));
        Self { lab, data, settings: Settings::default() }
    }

    pub fn data_set(&self) -> Option<&'static DataSet> {
        let Data::Bundled(id) = &self.data else { return None };
        self.lab.data_sets.iter().find(|set| set.id == id)
    }

    pub fn set_data(&mut self, data: Data) {
        self.data = data;
        self.settings = self.settings.only(&self.knobs());
    }

    /// The data set's knobs, then the lab's.
    pub fn knobs(&self) -> Vec<&'static Knob> {
        [self.data_set().map_or(&[][..], |set| set.knobs), self.lab.knobs].concat()
    }

    pub fn table(&self) -> Arc<Table> {
        match (&self.data, self.data_set()) {
            (Data::Own { table, .. }, _) => table.clone(),
            (_, Some(set)) => Arc::new((set.load)(&self.settings)),
            _ => Arc::default(),
        }
    }

    pub fn build(&self, sampler: &SamplerChoice) -> Result<Box<dyn Sampler>, Refusal> {
        let (settings, steps) =
            (self.settings.joined(&sampler.settings), sampler.recipe(self.lab).steps);
        (self.lab.engine.build)(&Setup { data: &self.table(), settings: &settings, steps })
    }

    /// The lab's reference sampler, whose facts about the posterior hold for every sampler.
    pub fn reference(&self) -> Result<Box<dyn Sampler>, Refusal> {
        self.build(&SamplerChoice::new(self.lab.reference))
    }
}

impl SamplerChoice {
    pub fn new(id: &str) -> Self {
        Self { id: id.into(), settings: Settings::default() }
    }

    pub fn recipe(&self, lab: &'static Lab) -> &'static Recipe {
        lab.samplers
            .iter()
            .find(|recipe| recipe.id == self.id)
            .expect("ids are checked on the way in")
    }

    pub fn name(&self, lab: &'static Lab) -> &'static str {
        self.recipe(lab).name
    }

    pub fn steps(&self, lab: &'static Lab) -> Vec<&'static StepText> {
        let all = (lab.engine.steps)();
        let step = |id: &&str| all.iter().copied().find(|step| step.id == *id);
        self.recipe(lab).steps.iter().filter_map(step).collect()
    }

    pub fn knobs(&self, lab: &'static Lab) -> Vec<&'static Knob> {
        let mut knobs = Vec::new();
        for &knob in self.steps(lab).iter().flat_map(|step| step.knobs) {
            if !knobs.contains(&knob) {
                knobs.push(knob);
            }
        }
        knobs
    }

    /// "Marginal, β = 0, γ = 2".
    pub fn title(&self, lab: &'static Lab) -> String {
        self.title_without(lab, None)
    }

    pub fn title_without(&self, lab: &'static Lab, left_out: Option<&Knob>) -> String {
        let mut stated = self.settings.stated(&self.knobs(lab));
        stated.retain(|&(knob, _)| Some(knob) != left_out);
        let values = stated.iter().map(|(knob, value)| format!(", {}", knob.equation(*value)));
        self.name(lab).to_owned() + &values.collect::<String>()
    }
}

mod lab_by_id {
    use crate::{engine::Lab, labs};
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(lab: &&'static Lab, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(lab.id)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<&'static Lab, D::Error> {
        labs::find(&String::deserialize(from)?).map_err(D::Error::custom)
    }
}
