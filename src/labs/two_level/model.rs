//! The model, its state and its planes.

use super::{ALPHA, LATENT, OBSERVATION, PAIRING, SECOND_ALPHA, VARIANCE, steps};
use crate::{
    engine::{Coordinate, LogDensity, Model, Plane, Refusal, Setup, Step},
    plot::{axis::Span, inset::Inset},
    random::{
        Stream,
        product::{Bell, Family},
    },
};
use serde::{Deserialize, Serialize};

/// As in the paper's Figure 1.
pub const OBSERVED: f64 = 1.0;

/// A direction in the plane: how far θ and Ymis move together.
pub type Direction = [f64; 2];
pub const VERTICAL: Direction = [0.0, 1.0];

pub struct TwoLevel {
    pub variance: f64,
    pub alphas: [f64; 2],
    /// For each component, the families of the observation and of the latent layer.
    pub components: Vec<[Family; 2]>,
    /// The direction of each step, unless one is a deliberate mistake.
    pub directions: Option<Vec<Direction>>,
}

/// One component.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Pair {
    pub theta: f64,
    pub missing: f64,
}

pub type State = [Pair; 2];

impl Pair {
    pub fn slide(&mut self, [across, up]: Direction, distance: f64) {
        self.theta += across * distance;
        self.missing += up * distance;
    }
}

impl TwoLevel {
    /// Along a line through `pair`, the posterior is a product of two bells, one for each layer.
    pub fn bells(
        &self,
        [observation, latent]: [Family; 2],
        pair: Pair,
        [across, up]: Direction,
    ) -> [Bell; 2] {
        let bell = |family, error: f64, scale: f64, speed: f64| Bell {
            family,
            centre: error / speed,
            scale: scale / speed.abs(),
        };
        [
            bell(observation, OBSERVED - pair.missing, 1.0, up),
            bell(latent, pair.missing - pair.theta, self.variance.sqrt(), across - up),
        ]
    }

    /// The point of the normal model's ridge at `theta`.
    pub fn on_ridge(&self, theta: f64) -> Pair {
        Pair { theta, missing: (theta + self.variance * OBSERVED) / (1.0 + self.variance) }
    }
}

pub const THETA: Coordinate<TwoLevel> = Coordinate {
    id: "theta",
    label: "θ",
    get: |_, state| state[0].theta,
    set: |_, state, x| state[0].theta = x,
};

pub const MISSING: Coordinate<TwoLevel> = Coordinate {
    id: "missing",
    label: "Ymis",
    get: |_, state| state[0].missing,
    set: |_, state, y| state[0].missing = y,
};

const SECOND_THETA: Coordinate<TwoLevel> = Coordinate {
    id: "theta2",
    label: "θ₂",
    get: |_, state| state[1].theta,
    set: |_, state, y| state[1].theta = y,
};

fn joint_density<'a>(model: &'a TwoLevel, _: &[State]) -> LogDensity<'a> {
    Box::new(|[theta, missing]| {
        let bells = model.bells(model.components[0], Pair { theta, missing }, VERTICAL);
        bells[0].log_shape(0.0) + bells[1].log_shape(0.0)
    })
}

impl Model for TwoLevel {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "augmented",
            name: "(θ, Ymis)",
            axes: [THETA, MISSING],
            density: Some(joint_density),
        },
        Plane { id: "pair", name: "(θ, θ₂)", axes: [THETA, SECOND_THETA], density: None },
    ];

    fn new(Setup { settings, steps, .. }: &Setup) -> Result<Self, Refusal> {
        let alphas = [&ALPHA, &SECOND_ALPHA].map(|knob| settings.get(knob));
        let [observation, latent] = [&OBSERVATION, &LATENT]
            .map(|knob| [Family::Normal, Family::Cauchy][settings.get(knob) as usize]);
        let directions = steps.iter().map(|step| match *step {
            "impute" => Some(VERTICAL),
            "sufficient" => Some([1.0, 0.0]),
            "ancillary" => Some([1.0, 1.0]),
            "conditional" => Some([1.0, alphas[0]]),
            "conditional-2" => Some([1.0, alphas[1]]),
            _ => None,
        });
        let components = [[observation, latent], [latent, observation]]
            [..=settings.get(&PAIRING) as usize]
            .to_vec();
        Ok(Self {
            variance: settings.get(&VARIANCE),
            alphas,
            components,
            directions: directions.collect(),
        })
    }

    fn start(&self, [across, along]: [f64; 2], _: &mut Stream) -> State {
        [along, across]
            .map(|offset| self.on_ridge(OBSERVED + 2.8 * offset * (1.0 + self.variance).sqrt()))
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        state[..self.components.len()].iter().for_each(|pair| draw.push(pair.theta));
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let reach = 5.5 * (1.0 + self.variance).sqrt();
        let places = [("Yobs", OBSERVED), ("Ymis", state[0].missing), ("θ", state[0].theta)];
        Some(Inset::of_places(
            "A hidden Ymis stands between θ and the one observation.",
            Span::new(OBSERVED - reach, OBSERVED + reach),
            &places,
        ))
    }
}
