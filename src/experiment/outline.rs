//! What only a built model knows of a posterior, as plain data. Building can take seconds, so the
//! page has a worker do it.

use super::Posterior;
use crate::engine::{Fit, Hint, Knob, Properties, Quantity, Refusal};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// Those that every sampler records.
    pub quantities: Vec<Quantity>,
    /// The planes that mean something at these settings, by their places in the lab's list.
    pub planes: Vec<usize>,
    pub fit: Option<Fit>,
    pub working_degrees: Option<f64>,
    pub hints: Hints,
}

/// By the id of the knob.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hints(Vec<(String, Hint)>);

impl Hints {
    pub fn of<'a>(properties: &dyn Properties, knobs: impl IntoIterator<Item = &'a Knob>) -> Self {
        let hint = |knob: &Knob| Some((knob.id.to_string(), properties.hint(knob)?));
        Self(knobs.into_iter().filter_map(hint).collect())
    }

    pub fn get(&self, knob: &Knob) -> Option<Hint> {
        Some(self.0.iter().find(|(id, _)| *id == knob.id)?.1.clone())
    }
}

impl Posterior {
    pub fn outline(&self) -> Result<Outline, Refusal> {
        let (reference, planes) = (self.reference()?, &self.lab.engine.planes);
        let properties = reference.properties();
        let of_analyses = self.lab.analyses.iter().flat_map(|analysis| analysis.knobs);
        Ok(Outline {
            quantities: properties
                .quantities()
                .into_iter()
                .filter(Quantity::has_posterior)
                .collect(),
            planes: (0..planes.len())
                .filter(|&plane| properties.has_plane(&planes[plane].id))
                .collect(),
            fit: properties.fit(),
            working_degrees: properties.working_degrees(),
            hints: Hints::of(properties, self.knobs().iter().chain(of_analyses)),
        })
    }
}
