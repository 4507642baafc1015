//! The model, its state and its planes.

use super::{latent, process, trend};
use crate::{
    data::{Column, ColumnRole},
    engine::{Coordinate, Fit, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    families::regression::{Design, Root},
    math::{dot, mean},
    plot::{
        axis::Span,
        inset::{Inset, by_row},
    },
    random::{ChiSquared, ChiSquaredTable, Stream},
};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

pub const MOST_RHO: f64 = 0.99;

/// The Metropolis steps, by id and label. `State::accepted` follows this order.
const METROPOLIS: [(&str, &str); 6] = [
    ("impute", "1"),
    ("2a", "2A"),
    ("3a", "3A"),
    ("3a-rho", "3′A"),
    ("3a-delta", "3″A"),
    ("3s", "3S"),
];

#[derive(Clone, Copy)]
pub enum Proposer {
    Latent,
    Trend,
    Process,
    Rho,
    Delta,
    Conjugate,
}

pub struct PoissonAr1 {
    pub design: Design,
    pub counts: Vec<f64>,
    pub log_exposures: Vec<f64>,
    /// log(Yₜ + ½), near which the likelihood of the log mean peaks.
    pub log_counts: Vec<f64>,
    /// For the t₅ proposals.
    pub chi2_5: ChiSquaredTable,
    pub chi2_t_minus_1: ChiSquared,
    pub chi2_t_minus_2: ChiSquared,
    pub scratch: RefCell<Scratch>,
    /// Indices into [`METROPOLIS`] of the steps that this sampler takes.
    reported: Vec<usize>,
}

/// Room for a step's working, so that none allocates.
pub struct Scratch {
    pub series: [Vec<f64>; 3],
    pub root: Root,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub beta: Vec<f64>,
    pub rho: f64,
    pub delta: f64,
    pub xi: Vec<f64>,
    /// log dₜ + xₜβ, and the Poisson means e^(that + ξₜ). Every step keeps both up to date.
    pub trend: Vec<f64>,
    pub means: Vec<f64>,
    pub accepted: [f64; 6],
}

impl PoissonAr1 {
    pub fn retrend(&self, state: &mut State) {
        state.trend.copy_from_slice(&self.log_exposures);
        self.design.add_product(&state.beta, &mut state.trend);
    }

    fn refresh(&self, state: &mut State) {
        self.retrend(state);
        state.means =
            state.trend.iter().zip(&state.xi).map(|(trend, xi)| (trend + xi).exp()).collect();
    }
}

fn level(model: &PoissonAr1, state: &State) -> f64 {
    mean(&state.trend) - mean(&model.log_exposures)
}

const LEVEL: Coordinate<PoissonAr1> = Coordinate {
    id: "level",
    label: "θ: mean Xβ",
    get: level,
    set: |model, state, wanted| {
        state.beta[0] += wanted - level(model, state);
        model.refresh(state);
    },
};

const LATENT_LEVEL: Coordinate<PoissonAr1> = Coordinate {
    id: "latent_level",
    label: "Ymis: mean η = Xβ + ξ",
    get: |model, state| level(model, state) + mean(&state.xi),
    set: |model, state, wanted| {
        let shift = wanted - level(model, state) - mean(&state.xi);
        state.xi.iter_mut().for_each(|xi| *xi += shift);
        model.refresh(state);
    },
};

fn log_size(_: &PoissonAr1, state: &State) -> f64 {
    (dot(&state.xi, &state.xi) / state.xi.len() as f64).ln() / 2.0
}

const LATENT_SIZE: Coordinate<PoissonAr1> = Coordinate {
    id: "size",
    label: "Ymis: log size of ξ",
    get: log_size,
    set: |model, state, wanted| {
        let stretch = (wanted - log_size(model, state)).exp();
        state.xi.iter_mut().for_each(|xi| *xi *= stretch);
        model.refresh(state);
    },
};

const LOG_DELTA: Coordinate<PoissonAr1> = Coordinate {
    id: "log_delta",
    label: "θ: log δ",
    get: |_, state| state.delta.ln(),
    set: |_, state, x| state.delta = x.exp(),
};

const RHO: Coordinate<PoissonAr1> = Coordinate {
    id: "rho",
    label: "θ: ρ",
    get: |_, state| state.rho,
    set: |_, state, x| state.rho = x.clamp(-MOST_RHO, MOST_RHO),
};

impl Model for PoissonAr1 {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        latent::IMPUTE,
        trend::ANCILLARY,
        trend::SUFFICIENT,
        process::SUFFICIENT,
        process::ANCILLARY,
        process::ANCILLARY_RHO,
        process::ANCILLARY_DELTA,
    ];
    const PLANES: &[Plane<Self>] = &[
        Plane { id: "level", name: "(Xβ, Ymis)", axes: [LEVEL, LATENT_LEVEL], density: None },
        Plane {
            id: "scale", name: "(log δ, Ymis)", axes: [LOG_DELTA, LATENT_SIZE], density: None
        },
        Plane { id: "process", name: "(ρ, log δ)", axes: [RHO, LOG_DELTA], density: None },
    ];

    /// With no covariate given, the trend is t/T.
    fn new(setup @ Setup { data, steps, .. }: &Setup) -> Result<Self, Refusal> {
        let is_count = |y: f64| (0.0..1e12).contains(&y) && y.fract() == 0.0;
        let (counts, bins) =
            (data.columns[0].checked(is_count, "a whole number, 0 or more")?, data.rows());
        let (exposures, mut covariates) = ColumnRole::EXPOSURE.take_from(&data.columns[1..]);
        if covariates.is_empty() {
            covariates.push(Column {
                name: "t/T".into(),
                values: (1..=bins).map(|t| t as f64 / bins as f64).collect(),
            });
        }
        let exposures = exposures
            .as_ref()
            .map(|column| column.checked(|d| (1e-60..1e60).contains(&d), "positive"))
            .transpose()?;
        let design = Design::new(setup, &covariates)?;
        if counts.iter().filter(|&&count| count > 0.0).count() < design.p() + 3 {
            let least = design.p() + 3;
            return Err(format!(
                "The flat prior needs at least {least} counts above 0 for a proper posterior."
            )
            .into());
        }
        if let Some(j) = design.first_redundant(|t| counts[t] > 0.0) {
            let name = &covariates[j - 1].name;
            return Err(format!("“{name}” tells apart only bins with no counts, so its coefficient may run to infinity under the flat prior.").into());
        }
        Ok(Self {
            counts: counts.to_vec(),
            log_exposures: exposures
                .map_or(vec![0.0; bins], |exposures| exposures.iter().map(|d| d.ln()).collect()),
            log_counts: counts.iter().map(|count| (count + 0.5).ln()).collect(),
            chi2_5: ChiSquaredTable::new(5.0),
            chi2_t_minus_1: ChiSquared::new(bins as f64 - 1.0),
            chi2_t_minus_2: ChiSquared::new(bins as f64 - 2.0),
            scratch: RefCell::new(Scratch {
                series: std::array::from_fn(|_| vec![0.0; bins]),
                root: Root(DMatrix::zeros(design.p(), design.p())),
            }),
            reported: (0..METROPOLIS.len())
                .filter(|&index| steps.contains(&METROPOLIS[index].0))
                .collect(),
            design,
        })
    }

    /// Least squares on the log counts, with the level and δ pushed apart.
    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let logs: Vec<f64> = self
            .log_counts
            .iter()
            .zip(&self.log_exposures)
            .map(|(count, exposure)| count - exposure)
            .collect();
        let mut beta = vec![0.0; self.design.p()];
        self.design.cross(&logs, &mut beta);
        self.design.posterior(0.0).solve(&mut beta);
        let residuals: Vec<f64> =
            logs.iter().zip(self.design.product(&beta)).map(|(log, fit)| log - fit).collect();
        let spread = (dot(&residuals, &residuals) / logs.len() as f64).sqrt().max(1e-3);
        beta[0] += 3.0 * along * spread / (logs.len() as f64).sqrt();
        let (rho, delta) = (0.3 + 0.3 * along, 0.6 * spread * (0.5 * across).exp());
        let mut state = State {
            beta,
            rho,
            delta,
            trend: logs,
            xi: residuals,
            means: Vec::new(),
            accepted: [0.0; 6],
        };
        self.refresh(&mut state);
        (0..3).for_each(|_| latent::impute(self, &mut state, rng));
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend(&state.beta);
        draw.extend([state.rho, state.delta]);
        self.reported.iter().for_each(|&index| draw.push(state.accepted[index]));
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let y = Span::covering(self.counts.iter().copied());
        let inset = Inset::of_rows(
            "The counts over time, and the hidden intensity behind them.",
            self.counts.len(),
            y,
        );
        Some(
            inset
                .observed(by_row(self.counts.iter().copied()))
                .missing(by_row(state.means.iter().copied())),
        )
    }

    fn fitted(&self, state: &State, values: &mut Vec<f64>) {
        values.extend(&state.means);
    }
}

impl Properties for PoissonAr1 {
    fn quantities(&self) -> Vec<Quantity> {
        let rates = self.reported.iter().map(|&index| METROPOLIS[index]);
        let mut quantities = self.design.quantities();
        quantities.extend([Role::Parameter.named("rho", "ρ"), Role::Parameter.named("delta", "δ")]);
        quantities.extend(rates.map(|(id, label)| {
            Role::Acceptance.named(format!("accept_{}", id.replace('-', "_")), label)
        }));
        quantities
    }

    fn fit(&self) -> Option<Fit> {
        let observed = (1..).zip(&self.counts).map(|(t, &count)| [f64::from(t), count]).collect();
        Some(Fit {
            title: "The fitted intensity over the counts".into(),
            labels: ["t", "count"].map(Into::into),
            observed,
            is_series: true,
        })
    }
}
