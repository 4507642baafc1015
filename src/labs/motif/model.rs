//! The model, its state, and the best alignment that a search finds.

use super::{
    SHIFT,
    alignment::{Alignment, Profile, Sequences},
    pictures, sites, steps,
};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    plot::{
        axis::Span,
        figure::{Figure, Series},
        inset::{Inset, by_row},
    },
    random,
    random::Stream,
};
use serde::{Deserialize, Serialize};
use std::cell::{OnceCell, RefCell};

pub const MOST_RECORDED: usize = 30;

pub struct Motif {
    pub sequences: Sequences,
    pub weights: RefCell<Vec<f64>>,
    /// The sites found by experiment, for the CRP data.
    pub footprints: Option<Vec<Vec<usize>>>,
    best: OnceCell<Alignment>,
    start_shift: Option<f64>,
    shifts: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub alignment: Alignment,
    pub theta: Profile,
    pub has_shifted: bool,
}

impl State {
    pub fn new(alignment: Alignment) -> Self {
        Self { theta: frequencies(&alignment.counts), alignment, has_shifted: false }
    }
}

pub fn frequencies(counts: &[[f64; 4]]) -> Profile {
    counts.iter().map(|column| column.map(|count| count / column.iter().sum::<f64>())).collect()
}

impl Motif {
    /// The highest (8) seen in several runs of the shift sampler, with every small shift of each
    /// run's end tried too. It is a search, not a proof.
    pub fn best(&self) -> &Alignment {
        self.best.get_or_init(|| {
            let (sequences, rng) = (&self.sequences, &mut random::stream(0, "best alignment", 0));
            let size = sequences.width * sequences.bases.iter().map(Vec::len).sum::<usize>();
            let (sweeps, mut best) = ((8_000_000 / size).clamp(10, 200), sequences.at_random(rng));
            let mut run = |start: Alignment, sweeps: usize, best: &mut Alignment| {
                let mut state = State::new(start);
                for _ in 0..sweeps {
                    (steps::IMPUTE_COLLAPSED.run)(self, &mut state, rng);
                    if sequences.log_score(&state.alignment) > sequences.log_score(best) {
                        *best = state.alignment.clone();
                    }
                    (steps::SHIFT.run)(self, &mut state, rng);
                }
            };
            for mut own in random::streams(0, "best starts").take(4) {
                run(sequences.at_random(&mut own), sweeps, &mut best);
            }
            for shift in [-3, -2, -1, 1, 2, 3] {
                run(sequences.shifted(&best.starts, shift), sweeps / 10, &mut best);
            }
            run(best.clone(), 2 * sweeps, &mut best);
            best
        })
    }

    /// How many sites are where the best alignment has them.
    pub fn matches(&self, alignment: &Alignment) -> usize {
        alignment
            .starts
            .iter()
            .zip(&self.best().starts)
            .filter(|(start, best)| start == best)
            .count()
    }
}

fn mean_start(state: &State) -> f64 {
    let starts = &state.alignment.starts;
    1.0 + starts.iter().sum::<usize>() as f64 / starts.len() as f64
}

const MEAN_START: Coordinate<Motif> = Coordinate {
    id: "mean_start",
    label: "Ymis: mean start of the sites",
    get: |_, state| mean_start(state),
    set: |model, state, wanted| {
        let shift = (wanted - mean_start(state)).round() as isize;
        *state = State::new(model.sequences.shifted(&state.alignment.starts, shift));
    },
};

const SCORE: Coordinate<Motif> = Coordinate {
    id: "log_score",
    label: "log posterior",
    get: |model, state| model.sequences.log_score(&state.alignment),
    // No move reaches a given score.
    set: |_, _, _| {},
};

impl Model for Motif {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] =
        &[Plane { id: "sites", name: "(sites, score)", axes: [MEAN_START, SCORE], density: None }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let sequences = Sequences::new(setup)?;
        Ok(Self {
            weights: Vec::with_capacity(sequences.bases.iter().map(Vec::len).max().unwrap_or(0))
                .into(),
            footprints: (*setup.data == super::crp_sequences())
                .then(|| sites::footprints(&sequences.names)),
            best: OnceCell::new(),
            start_shift: setup.settings.given(&SHIFT),
            shifts: setup.takes(steps::SHIFT.id),
            sequences,
        })
    }

    /// The engine's own runs start at offset 0, and so at the best alignment.
    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> State {
        let (best, shift) =
            (self.best(), if offset == [0.0; 2] { Some(0.0) } else { self.start_shift });
        State::new(shift.map_or_else(
            || self.sequences.at_random(rng),
            |shift| self.sequences.shifted(&best.starts, shift as isize),
        ))
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let (starts, length) =
            (&state.alignment.starts, self.sequences.bases.iter().map(Vec::len).max()?);
        let inset = Inset::of_rows(
            "Where in each sequence its hidden site starts.",
            starts.len(),
            Span::new(0.0, length as f64),
        );
        Some(inset.missing(by_row(starts.iter().map(|&start| start as f64))))
    }

    fn record(&self, State { alignment, has_shifted, .. }: &State, draw: &mut Vec<f64>) {
        draw.extend([self.sequences.log_score(alignment), self.matches(alignment) as f64]);
        draw.extend(alignment.starts.iter().take(MOST_RECORDED).map(|&start| start as f64 + 1.0));
        if self.shifts {
            draw.push(f64::from(*has_shifted));
        }
    }

    fn pictures(&self, state: &State, series: Series) -> Vec<(&'static str, Figure)> {
        vec![
            ("Sites", pictures::sites(self, &state.alignment, series)),
            ("Logo", pictures::logo(&state.alignment)),
        ]
    }
}

impl Properties for Motif {
    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = vec![
            Role::Derived.named("log_score", "log posterior"),
            Role::Derived.named("matches", "sites as in the best alignment"),
        ];
        let names = (1..).zip(&self.sequences.names).take(MOST_RECORDED);
        quantities.extend(names.map(|(index, name)| {
            Role::Derived.named(format!("site[{index}]"), format!("site in {name}"))
        }));
        if self.shifts {
            quantities.push(Role::Acceptance.named("accept_shift", "shifts"));
        }
        quantities
    }
}
