//! The tabs under the cards, and which of them a lab offers.

use super::Experiment;
use crate::{
    engine::{Lab, exhibit::Exhibit},
    labs::working_prior::GAMMA,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Draws,
    /// With the lab's name for it.
    Pictures(&'static str),
    Exhibit(&'static Exhibit),
    Fit,
    Convergence,
    Cloud,
    Sweep,
    WorkingPrior,
}

impl Tab {
    fn id_and_name(self) -> (&'static str, &'static str) {
        match self {
            Self::Draws => ("draws", "Draws"),
            Self::Pictures(name) => ("pictures", name),
            Self::Exhibit(exhibit) => (exhibit.id, exhibit.name),
            Self::Fit => ("fit", "Fit"),
            Self::Convergence => ("convergence", "Convergence"),
            Self::Cloud => ("cloud", "Cloud"),
            Self::Sweep => ("sweep", "Sweep"),
            Self::WorkingPrior => ("working-prior", "Working prior"),
        }
    }

    pub fn id(self) -> &'static str {
        self.id_and_name().0
    }

    pub fn name(self) -> &'static str {
        self.id_and_name().1
    }

    fn own(lab: &Lab) -> Vec<Self> {
        let exhibits = lab.exhibits.iter().copied().map(Self::Exhibit);
        lab.pictures.map(Self::Pictures).into_iter().chain(exhibits).collect()
    }

    pub fn first_of(lab: &Lab) -> Self {
        Self::own(lab).into_iter().find(|tab| tab.id() == lab.opens_on).unwrap_or_default()
    }

    pub fn offered_for(experiment: &Experiment) -> Vec<Self> {
        let (reference, knobs) = (experiment.posterior.reference(), experiment.knobs());
        let general = [
            reference.is_ok_and(|sampler| sampler.facts().fit().is_some()).then_some(Self::Fit),
            Some(Self::Convergence),
            Some(Self::Cloud),
            (!knobs.is_empty()).then_some(Self::Sweep),
            knobs.iter().any(|knob| knob.id == GAMMA.id).then_some(Self::WorkingPrior),
        ];
        let general = general.into_iter().flatten().collect();
        [vec![Self::Draws], Self::own(experiment.lab()), general].concat()
    }
}
