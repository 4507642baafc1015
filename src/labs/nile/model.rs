//! The sampling distribution, and ways to draw from it.

use super::{SIZE, THETA};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    math::marginal::{Marginal, integrate_outwards},
    random::{Stream, gamma, log_concave},
};

pub struct Nile {
    pub n: f64,
    pub theta: f64,
}

/// The error w = log(T/θ), and U.
pub type State = [f64; 2];

impl Nile {
    pub fn sample(&self, rng: &mut Stream) -> State {
        let [x, y] = [(); 2].map(|()| gamma(self.n, rng) / self.n);
        [(y / x).ln() / 2.0, (x * y).sqrt()]
    }

    /// The distribution of w, given U or not.
    pub fn error(&self, u: Option<f64>) -> Option<Marginal> {
        let density =
            |w: f64| (-2.0 * self.n * u.map_or(w.cosh().ln(), |u| u * (w.cosh() - 1.0))).exp();
        Marginal::around(&density, 0.0, (2.0 * self.n * u.unwrap_or(1.0)).sqrt().recip().min(1.0))
    }

    /// The signed root of twice Δ, the log likelihood that the expansion gains.
    pub fn directed(&self, u: f64) -> f64 {
        (4.0 * self.n * (u - 1.0 - u.ln())).max(0.0).sqrt().copysign(u - 1.0)
    }

    fn expanded(&self, [w, u]: &State) -> [f64; 2] {
        [u / (self.theta * w.exp()), u * self.theta * w.exp()]
    }

    fn set_expanded(&self, state: &mut State, which: usize, value: f64) {
        let mut means = self.expanded(state);
        means[which] = value.max(1e-9);
        *state = [(means[1] / means[0]).ln() / 2.0 - self.theta.ln(), (means[0] * means[1]).sqrt()];
    }
}

const fn mean<const WHICH: usize>(id: &'static str, label: &'static str) -> Coordinate<Nile> {
    Coordinate {
        id,
        label,
        get: |model, state| model.expanded(state)[WHICH],
        set: |model, state, value| model.set_expanded(state, WHICH, value),
    }
}

impl Model for Nile {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        Step {
            id: "sample",
            name: "a new sample",
            label: "a new sample",
            holds: tex!(r"\text{holds only }\theta"),
            formula: &[tex!(r"n\theta\bar x,\ n\bar y/\theta \sim \text{Gamma}(n)")],
            note: "Repeats the whole experiment.",
            imputes: false,
            knobs: &[],
            run: |model, state, rng| *state = model.sample(rng),
            conditional: None,
        },
        Step {
            id: "ancillary",
            name: "U",
            label: "U | T",
            holds: tex!(r"\text{holds }T\text{ fixed}"),
            formula: &[tex!(r"nU(T/\theta + \theta/T) \sim \text{Gamma}(2n)")],
            note: "An estimate far from θ goes with a small U.",
            imputes: false,
            knobs: &[],
            run: |model, [w, u], rng| *u = gamma(2.0 * model.n, rng) / (2.0 * model.n * w.cosh()),
            conditional: None,
        },
        Step {
            id: "estimate",
            name: "T",
            label: "T | U",
            holds: tex!(r"\text{holds }U\text{ fixed}"),
            formula: &[tex!(r"p(T \mid U) \propto e^{-nU(T/\theta + \theta/T)}/T")],
            note: "Repeats the experiment among samples with the same U: Fisher’s reference set.",
            imputes: false,
            knobs: &[],
            run: |model, [w, u], rng| {
                let precision = 2.0 * model.n * *u;
                *w = log_concave::sample(
                    |w| (-precision * w.cosh(), -precision * w.sinh()),
                    0.0,
                    precision.sqrt().recip().min(1.0),
                    rng,
                );
            },
            conditional: None,
        },
    ];
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "statistics",
            name: "(T, U)",
            axes: [
                Coordinate {
                    id: "t",
                    label: "T, the estimate",
                    get: |model, state| model.theta * state[0].exp(),
                    set: |model, state, t| state[0] = (t / model.theta).clamp(1e-9, 1e9).ln(),
                },
                Coordinate {
                    id: "u",
                    label: "U, the ancillary",
                    get: |_, state| state[1],
                    set: |_, state, u| state[1] = u.clamp(1e-9, 1e9),
                },
            ],
            density: None,
        },
        Plane {
            id: "expanded",
            name: "the expanded parameters",
            axes: [mean::<0>("lambda_x", "λx, estimated"), mean::<1>("lambda_y", "λy, estimated")],
            density: None,
        },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        Ok(Self { n: setup.settings.get(&SIZE), theta: setup.settings.get(&THETA) })
    }

    fn start(&self, [across, along]: [f64; 2], _: &mut Stream) -> State {
        [across / self.n.sqrt(), (0.8 * along / self.n.sqrt()).exp()]
    }

    fn record(&self, state @ &[w, u]: &State, draw: &mut Vec<f64>) {
        draw.extend([self.theta * w.exp(), u, self.directed(u)]);
        draw.extend(self.expanded(state));
    }
}

impl Properties for Nile {
    fn quantities(&self) -> Vec<Quantity> {
        let derived = [
            ("directed", "directed ancillary"),
            ("lambda_x", "λx, estimated"),
            ("lambda_y", "λy, estimated"),
        ];
        [Role::Parameter.named("t", "T"), Role::Parameter.named("u", "U")]
            .into_iter()
            .chain(derived.map(|(id, label)| Role::Derived.named(id, label)))
            .collect()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let (n, scale) = (self.n, self.n.sqrt().recip());
        let grown =
            |log: &Marginal, unit: f64| log.transformed(|x| (unit * x.exp(), unit * x.exp()));
        let joint = |v: f64, w: f64| (2.0 * n * (1.0 + v - v.exp() * w.cosh())).exp();
        let log_u = Marginal::around(
            &|v| integrate_outwards(&|w| joint(v, w), 0.0, scale, 0.1).1,
            0.0,
            scale,
        );
        let log_mean = Marginal::around(&|v| (n * (v - v.exp_m1())).exp(), 0.0, scale);
        let marginals = [
            ("t", self.error(None).map(|w| grown(&w, self.theta).with_mean(n > 2.0))),
            ("u", log_u.map(|log| grown(&log, 1.0))),
            ("lambda_x", log_mean.as_ref().map(|log| grown(log, self.theta.recip()))),
            ("lambda_y", log_mean.as_ref().map(|log| grown(log, self.theta))),
        ];
        marginals.into_iter().filter_map(|(id, marginal)| Some((id.into(), marginal?))).collect()
    }
}
