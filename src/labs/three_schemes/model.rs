//! The model and its steps.

use super::{CORRELATIONS, scan::Normal};
use crate::{
    engine::{
        Conditional, Coordinate, Formula, LogDensity, Model, Plane, Properties, Quantity, Refusal,
        Role, Setup, Step,
    },
    math::marginal::Marginal,
    random::{Stream, normal},
};
use nalgebra::Matrix3;

const IDS: [&str; 3] = ["x1", "x2", "x3"];
const LABELS: [&str; 3] = ["x₁", "x₂", "x₃"];

pub struct ThreeSchemes {
    normal: Normal,
    scan: Option<Matrix3<f64>>,
}

type State = [f64; 3];

impl ThreeSchemes {
    /// The coordinate that a step draws, with its mean and variance.
    fn law(&self, step: usize, x: &State) -> (usize, f64, f64) {
        let regression = &self.normal.regressions[step];
        (regression.target, (0..3).map(|j| regression.slopes[j] * x[j]).sum(), regression.variance)
    }
}

const fn step<const INDEX: usize>(
    id: &'static str,
    name: &'static str,
    label: &'static str,
    holds: Formula,
    note: &'static str,
) -> Step<ThreeSchemes> {
    const FORMULA: &[Formula] = &[
        tex!(r"x_j \sim N(R_{jG} R_{GG}^{-1} x_G,\ 1 - R_{jG} R_{GG}^{-1} R_{Gj})"),
        tex!(r"G\text{: the coordinates given}"),
    ];
    Step {
        id,
        name,
        label,
        holds,
        formula: FORMULA,
        note,
        imputes: false,
        knobs: &[],
        run: |model, x, rng| {
            let (target, mean, variance) = model.law(INDEX, x);
            x[target] = mean + variance.sqrt() * normal(rng);
        },
        conditional: Some(|model, x| {
            let (target, mean, variance) = model.law(INDEX, x);
            Conditional::normal(IDS[target], mean, variance)
        }),
    }
}

const fn axis<const J: usize>() -> Coordinate<ThreeSchemes> {
    Coordinate { id: IDS[J], label: LABELS[J], get: |_, x| x[J], set: |_, x, value| x[J] = value }
}

fn density<'a, const K: usize>(model: &'a ThreeSchemes, _: &[State]) -> LogDensity<'a> {
    let r = model.normal.covariance[(0, K)];
    Box::new(move |[x, y]| -(x * x - 2.0 * r * x * y + y * y) / (2.0 * (1.0 - r * r)))
}

const FULL: &str = "A full conditional: given both of the others.";

impl Model for ThreeSchemes {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        step::<0>("x1", "x₁", "x₁ | x₂, x₃", tex!(r"\text{holds }x_2, x_3"), FULL),
        step::<1>("x2", "x₂", "x₂ | x₁, x₃", tex!(r"\text{holds }x_1, x_3"), FULL),
        step::<2>(
            "x3",
            "x₃",
            "x₃ | x₁, x₂",
            tex!(r"\text{holds }x_1, x_2"),
            "A full conditional. The collapsed sampler takes it only to report x₃.",
        ),
        step::<3>(
            "x1-given-x2",
            "x₁ without x₃",
            "x₁ | x₂",
            tex!(r"x_3\text{ is integrated out}"),
            "Without x₃ to hold it back, x₁ moves further.",
        ),
        step::<4>(
            "x2-given-x1",
            "x₂ without x₃",
            "x₂ | x₁",
            tex!(r"x_3\text{ is integrated out}"),
            "With the draw of x₃ that follows, this draws the pair as a group.",
        ),
    ];
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "x1-x2",
            name: "(x₁, x₂)",
            axes: [axis::<0>(), axis::<1>()],
            density: Some(density::<1>),
        },
        Plane {
            id: "x1-x3",
            name: "(x₁, x₃)",
            axes: [axis::<0>(), axis::<2>()],
            density: Some(density::<2>),
        },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let normal = Normal::new(CORRELATIONS.map(|knob| setup.settings.get(&knob)))?;
        Ok(Self { scan: normal.scan(setup.steps), normal })
    }

    fn start(&self, [across, along]: [f64; 2], _: &mut Stream) -> State {
        let r = &self.normal.covariance;
        [0, 1, 2].map(|j| 2.2 * along * r[(j, 2)] + 0.3 * across * r[(j, 0)])
    }

    fn record(&self, x: &State, draw: &mut Vec<f64>) {
        draw.extend(x);
    }
}

impl Properties for ThreeSchemes {
    fn quantities(&self) -> Vec<Quantity> {
        IDS.into_iter().zip(LABELS).map(|(id, label)| Role::Parameter.named(id, label)).collect()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        IDS.into_iter().filter_map(|id| Some((id.into(), Marginal::normal(0.0, 1.0)?))).collect()
    }

    fn autocorrelation(&self, quantity: &str, lag: usize) -> Option<f64> {
        Some(self.normal.autocorrelation(
            self.scan.as_ref()?,
            IDS.iter().position(|&id| id == quantity)?,
            lag,
        ))
    }
}
