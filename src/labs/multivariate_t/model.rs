//! The model, its state, and what is known about it.

use super::{
    NU, planes,
    sample::{Sample, Theta, Weights, log_determinant},
    steps,
};
use crate::{
    engine::{Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    families::{working_prior, working_prior::WorkingPrior},
    labs::student_t,
    math::marginal::Marginal,
    plot::{inset::Inset, number::subscript},
    random::{ChiSquared, ChiSquaredTable, Stream, wishart::InverseWishart},
};
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;

pub struct MultivariateT {
    pub sample: Sample,
    pub working_prior: WorkingPrior,
    pub chi2_nu_plus_p: ChiSquaredTable,
    pub inverse_wishart: InverseWishart,
    pub chi2_n_nu: ChiSquared,
    mode: OnceCell<Theta>,
    /// In one dimension, the same data as a model whose posterior is known.
    univariate: Option<student_t::Sample>,
    draws_alpha: bool,
    is_haar: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub theta: Theta,
    pub weights: Weights,
    pub log_alpha: f64,
}

impl MultivariateT {
    /// The entries (j, k) of Σ with j ≤ k.
    fn upper_triangle(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let p = self.sample.p;
        (0..p).flat_map(move |j| (j..p).map(move |k| (j, k)))
    }
}

impl Model for MultivariateT {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = planes::PLANES;

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let nu = setup.settings.get(&NU);
        let sample = Sample::new(setup.data, nu)?;
        let (n, p) = (sample.n as f64, sample.p);
        let working_prior = WorkingPrior::new(setup.settings, n * nu)?;
        let is_haar = match setup.steps {
            ["impute", "ancillary", "sufficient-scale"] => true,
            ["impute-marginal", "rescale", "ancillary"] => working_prior.regime.is_haar(),
            _ => false,
        };
        Ok(Self {
            sample,
            working_prior,
            chi2_nu_plus_p: ChiSquaredTable::new(nu + p as f64),
            inverse_wishart: InverseWishart::new(n - 1.0, p),
            chi2_n_nu: ChiSquared::new(n * nu),
            mode: OnceCell::new(),
            univariate: (p == 1)
                .then(|| student_t::Sample::new(&setup.data.columns[0], nu))
                .transpose()?,
            draws_alpha: setup.takes(steps::RESCALE.id),
            is_haar,
        })
    }

    /// Spread out by the large-sample sds of μ and of log |Σ|/p.
    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let (nu, p) = (self.sample.nu, self.sample.p as f64);
        let share = (nu + p + 2.0) / self.sample.n as f64;
        let mut theta = self.mode.get_or_init(|| self.sample.mode()).clone();
        theta.mu += theta.root.column_sum() * (2.0 * across * (share / (nu + p)).sqrt());
        theta.root *= (1.4 * along * (2.0 * share / (nu * p)).sqrt()).exp();
        let weights = self.sample.expected_weights(&theta);
        State { theta, weights, log_alpha: self.working_prior.start(rng) }
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let caption =
            "Each row, by its first value, has a hidden weight. Far rows expect small ones.";
        let most = 1.0 + self.sample.p as f64 / self.sample.nu;
        Some(Inset::of_weights(caption, self.sample.weight_by_row(&state.theta), most))
    }

    fn record(&self, State { theta, log_alpha, .. }: &State, draw: &mut Vec<f64>) {
        let root = &theta.root;
        draw.extend(&theta.mu);
        draw.extend(
            self.upper_triangle()
                .map(|(j, k)| (0..=j).map(|l| root[(j, l)] * root[(k, l)]).sum::<f64>()),
        );
        draw.push(log_determinant(root));
        if self.draws_alpha {
            draw.push(*log_alpha);
        }
    }
}

impl Properties for MultivariateT {
    fn quantities(&self) -> Vec<Quantity> {
        let mu = (1..=self.sample.p)
            .map(|j| Role::Parameter.named(format!("mu[{j}]"), format!("μ{}", subscript(j))));
        let sigma = self.upper_triangle().map(|(j, k)| {
            let (j, k) = (j + 1, k + 1);
            Role::Parameter.named(format!("sigma[{j},{k}]"), format!("Σ[{j},{k}]"))
        });
        let mut quantities: Vec<_> = mu.chain(sigma).collect();
        quantities.push(Role::Derived.named("log_det_sigma", "log |Σ|"));
        if self.draws_alpha {
            quantities.push(working_prior::quantity());
        }
        quantities
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let marginals = self.univariate.as_ref().and_then(student_t::Sample::marginals);
        let Some([mu, log_sigma2]) = marginals else { return Vec::new() };
        // The density of σ² falls off as σ^−(n+1).
        let sigma2 = log_sigma2.transformed(|x| (x.exp(), x.exp())).with_mean(self.sample.n > 9);
        vec![
            ("mu[1]".into(), mu),
            ("sigma[1,1]".into(), sigma2),
            ("log_det_sigma".into(), log_sigma2),
        ]
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        self.working_prior.hint(knob)
    }

    fn chain_name(&self) -> Option<&'static str> {
        self.is_haar.then_some(working_prior::OPTIMAL)
    }

    fn is_biased(&self) -> bool {
        self.working_prior.regime.is_biased()
    }

    fn working_degrees(&self) -> Option<f64> {
        Some(self.chi2_n_nu.degrees())
    }
}
