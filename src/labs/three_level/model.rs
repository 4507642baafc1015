//! Every step is a normal draw along a straight line in (θ, X, Y).

use super::VARIANCES;
use crate::{
    engine::{
        Conditional, Coordinate, Formula, LogDensity, Model, Plane, Properties, Quantity, Refusal,
        Role, Setup, Step,
    },
    math::marginal::Marginal,
    plot::{axis::Span, inset::Inset},
    random::{Stream, normal},
};
use std::array::from_fn;

const OBSERVED: f64 = 1.0;

/// (θ, X, Y), or a direction in which they move.
type State = [f64; 3];

pub struct ThreeLevel {
    variances: [f64; 3],
    /// Indices into [`DIRECTIONS`].
    steps: Vec<usize>,
}

/// Of each of `ThreeLevel::STEPS`.
const DIRECTIONS: [State; 6] =
    [[0., 0., 1.], [0., 1., 0.], [0., 1., 1.], [1., 0., 0.], [1., 1., 0.], [1., 1., 1.]];

/// X − θ, Y − X and `last` − Y, which a posteriori are independent.
fn errors([theta, x, y]: State, last: f64) -> [f64; 3] {
    [x - theta, y - x, last - y]
}

fn slide(state: &mut State, direction: State, distance: f64) {
    *state = from_fn(|k| state[k] + direction[k] * distance);
}

impl ThreeLevel {
    /// The mean and variance of the distance moved along a direction.
    fn along(&self, direction: State, state: &State) -> (f64, f64) {
        let speeds = errors(direction, 0.0);
        let weighted = |others: [f64; 3]| {
            (0..3).map(|k| speeds[k] * others[k] / self.variances[k]).sum::<f64>()
        };
        (-weighted(errors(*state, OBSERVED)) / weighted(speeds), weighted(speeds).recip())
    }

    /// The mean of the state given θ.
    fn on_ridge(&self, theta: f64) -> State {
        let share = (OBSERVED - theta) / self.variances.iter().sum::<f64>();
        [theta, theta + share * self.variances[0], OBSERVED - share * self.variances[2]]
    }
}

const fn step<const INDEX: usize>(
    id: &'static str,
    name: &'static str,
    label: &'static str,
    holds: Formula,
    formula: &'static [Formula],
    note: &'static str,
) -> Step<ThreeLevel> {
    Step {
        id,
        name,
        label,
        holds,
        formula,
        note,
        // Only the steps that move θ do not impute.
        imputes: DIRECTIONS[INDEX][0] == 0.0,
        knobs: &[],
        run: |model, state, rng| {
            let (mean, variance) = model.along(DIRECTIONS[INDEX], state);
            slide(state, DIRECTIONS[INDEX], mean + variance.sqrt() * normal(rng));
        },
        conditional: Some(|model, state| {
            let first = DIRECTIONS[INDEX].iter().position(|&speed| speed != 0.0).unwrap_or(0);
            let (mean, variance) = model.along(DIRECTIONS[INDEX], state);
            Conditional::normal(["theta", "x", "y"][first], state[first] + mean, variance)
        }),
    }
}

const fn coordinate<const K: usize>(
    id: &'static str,
    label: &'static str,
) -> Coordinate<ThreeLevel> {
    Coordinate { id, label, get: |_, state| state[K], set: |_, state, value| state[K] = value }
}

/// The density of θ and level `K`, which splits the three errors into two sums.
fn density<'a, const K: usize>(model: &'a ThreeLevel, _: &[State]) -> LogDensity<'a> {
    let (below, above): (f64, f64) =
        (model.variances[..K].iter().sum(), model.variances[K..].iter().sum());
    Box::new(move |[theta, level]| {
        -((level - theta).powi(2) / below + (OBSERVED - level).powi(2) / above) / 2.0
    })
}

impl Model for ThreeLevel {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        step::<0>(
            "impute-y",
            "Y",
            "Y | X",
            tex!(r"\text{holds }\theta, X\text{ fixed}"),
            &[tex!(r"Y \sim p(Y \mid X)\, p(Z \mid Y)")],
            "Imputes the level next to the observation.",
        ),
        step::<1>(
            "impute-x",
            "X",
            "X | θ, Y",
            tex!(r"\text{holds }\theta, Y\text{ fixed}"),
            &[tex!(r"X \sim p(X \mid \theta)\, p(Y \mid X)")],
            "Imputes the inner level, with Y in the role of the data.",
        ),
        step::<2>(
            "impute-x-tilde",
            "X and Y",
            "X̃ | θ, Ỹ",
            tex!(r"\text{holds }\theta,\ Y - X\text{ fixed}"),
            &[tex!(r"X \sim p(X \mid \theta)\, p(Z \mid X + \tilde Y)")],
            "Imputes the inner level, with Ỹ = Y − X held, so that Y moves along.",
        ),
        step::<3>(
            "sufficient",
            "θ alone",
            "θ | X",
            tex!(r"\text{holds }X, Y\text{ fixed}"),
            &[tex!(r"\theta \sim N(X,\ V_1)")],
            "Renews the error X − θ.",
        ),
        step::<4>(
            "inner-ancillary",
            "θ, X",
            "θ | X̃, Y",
            tex!(r"\text{holds }X - \theta,\ Y\text{ fixed}"),
            &[tex!(r"\theta \sim N(Y - \tilde X,\ V_2)")],
            "With X̃ = X − θ held, renews the error Y − X.",
        ),
        step::<5>(
            "ancillary",
            "θ, X, Y",
            "θ | X̃, Ỹ",
            tex!(r"\text{holds }X - \theta,\ Y - X\text{ fixed}"),
            &[tex!(r"\theta \sim N(Z - \tilde Y - \tilde X,\ V_3)")],
            "With X̃ and Ỹ = Y − X held, renews the error Z − Y.",
        ),
    ];
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "inner",
            name: "(θ, X)",
            axes: [coordinate::<0>("theta", "θ"), coordinate::<1>("x", "X")],
            density: Some(density::<1>),
        },
        Plane {
            id: "outer",
            name: "(θ, Y)",
            axes: [coordinate::<0>("theta", "θ"), coordinate::<2>("y", "Y")],
            density: Some(density::<2>),
        },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let steps =
            setup.steps.iter().filter_map(|&id| Self::STEPS.iter().position(|step| step.id == id));
        Ok(Self {
            variances: VARIANCES.each_ref().map(|knob| setup.settings.get(knob)),
            steps: steps.collect(),
        })
    }

    fn start(&self, [_, along]: [f64; 2], _: &mut Stream) -> State {
        self.on_ridge(OBSERVED + 2.8 * along * self.variances.iter().sum::<f64>().sqrt())
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.push(state[0]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let reach = 4.0 * self.variances.iter().sum::<f64>().sqrt();
        let places = [("Z", OBSERVED), ("Y", state[2]), ("X", state[1]), ("θ", state[0])];
        Some(Inset::of_places(
            "Two hidden levels stand between θ and the observed Z.",
            Span::new(OBSERVED - reach, OBSERVED + reach),
            &places,
        ))
    }
}

impl Properties for ThreeLevel {
    fn quantities(&self) -> Vec<Quantity> {
        vec![Role::Parameter.named("theta", "θ")]
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        Vec::from_iter(
            Marginal::normal(OBSERVED, self.variances.iter().sum::<f64>().sqrt())
                .map(|theta| ("theta".into(), theta)),
        )
    }

    /// What remains, on average, of a unit displacement of θ along the ridge.
    fn autocorrelation(&self, _: &str, lag: usize) -> Option<f64> {
        let mut state = self.on_ridge(OBSERVED + 1.0);
        for &step in self.steps.iter().cycle().take(lag * self.steps.len()) {
            let (mean, _) = self.along(DIRECTIONS[step], &state);
            slide(&mut state, DIRECTIONS[step], mean);
        }
        Some(state[0] - OBSERVED)
    }
}
