//! Draw θ and y from the model, and move θ by a sampler. If the sampler is right, the new θ and y are
//! still a draw from the model (Geweke 2004), so no function of the two changes its mean.
//!
//! The posterior is compiled once, with y kept in the state. A user's y is folded into the terms
//! instead, so the first few replicates are also compiled that way, and must make the same moves.

use super::*;
use crate::{
    engine::Role,
    language::{
        sampler::recipes::{self, Recipe},
        spelling::Spelling,
    },
    math::{mean, variance},
    random::Stream,
};
use serde_json::{Value, json};
use std::collections::HashMap;

type State = <AnyScan as Scan>::State;

type Recipes<'a> = &'a dyn Fn(Spelling) -> Vec<Recipe>;

const REPLICATES: usize = 1_500;
const FOLDED_REPLICATES: usize = 8;
const SWEEPS: usize = 3;
const WARM_UP: usize = 8;

/// Values by name, as in `x[2]`.
type Named<'a> = Vec<(&'a str, f64)>;

fn is_y(name: &str) -> bool {
    name.split('[').next() == Some("y")
}

fn has_kernel(scan: &AnyScan) -> bool {
    scan.properties().quantities().iter().any(|quantity| quantity.role == Role::Acceptance)
}

/// A compiled posterior, with each sampler and a state to overwrite.
struct Posterior {
    model: Arc<Compiled>,
    samplers: Vec<(AnyScan, State)>,
    /// Of their steps.
    methods: String,
}

impl Posterior {
    fn new(source: &Source, unfolded: &[&str], samplers: &[&str], recipes: Recipes) -> Self {
        let request = Request {
            unfolded: unfolded.iter().map(|&name| name.into()).collect(),
            ..request(samplers)
        };
        let model = Compiled::with_recipes(source, &request, recipes);
        let model = Arc::new(
            model.unwrap_or_else(|fault| panic!("{}\n{}", source.explain(&fault), source.model)),
        );
        let ready = |sampler: &&str| {
            let scan = scan(&model, sampler);
            let mut state = scan.start(Start::of_chain(0), &mut random::stream(1, "blank", 0));
            // Steps that a start does not take learn their widths and axes here.
            let rng = &mut random::stream(1, "warm-up", 0);
            scan.set_warm_up(&mut state, WARM_UP);
            let sweeps = if has_kernel(&scan) { 0 } else { WARM_UP };
            for step in 0..sweeps * scan.step_count() {
                scan.take_step(step % scan.step_count(), &mut state, rng);
            }
            scan.set_warm_up(&mut state, 0);
            (scan, state)
        };
        let taken = Vec::from_iter(samplers.iter().flat_map(|sampler| steps_of(&model, sampler)));
        let steps = model.description.steps.iter().filter(|step| taken.contains(&&*step.id));
        let methods = Vec::from_iter(steps.map(|step| &*step.method)).join("; ");
        Self { samplers: samplers.iter().map(ready).collect(), methods, model }
    }

    /// With what another's samplers have learnt, so that the two can make the same moves.
    fn tuned_as(mut self, other: &Self) -> Self {
        for ((scan, state), (other_scan, other_state)) in
            self.samplers.iter_mut().zip(&other.samplers)
        {
            scan.complete(state).tuning =
                other_scan.complete(&mut other_state.clone()).tuning.clone();
        }
        self
    }

    /// An unknown's slot is its place in the state. Any other value is computed, or folded in.
    fn load(&self, values: &Named, scan: &AnyScan, state: &mut State) {
        let monitors = &self.model.monitors;
        let unknowns = &mut scan.complete(state).unknowns;
        for &(name, value) in values {
            let index =
                monitors.quantities.iter().position(|quantity| quantity.id == name).unwrap();
            if let Some(unknown) = unknowns.get_mut(monitors.reading.slots[index].at(0)) {
                *unknown = value;
            }
        }
    }

    /// θ after some sweeps of one sampler. A general kernel takes its scales from where it first
    /// stands, which must not be the point under test, so it is first shown another θ.
    fn moved(&self, sampler: usize, draw: &Draw, other: &Named, rng: &mut Stream) -> Vec<f64> {
        let (scan, blank) = &self.samplers[sampler];
        let mut state = blank.clone();
        let quantities = scan.properties().quantities();
        self.load(&draw.y, scan, &mut state);
        if has_kernel(scan) {
            self.load(other, scan, &mut state);
            scan.take_step(0, &mut state, rng);
        }
        self.load(&draw.theta, scan, &mut state);
        let unknowns = scan.unknowns(&state);
        scan.adopt(&mut state, &unknowns, rng);
        for step in 0..SWEEPS * scan.step_count() {
            scan.take_step(step % scan.step_count(), &mut state, rng);
        }
        let mut values = Vec::new();
        scan.record(&state, &mut values);
        let named = quantities.iter().zip(values);
        named
            .filter(|(quantity, _)| quantity.has_posterior() && !is_y(&quantity.id))
            .map(|(_, value)| value)
            .collect()
    }
}

struct Draw<'a> {
    theta: Named<'a>,
    y: Named<'a>,
}

impl Draw<'_> {
    /// The data that a user would give: the JSON of `fixed`, with y in it.
    fn data(&self, fixed: &str) -> String {
        let mut data: Value = serde_json::from_str(fixed).unwrap();
        data["y"] = json!(Vec::from_iter(self.y.iter().map(|&(_, value)| value)));
        data.to_string()
    }

    /// How far a move to `new` changes each of the functions that are tested.
    fn changes(&self, new: &[f64]) -> Vec<f64> {
        let level = (self.y[0].1 - 0.5).tanh();
        let functions = |theta: &[f64]| {
            let squashed = Vec::from_iter(theta.iter().map(|value| value.asinh()));
            let first = squashed[0];
            let last = squashed[theta.len() - 1];
            let moments = squashed
                .iter()
                .flat_map(|&x| [x, x * x, x * level, x * first, x * last, x * x * first]);
            // Products barely notice a child that has been left behind by its parent.
            let gaps = squashed[1..].iter().map(|x| (x - first).abs());
            Vec::from_iter(moments.chain(gaps))
        };
        let old = Vec::from_iter(self.theta.iter().map(|&(_, value)| value));
        assert_eq!(new.len(), old.len());
        functions(new).iter().zip(functions(&old)).map(|(new, old)| new - old).collect()
    }
}

pub struct Findings {
    /// For each sampler, the largest change of a mean, in standard errors.
    pub strays: Vec<f64>,
    /// The kinds of step that were taken, with y folded in as well.
    pub methods: String,
}

/// `fixed` is the JSON of the model's data, but for y.
pub fn test(model: &str, fixed: &str, samplers: &[&str]) -> Findings {
    test_recipes(model, fixed, samplers, &recipes::usual)
}

pub fn test_recipes(model: &str, fixed: &str, samplers: &[&str], recipes: Recipes) -> Findings {
    let usual = compiled(&source(model, fixed));
    let names = usual.monitors.quantities.iter().map(|quantity| &*quantity.id);
    let monitor = Vec::from_iter(names.chain(["y"])).join(",");
    let prior = compiled(&Source { monitor: monitor.clone(), ..source(model, fixed) });
    let rng = &mut random::stream(1, "invariance", 0);
    let simulator = scan(&prior, "as-written");
    let draws = Vec::from_iter((0..REPLICATES).map(|_| {
        let names = prior.monitors.quantities.iter().map(|quantity| &*quantity.id);
        let (y, theta) = names.zip(after(&simulator, 1, rng)).partition(|&(name, _)| is_y(name));
        Draw { theta, y }
    }));
    let other = &draws[0].theta;
    let posterior_of = |data: &str, unfolded: &[&str]| {
        Posterior::new(
            &Source { monitor: monitor.clone(), ..source(model, data) },
            unfolded,
            samplers,
            recipes,
        )
    };
    let folded = |draw: &Draw| posterior_of(&draw.data(fixed), &[]);

    // An interval or a category in the data decides the form of its density, so each y is compiled anew.
    let needs_data =
        ["dinterval", "y[i] ~ dcat", "y[i] ~ dbern"].iter().any(|law| model.contains(law));
    let mut posteriors = HashMap::new();
    let mut changes = vec![Vec::new(); samplers.len()];
    let mut methods = None;
    for (replicate, draw) in draws.iter().enumerate() {
        let posterior = if needs_data {
            posteriors.entry(draw.data(fixed)).or_insert_with(|| folded(draw))
        } else {
            posteriors.entry(String::new()).or_insert_with(|| posterior_of(fixed, &["y"]))
        };
        // A y of 0 can cancel a term, and so open the way to another method.
        let twin = (replicate < FOLDED_REPLICATES)
            .then(|| folded(draw))
            .filter(|twin| twin.methods == posterior.methods)
            .map(|twin| twin.tuned_as(posterior));
        for (sampler, changes) in changes.iter_mut().enumerate() {
            let twins =
                twin.as_ref().map(|twin| twin.moved(sampler, draw, other, &mut rng.clone()));
            let moved = posterior.moved(sampler, draw, other, rng);
            for (ours, twins) in moved.iter().zip(twins.unwrap_or_default()) {
                assert!(
                    (ours - twins).abs() < 1e-6 * (1.0 + ours.abs()),
                    "{ours}, but {twins} with y folded in, for {} on {model}",
                    samplers[sampler]
                );
            }
            changes.push(draw.changes(&moved));
        }
        methods = twin.map(|twin| twin.methods).or(methods);
    }
    Findings {
        strays: changes.iter().map(|changes| largest_stray(changes, model)).collect(),
        methods: methods.unwrap_or_else(|| panic!("folding y in changes the methods of {model}")),
    }
}

fn largest_stray(changes: &[Vec<f64>], model: &str) -> f64 {
    let stray = |function: usize| {
        let column = Vec::from_iter(changes.iter().map(|row| row[function]));
        assert!(variance(&column) > 0.0, "something never moves in {model}");
        mean(&column).abs() / (variance(&column) / REPLICATES as f64).sqrt()
    };
    (0..changes[0].len()).map(stray).fold(0.0, f64::max)
}
