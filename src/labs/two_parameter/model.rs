//! The model, its steps and its planes.

use super::gaussian::{Gaussian, OBSERVED};
use crate::{
    engine::{
        Conditional, Coordinate, LogDensity, Model, Plane, Properties, Quantity, Refusal, Role,
        Setup, Step,
    },
    math::marginal::Marginal,
    plot::{axis::Span, inset::Inset},
    random::{Stream, normal},
};
use nalgebra::{Matrix5, Vector5};

const IDS: [&str; 5] = ["theta1", "theta2", "missing1", "missing2", "shared"];
const LABELS: [&str; 5] = ["θ₁", "θ₂", "Ymis: Y₁", "Ymis: Y₂", "W"];

pub struct TwoParameter {
    joint: Gaussian,
    scan: Matrix5<f64>,
}

/// (θ₁, θ₂, Y₁, Y₂, W).
type State = Vector5<f64>;

fn redraw<const STEP: usize>(
    TwoParameter { joint, .. }: &TwoParameter,
    x: &mut State,
    rng: &mut Stream,
) {
    let step = &joint.moves[STEP];
    let z = Vector5::from_fn(|k, _| if k < step.rank { normal(rng) } else { 0.0 });
    *x = joint.mean + step.keep * (*x - joint.mean) + step.noise * z;
}

fn law<const STEP: usize, const J: usize>(
    TwoParameter { joint, .. }: &TwoParameter,
    x: &State,
) -> Conditional {
    let step = &joint.moves[STEP];
    Conditional::normal(
        IDS[J],
        (joint.mean + step.keep * (x - joint.mean))[J],
        step.noise.row(J).norm_squared(),
    )
}

const IMPUTE: Step<TwoParameter> = Step {
    id: "impute",
    name: "Y, W",
    label: "Y, W | θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[tex!(
        r"p(Y, W) \propto N(Z \mid Y + sW, I)\, N(Y \mid \theta, VI)\, N(W \mid 0, 1)"
    )],
    note: "Imputes both latent values and the shared error. It is the only step that moves W.",
    imputes: true,
    knobs: &[],
    run: redraw::<0>,
    conditional: Some(law::<0, 2>),
};

const SUFFICIENT: Step<TwoParameter> = Step {
    id: "sufficient",
    name: "θ sideways",
    label: "θ | Y, W",
    holds: tex!(r"\text{holds }Y\text{ and }W\text{ fixed}"),
    formula: &[tex!(r"p(\theta) \propto N(Y \mid \theta, VI)\, p_0(\theta)")],
    note: "Given Y, the observations say nothing more about θ.",
    imputes: false,
    knobs: &[],
    run: redraw::<1>,
    conditional: Some(law::<1, 0>),
};

const ANCILLARY: Step<TwoParameter> = Step {
    id: "ancillary",
    name: "θ slanted",
    label: "θ | Y − θ, W",
    holds: tex!(r"\text{holds }\tilde Y = Y - \theta\text{ and }W\text{ fixed}"),
    formula: &[tex!(r"p(\theta) \propto N(Z \mid \theta + \tilde Y + sW, I)\, p_0(\theta)")],
    note: "The prior of Y − θ and W is free of θ.",
    run: redraw::<2>,
    conditional: Some(law::<2, 0>),
    ..SUFFICIENT
};

const ONE_SUFFICIENT: Step<TwoParameter> = Step {
    id: "sufficient-1",
    name: "θ₁",
    label: "θ₁ | θ₂, Y, W",
    note: "The sufficient draw of one parameter, with the other held.",
    run: redraw::<3>,
    conditional: Some(law::<3, 0>),
    ..SUFFICIENT
};

const ONE_ANCILLARY: Step<TwoParameter> = Step {
    id: "ancillary-1",
    name: "again",
    label: "θ₁ | θ₂, Y − θ, W",
    note: "The ancillary draw of one parameter, with the other held.",
    run: redraw::<4>,
    conditional: Some(law::<4, 0>),
    ..ANCILLARY
};

const fn axis<const J: usize>() -> Coordinate<TwoParameter> {
    Coordinate { id: IDS[J], label: LABELS[J], get: |_, x| x[J], set: |_, x, value| x[J] = value }
}

/// Of θ₁ and coordinate `K`.
fn density<'a, const K: usize>(
    TwoParameter { joint, .. }: &'a TwoParameter,
    _: &[State],
) -> LogDensity<'a> {
    let [a, b, c] = [(0, 0), (0, K), (K, K)].map(|entry| joint.covariance[entry]);
    Box::new(move |[x, y]| {
        let (x, y) = (x - joint.mean[0], y - joint.mean[K]);
        -(c * x * x - 2.0 * b * x * y + a * y * y) / (2.0 * (a * c - b * b))
    })
}

impl Model for TwoParameter {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        IMPUTE,
        SUFFICIENT,
        ANCILLARY,
        ONE_SUFFICIENT,
        ONE_ANCILLARY,
        Step {
            id: "sufficient-2",
            name: "θ₂",
            label: "θ₂ | θ₁, Y, W",
            run: redraw::<5>,
            conditional: Some(law::<5, 1>),
            ..ONE_SUFFICIENT
        },
        Step {
            id: "ancillary-2",
            label: "θ₂ | θ₁, Y − θ, W",
            run: redraw::<6>,
            conditional: Some(law::<6, 1>),
            ..ONE_ANCILLARY
        },
    ];
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "augmented",
            name: "(θ, Ymis)",
            axes: [axis::<0>(), axis::<2>()],
            density: Some(density::<2>),
        },
        Plane {
            id: "shared",
            name: "(θ₁, W)",
            axes: [axis::<0>(), axis::<4>()],
            density: Some(density::<4>),
        },
        Plane {
            id: "parameters",
            name: "(θ₁, θ₂)",
            axes: [axis::<0>(), axis::<1>()],
            density: Some(density::<1>),
        },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let joint = Gaussian::new(setup.settings);
        Ok(Self { scan: joint.scan(setup.steps), joint })
    }

    fn start(&self, [across, along]: [f64; 2], _: &mut Stream) -> State {
        let Gaussian { mean, covariance, .. } = &self.joint;
        let out = |j: usize| covariance.column(j) / covariance[(j, j)].sqrt();
        mean + 2.5 * along * out(0) + 0.5 * across * out(2)
    }

    fn record(&self, x: &State, draw: &mut Vec<f64>) {
        draw.extend([x[0], x[1], x[4]]);
    }

    fn inset(&self, x: &State) -> Option<Inset> {
        let places = [("θ₁", x[0]), ("Y₁", x[2]), ("Z₁", OBSERVED[0])];
        Some(Inset::of_places(
            "A hidden Y stands between each θ and its observation.",
            Span::new(-6.0, 7.0),
            &places,
        ))
    }
}

const RECORDED: [(usize, Role); 3] =
    [(0, Role::Parameter), (1, Role::Parameter), (4, Role::Derived)];

impl Properties for TwoParameter {
    fn quantities(&self) -> Vec<Quantity> {
        RECORDED.map(|(j, role)| role.named(IDS[j], LABELS[j])).into()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let Gaussian { mean, covariance, .. } = &self.joint;
        let marginal = |(j, _): (usize, Role)| {
            Some((IDS[j].into(), Marginal::normal(mean[j], covariance[(j, j)].sqrt())?))
        };
        RECORDED.into_iter().filter_map(marginal).collect()
    }

    fn autocorrelation(&self, quantity: &str, lag: usize) -> Option<f64> {
        let (j, covariance) = (IDS.iter().position(|&id| id == quantity)?, self.joint.covariance);
        Some((0..lag).fold(covariance, |lagged, _| self.scan * lagged)[(j, j)] / covariance[(j, j)])
    }
}
