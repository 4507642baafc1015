//! The tabs under the cards, and which of them a lab offers.

use super::Experiment;
use crate::{
    engine::{Lab, analysis::Analysis},
    families::working_prior::GAMMA,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Draws,
    Pictures,
    Analysis(&'static Analysis),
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
            Self::Pictures => ("pictures", "Pictures"),
            Self::Analysis(analysis) => (analysis.id, analysis.name),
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

    pub fn name(self, lab: &Lab) -> &str {
        lab.pictures.as_deref().filter(|_| self == Self::Pictures).unwrap_or(self.id_and_name().1)
    }

    fn own(lab: &Lab) -> Vec<Self> {
        let analyses = lab.analyses.iter().copied().map(Self::Analysis);
        lab.pictures.as_ref().map(|_| Self::Pictures).into_iter().chain(analyses).collect()
    }

    pub fn first_of(lab: &Lab) -> Self {
        Self::own(lab).into_iter().find(|tab| tab.id() == lab.opens_on).unwrap_or_default()
    }

    pub fn offered_for(experiment: &Experiment) -> Vec<Self> {
        let (reference, knobs) = (experiment.posterior.reference(), experiment.knobs());
        let general = [
            reference
                .is_ok_and(|sampler| sampler.properties().fit().is_some())
                .then_some(Self::Fit),
            Some(Self::Convergence),
            Some(Self::Cloud),
            (!knobs.is_empty()).then_some(Self::Sweep),
            knobs.contains(&GAMMA).then_some(Self::WorkingPrior),
        ];
        let general = general.into_iter().flatten().collect();
        [vec![Self::Draws], Self::own(experiment.lab()), general].concat()
    }
}
