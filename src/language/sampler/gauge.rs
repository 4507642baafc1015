//! How high a state lies in the posterior, and whether its numbers still mean what they should.

use crate::{
    engine::Footing,
    language::{
        algebra::{Known, Variables},
        graph::{Model, Standing, Unknown},
        laws::Values,
        program::{Machine, Reading, Writer},
    },
    math::mean,
};

/// Draws stop at 10⁻³⁰⁰ from 0 and 10⁻¹⁶ from 1. A slice only comes near those, so these are wider.
const NEARLY_ZERO: f64 = 1e-250;
const NEARLY_ONE: f64 = 1.0 - 1e-14;

pub struct Gauge {
    /// By place.
    pub unknowns: Vec<Unknown>,
    /// By variable.
    pub names: Vec<String>,
    /// By variable, those that its prior reads.
    pub parents: Vec<Variables>,
    /// The log posterior.
    reading: Reading,
}

/// A state, with its [`Gauge::log_density`].
pub struct Visit {
    pub state: Vec<f64>,
    pub log_density: f64,
}

/// Where a peak of the posterior is, and roughly how much it holds.
pub struct Extent {
    /// Its height, plus the log of the room that each unknown moves in. Height alone would favour the
    /// neck of a funnel, which holds little.
    pub log_mass: f64,
    /// Each parameter's centre, and its mean jump.
    parameters: Vec<[f64; 2]>,
}

impl Extent {
    pub fn is_far_from(&self, other: &Self) -> bool {
        const MANY_JUMPS: f64 = 5.0;
        let mut pairs = self.parameters.iter().zip(&other.parameters);
        pairs.any(|([centre, jump], [other, other_jump])| {
            (centre - other).abs() > MANY_JUMPS * (jump + other_jump)
        })
    }
}

impl Gauge {
    pub fn write(model: &Model, writer: &mut Writer) -> Self {
        let mut parents = vec![Variables::default(); model.variables.len()];
        for plate in &model.graph.plates {
            parents[plate.variable] =
                parents[plate.variable].and(model.terms.read_by(plate.inputs()));
        }
        Self {
            parents,
            unknowns: model.unknowns(),
            names: model.variables.iter().map(|variable| variable.name.clone()).collect(),
            reading: writer.reading(&[model.log_posterior()]),
        }
    }

    /// About how many numbers the log posterior takes.
    pub fn work(&self) -> usize {
        self.reading.program.work + self.unknowns.len()
    }

    /// Of the logs and logits of bounded unknowns, so that a spike at a bound does not count as height.
    /// −∞ if the state is impossible.
    pub fn log_density(&self, machine: &mut Machine) -> f64 {
        machine.run(&self.reading.program);
        let jacobians = self.latent(machine).map(|(unknown, value)| log_jacobian(unknown, value));
        let log_jacobian: f64 = jacobians.filter(|log| log.is_finite()).sum();
        let log_density = machine.get(self.reading.slots[0], 0) + log_jacobian;
        if log_density.is_finite() { log_density } else { f64::NEG_INFINITY }
    }

    pub fn visit(&self, machine: &mut Machine) -> Visit {
        Visit { log_density: self.log_density(machine), state: machine.state().to_vec() }
    }

    /// From some successive states.
    pub fn extent(&self, visits: &[Visit]) -> Extent {
        let moves = (visits.len() - 1) as f64;
        let height = visits[1..].iter().map(|visit| visit.log_density).sum::<f64>() / moves;
        let mut extent = Extent { log_mass: height, parameters: Vec::new() };
        let latent = self
            .unknowns
            .iter()
            .enumerate()
            .filter(|(_, unknown)| unknown.standing == Standing::Latent);
        for (place, unknown) in latent {
            let track =
                Vec::from_iter(visits.iter().map(|visit| coordinate(unknown, visit.state[place])));
            let jumps = track.windows(2).map(|pair| (pair[1] - pair[0]).abs());
            if unknown.law.is_discrete() {
                // Two draws agree about once in as many times as there are likely values.
                let repeats = jumps.filter(|&jump| jump == 0.0).count() as f64;
                extent.log_mass += libm::log((moves + 1.0) / (repeats + 1.0));
                continue;
            }
            let jump = (jumps.sum::<f64>() / moves).max(NEARLY_ZERO);
            extent.log_mass += libm::log(jump);
            if unknown.is_top_level {
                extent.parameters.push([mean(&track), jump]);
            }
        }
        if !extent.log_mass.is_finite() {
            extent.log_mass = f64::NEG_INFINITY;
        }
        extent
    }

    pub fn is_possible(&self, machine: &mut Machine) -> bool {
        self.log_density(machine).is_finite()
    }

    /// The least log density that a chain could rightly come down to from here. The allowance lets
    /// every unknown's scale grow 20,000-fold, as a layer's does on leaving a funnel's neck.
    pub fn floor(&self, machine: &mut Machine) -> f64 {
        self.log_density(machine) - 20.0 - 10.0 * self.latent(machine).count() as f64
    }

    /// The parents of the variables that are `unread` never read their values.
    pub fn footing(&self, floor: f64, unread: &[usize], machine: &mut Machine) -> Footing {
        let log_density = self.log_density(machine);
        let name_where = |test: &dyn Fn(&Unknown, f64) -> bool| {
            let (unknown, _) =
                self.latent(machine).find(|&(unknown, value)| test(unknown, value))?;
            Some(self.names[unknown.variable].clone())
        };
        Footing {
            log_density,
            has_sunk: log_density <= floor,
            overflowed: name_where(&|_, value| !value.is_finite()),
            clamped: name_where(&|unknown, value| {
                is_clamped(unknown, value) && !unread.contains(&unknown.variable)
            }),
        }
    }

    fn latent<'a>(&'a self, machine: &'a Machine) -> impl Iterator<Item = (&'a Unknown, f64)> {
        let all = self.unknowns.iter().zip(machine.state().iter().copied());
        all.filter(|(unknown, _)| unknown.standing == Standing::Latent)
    }
}

/// That in which [`Gauge::log_density`] is a density.
pub fn coordinate(unknown: &Unknown, value: f64) -> f64 {
    match (unknown.law.values, unknown.known) {
        (Values::Continuous, Known::UNIT) => {
            libm::log(value.max(NEARLY_ZERO) / (1.0 - value.min(NEARLY_ONE)))
        }
        (Values::Continuous, Known::NOT_NEGATIVE) | (Values::Simplex, _) => {
            libm::log(value.max(NEARLY_ZERO))
        }
        _ => value,
    }
}

fn log_jacobian(unknown: &Unknown, value: f64) -> f64 {
    match (unknown.law.values, unknown.known) {
        (Values::Continuous, Known::UNIT) => libm::log(value * (1.0 - value)),
        (Values::Continuous, Known::NOT_NEGATIVE) | (Values::Simplex, _) => libm::log(value),
        _ => 0.0,
    }
}

/// Its parents read its log, which is then wrong. With no unknown parent, no harm is done.
fn is_clamped(unknown: &Unknown, value: f64) -> bool {
    let is_at_end = match (unknown.law.values, unknown.known) {
        (Values::Continuous, Known::UNIT) => !(NEARLY_ZERO..NEARLY_ONE).contains(&value),
        (Values::Continuous, Known::NOT_NEGATIVE) | (Values::Simplex, _) => value < NEARLY_ZERO,
        _ => false,
    };
    is_at_end && !unknown.is_top_level
}
