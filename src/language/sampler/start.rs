//! Starting values that are dispersed, of a sane size, and possible given the data.

use super::{
    pilot,
    plan::Plan,
    priors::{Priors, store},
};
use crate::{
    language::{
        algebra::{
            Id, Known, Term, Terms, Value,
            program::{Machine, Program, Writer},
        },
        families::Family,
        fault::{Fault, Part},
        graph::{Graph, Node},
        syntax::Block,
    },
    random::{self, Stream, uniform},
};
use rustc_hash::{FxHashMap, FxHashSet};

/// A start near 0 is preferred to the prior's draw unless its log density is lower by this much.
const PLAUSIBLE: f64 = 8.0;
/// The terms that a search for a possible start may compute.
const PATIENCE: usize = 20_000_000;

pub struct Starter {
    priors: Priors,
    densities: Program,
    /// Each set of initial values, by unknown, with NaN for none.
    given: Vec<Vec<f64>>,
    /// A possible start for each set, should a chain's own search fail.
    spares: Vec<Vec<f64>>,
}

impl Starter {
    pub fn new(graph: &mut Graph, mut given: Vec<Vec<f64>>) -> Self {
        given.extend(given.is_empty().then(|| vec![f64::NAN; graph.unknowns.len()]));
        let densities = Writer::default()
            .write(&graph.terms, graph.factors.iter().filter_map(|own| own.log_density.id()));
        Self {
            priors: Priors::new(graph, |node| !node.unknowns.is_empty()),
            densities,
            given,
            spares: Vec::new(),
        }
    }

    /// Refuses a model in which no start can be found.
    pub fn check(&mut self, graph: &Graph, block: &Block) -> Result<(), Fault> {
        let mut memory = graph.terms.memory();
        for given in &self.given {
            let mut unknowns = vec![0.0; given.len()];
            let mut machine =
                Machine { memory: &mut memory, unknowns: &mut unknowns, terms: &graph.terms };
            if let Err(factor) = self.search(
                graph,
                given,
                [0.5, -0.5],
                &mut machine,
                &mut random::stream(0, "start", 0),
            ) {
                let node = &graph.nodes[graph.factors[factor].node];
                let mend = match given.iter().all(|own| own.is_nan()) {
                    true => "Check its data and its parameters, or give initial values.",
                    false => "Check the initial values that it depends on.",
                };
                let why = format!(
                    "No start was found at which `{}` is possible. {mend}",
                    graph.name_of(node)
                );
                return Err(Fault::at(&block.relations[node.relation].span, why));
            }
            if let Some(place) = unknowns.iter().position(|own| !own.is_finite()) {
                let name = graph.name_of(&graph.nodes[graph.unknowns[place].1]);
                return Err(Fault::of(
                    Part::Model,
                    format!("`{name}` cannot be simulated: its parameters are out of range."),
                ));
            }
            self.spares.push(unknowns);
        }
        Ok(())
    }

    /// The first four chains have offsets in four corners, and take the sets of initial values in turn.
    pub fn start(
        &self,
        graph: &Graph,
        plan: &Plan,
        offset: [f64; 2],
        machine: &mut Machine,
        rng: &mut Stream,
    ) {
        let corner = 2 * usize::from(offset[0] * offset[1] < 0.0) + usize::from(offset[0] < 0.0);
        let set = corner % self.given.len();
        if self.search(graph, &self.given[set], offset, machine, rng).is_err() {
            machine.unknowns.copy_from_slice(&self.spares[set]);
        }
        if self.given[set].iter().all(|own| own.is_nan()) {
            pilot::disperse(graph, plan, self, offset, machine, rng);
        }
    }

    pub fn impossible_factors(&self, graph: &Graph, machine: &mut Machine) -> Vec<usize> {
        machine.run(&self.densities);
        let is_impossible = |&own: &usize| {
            graph.factors[own].log_density.id().is_some_and(|id| !machine.get(id).is_finite())
        };
        (0..graph.factors.len()).filter(is_impossible).collect()
    }

    /// Fails with a factor that stayed impossible.
    fn search(
        &self,
        graph: &Graph,
        given: &[f64],
        offset: [f64; 2],
        machine: &mut Machine,
        rng: &mut Stream,
    ) -> Result<(), usize> {
        // Smaller coefficients cure an overflow. Anything else is repaired, from a full-sized start.
        for size in [1.0, 0.03, 0.001] {
            self.scatter(graph, given, offset.map(|own| own * size), machine, rng);
            if self.impossible_factors(graph, machine).is_empty() {
                return Ok(());
            }
        }
        self.scatter(graph, given, offset, machine, rng);
        let (rounds, mut suspects) =
            ((PATIENCE / graph.terms.len()).clamp(20, 3_000), FxHashMap::default());
        let mut changed = vec![usize::MAX; given.len()];
        for round in 0..rounds {
            let impossible = self.impossible_factors(graph, machine);
            if impossible.is_empty() {
                return Ok(());
            }
            let reach = (round as f64 / (rounds / 20).min(10) as f64) % 12.0;
            for factor in impossible {
                let places: &Vec<usize> =
                    suspects.entry(factor).or_insert_with(|| suspects_of(graph, factor, given));
                // The nearest unknown is tried most, since fewer other factors depend on it.
                let latest = (uniform(rng) < 0.5).then(|| places.len().wrapping_sub(1));
                let place = *places
                    .get(latest.unwrap_or_else(|| random::index(places.len().max(1), rng)))
                    .ok_or(factor)?;
                if std::mem::replace(&mut changed[place], round) != round {
                    machine.unknowns[place] =
                        guess(graph, place, machine.unknowns[place], reach, rng);
                }
            }
        }
        self.impossible_factors(graph, machine).first().map_or(Ok(()), |&factor| Err(factor))
    }

    fn scatter(
        &self,
        graph: &Graph,
        given: &[f64],
        offset: [f64; 2],
        machine: &mut Machine,
        rng: &mut Stream,
    ) {
        let mut room = Vec::new();
        for (index, prior) in self.priors.0.iter().enumerate() {
            let node = &graph.nodes[prior.node];
            let (parameters, ends, draw) = prior.prepare(node, machine, &mut room);
            if matches!(node.family, Family::Dirichlet) {
                parameters.iter_mut().filter(|own| **own > 0.0).for_each(|own| *own = own.max(1.0));
            }
            node.family.draw(parameters, ends, draw, rng);
            let modest = -2.0 * offset[index % 2] * (1.0 + uniform(rng)) / 2.0;
            match node.family {
                Family::NormalByPrecision | Family::NormalByCovariance => {
                    let farthest = draw
                        .iter()
                        .zip(&*parameters)
                        .map(|(x, mean)| (x - mean).abs())
                        .fold(0.0, f64::max);
                    let share = (modest.abs() / farthest).min(1.0);
                    draw.iter_mut()
                        .zip(&*parameters)
                        .for_each(|(x, mean)| *x = mean + share * (*x - mean));
                }
                family if family.is_multivariate() => {}
                family if family.is_discrete() => {
                    draw[0] = if draw[0].is_finite() { draw[0] } else { 1.0 }
                }
                _ => draw[0] = tamed(node, parameters, ends, draw[0], modest),
            }
            store(node, draw, machine);
            for place in node.unknowns.clone().filter(|&place| !given[place].is_nan()) {
                machine.unknowns[place] = given[place];
            }
        }
    }
}

/// The prior's draw, or a modest value where the prior is so vague that it allows one.
fn tamed(node: &Node, parameters: &[f64], ends: [f64; 2], draw: f64, modest: f64) -> f64 {
    let is_top = node.inputs().all(|own| own.id().is_none());
    if !is_top && (1e-8..50.0).contains(&draw.abs()) {
        return draw;
    }
    let (mut terms, parameters) =
        (Terms::default(), Vec::from_iter(parameters.iter().map(|&own| Value::Scalar(own.into()))));
    let support = node.family.support(&parameters).map(|own| own.number().unwrap_or(f64::NAN));
    let [low, high] = [support[0].max(ends[0]), support[1].min(ends[1])];
    // The log density of the coordinate that has no bounds.
    let mut height = |x: f64| {
        let density = node
            .family
            .log_density(&mut terms, &[x.into()], &parameters)
            .number()
            .unwrap_or(f64::NAN);
        density
            + [x - low, high - x]
                .into_iter()
                .filter(|gap| gap.is_finite())
                .map(libm::log)
                .sum::<f64>()
    };
    let step = libm::exp(modest);
    let near = match (low.is_finite(), high.is_finite()) {
        (true, true) if low == 0.0 && high > 20.0 => step,
        (true, true) if low < -20.0 && high > 20.0 => modest,
        (true, true) => low + (high - low) * step / (1.0 + step),
        (true, false) => low + step,
        (false, true) => high - step,
        (false, false) => modest,
    };
    let margin = if is_top { PLAUSIBLE } else { 1.0 };
    let is_draw_better = height(draw) > height(near) + margin;
    if is_draw_better && draw.is_finite() { draw } else { near }
}

/// The unknowns that a factor depends on, and that may be changed one at a time: the discrete ones, if any.
fn suspects_of(graph: &Graph, factor: usize, given: &[f64]) -> Vec<usize> {
    let mut seen = FxHashSet::<Id>::default();
    let reached = graph.terms.search(graph.factors[factor].log_density.id(), |id| {
        seen.len() < 10_000 && seen.insert(id)
    });
    let family = |place: usize| graph.nodes[graph.unknowns[place].1].family;
    let is_free = |&place: &usize| {
        given[place].is_nan() && (!family(place).is_multivariate() || family(place).is_normal())
    };
    let mut places = Vec::from_iter(
        reached.into_iter().filter_map(|id| graph.terms.place(Term::Stored(id))).filter(is_free),
    );
    places.sort_by_key(|&place| (family(place).is_discrete(), place));
    let has_discrete = places.last().is_some_and(|&place| family(place).is_discrete());
    // One continuous unknown is kept in their company, in case the fault is there.
    let first_discrete = places.partition_point(|&place| !family(place).is_discrete());
    places.split_off(if has_discrete { first_discrete.saturating_sub(1) } else { 0 })
}

/// Another value, up to 10^`reach` away.
fn guess(graph: &Graph, place: usize, now: f64, reach: f64, rng: &mut Stream) -> f64 {
    let (term, node) = graph.unknowns[place];
    let [low, high] = graph.nodes[node].range.map(Term::number);
    let low = low
        .or(graph.terms.is(term, Known::NOT_NEGATIVE).then_some(0.0))
        .unwrap_or(f64::NEG_INFINITY);
    let high = high.or(graph.terms.is(term, Known::UNIT).then_some(1.0)).unwrap_or(f64::INFINITY);
    let extra = f64::from(graph.terms.is(term, Known::WHOLE));
    let size = libm::pow(10.0, 1.0 + reach - (3.0 + reach * (1.0 - extra)) * uniform(rng).powi(2));
    let from = if now.is_finite() && uniform(rng) < 0.5 { now } else { 0f64.max(low).min(high) };
    let near = from + if uniform(rng) < 0.5 { size } else { -size };
    let value = match near {
        _ if low < near && near < high && high - low > 20.0 => near,
        _ if (high - low).is_finite() => low + (high - low + extra) * uniform(rng),
        _ if low.is_finite() => low + size,
        _ => high - size,
    };
    if extra > 0.0 { value.floor() } else { value }
}
