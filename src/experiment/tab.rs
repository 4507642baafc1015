//! The views of the stage, and which of them a lab offers.

use super::{Experiment, outline::Outline};
use crate::engine::{Lab, analysis::Analysis};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Draws,
    Results,
    Compare,
    Pictures,
    Analysis(&'static Analysis),
    Fit,
    Convergence,
    Cloud,
    Sweep,
    WorkingPrior,
    Maths,
    Code,
}

impl Tab {
    fn id_and_name(self) -> (&'static str, &'static str) {
        match self {
            Self::Draws => ("draws", "Race"),
            Self::Results => ("results", "Results"),
            Self::Compare => ("compare", "Compare"),
            Self::Pictures => ("pictures", "Pictures"),
            Self::Analysis(analysis) => (analysis.id, analysis.name),
            Self::Maths => ("maths", "Maths"),
            Self::Code => ("code", "Code"),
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

    /// The id that a released one now stands for.
    pub fn present_id<'a>(id: &'a str, lab: &Lab) -> &'a str {
        if id == "summary" && lab.is_users { Self::Results.id() } else { id }
    }

    /// Whether it is about the model, and not about the samplers.
    pub fn is_of_model(self) -> bool {
        matches!(self, Self::Results | Self::Compare)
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

    /// Whether the cards take the stage.
    pub fn is_race(self) -> bool {
        matches!(self, Self::Draws | Self::Pictures | Self::Cloud)
    }

    /// All that a link may name. Only the model knows whether it has a fit.
    pub fn possible_for(experiment: &Experiment) -> Vec<Self> {
        let knobs = experiment.knobs();
        let general = [
            experiment.working_prior().map(|_| Self::WorkingPrior),
            (!knobs.is_empty()).then_some(Self::Sweep),
            Some(Self::Fit),
            Some(Self::Convergence),
            Some(Self::Cloud),
            Some(Self::Maths),
            experiment.lab().has_scripts.then_some(Self::Code),
        ];
        let foremost = if experiment.lab().is_users {
            vec![Self::Results, Self::Draws, Self::Compare]
        } else {
            vec![Self::Draws]
        };
        foremost
            .into_iter()
            .chain(Self::own(experiment.lab()))
            .chain(general.into_iter().flatten())
            .collect()
    }

    pub fn offered_for(experiment: &Experiment, outline: Option<&Outline>) -> Vec<Self> {
        let has_fit = outline.is_some_and(|outline| outline.fit.is_some());
        Self::possible_for(experiment)
            .into_iter()
            .filter(|&tab| tab != Self::Fit || has_fit)
            .collect()
    }
}
