//! The views of the stage, and which of them a lab offers.

use super::{Experiment, outline::Outline};
use crate::engine::{
    Lab,
    analysis::{Analysis, Prompt},
};

/// The others wait under More.
const MOST_IN_SIGHT: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Draws,
    Results,
    Compare,
    Methods,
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
            Self::Methods => ("methods", "Which method?"),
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

    /// Whether it is about the whole model, and not about the race for one quantity.
    pub fn is_of_model(self) -> bool {
        matches!(self, Self::Results | Self::Compare | Self::Methods)
    }

    /// The view that a lab opens on has that lab's own words instead, and Results its verdict.
    pub fn prompt(self) -> Prompt {
        let [headline, invitation] = match self {
            Self::Analysis(analysis) => return analysis.prompt,
            Self::Draws => {
                ["Which sampler reaches the posterior first?", "Each card follows one sampler."]
            }
            Self::Results => ["What do the draws say?", ""],
            Self::Compare => ["Which model predicts best?", ""],
            Self::Methods => [
                "Which method suits this model?",
                "Each that fits is run, timed, and judged by its slowest node.",
            ],
            Self::Pictures => {
                ["What does each chain hold now?", "Each card shows its first chain’s state."]
            }
            Self::Fit => ["Does the model fit the data?", "Each sampler’s fit is drawn over them."],
            Self::Convergence => [
                "How long until the chains agree?",
                "They start far apart, and the scores are taken again as the run grows.",
            ],
            Self::Cloud => [
                "How fast does a crowd of chains forget its start?",
                "They all leave one point, and spread over the posterior.",
            ],
            Self::Sweep => [
                "What happens as one knob turns?",
                "Each point is a whole run, at one value of the knob.",
            ],
            Self::WorkingPrior => [
                "Which working priors are safe?",
                "The chain draws a working scale ψ. Drag the point to give it another prior. Colour shows the bias that one run could see, and the labels what theory says.",
            ],
            Self::Maths => {
                ["What does each step draw?", "The model, and then every sampler, in order."]
            }
            Self::Code => ["How would you write it yourself?", "These scripts run as they are."],
        };
        Prompt { headline, invitation }
    }

    /// Those of `offered` that stand in sight. A lab's own views fill what room is left.
    pub fn in_sight(offered: &[Self]) -> Vec<Self> {
        let rank = |tab: &Self| match tab {
            Self::Draws | Self::Results | Self::Compare | Self::Methods => 0,
            Self::WorkingPrior | Self::Sweep | Self::Maths => 1,
            _ => 2,
        };
        let mut foremost = offered.to_vec();
        foremost.sort_by_key(rank);
        foremost.truncate(MOST_IN_SIGHT);
        offered.iter().copied().filter(|tab| foremost.contains(tab)).collect()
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
            vec![Self::Results, Self::Draws, Self::Methods, Self::Compare]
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
