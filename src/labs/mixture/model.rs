//! The model and its four steps.

use super::{SEPARATION, picture};
use crate::{
    engine::{
        Conditional, Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step,
    },
    math::marginal::{Marginal, Panels},
    plot::{
        axis::Span,
        figure::{Figure, Series},
        inset::Inset,
    },
    random::{ChiSquared, Stream, uniform},
};
use serde::{Deserialize, Serialize};

pub struct Mixture {
    y: Vec<f64>,
    gap: f64,
    /// log f₁(yᵢ)/f₀(yᵢ), and its exponential.
    evidence: Vec<(f64, f64)>,
    /// The posterior's mean and sd, roughly.
    rough: (f64, f64),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub theta: f64,
    /// In no fixed order: the ancillary step sorts them by u.
    units: Vec<Unit>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Unit {
    observation: usize,
    label: bool,
    u: f64,
}

impl Mixture {
    /// Each observation, and whether it is in the second component.
    fn allocations(&self, state: &State) -> Vec<(f64, bool)> {
        let mut allocations = Vec::from_iter(self.y.iter().map(|&y| (y, false)));
        state.units.iter().for_each(|unit| allocations[unit.observation].1 = unit.label);
        allocations
    }
}

impl State {
    fn count(&self) -> f64 {
        self.units.iter().filter(|unit| unit.label).count() as f64
    }

    fn shapes(&self) -> [f64; 2] {
        [1.0 + self.count(), 1.0 + self.units.len() as f64 - self.count()]
    }
}

pub fn impute(model: &Mixture, State { theta, units }: &mut State, rng: &mut Stream) {
    for unit in units {
        let odds = *theta * model.evidence[unit.observation].1;
        unit.label = uniform(rng) * (odds + 1.0 - *theta) < odds;
    }
}

fn draw_theta_sufficient(_: &Mixture, state: &mut State, rng: &mut Stream) {
    let [ones, zeros] = state.shapes().map(|shape| ChiSquared::new(2.0 * shape).sample(rng));
    state.theta = ones / (ones + zeros);
}

pub fn draw_uniforms(_: &Mixture, State { theta, units }: &mut State, rng: &mut Stream) {
    for unit in units {
        unit.u = if unit.label { Span::new(0.0, *theta) } else { Span::new(*theta, 1.0) }
            .at(uniform(rng));
    }
}

/// Given u, the density of θ is a staircase: it gains a likelihood ratio at each uᵢ.
fn draw_theta_ancillary(model: &Mixture, State { theta, units }: &mut State, rng: &mut Stream) {
    units.sort_unstable_by(|a, b| a.u.total_cmp(&b.u));
    let log_heights = || {
        let rises = units.iter().map(|unit| model.evidence[unit.observation].0);
        std::iter::once(0.0).chain(rises).scan(0.0, |height, rise| {
            *height += rise;
            Some(*height)
        })
    };
    let tread = |k: usize| {
        Span::new(
            k.checked_sub(1).map_or(0.0, |k| units[k].u),
            units.get(k).map_or(1.0, |unit| unit.u),
        )
    };
    let peak = log_heights().fold(f64::MIN, f64::max);
    let areas =
        || log_heights().enumerate().map(|(k, height)| (height - peak).exp() * tread(k).width());
    let mut left = uniform(rng) * areas().sum::<f64>();
    let chosen = areas().position(|area| {
        left -= area;
        left <= 0.0
    });
    *theta = tread(chosen.unwrap_or(units.len())).at(uniform(rng));
    units.iter_mut().for_each(|unit| unit.label = unit.u <= *theta);
}

const THETA: Coordinate<Mixture> = Coordinate {
    id: "theta",
    label: "θ",
    get: |_, state| state.theta,
    set: |_, state, x| state.theta = x.clamp(1e-6, 1.0 - 1e-6),
};

const SHARE: Coordinate<Mixture> = Coordinate {
    id: "share",
    label: "Ymis: share with z = 1",
    get: |_, state| state.count() / state.units.len() as f64,
    set: |_, state, share| {
        let ones = share * state.units.len() as f64;
        state
            .units
            .iter_mut()
            .enumerate()
            .for_each(|(index, unit)| unit.label = index as f64 + 0.5 < ones);
    },
};

impl Model for Mixture {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        Step {
            id: "impute",
            name: "labels",
            label: "z | θ",
            holds: tex!(r"\text{holds }\theta\text{ fixed}"),
            formula: &[tex!(
                r"P(z_i = 1) = \dfrac{\theta f_1(y_i)}{\theta f_1(y_i) + (1-\theta) f_0(y_i)}"
            )],
            note: "Imputes the component that each observation came from.",
            imputes: true,
            knobs: &[],
            run: impute,
            conditional: None,
        },
        Step {
            id: "sufficient",
            name: "θ by count",
            label: "θ | z",
            holds: tex!(r"\text{holds }z\text{ fixed}"),
            formula: &[tex!(r"\theta \sim \mathrm{Beta}(1 + \sum z_i,\ 1 + n - \sum z_i)")],
            note: "Given the labels, the measurements say nothing more about θ.",
            imputes: false,
            knobs: &[],
            run: draw_theta_sufficient,
            conditional: Some(|_, state| {
                let [ones, zeros] = state.shapes();
                let log_density = move |x: f64| {
                    ((ones - 1.0) * x.ln() + (zeros - 1.0) * (1.0 - x).ln()).max(f64::MIN)
                };
                Conditional::new(THETA.id, log_density)
            }),
        },
        Step {
            id: "uniforms",
            name: "noise",
            label: "u | z, θ",
            holds: tex!(r"\text{holds }\theta\text{ and }z\text{ fixed}"),
            formula: &[
                tex!(r"u_i \sim U(0, \theta)\text{ if }z_i = 1"),
                tex!(r"u_i \sim U(\theta, 1)\text{ if }z_i = 0"),
            ],
            note: "The random map from the sufficient augmentation to the ancillary one.",
            imputes: false,
            knobs: &[],
            run: draw_uniforms,
            conditional: None,
        },
        Step {
            id: "ancillary",
            name: "θ by noise",
            label: "θ | u",
            holds: tex!(r"\text{holds }u\text{ fixed}"),
            formula: &[tex!(
                r"p(\theta \mid u) \propto \prod_{u_i \le \theta} f_1(y_i) \prod_{u_i > \theta} f_0(y_i)"
            )],
            note: "Labels flip as θ passes the uniforms, so the chain moves along a staircase.",
            imputes: false,
            knobs: &[],
            run: draw_theta_ancillary,
            conditional: None,
        },
    ];
    const PLANES: &[Plane<Self>] =
        &[Plane { id: "augmented", name: "(θ, Ymis)", axes: [THETA, SHARE], density: None }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let (y, gap) = (setup.data.columns[0].numbers()?, setup.settings.get(&SEPARATION));
        if y.is_empty() {
            return Err(Refusal::of_data("There are no observations."));
        }
        // Beyond e³⁰⁰ a label is certain either way, and the cap keeps the odds finite.
        let logs = y.iter().map(|y| (gap * (y - gap / 2.0)).clamp(-300.0, 300.0));
        let mut model = Self {
            y: y.to_vec(),
            gap,
            evidence: logs.map(|log| (log, log.exp())).collect(),
            rough: (0.5, 0.3),
        };
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..20 {
            let middle = f64::midpoint(low, high);
            *(if model.scores(middle).sum::<f64>() > 0.0 { &mut low } else { &mut high }) = middle;
        }
        let mode = f64::midpoint(low, high);
        model.rough = (
            mode,
            (12.0 + model.scores(mode).map(|score| score * score).sum::<f64>()).sqrt().recip(),
        );
        Ok(model)
    }

    fn start(&self, [_, along]: [f64; 2], rng: &mut Stream) -> State {
        let units =
            (0..self.evidence.len()).map(|observation| Unit { observation, label: false, u: 0.0 });
        let mut state = State {
            theta: (self.rough.0 + 2.8 * along * self.rough.1).clamp(0.01, 0.99),
            units: units.collect(),
        };
        impute(self, &mut state, rng);
        draw_uniforms(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.push(state.theta);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let points = self.allocations(state).into_iter().map(|(y, label)| [y, f64::from(label)]);
        let inset = Inset::new(
            "Each measurement has a hidden label: 0 (bottom) or 1 (top).",
            Span::covering(self.y.iter().copied()),
            Span::new(0.0, 1.0),
        );
        Some(inset.observed(self.y.iter().map(|&y| [y, 0.5])).missing(points))
    }

    fn pictures(&self, state: &State, series: Series) -> Vec<(&'static str, Figure)> {
        vec![(
            "Allocations",
            picture::allocations(&self.allocations(state), state.theta, self.gap, series),
        )]
    }
}

impl Mixture {
    pub fn log_likelihood(&self, theta: f64) -> f64 {
        self.evidence.iter().map(|(_, ratio)| (theta * ratio + 1.0 - theta).ln()).sum()
    }

    /// Each observation's slope of the log likelihood, which is concave in θ.
    pub fn scores(&self, theta: f64) -> impl Iterator<Item = f64> {
        self.evidence.iter().map(move |(_, ratio)| (ratio - 1.0) / (theta * ratio + 1.0 - theta))
    }
}

impl Properties for Mixture {
    fn quantities(&self) -> Vec<Quantity> {
        vec![Role::Parameter.named("theta", "θ")]
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let log_density = |theta| self.log_likelihood(theta);
        let ((mode, sd), peak) = (self.rough, log_density(self.rough.0));
        let breaks = Span::new((mode - 20.0 * sd).max(0.0), (mode + 20.0 * sd).min(1.0)).spaced(41);
        let panels =
            Panels::resolve(&|theta| (log_density(theta) - peak).exp(), &Vec::from_iter(breaks));
        Vec::from_iter(panels.map(|panels| ("theta".into(), panels.marginal())))
    }
}
