//! The model, its state and its steps.

use super::survey::{Margins, Survey, YES};
use crate::{
    engine::{Coordinate, Knob, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    plot::{
        axis::Span,
        inset::{Inset, by_row},
    },
    random,
    random::{Stream, gamma},
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

const MOST_TRIES: usize = 12;

const EPSILON: Knob = Knob::new("epsilon", "ε, distance allowed", 0.001, 1.0)
    .default(0.012)
    .stopping_at(&[0.004, 0.006, 0.008, 0.01, 0.012, 0.015, 0.02, 0.05]);

pub struct LatentClass {
    pub survey: Survey,
    epsilon: f64,
    is_approximate: bool,
    /// Room for a free draw of every cell, and for its margins.
    scratch: RefCell<(Margins, Margins)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub theta: Margins,
    /// How many of each cell are in the first class.
    pub first: Vec<f64>,
}

impl State {
    /// The class that is more apt to say yes to the first item.
    fn keen(&self) -> usize {
        usize::from(self.theta[YES][1] > self.theta[YES][0])
    }
}

impl LatentClass {
    /// The imputed numbers in a class who say yes and no to the first item, each cell raised by `prior`.
    pub fn answers(&self, state: &State, class: usize, prior: f64) -> [f64; 2] {
        let mut counts = [0.0; 2];
        for ((entries, count), first) in self.survey.cells.iter().zip(&state.first) {
            counts[usize::from(entries[1] != YES)] += prior + [*first, count - first][class];
        }
        counts
    }
}

pub const IMPUTE: Step<LatentClass> = Step {
    id: "impute",
    name: "classes",
    label: "classes | π",
    holds: tex!(r"\text{holds }\pi\text{ fixed}"),
    formula: &[tex!(
        r"n_{abcd1} \sim \text{Binomial}\big(n_{abcd},\ P(X = 1 \mid a, b, c, d)\big)"
    )],
    note: "The I step: splits each cell of the table between the classes.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| {
        for ((entries, count), first) in model.survey.cells.iter().zip(&mut state.first) {
            let [one, other] = Survey::joint(entries, &state.theta);
            *first = random::binomial(*count, one / (one + other), rng);
        }
    },
    conditional: None,
};

pub const POSTERIOR: Step<LatentClass> = Step {
    id: "posterior",
    name: "chances",
    label: "π | classes",
    holds: tex!(r"\text{holds the classes fixed}"),
    formula: &[tex!(r"\pi_{\cdot x} \sim \text{Dirichlet}(n_{\cdot x} + 1)\text{, for each item}")],
    note: "The exact P step: given the classes, every margin is conjugate.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        model.survey.total_split(&state.first, &mut state.theta);
        state
            .theta
            .as_flattened_mut()
            .iter_mut()
            .for_each(|count| *count = gamma(*count + 1.0, rng));
        model.survey.normalise(&mut state.theta);
    },
    conditional: None,
};

pub const DIRICHLET: Step<LatentClass> = Step {
    id: "dirichlet",
    name: "chances, nearly",
    label: "π | classes, within ε",
    formula: &[
        tex!(r"p \sim \text{Dirichlet}(n_{abcdx} + 1)"),
        tex!(r"\pi = \text{its margins, if }\|p - p(\pi)\| < \varepsilon"),
    ],
    note: "The paper’s approximate P step. It adds 1 to every cell, not to every margin, which \
           pulls π towards ½. After 12 misses it takes the nearest.",
    knobs: &[EPSILON],
    run: draw_near_the_model,
    conditional: None,
    ..POSTERIOR
};

fn draw_near_the_model(model: &LatentClass, state: &mut State, rng: &mut Stream) {
    let (survey, (cells, margins)) = (&model.survey, &mut *model.scratch.borrow_mut());
    let mut nearest = f64::MAX;
    for _ in 0..MOST_TRIES {
        for ((cell, (_, count)), first) in cells.iter_mut().zip(&survey.cells).zip(&state.first) {
            *cell = [*first, count - first].map(|count| gamma(count + 1.0, rng));
        }
        survey.total(&|index| cells[index], margins);
        let total = margins[0][0] + margins[0][1];
        survey.normalise(margins);
        let gaps = cells.iter().zip(&survey.cells).map(|(cell, (entries, _))| {
            let fitted = Survey::joint(entries, margins);
            (cell[0] / total - fitted[0]).powi(2) + (cell[1] / total - fitted[1]).powi(2)
        });
        let distance = gaps.sum::<f64>().sqrt();
        if distance < nearest {
            nearest = distance;
            state.theta.copy_from_slice(margins);
        }
        if nearest < model.epsilon {
            break;
        }
    }
}

const HIGH: Coordinate<LatentClass> = Coordinate {
    id: "high",
    label: "θ: P(yes | keen class)",
    get: |_, state| state.theta[YES][state.keen()],
    set: |model, state, wanted| {
        let (class, wanted) = (state.keen(), wanted.clamp(0.001, 0.999));
        let odds = |p: f64| p / (1.0 - p);
        state.theta[YES][class] *= odds(wanted) / odds(state.theta[YES][class]);
        model.survey.normalise(&mut state.theta);
    },
};

const IMPUTED: Coordinate<LatentClass> = Coordinate {
    id: "imputed",
    label: "Ymis: its share of yes",
    get: |model, state| {
        let [yes, no] = model.answers(state, state.keen(), 0.0);
        yes / (yes + no).max(1.0)
    },
    // Every sampler begins by imputing afresh, so there is nothing to gain by moving the split.
    set: |_, _, _| {},
};

/// A class by its number. Setting it makes the class lean that way on every item.
const fn class<const K: usize>(id: &'static str, label: &'static str) -> Coordinate<LatentClass> {
    Coordinate {
        id,
        label,
        get: |_, state| state.theta[YES][K],
        set: |model, state, wanted| {
            let wanted = wanted.clamp(0.001, 0.999);
            let leaning = model.survey.leaning([wanted / (1.0 - wanted); 2]);
            state.theta.iter_mut().zip(leaning).skip(1).for_each(|(old, new)| old[K] = new[K]);
        },
    }
}

impl Model for LatentClass {
    type State = State;
    const STEPS: &[Step<Self>] = &[IMPUTE, POSTERIOR, DIRICHLET];
    const PLANES: &[Plane<Self>] = &[
        Plane { id: "augmented", name: "(θ, Ymis)", axes: [HIGH, IMPUTED], density: None },
        Plane {
            id: "classes",
            name: "(class 1, class 2)",
            axes: [
                class::<0>("first", "P(yes | class 1)"),
                class::<1>("second", "P(yes | class 2)"),
            ],
            density: None,
        },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let survey = Survey::new(setup.data)?;
        let scratch =
            (vec![[0.0; 2]; survey.cells.len()], vec![[0.0; 2]; survey.names.len()]).into();
        Ok(Self {
            survey,
            epsilon: setup.settings.get(&EPSILON),
            is_approximate: setup.takes(DIRICHLET.id),
            scratch,
        })
    }

    /// `across` picks the mode.
    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let lean = (2.1 + 0.3 * along).copysign(across).exp();
        let mut state = State {
            theta: self.survey.leaning([lean, lean.recip()]),
            first: vec![0.0; self.survey.cells.len()],
        };
        (IMPUTE.run)(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        let (yes, keen) = (state.theta[YES], state.keen());
        draw.extend([yes[keen], yes[1 - keen], state.theta[0][keen], yes[0]]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let shares =
            self.survey.cells.iter().zip(&state.first).map(|(cell, first)| first / cell.1.max(1.0));
        let caption = "For each pattern of answers, the share imputed to class 1.";
        Some(
            Inset::of_rows(caption, state.first.len(), Span::new(0.0, 1.0))
                .level(0.5)
                .missing(by_row(shares)),
        )
    }
}

impl Properties for LatentClass {
    fn quantities(&self) -> Vec<Quantity> {
        vec![
            Role::Parameter.named("high", "P(yes to A | keen class)"),
            Role::Parameter.named("low", "P(yes to A | other class)"),
            Role::Parameter.named("share", "keen class’s share"),
            Role::Derived.named("first", "P(yes to A | class 1)"),
        ]
    }

    fn is_biased(&self) -> bool {
        self.is_approximate
    }
}
