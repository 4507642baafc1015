//! Two irreducible chains that alternate into a reducible one: the warning of Yu & Meng 2011,
//! Appendix B.1, in an example of our own.
//!
//! Each state is drawn as a blob, and a chain lands anywhere in it, so that the plane and the
//! plots work as they do for continuous labs.

mod graph;

use crate::{
    engine::{
        Coordinate, Idea, Lab, LogDensity, Model, Plane, Properties, Quantity, Recipe, Refusal,
        Role, Setup, Step, texts,
    },
    math::marginal::{Marginal, Panels},
    plot::{
        Point,
        axis::Span,
        figure::{Figure, Series},
    },
    random::{Stream, normal, uniform},
};

pub fn lab() -> Lab {
    Lab {
        id: "three-state".into(),
        name: "Three states: a warning".into(),
        idea: Idea::Interweaving,
        question: "Is a mix of two sound chains always sound?".into(),
        headline: "Two good chains can make a bad one".into(),
        invitation:
            "P and Q each visit all three states equally often. Taken in turn, Q undoes P: a \
             chain in state 1 never leaves, and the others never reach it."
                .into(),
        model: vec![tex!(r"\pi = (1/3,\ 1/3,\ 1/3)"), tex!(r"Q = P^\top")],
        source: "After Yu & Meng (2011), Appendix B.1".into(),
        samplers: vec![
            Recipe::new("p", "P", Series::BLUE, ["p"])
                .gist("Visits all three states equally often."),
            Recipe::new("q", "Q", Series::PURPLE, ["q"]).gist("P run backwards, and just as good."),
            Recipe::new("alternating", "P, then Q", Series::OCHRE, ["p", "q"])
                .gist("Q undoes P, so state 1 is cut off."),
        ],
        line_up: texts(["p", "q", "alternating"]),
        reference: "p".into(),
        pictures: Some("Graph".into()),
        opening: "tab=pictures".into(),
        shown: "position".into(),
        ..Lab::of::<ThreeState>()
    }
}

const CENTRES: [Point; 3] = [[1.0, 0.0], [2.0, 1.0], [3.0, 0.0]];
const BLUR: f64 = 0.12;

/// For each state, two equally likely next ones, counted from 0. Both are doubly stochastic.
type Moves = [[usize; 2]; 3];
const P: Moves = [[1, 1], [0, 2], [0, 2]];
const Q: Moves = [[1, 2], [0, 0], [1, 2]];

struct ThreeState {
    /// The chance that an iteration leads from one state to another.
    chances: [[f64; 3]; 3],
}

/// The state, and the spot in its blob.
type State = (usize, Point);

fn land(index: usize, rng: &mut Stream) -> State {
    (index, CENTRES[index].map(|centre| centre + BLUR * normal(rng)))
}

fn take(moves: Moves, state: &mut State, rng: &mut Stream) {
    *state = land(moves[state.0][usize::from(uniform(rng) < 0.5)], rng);
}

fn blob(gap: f64) -> f64 {
    (-(gap / BLUR).powi(2) / 2.0).exp()
}

fn density<'a>(_: &'a ThreeState, _: &[State]) -> LogDensity<'a> {
    Box::new(|[x, y]| {
        CENTRES.iter().map(|centre| blob((x - centre[0]).hypot(y - centre[1]))).sum::<f64>().ln()
    })
}

impl Model for ThreeState {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        Step {
            id: "p",
            name: "P",
            label: "P",
            holds: tex!(r"\text{moves by }P"),
            formula: &[tex!(r"1 \to 2"), tex!(r"2, 3 \to 1\text{ or }3")],
            note: "Irreducible and aperiodic, with a uniform stationary distribution.",
            imputes: false,
            knobs: &[],
            run: |_, state, rng| take(P, state, rng),
            conditional: None,
        },
        Step {
            id: "q",
            name: "Q",
            label: "Q",
            holds: tex!(r"\text{moves by }Q"),
            formula: &[tex!(r"2 \to 1"), tex!(r"1, 3 \to 2\text{ or }3")],
            note: "P run backwards in time, so just as good a sampler.",
            imputes: false,
            knobs: &[],
            run: |_, state, rng| take(Q, state, rng),
            conditional: None,
        },
    ];
    const PLANES: &[Plane<Self>] = &[Plane {
        id: "states",
        name: "the three states",
        axes: [
            Coordinate {
                id: "position",
                label: "state",
                get: |_, state| state.1[0],
                set: |_, state, x| {
                    (state.0, state.1[0]) = ((x.round().clamp(1.0, 3.0) - 1.0) as usize, x)
                },
            },
            Coordinate {
                id: "height",
                label: "height, for display only",
                get: |_, state| state.1[1],
                set: |_, state, y| state.1[1] = y,
            },
        ],
        density: Some(density),
    }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let after = |chances: [f64; 3], step: &&str| {
            let (moves, mut next) = (if *step == "p" { P } else { Q }, [0.0; 3]);
            (0..3).for_each(|from| {
                moves[from].iter().for_each(|&to| next[to] += chances[from] / 2.0)
            });
            next
        };
        let row =
            |from: usize| setup.steps.iter().fold([0, 1, 2].map(|to| f64::from(to == from)), after);
        Ok(Self { chances: [0, 1, 2].map(row) })
    }

    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        land(if along > 0.0 { 0 } else { 1 + usize::from(across > 0.0) }, rng)
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.push(state.1[0]);
    }

    fn pictures(&self, state: &State, series: Series) -> Vec<(&'static str, Figure)> {
        vec![("Where an iteration leads", graph::figure(&self.chances, state.0, series))]
    }
}

impl Properties for ThreeState {
    fn quantities(&self) -> Vec<Quantity> {
        vec![Role::Parameter.named("position", "state")]
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let density = |x: f64| CENTRES.iter().map(|centre| blob(x - centre[0])).sum();
        let panels = Panels::resolve(&density, &Vec::from_iter(Span::new(0.0, 4.0).spaced(33)));
        Vec::from_iter(panels.map(|panels| ("position".into(), panels.marginal())))
    }
}
