//! The model, its plane, and its exact rates.

use super::{ALPHA, VARIANCE, steps};
use crate::{
    diagnostics::marginal::Marginal,
    engine::{
        Coordinate, Facts, Hint, Knob, LogDensity, Model, Plane, Quantity, Refusal, Role, Setup,
        Step,
    },
    plot::number,
    random::Stream,
};
use serde::{Deserialize, Serialize};

/// As in the paper's Figure 1.
pub const OBSERVED: f64 = 1.0;

pub struct TwoLevel {
    pub variance: f64,
    pub alpha: f64,
    /// For each step, the slope of its line; `None` for the vertical one of imputation.
    slopes: Vec<Option<f64>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub theta: f64,
    pub missing: f64,
}

pub const THETA: Coordinate<TwoLevel> = Coordinate {
    id: "theta",
    label: "θ",
    get: |_, state| state.theta,
    set: |_, state, x| state.theta = x,
};

pub const MISSING: Coordinate<TwoLevel> = Coordinate {
    id: "missing",
    label: "Ymis",
    get: |_, state| state.missing,
    set: |_, state, y| state.missing = y,
};

fn joint_density<'a>(model: &'a TwoLevel, _: &[State]) -> LogDensity<'a> {
    Box::new(|[theta, missing]| {
        -((OBSERVED - missing).powi(2) + (missing - theta).powi(2) / model.variance) / 2.0
    })
}

impl Model for TwoLevel {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[Plane {
        id: "augmented",
        name: "(θ, Ymis)",
        axes: [THETA, MISSING],
        density: Some(joint_density),
    }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let alpha = setup.settings.get(&ALPHA);
        let slopes = setup.steps.iter().map(|step| match *step {
            "sufficient" => Some(0.0),
            "ancillary" => Some(1.0),
            "conditional" => Some(alpha),
            _ => None,
        });
        Ok(Self { variance: setup.settings.get(&VARIANCE), alpha, slopes: slopes.collect() })
    }

    fn start(&self, [_, along]: [f64; 2], _: &mut Stream) -> State {
        let theta = OBSERVED + 2.8 * along * (1.0 + self.variance).sqrt();
        State { theta, missing: self.missing_given(theta).0 }
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.push(state.theta);
    }
}

impl Facts for TwoLevel {
    fn quantities(&self) -> Vec<Quantity> {
        vec![Role::Parameter.named("theta", "θ")]
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let theta = Marginal::normal(OBSERVED, (1.0 + self.variance).sqrt());
        theta.map(|theta| ("theta".into(), theta)).into_iter().collect()
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        let ridge = 1.0 / (1.0 + self.variance);
        let [sufficient, ancillary] = [ridge, 1.0 - ridge].map(|rate| number::fixed(rate, 2));
        match *knob {
            VARIANCE => Some(Hint {
                text: format!("Rates: sufficient {sufficient}, ancillary {ancillary}"),
                mark: None,
            }),
            ALPHA => Some(Hint {
                text: format!("Independent draws at 1/(1 + V) = {sufficient}"),
                mark: Some(ridge),
            }),
            _ => None,
        }
    }

    fn chain_name(&self) -> Option<&'static str> {
        match self.slopes[..] {
            _ if self.autocorrelation("theta", 1)?.abs() < 1e-12 => Some("independent"),
            [None, Some(0.0)] => Some("sufficient"),
            [None, Some(1.0)] => Some("ancillary"),
            _ => None,
        }
    }

    /// Every step's mean is linear in the state, so the autocorrelation is what remains, on
    /// average, of a unit displacement of θ along the ridge.
    fn autocorrelation(&self, _: &str, lag: usize) -> Option<f64> {
        let mut state =
            State { theta: OBSERVED + 1.0, missing: self.missing_given(OBSERVED + 1.0).0 };
        for slope in self.slopes.iter().cycle().take(lag * self.slopes.len()) {
            match *slope {
                None => state.missing = self.missing_given(state.theta).0,
                Some(slope) => state.slide_to(self.theta_along(slope, &state).0, slope),
            }
        }
        Some(state.theta - OBSERVED)
    }

    /// In a normal model, EM and its sampler have the same rate.
    fn em_rate(&self) -> Option<f64> {
        self.autocorrelation("theta", 1)
    }
}
