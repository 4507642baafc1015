//! The model, its state, and what is known about it.

use super::{Sample, planes, steps, weights::Weights};
use crate::engine::script::{Input, Script, template};
use crate::{
    engine::{Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    families::{
        student::{ALPHA, NU},
        working_prior,
        working_prior::WorkingPrior,
    },
    math::marginal::Marginal,
    plot::{inset::Inset, number},
    random::{ChiSquared, ChiSquaredTable, Stream},
};
use serde::{Deserialize, Serialize};

pub struct StudentT {
    pub sample: Sample,
    pub alpha: f64,
    pub working_prior: WorkingPrior,
    pub chi2_nu_plus_1: ChiSquaredTable,
    pub chi2_n_minus_1: ChiSquared,
    pub chi2_n_nu: ChiSquared,
    draws_alpha: bool,
    augmentation: Option<Augmentation>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub mu: f64,
    pub sigma2: f64,
    pub weights: Weights,
    pub log_alpha: f64,
}

/// The chains on θ that go by more than one name.
#[derive(Clone, Copy)]
enum Augmentation {
    /// q̃/σ^(2α) as missing data.
    Conditional(f64),
    Haar,
}

impl Model for StudentT {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = planes::PLANES;

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let (nu, alpha) = (setup.settings.get(&NU), setup.settings.get(&ALPHA));
        let sample = Sample::new(&setup.data.columns[0], nu)?;
        let working_prior = WorkingPrior::new(setup.settings, sample.n() * nu)?;
        let augmentation = match setup.steps {
            [_, "ancillary"] => Some(Augmentation::Conditional(0.0)),
            [_, "conditional"] => Some(Augmentation::Conditional(alpha)),
            [_, "sufficient"] => Some(Augmentation::Conditional(1.0)),
            [_, "ancillary", "sufficient-scale"] => Some(Augmentation::Haar),
            [_, "rescale", "marginal"] if working_prior.regime.is_haar() => {
                Some(Augmentation::Haar)
            }
            _ => None,
        };
        Ok(Self {
            alpha,
            working_prior,
            chi2_nu_plus_1: ChiSquaredTable::new(nu + 1.0),
            chi2_n_minus_1: ChiSquared::new(sample.n() - 1.0),
            chi2_n_nu: ChiSquared::new(sample.n() * nu),
            draws_alpha: setup.takes(steps::RESCALE.id),
            augmentation: augmentation.filter(|_| {
                steps::STEPS.iter().any(|step| step.imputes && step.id == setup.steps[0])
            }),
            sample,
        })
    }

    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let ((mu, sigma2), [mu_sd, log_sigma2_sd]) = (self.sample.mode(), self.sample.rough_sds());
        let (mu, sigma2) =
            (mu + 2.0 * across * mu_sd, sigma2 * (2.8 * along * log_sigma2_sd).exp());
        let weights = self.sample.expected_weights(mu, sigma2);
        State { mu, sigma2, weights, log_alpha: self.working_prior.start(rng) }
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend([state.mu, state.sigma2.ln(), state.sigma2.recip()]);
        if self.draws_alpha {
            draw.push(state.log_alpha);
        }
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let weighed = |&y: &f64| [y, self.sample.weight((y - state.mu).powi(2) / state.sigma2)];
        let caption = "Each measurement has a hidden weight. Outliers expect small ones.";
        Some(Inset::of_weights(
            caption,
            self.sample.y.iter().map(weighed).collect(),
            self.sample.weight(0.0),
        ))
    }
}

impl StudentT {
    /// The α at which EM is fastest (Meng & van Dyk 1997).
    fn best_alpha(&self) -> f64 {
        1.0 / (1.0 + self.sample.nu)
    }
}

impl Properties for StudentT {
    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = vec![
            Role::Parameter.named("mu", "μ"),
            Role::Parameter.named("log_sigma2", "log σ²"),
            Role::Derived.named("tau", "τ = 1/σ²"),
        ];
        if self.draws_alpha {
            quantities.push(working_prior::quantity());
        }
        quantities
    }

    fn script(&self) -> Result<Script, String> {
        let inputs = vec![
            ("y", Input::Vector(self.sample.y.clone())),
            ("nu", Input::Number(self.sample.nu)),
            ("alpha", Input::Number(self.alpha)),
        ];
        Ok(self.working_prior.added_to(Script {
            r: template(include_str!("script.R")),
            python: template(include_str!("script.py")),
            inputs,
            flags: Vec::new(),
        }))
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let Some([mu, log_sigma2]) = self.sample.marginals() else { return Vec::new() };
        let tau = log_sigma2.transformed(|x| ((-x).exp(), -(-x).exp()));
        let tau = tau.with_mean(self.sample.margin.lower_tail_rate > 4.0);
        vec![("mu".into(), mu), ("log_sigma2".into(), log_sigma2), ("tau".into(), tau)]
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        match knob {
            _ if *knob == NU => Some("1 is Cauchy; 100 is nearly normal".into()),
            _ if *knob == ALPHA => Some(Hint {
                text: format!("EM optimum: 1/(1 + ν) = {}", number::fixed(self.best_alpha(), 2)),
                mark: Some(self.best_alpha()),
            }),
            _ => self.working_prior.hint(knob),
        }
    }

    fn chain_name(&self) -> Option<&'static str> {
        match self.augmentation? {
            Augmentation::Conditional(0.0) => Some("the standard chain"),
            Augmentation::Conditional(1.0) => Some("the sufficient chain"),
            Augmentation::Conditional(_) => None,
            Augmentation::Haar => Some(working_prior::OPTIMAL),
        }
    }

    fn em_rate(&self) -> Option<f64> {
        Some(self.sample.em_rate(match self.augmentation? {
            Augmentation::Conditional(alpha) => alpha,
            // Its counterpart is PX-EM, which is conditional EM at the best α.
            Augmentation::Haar => self.best_alpha(),
        }))
    }

    fn is_biased(&self) -> bool {
        self.working_prior.regime.is_biased()
    }

    fn working_degrees(&self) -> Option<f64> {
        Some(self.chi2_n_nu.degrees())
    }
}
