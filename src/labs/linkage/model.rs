//! The model, its steps and its exact posterior.

use super::{dirichlet, dirichlet::EPSILON};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    math::{beta, marginal::Marginal},
    plot::inset::Inset,
    random,
    random::Stream,
};

#[derive(Clone, Copy)]
pub struct Linkage {
    pub y: [f64; 4],
    epsilon: f64,
    is_approximate: bool,
}

/// θ, and x₂: the part of y₁ whose probability is θ/4.
pub type State = [f64; 2];

impl Linkage {
    /// The Beta shape of θ given x₂.
    pub fn shape(&self, x2: f64) -> [f64; 2] {
        [x2 + self.y[3] + 1.0, self.y[1] + self.y[2] + 1.0]
    }

    pub fn expected_split(&self, theta: f64) -> f64 {
        self.y[0] * theta / (2.0 + theta)
    }

    pub fn log_likelihood(&self, theta: f64) -> f64 {
        let cells = [2.0 + theta, 1.0 - theta, 1.0 - theta, theta];
        self.y
            .iter()
            .zip(cells)
            .filter(|(count, _)| **count > 0.0)
            .map(|(count, cell)| count * cell.ln())
            .sum()
    }

    /// The maximum, which solves a quadratic, and its standard error from the observed information.
    pub fn normal_approximation(&self) -> [f64; 2] {
        let [y1, y2, y3, y4] = self.y;
        let (n, b) = ((y1 + y2 + y3 + y4).max(1.0), y1 - 2.0 * (y2 + y3) - y4);
        let theta = ((b + (b * b + 8.0 * n * y4).sqrt()) / (2.0 * n)).clamp(1e-12, 1.0 - 1e-12);
        let information =
            y1 / (2.0 + theta).powi(2) + (y2 + y3) / (1.0 - theta).powi(2) + y4 / theta.powi(2);
        [theta, information.sqrt().recip()]
    }

    pub fn posterior(&self) -> Option<Marginal> {
        let [a, b] = self.shape(self.expected_split(self.normal_approximation()[0]));
        let log_density = |logit: f64| (super::smooth::FORM.log_density)(self, &[logit], None);
        let (centre, scale) = ((a / b).ln(), (1.0 / a + 1.0 / b).sqrt());
        let density = |logit| (log_density(logit) - log_density(centre)).exp();
        Some(beta::from_logit(&Marginal::around(&density, centre, scale)?))
    }
}

pub const IMPUTE: Step<Linkage> = Step {
    id: "impute",
    name: "split the cell",
    label: "x₂ | θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[tex!(r"x_2 \sim \text{Binomial}\big(y_1,\ \tfrac{\theta}{2 + \theta}\big)")],
    note: "The I step: splits the first count between its two kinds.",
    imputes: true,
    knobs: &[],
    run: |model, [theta, x2], rng| *x2 = random::binomial(model.y[0], *theta / (2.0 + *theta), rng),
    conditional: None,
};

pub const POSTERIOR: Step<Linkage> = Step {
    id: "posterior",
    name: "θ",
    label: "θ | x₂",
    holds: tex!(r"\text{holds }x_2\text{ fixed}"),
    formula: &[tex!(r"\theta \sim \text{Beta}(x_2 + y_4 + 1,\ y_2 + y_3 + 1)")],
    note: "The P step: with the split known, the posterior is conjugate.",
    imputes: false,
    knobs: &[],
    run: |model, [theta, x2], rng| {
        let [a, b] = model.shape(*x2);
        *theta = random::beta(a, b, rng);
    },
    conditional: None,
};

const DIRICHLET: Step<Linkage> = Step {
    id: "dirichlet",
    name: "θ, nearly",
    label: "θ | x₂, within ε",
    formula: &[
        tex!(r"2p \sim \text{Dirichlet}(x_2 + 1, y_2 + 1, y_3 + 1, y_4 + 1)"),
        tex!(r"\theta = 2(p_2 + p_5)\text{, if }\|p - p(\theta)\| < \varepsilon"),
    ],
    note: "An approximate P step (section 4), exact only as ε → 0. After 200 misses it takes the nearest.",
    knobs: &[EPSILON],
    run: |model, [theta, x2], rng| {
        let mut nearest = [*theta, f64::MAX];
        for _ in 0..200 {
            let point = dirichlet::draw(model, *x2, rng);
            nearest = if point[1] < nearest[1] { point } else { nearest };
            if nearest[1] < model.epsilon {
                break;
            }
        }
        *theta = nearest[0];
    },
    conditional: None,
    ..POSTERIOR
};

impl Model for Linkage {
    type State = State;
    const STEPS: &[Step<Self>] = &[IMPUTE, POSTERIOR, DIRICHLET];
    const PLANES: &[Plane<Self>] = &[Plane {
        id: "augmented",
        name: "(θ, Ymis)",
        axes: [
            Coordinate {
                id: "theta",
                label: "θ",
                get: |_, state| state[0],
                set: |_, state, theta| state[0] = theta.clamp(0.0, 1.0),
            },
            Coordinate {
                id: "split",
                label: "Ymis: x₂",
                get: |_, state| state[1],
                set: |model, state, x2| state[1] = x2.round().clamp(0.0, model.y[0]),
            },
        ],
        density: None,
    }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let columns = setup
            .data
            .columns
            .iter()
            .map(|column| column.counts())
            .collect::<Result<Vec<_>, _>>()?;
        let y = columns.concat().try_into().map_err(|counts: Vec<f64>| {
            format!(
                "The linkage model takes four counts, in one row or one column, not {}.",
                counts.len()
            )
        })?;
        Ok(Self {
            y,
            epsilon: setup.settings.get(&EPSILON),
            is_approximate: setup.takes(DIRICHLET.id),
        })
    }

    fn start(&self, [_, along]: [f64; 2], _: &mut Stream) -> State {
        let [mode, sd] = self.normal_approximation();
        let theta = (mode + 3.0 * along * sd.min(0.3)).clamp(0.02, 0.98);
        [theta, self.expected_split(theta).round()]
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.push(state[0]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let [first, second, third, fourth] = self.y;
        let counts = [
            (first - state[1], true),
            (state[1], true),
            (second, false),
            (third, false),
            (fourth, false),
        ];
        Some(Inset::of_counts(
            "Four counts, end to end. The first hides two kinds.",
            self.y.iter().sum(),
            &counts,
        ))
    }
}

impl Properties for Linkage {
    fn quantities(&self) -> Vec<Quantity> {
        vec![Role::Parameter.named("theta", "θ")]
    }

    fn is_biased(&self) -> bool {
        self.is_approximate
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        Vec::from_iter(self.posterior().map(|posterior| ("theta".into(), posterior)))
    }
}
