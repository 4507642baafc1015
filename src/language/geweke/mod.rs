//! "Is this sampler right?" Draw θ and y from the model, and move θ by the sampler. If that is right, the new
//! θ and y are still a draw from the model, so no function of the two changes its mean (Geweke 2004).
//!
//! The functions are of θ in its posterior's own units, which a short run on each y supplies. That run knows
//! nothing of θ, so the test is valid however poor the run is.

mod simulator;

use super::{
    Compiled, Request,
    graph::{Element, Standing},
    sampler::{coordinate, scan},
    source::Source,
};
use crate::{
    diagnostics::Measured,
    engine::{Chain, Refusal, Settings, Setup, Start},
    math::{mean, variance},
    random::{self, Stream},
};
use rand::{RngExt, SeedableRng};
use simulator::{Simulated, Simulator};
use std::{collections::BTreeMap, sync::Arc};

/// Between these, as many as [`MOST_WORK`] allows.
const REPLICATES: [usize; 2] = [100, 1_000];
/// Replicates, times observations and unknowns.
const MOST_WORK: usize = 150_000;
const LARGEST_MODEL: usize = 5_000;
/// For each replicate that is wanted: the data sets that may be passed over, and those that may be fitted.
const MOST_TRIES: usize = 300;
const MOST_FITS: usize = 3;
const WARM_UP: usize = 24;
const SWEEPS: usize = 8;
/// Of one variable.
const MOST_TESTED: usize = 3;

/// A sampler to test.
pub struct Subject<'a> {
    /// Its steps may differ with the data, so a recipe is followed anew if this names one.
    pub id: &'a str,
    pub steps: &'a [String],
    pub settings: Settings,
}

pub struct Report {
    pub replicates: usize,
    /// The simulated data sets that were too wild to use.
    pub passed_over: usize,
    /// By subject.
    pub findings: Vec<Findings>,
}

pub struct Findings {
    /// The replicates in which it left the range of numbers.
    pub overflows: usize,
    pub changes: Vec<Change>,
}

/// What a sampler does to one unknown, on average. With z in posterior sds, it is the change of
/// 2 tanh(z/2), and of its square.
pub struct Change {
    pub name: String,
    pub level: Measured,
    pub spread: Measured,
}

/// By unknown, the change of each function in each replicate.
#[derive(Default)]
struct Tally {
    overflows: usize,
    changes: BTreeMap<Element, [Vec<f64>; 2]>,
}

pub fn test(
    source: &Source,
    request: &Request,
    subjects: &[Subject],
    seed: u64,
) -> Result<Report, Refusal> {
    let mut simulator = Simulator::new(source, request)?;
    if simulator.size > LARGEST_MODEL {
        return Err(format!("The test fits the model hundreds of times, so it takes at most {LARGEST_MODEL} observations and unknowns. Try a part of the data.").into());
    }
    let [fewest, most] = REPLICATES;
    let wanted = (MOST_WORK / simulator.size).clamp(fewest, most);
    let rng = &mut random::stream(seed, "geweke", 0);
    let mut tallies = Vec::from_iter(subjects.iter().map(|_| Tally::default()));
    let mut report = Report { replicates: 0, passed_over: 0, findings: Vec::new() };
    let mut fits = 0;
    while report.replicates < wanted
        && report.passed_over < MOST_TRIES * wanted
        && fits < MOST_FITS * wanted
    {
        let simulated = simulator.draw(rng);
        fits += usize::from(simulated.is_some());
        let fitted = simulated.and_then(|simulated| Replicate::new(source, request, simulated));
        let Some(replicate) = fitted else {
            report.passed_over += 1;
            continue;
        };
        report.replicates += 1;
        for (subject, tally) in subjects.iter().zip(&mut tallies) {
            replicate.run(subject, tally, rng);
        }
    }
    if report.replicates < fewest / 2 {
        return Err(String::from("The priors are so vague that the data which they simulate are too wild to fit. Narrow them for the test.").into());
    }
    report.findings = tallies.into_iter().map(|tally| tally.findings(&simulator)).collect();
    Ok(report)
}

/// The model fitted to simulated data, and the θ that those came from.
struct Replicate {
    model: Arc<Compiled>,
    truth: Vec<f64>,
    /// The places that are tested.
    tested: Vec<usize>,
}

impl Replicate {
    /// `None` too if θ is nearer to a bound than numbers can show.
    fn new(
        source: &Source,
        request: &Request,
        Simulated { data, unknowns }: Simulated,
    ) -> Option<Self> {
        let model = Compiled::new(source, &Request { replaced: data, ..request.clone() }).ok()?;
        let truth = model.elements.iter().map(|element| unknowns.get(element).copied());
        let truth = truth.collect::<Option<Vec<_>>>()?;
        let machine = &mut model.layout.machine();
        machine.load(&truth);
        let footing = model.gauge.footing(f64::NEG_INFINITY, &[], machine);
        if !footing.log_density.is_finite() || footing.clamped.is_some() {
            return None;
        }
        let is_tested = |&place: &usize| {
            model.gauge.unknowns[place].standing == Standing::Latent
                && model.elements[place].index < MOST_TESTED
        };
        let tested = (0..truth.len()).filter(is_tested).collect();
        Some(Self { model: model.into(), truth, tested })
    }

    fn run(&self, subject: &Subject, tally: &mut Tally, rng: &mut Stream) {
        let recipe = self.model.description.sampler(subject.id);
        let steps = recipe.map_or(subject.steps, |recipe| &recipe.steps);
        let steps = Vec::from_iter(steps.iter().map(String::as_str));
        let setup = Setup {
            data: &Default::default(),
            has_own_data: false,
            settings: &subject.settings,
            steps: &steps,
        };
        let Ok(sampler) = scan::sampler(self.model.clone(), &setup) else { return };
        let mut chain =
            sampler.start(Start::towards([0.0; 2]), Stream::seed_from_u64(rng.random()));
        chain.set_warm_up(WARM_UP);
        let pilot = self.follow(chain.as_mut(), WARM_UP);
        chain.adopt(&self.truth);
        let moved = self.follow(chain.as_mut(), SWEEPS);
        if moved.iter().flatten().any(|value| !value.is_finite()) {
            tally.overflows += 1;
            return;
        }
        for ((&place, pilot), moved) in self.tested.iter().zip(&pilot).zip(&moved) {
            let settled = &pilot[WARM_UP / 3..];
            let centre = mean(settled);
            let sd = Some(variance(settled).sqrt()).filter(|sd| sd.is_normal()).unwrap_or(1.0);
            let squashed = |value: f64| 2.0 * libm::tanh((value - centre) / sd / 2.0);
            let before = squashed(coordinate(&self.model.gauge.unknowns[place], self.truth[place]));
            // By the later sweeps, a wrong sampler has gone most of its way.
            let after = Vec::from_iter(moved[SWEEPS / 4..].iter().map(|&value| squashed(value)));
            let squares = Vec::from_iter(after.iter().map(|value| value * value));
            if before.is_finite() {
                let [levels, spreads] =
                    tally.changes.entry(self.model.elements[place]).or_default();
                levels.push(mean(&after) - before);
                spreads.push(mean(&squares) - before * before);
            }
        }
    }

    /// For each tested unknown, its coordinate after each sweep.
    fn follow(&self, chain: &mut dyn Chain, sweeps: usize) -> Vec<Vec<f64>> {
        let mut tracks = vec![Vec::new(); self.tested.len()];
        for _ in 0..sweeps {
            chain.iterate();
            let unknowns = chain.unknowns();
            for (track, &place) in tracks.iter_mut().zip(&self.tested) {
                let value = unknowns[place];
                track.push(if value.is_finite() {
                    coordinate(&self.model.gauge.unknowns[place], value)
                } else {
                    value
                });
            }
        }
        tracks
    }
}

impl Tally {
    fn findings(self, simulator: &Simulator) -> Findings {
        let measured = |changes: &Vec<f64>| Measured {
            value: mean(changes),
            error: (variance(changes) / changes.len() as f64).sqrt(),
        };
        let change = |(&element, [levels, spreads]): (&Element, &[Vec<f64>; 2])| Change {
            name: simulator.name_of(element),
            level: measured(levels),
            spread: measured(spreads),
        };
        let mut changes = Vec::from_iter(self.changes.iter().map(change));
        changes.retain(|change| change.level.error.is_normal() && change.spread.error.is_normal());
        Findings { overflows: self.overflows, changes }
    }
}
