//! Starting values that are dispersed, of a sane size, and possible given the data.

use super::priors::{Conditioned, Priors};
use crate::{
    language::{
        algebra::{Id, Known, Store, Value},
        fault::Fault,
        graph::{Model, Node, Standing, Unknown},
        laws::Values,
        mistake::Mistake,
        program::{Machine, Reading, Writer},
        syntax::Block,
    },
    random::{self, Stream, uniform},
};
use rustc_hash::FxHashMap;

/// A start near 0 is preferred to the prior's draw unless its log density is lower by this much.
const PLAUSIBLE: f64 = 8.0;
/// The numbers that a search for a possible start may compute.
const PATIENCE: usize = 10_000_000;
/// Of terms looked at, for the unknowns that an impossible node depends on.
const MOST_VISITS: usize = 10_000;

pub struct Starter {
    priors: Priors,
    /// For each plate.
    log_densities: Reading,
    plates: Vec<PlateDensity>,
    /// By place.
    pub unknowns: Vec<Unknown>,
    /// The places of the continuous unknowns that have no unknown parent.
    pub top_level: Vec<TopLevel>,
    /// Each set of initial values, by place, with NaN for none.
    given: Vec<Vec<f64>>,
    /// A possible start for each set, should a chain's own search fail.
    spares: Vec<Vec<f64>>,
}

struct PlateDensity {
    term: Id,
    rows: usize,
}

pub struct TopLevel {
    pub place: u32,
    pub variable: usize,
}

impl Starter {
    pub fn write(model: &Model, mut given: Vec<Vec<f64>>, writer: &mut Writer) -> Self {
        let terms = &model.terms;
        let plates = &model.graph.plates;
        if given.is_empty() {
            given.push(vec![f64::NAN; model.unknown_count()]);
        }
        let mut top_level = Vec::new();
        for plate in model.graph.with_standing(Standing::Latent) {
            if plate.law.values == Values::Continuous && plate.is_top_level(terms) {
                let places = plate.first_places(terms).map_or(Vec::new(), |places| places.to_vec());
                top_level.extend(
                    places.into_iter().map(|place| TopLevel { place, variable: plate.variable }),
                );
            }
        }
        Self {
            priors: Priors::write(model, plates, writer),
            log_densities: writer
                .reading(&Vec::from_iter(plates.iter().map(|plate| plate.log_density))),
            plates: plates
                .iter()
                .map(|plate| PlateDensity { term: terms.id(plate.log_density), rows: plate.rows })
                .collect(),
            unknowns: model.unknowns(),
            top_level,
            given,
            spares: Vec::new(),
        }
    }

    /// Refuses a model in which no start can be found.
    pub fn check(
        &mut self,
        model: &Model,
        block: &Block,
        machine: &mut Machine,
    ) -> Result<(), Fault> {
        for given in &self.given {
            let rng = &mut random::stream(0, "start", 0);
            if let Err(node) = self.search(&model.terms.store(), given, [0.5, -0.5], machine, rng) {
                let mistake = Mistake::NoStart {
                    name: model.name_of(node),
                    has_initial_values: has_any(given),
                };
                return Err(mistake.at(&block.relations[model.graph.plate(node).relation].span));
            }
            if let Some(place) = machine.state().iter().position(|value| !value.is_finite()) {
                return Err(Mistake::CannotSimulate(
                    model.name_of(model.graph.node_at(place as u32)),
                )
                .of_model());
            }
            self.spares.push(machine.state().to_vec());
        }
        Ok(())
    }

    /// Chains take the sets of initial values in turn. Says whether this one had any.
    pub fn start(
        &self,
        store: &Store,
        chain: usize,
        offset: [f64; 2],
        machine: &mut Machine,
        rng: &mut Stream,
    ) -> bool {
        let set = chain % self.given.len();
        if self.search(store, &self.given[set], offset, machine, rng).is_err() {
            machine.load(&self.spares[set]);
        }
        has_any(&self.given[set])
    }

    /// About how many numbers the log posterior takes.
    pub fn work(&self) -> usize {
        self.log_densities.program.work + self.unknowns.len()
    }

    pub fn impossible_nodes(&self, machine: &mut Machine) -> Vec<Node> {
        machine.run(&self.log_densities.program);
        let mut impossible = Vec::new();
        for ((density, &slot), plate) in self.plates.iter().zip(&self.log_densities.slots).zip(0..)
        {
            let rows = (0..density.rows).filter(|&row| !machine.get(slot, row).is_finite());
            impossible.extend(rows.map(|row| Node { plate, row: row as u32 }));
        }
        impossible
    }

    /// Fails with a node that stayed impossible.
    fn search(
        &self,
        store: &Store,
        given: &[f64],
        offset: [f64; 2],
        machine: &mut Machine,
        rng: &mut Stream,
    ) -> Result<(), Node> {
        // Smaller coefficients cure an overflow. Anything else is repaired, from a full-sized start.
        for size in [1.0, 0.03, 0.001] {
            self.scatter(given, offset.map(|part| part * size), machine, rng);
            if self.impossible_nodes(machine).is_empty() {
                return Ok(());
            }
        }
        self.scatter(given, offset, machine, rng);
        let rounds = (PATIENCE / self.work()).clamp(20, 3_000);
        let mut suspects = FxHashMap::default();
        let mut last_changed = vec![usize::MAX; given.len()];
        for round in 0..rounds {
            let impossible = self.impossible_nodes(machine);
            if impossible.is_empty() {
                return Ok(());
            }
            let powers_of_ten = (round as f64 / (rounds / 20).min(10) as f64) % 12.0;
            for node in impossible {
                let places: &Vec<u32> =
                    suspects.entry(node).or_insert_with(|| self.suspects(store, node, given));
                // The nearest unknown is tried most, since fewer other nodes depend on it.
                let &nearest = places.last().ok_or(node)?;
                let place = if uniform(rng) < 0.5 {
                    nearest
                } else {
                    places[random::index(places.len(), rng)]
                };
                if std::mem::replace(&mut last_changed[place as usize], round) != round {
                    let value = machine.unknown(place);
                    *value = guess(&self.unknowns[place as usize], *value, powers_of_ten, rng);
                }
            }
        }
        self.impossible_nodes(machine).first().map_or(Ok(()), |&node| Err(node))
    }

    /// Draws from the priors, but modestly where they are vague. The offset decides on which side.
    fn scatter(&self, given: &[f64], offset: [f64; 2], machine: &mut Machine, rng: &mut Stream) {
        let mut sides = offset.into_iter().cycle();
        self.priors.fill(machine, &mut Vec::new(), given, |node, value| {
            if node.law.values == Values::Simplex {
                for weight in node.parameters.iter_mut().filter(|weight| **weight > 0.0) {
                    *weight = weight.max(1.0);
                }
            }
            node.law.draw_into(value, node.parameters, node.bounds, rng);
            let modest = -sides.next().unwrap_or(0.0) * (1.0 + uniform(rng));
            match node.law.values {
                Values::Continuous => value[0] = tamed(&node, value[0], modest),
                Values::Vector => {
                    let centre = (node.law.typical)(node.parameters);
                    let farthest = value
                        .iter()
                        .zip(&centre)
                        .map(|(x, centre)| (x - centre).abs())
                        .fold(0.0, f64::max);
                    let share = (modest.abs() / farthest).min(1.0);
                    for (x, centre) in value.iter_mut().zip(centre) {
                        *x = centre + share * (*x - centre);
                    }
                }
                Values::Count | Values::Label | Values::Interval if !value[0].is_finite() => {
                    value[0] = 1.0
                }
                _ => {}
            }
        });
    }

    /// The unknowns that a node's density depends on, and that may be changed one at a time: the discrete
    /// ones, if any. The youngest comes last.
    fn suspects(&self, store: &Store, node: Node, given: &[f64]) -> Vec<u32> {
        let law = |place: u32| self.unknowns[place as usize].law;
        let mut places =
            store.places_beneath(self.plates[node.plate as usize].term, node.row, MOST_VISITS);
        places.retain(|&place| given[place as usize].is_nan() && law(place).has_free_elements());
        places.sort_by_key(|&place| {
            (law(place).is_discrete(), self.unknowns[place as usize].generation, place)
        });
        places.dedup();
        match places.iter().position(|&place| law(place).is_discrete()) {
            // One continuous unknown is kept in their company, in case the fault is there.
            Some(first_discrete) => places.split_off(first_discrete.saturating_sub(1)),
            None => places,
        }
    }
}

fn has_any(given: &[f64]) -> bool {
    given.iter().any(|value| !value.is_nan())
}

/// The prior's draw, or a modest value where the prior is so vague that it allows one.
fn tamed(node: &Conditioned, draw: f64, modest: f64) -> f64 {
    if !node.is_top_level && (1e-8..50.0).contains(&draw.abs()) {
        return draw;
    }
    let parameters = Vec::from_iter(node.parameters.iter().map(|&number| Value::from(number)));
    let [low, high] = node.law.support_at(&parameters).map(|end| end.number().unwrap_or(f64::NAN));
    let low = low.max(node.bounds[0]);
    let high = high.min(node.bounds[1]);
    // The log density of the coordinate that has no bounds.
    let height = |x: f64| {
        let gaps = [x - low, high - x].into_iter().filter(|gap| gap.is_finite());
        node.law.log_density_of(x, node.parameters) + gaps.map(libm::log).sum::<f64>()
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
    let margin = if node.is_top_level { PLAUSIBLE } else { 1.0 };
    if draw.is_finite() && height(draw) > height(near) + margin { draw } else { near }
}

/// Another value, up to so many powers of ten away.
fn guess(unknown: &Unknown, present: f64, powers_of_ten: f64, rng: &mut Stream) -> f64 {
    let ([low, high], is_whole) = (unknown.range, unknown.known.has(Known::WHOLE));
    let smallest_power = if is_whole { powers_of_ten - 2.0 } else { -2.0 };
    let largest_power = 1.0 + powers_of_ten;
    let smallness = uniform(rng);
    let size =
        libm::pow(10.0, largest_power - (largest_power - smallest_power) * smallness * smallness);
    let from =
        if present.is_finite() && uniform(rng) < 0.5 { present } else { 0f64.max(low).min(high) };
    let near = if uniform(rng) < 0.5 { from + size } else { from - size };
    let value = if low < near && near < high && high - low > 20.0 {
        near
    } else if (high - low).is_finite() {
        low + (high - low + f64::from(is_whole)) * uniform(rng)
    } else if low.is_finite() {
        low + size
    } else {
        high - size
    };
    if is_whole { value.floor() } else { value }
}
