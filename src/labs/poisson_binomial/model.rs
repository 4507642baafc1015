//! The model and its steps.

use super::{PI, SEEN};
use crate::{
    engine::{
        Conditional, Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step,
    },
    math::marginal::Marginal,
    plot::inset::Inset,
    random,
    random::Stream,
};

pub struct Thinned {
    pub pi: f64,
    pub seen: f64,
    /// The lag-1 autocorrelation of λ, for the lab's own samplers.
    lag1: Option<f64>,
}

/// λ and Z.
type State = [f64; 2];

fn gamma(shape: f64, rate: f64) -> Conditional {
    Conditional::new("lambda", move |x| {
        if x > 0.0 { (shape - 1.0) * x.ln() - rate * x } else { f64::NEG_INFINITY }
    })
}

impl Model for Thinned {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        Step {
            id: "impute",
            name: "whole count",
            label: "Z | λ",
            holds: tex!(r"\text{holds }\lambda\text{ fixed}"),
            formula: &[tex!(r"Z \sim X + \text{Poisson}\big(\lambda(1 - \pi)\big)")],
            note: "Imputes the unseen part of the count. EM’s E step takes its mean.",
            imputes: true,
            knobs: &[],
            run: |model, [lambda, count], rng| {
                *count = model.seen + random::poisson(*lambda * (1.0 - model.pi), rng)
            },
            conditional: None,
        },
        Step {
            id: "posterior",
            name: "rate",
            label: "λ | Z",
            holds: tex!(r"\text{holds }Z\text{ fixed}"),
            formula: &[tex!(r"\lambda \sim \text{Gamma}(Z + 1,\ 1)")],
            note: "EM’s M step takes this density’s mode.",
            imputes: false,
            knobs: &[],
            run: |_, [lambda, count], rng| *lambda = random::gamma(*count + 1.0, rng),
            conditional: Some(|_, [_, count]| gamma(count + 1.0, 1.0)),
        },
        Step {
            id: "direct",
            name: "rate directly",
            label: "λ | X",
            holds: tex!(r"Z\text{ is integrated out}"),
            formula: &[tex!(r"\lambda \sim \text{Gamma}(X + 1,\ \pi)")],
            note: "Independent draws, to set beside PX-EM’s one step. No rescaling of a count gives a PX-DA here (section 4).",
            imputes: false,
            knobs: &[],
            run: |model, [lambda, _], rng| {
                *lambda = random::gamma(model.seen + 1.0, rng) / model.pi
            },
            conditional: Some(|model, _| gamma(model.seen + 1.0, model.pi)),
        },
    ];
    const PLANES: &[Plane<Self>] = &[Plane {
        id: "augmented",
        name: "(θ, Ymis)",
        axes: [
            Coordinate {
                id: "lambda",
                label: "θ: λ",
                get: |_, state| state[0],
                set: |_, state, value| state[0] = value.clamp(0.0, 1e12),
            },
            Coordinate {
                id: "count",
                label: "Ymis: Z",
                get: |_, state| state[1],
                set: |model, state, value| state[1] = value.round().clamp(model.seen, 1e12),
            },
        ],
        density: None,
    }];

    fn new(Setup { settings, steps, .. }: &Setup) -> Result<Self, Refusal> {
        let pi = settings.get(&PI);
        let lag1 = match steps {
            ["impute", "posterior"] => Some(1.0 - pi),
            ["direct", "impute"] => Some(0.0),
            _ => None,
        };
        Ok(Self { pi, seen: settings.get(&SEEN), lag1 })
    }

    fn start(&self, [_, along]: [f64; 2], _: &mut Stream) -> State {
        let lambda = (self.seen + 1.0) / self.pi * (2.0 * along / (self.seen + 1.0).sqrt()).exp();
        [lambda, (self.seen + lambda * (1.0 - self.pi)).round()]
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.push(state[0]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let room = (self.seen + 1.0 + 4.0 * (self.seen + 1.0).sqrt()) / self.pi;
        let counts = [(self.seen, false), (state[1] - self.seen, true)];
        Some(Inset::of_counts(
            "The events that were seen, and those imputed as missed.",
            room,
            &counts,
        ))
    }
}

impl Properties for Thinned {
    fn quantities(&self) -> Vec<Quantity> {
        vec![Role::Parameter.named("lambda", "λ")]
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let shape = self.seen + 1.0;
        let log =
            Marginal::around(&|u| (shape * (u - u.exp_m1())).exp(), 0.0, shape.sqrt().recip());
        Vec::from_iter(log.map(|log| {
            (
                "lambda".into(),
                log.transformed(|u| (u.exp() * shape / self.pi, u.exp() * shape / self.pi)),
            )
        }))
    }

    fn autocorrelation(&self, _: &str, lag: usize) -> Option<f64> {
        Some(self.lag1?.powi(lag as i32))
    }

    fn em_rate(&self) -> Option<f64> {
        self.lag1
    }
}
