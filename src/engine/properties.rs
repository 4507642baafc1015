//! What is known of a model and its sampler without running it.

use super::{Knob, Text, script::Script};
use crate::{math::marginal::Marginal, plot::Point};
use serde::{Deserialize, Serialize};

pub trait Properties {
    fn quantities(&self) -> Vec<Quantity>;

    /// Exact marginal posteriors, by quantity id.
    fn exact(&self) -> Vec<(String, Marginal)> {
        Vec::new()
    }

    /// Whether this sampler aims, on purpose, at another posterior than the lab's reference
    /// sampler. It is then checked against its own [`Properties::exact`].
    fn has_own_target(&self) -> bool {
        false
    }

    /// Whether theory says that, at these settings, the chain misses its target by some amount.
    fn is_biased(&self) -> bool {
        false
    }

    /// About how many numbers a step handles besides those of the state and the table of data.
    fn hidden_work(&self) -> usize {
        0
    }

    /// A remark on one knob's present value.
    fn hint(&self, _knob: &Knob) -> Option<Hint> {
        None
    }

    /// Something worth knowing about this sampler, for its card.
    fn remark(&self) -> Option<String> {
        None
    }

    /// The makings of this sampler's scripts, or why there are none.
    fn script(&self) -> Result<Script, String> {
        Err("this lab has no scripts".into())
    }

    /// Whether one of the lab's planes means anything at these settings.
    fn has_plane(&self, _id: &str) -> bool {
        true
    }

    /// The observations to draw the fitted values over.
    fn fit(&self) -> Option<Fit> {
        None
    }

    /// Samplers that give the same name are, at these settings, one Markov chain on θ. Users see it.
    fn chain_name(&self) -> Option<&'static str> {
        None
    }

    /// The sampler's stationary autocorrelation, where theory gives it.
    fn autocorrelation(&self, _quantity: &str, _lag: usize) -> Option<f64> {
        None
    }

    /// The rate of the EM algorithm with this sampler's augmentation: its fraction of missing
    /// information.
    fn em_rate(&self) -> Option<f64> {
        None
    }

    /// Where a scale can be drawn as a working parameter: the degrees of freedom that the
    /// augmented data add to its prior's.
    fn working_degrees(&self) -> Option<f64> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub title: Text,
    pub labels: [Text; 2],
    pub observed: Vec<Point>,
    /// Whether the fitted values join up as a curve.
    pub is_series: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hint {
    pub text: String,
    /// A value to mark on the slider.
    pub mark: Option<f64>,
}

impl From<&str> for Hint {
    fn from(text: &str) -> Self {
        Self { text: text.into(), mark: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    /// Its column in exported draws.
    pub id: String,
    pub label: String,
    /// The label, less any column's name.
    pub symbol: String,
    pub role: Role,
    /// The column of a user's data that it is the coefficient of, or whose levels index it.
    pub column: Option<String>,
    /// Its subscripts, with those levels by name.
    pub level: Option<String>,
    /// Whether it is known to take only whole numbers.
    pub is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Together, the parameters are θ.
    Parameter,
    /// A function of the parameters or the missing data.
    Derived,
    /// One sampler's own device, which need have no posterior. It comes after the others.
    Working,
    /// The share of a Metropolis step's proposals that an iteration accepted. It comes last too.
    Acceptance,
    /// 1 if an iteration's leapfrog path diverged. It comes last too.
    Divergence,
}

/// The `b` of `b[2]`.
pub fn variable_of(node: &str) -> &str {
    node.split('[').next().unwrap_or(node)
}

impl Quantity {
    /// With its column's name, for wherever there is room.
    pub fn of_column(self, column: &str) -> Self {
        Self { label: format!("{} ({column})", self.label), column: Some(column.into()), ..self }
    }

    pub fn variable(&self) -> &str {
        variable_of(&self.id)
    }

    pub fn has_posterior(&self) -> bool {
        matches!(self.role, Role::Parameter | Role::Derived)
    }
}

impl Role {
    pub fn named(self, id: impl Into<String>, label: impl Into<String>) -> Quantity {
        let label = label.into();
        Quantity {
            id: id.into(),
            symbol: label.clone(),
            label,
            role: self,
            column: None,
            level: None,
            is_whole: false,
        }
    }
}
