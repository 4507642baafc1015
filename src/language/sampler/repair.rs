//! Searches for a state that the data allow, from one that they do not.
//!
//! Each impossible node has a penalty, which grows with the distance to its bounds. In a round, each blames
//! one unknown, which takes the value that leaves the least penalty around it. A node that stays impossible
//! weighs ever more, so a fault is pushed along until it can be mended: an animal that was seen late is
//! revived year by year (the breakout method of Morris 1993).

use crate::{
    language::{
        algebra::{Applied, Known, Op, PlacesRead, Rows, Term, at_row},
        graph::{Model, Node, Standing, Unknown},
        laws::Values,
        program::{Machine, Program, Slot, Writer},
    },
    random::{self, Stream, uniform},
};
use std::rc::Rc;

/// The numbers that a search may compute.
const PATIENCE: usize = 200_000_000;
/// A whole number with no more values than this tries them all.
const FEW: f64 = 50.0;
/// How many sums deep a density is taken apart.
const MOST_DEPTH: usize = 4;

/// Fails with a node that stayed impossible. A place that has a number in `given` is left alone.
pub fn make_possible(
    model: &Model,
    state: &mut [f64],
    given: &[f64],
    rng: &mut Stream,
) -> Result<(), Node> {
    let mut search = Search::new(model, given);
    search.machine.load(state);
    let outcome = search.run(rng);
    state.copy_from_slice(search.machine.state());
    outcome
}

struct Search<'a> {
    model: &'a Model,
    given: &'a [f64],
    unknowns: Vec<Unknown>,
    machine: Machine,
    program: Program,
    /// By plate.
    densities: Vec<Density>,
    /// Every node, in order. The next two go by these numbers.
    nodes: Vec<Node>,
    penalties: Vec<f64>,
    weights: Vec<f64>,
    /// By place, the nodes whose densities read it.
    readers: Vec<Vec<u32>>,
    measurements_left: usize,
}

struct Density {
    addends: Vec<Addend>,
    /// Columns of the places that it reads.
    places: Rc<[Rows]>,
}

struct Addend {
    value: Slot,
    /// What must not be negative, if the addend is a bound.
    gap: Option<Slot>,
}

/// An unknown that is blamed in this round.
struct Suspect {
    place: u32,
    /// What it trades with, if its node has a fixed total, and the sum of the two.
    partner: Option<(u32, f64)>,
    /// The nodes that a change would reach.
    reached: Vec<u32>,
    candidates: Vec<f64>,
    best: f64,
    least_cost: f64,
}

impl<'a> Search<'a> {
    fn new(model: &'a Model, given: &'a [f64]) -> Self {
        let terms = &model.terms;
        let plates = &model.graph.plates;
        let addends_of = |log_density: Term| terms.flattened(log_density, MOST_DEPTH);
        let addends = Vec::from_iter(plates.iter().map(|plate| addends_of(plate.log_density)));
        let gap_of = |addend: Term| match terms.applied(addend)? {
            Applied(Op::Require | Op::RequireAbove, gap, _) => Some(gap),
            _ => None,
        };
        let mut results = addends.concat();
        results.extend(addends.iter().flatten().filter_map(|&addend| gap_of(addend)));
        let mut writer = Writer::new(terms, model.unknown_count());
        let program = writer.program(&results);

        let latent = model.graph.with_standing(Standing::Latent);
        let mut places_read =
            PlacesRead::of_variables(latent.map(|plate| plate.variable).collect());
        let mut densities = Vec::new();
        let mut nodes = Vec::new();
        let mut readers = vec![Vec::new(); model.unknown_count()];
        for (index, (plate, addends)) in plates.iter().zip(addends).enumerate() {
            let mut places = places_read.by(terms, plate.log_density);
            if !terms.spend(places.len().saturating_mul(plate.rows)) {
                places = Rc::default();
            }
            for row in 0..plate.rows {
                for column in places.iter() {
                    readers[at_row(column, row) as usize].push(nodes.len() as u32);
                }
                nodes.push(Node { plate: index as u32, row: row as u32 });
            }
            let placed = |addend: Term| Addend {
                value: writer.slot(addend),
                gap: gap_of(addend).map(|gap| writer.slot(gap)),
            };
            densities.push(Density { addends: addends.into_iter().map(placed).collect(), places });
        }
        readers.iter_mut().for_each(Vec::dedup);
        Self {
            model,
            given,
            unknowns: model.unknowns(),
            machine: writer.layout.machine(),
            measurements_left: (PATIENCE / (program.work + 4 * nodes.len())).clamp(300, 30_000),
            program,
            densities,
            penalties: vec![0.0; nodes.len()],
            weights: vec![1.0; nodes.len()],
            nodes,
            readers,
        }
    }

    fn run(&mut self, rng: &mut Stream) -> Result<(), Node> {
        loop {
            self.measure();
            let mut impossible =
                Vec::from_iter((0..self.nodes.len()).filter(|&node| self.penalties[node] > 0.0));
            let heaviest = impossible.iter().rev().max_by_key(|&&node| self.weights[node] as u64);
            let Some(&heaviest) = heaviest else { return Ok(()) };
            if self.measurements_left == 0 {
                return Err(self.nodes[heaviest]);
            }
            for &node in &impossible {
                self.weights[node] += 1.0;
            }
            let first = random::index(impossible.len(), rng);
            impossible.rotate_left(first);
            let suspects = self.suspects(&impossible, rng);
            self.try_candidates(suspects);
        }
    }

    fn measure(&mut self) {
        self.measurements_left = self.measurements_left.saturating_sub(1);
        self.machine.run(&self.program);
        for (node, penalty) in self.nodes.iter().zip(&mut self.penalties) {
            let read = |slot: Slot| self.machine.get(slot, node.row as usize);
            let addends = self.densities[node.plate as usize].addends.iter();
            let of_addend = |addend: &Addend| {
                let gap = addend.gap.map_or(0.0, &read);
                let shortfall = if gap < 0.0 { (-gap).min(f64::MAX) } else { 0.0 };
                1.0 + libm::log1p(shortfall)
            };
            *penalty =
                addends.filter(|addend| !read(addend.value).is_finite()).map(of_addend).sum();
        }
    }

    /// No two of them reach the same node, so all can be tried at once.
    fn suspects(&self, impossible: &[usize], rng: &mut Stream) -> Vec<Suspect> {
        let prefers_discrete = uniform(rng) < 0.9;
        let mut is_reached = vec![false; self.nodes.len()];
        let mut is_blamed = vec![false; self.unknowns.len()];
        let mut suspects = Vec::new();
        for &node in impossible {
            let Some(place) = self.blamed(self.nodes[node], prefers_discrete, rng) else {
                continue;
            };
            if is_reached[node] || std::mem::replace(&mut is_blamed[place as usize], true) {
                continue;
            }
            let suspect = self.suspect(place, rng);
            if suspect.reached.iter().all(|&other| !is_reached[other as usize]) {
                suspect.reached.iter().for_each(|&other| is_reached[other as usize] = true);
                suspects.push(suspect);
            }
        }
        suspects
    }

    /// Half the time it is the youngest, since the fewest other nodes depend on that.
    fn blamed(&self, node: Node, prefers_discrete: bool, rng: &mut Stream) -> Option<u32> {
        let unknown = |place: &u32| &self.unknowns[*place as usize];
        let is_free = |place: &u32| {
            self.given[*place as usize].is_nan() && unknown(place).law.values != Values::Matrix
        };
        let is_discrete = |place: &u32| unknown(place).law.is_discrete();
        let columns = self.densities[node.plate as usize].places.iter();
        let read = columns.map(|column| at_row(column, node.row as usize));
        let mut places = Vec::from_iter(read.filter(is_free));
        if prefers_discrete && places.iter().any(is_discrete) {
            places.retain(is_discrete);
        }
        let youngest = places.iter().map(|place| unknown(place).generation).max()?;
        if uniform(rng) < 0.5 {
            places.retain(|place| unknown(place).generation == youngest);
        }
        Some(places[random::index(places.len(), rng)])
    }

    fn suspect(&self, place: u32, rng: &mut Stream) -> Suspect {
        let mut unknown = self.unknowns[place as usize];
        let state = self.machine.state();
        let present = state[place as usize];
        let mut reached = self.readers[place as usize].clone();
        let mut partner = None;
        if let Some(other) = self.partner_of(place, rng) {
            let sum = present + state[other as usize];
            unknown.range[1] = unknown.range[1].min(sum);
            reached.extend(&self.readers[other as usize]);
            partner = Some((other, sum));
        }
        let candidates = candidates(&unknown, present, rng);
        // A whole number also takes a value that is just as bad, which may open another way.
        let allowance = if unknown.law.is_discrete() { 1e-9 } else { -1e-9 };
        let least_cost = self.cost(&reached) + allowance;
        Suspect { place, partner, reached, candidates, best: present, least_cost }
    }

    fn partner_of(&self, place: u32, rng: &mut Stream) -> Option<u32> {
        let node = self.model.graph.node_at(place);
        let plate = self.model.graph.plate(node);
        if plate.law.has_free_elements() {
            return None;
        }
        let columns = plate.places(&self.model.terms);
        let elements = columns.iter().map(|column| column[node.row as usize]);
        let others = Vec::from_iter(elements.filter(|&other| other != place));
        others.get(random::index(others.len().max(1), rng)).copied()
    }

    fn try_candidates(&mut self, mut suspects: Vec<Suspect>) {
        let most = suspects.iter().map(|suspect| suspect.candidates.len()).max().unwrap_or(0);
        for index in 0..most {
            let candidate =
                |suspect: &Suspect| *suspect.candidates.get(index).unwrap_or(&suspect.best);
            for suspect in &suspects {
                suspect.set(candidate(suspect), &mut self.machine);
            }
            self.measure();
            for suspect in &mut suspects {
                let cost = self.cost(&suspect.reached);
                if cost < suspect.least_cost {
                    suspect.best = candidate(suspect);
                    suspect.least_cost = cost;
                }
            }
            if suspects.iter().all(|suspect| suspect.least_cost == 0.0) {
                break;
            }
        }
        for suspect in &suspects {
            suspect.set(suspect.best, &mut self.machine);
        }
    }

    fn cost(&self, nodes: &[u32]) -> f64 {
        nodes.iter().map(|&node| self.weights[node as usize] * self.penalties[node as usize]).sum()
    }
}

impl Suspect {
    fn set(&self, value: f64, machine: &mut Machine) {
        *machine.unknown(self.place) = value;
        if let Some((other, sum)) = self.partner {
            *machine.unknown(other) = sum - value;
        }
    }
}

/// Other values, of which the milder come first: steps of every size, and moves towards 0 and the bounds.
fn candidates(unknown: &Unknown, present: f64, rng: &mut Stream) -> Vec<f64> {
    let [low, high] = unknown.range;
    let is_whole = unknown.known.has(Known::WHOLE);
    let mut values = Vec::new();
    if is_whole && high - low < FEW {
        values.extend((low.ceil() as i64..=high.floor() as i64).map(|value| value as f64));
        let first = random::index(values.len().max(1), rng);
        values.rotate_left(first);
    } else {
        let unit = if is_whole { 1.0 } else { 0.5 + uniform(rng) };
        for power in 0..16 {
            let size = libm::pow(3.0, power.into());
            let steps = [unit * size, unit / size];
            values.extend(steps.into_iter().flat_map(|step| [present + step, present - step]));
            values.extend([low, high, 0.0].map(|end| end + (present - end) / (1.0 + unit * size)));
        }
    }
    let mut kept = Vec::new();
    for value in values {
        let value = if is_whole { value.round() } else { value };
        let is_inside =
            if is_whole { low <= value && value <= high } else { low < value && value < high };
        if is_inside && value.is_finite() && value != present && !kept.contains(&value) {
            kept.push(value);
        }
    }
    kept
}
