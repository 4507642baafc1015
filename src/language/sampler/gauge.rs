//! How high a state lies in the posterior, and whether its numbers still mean what they should.

use crate::{
    engine::Footing,
    language::{
        algebra::Known,
        graph::{Model, Standing, Unknown},
        laws::Values,
        program::{Machine, Reading, Writer},
    },
};

/// Draws stop at 10⁻³⁰⁰ from 0 and 10⁻¹⁶ from 1. A slice only comes near those, so these are wider.
const NEARLY_ZERO: f64 = 1e-250;
const NEARLY_ONE: f64 = 1.0 - 1e-14;

pub struct Gauge {
    /// By place.
    pub unknowns: Vec<Unknown>,
    /// By variable.
    names: Vec<String>,
    /// The log posterior and the log likelihood.
    reading: Reading,
}

#[derive(Clone, Copy)]
pub struct Height {
    /// Of the logs and logits of bounded unknowns, so that a spike at a bound does not count as height.
    pub log_density: f64,
    pub log_likelihood: f64,
}

impl Gauge {
    pub fn write(model: &Model, writer: &mut Writer) -> Self {
        Self {
            unknowns: model.unknowns(),
            names: model.variables.iter().map(|variable| variable.name.clone()).collect(),
            reading: writer.reading(&[model.log_posterior(), model.log_likelihood()]),
        }
    }

    /// About how many numbers the log posterior takes.
    pub fn work(&self) -> usize {
        self.reading.program.work + self.unknowns.len()
    }

    /// Its log density is −∞ if the state is impossible.
    pub fn height(&self, machine: &mut Machine) -> Height {
        machine.run(&self.reading.program);
        let jacobians = self.latent(machine).map(|(unknown, value)| log_jacobian(unknown, value));
        let log_jacobian: f64 = jacobians.filter(|log| log.is_finite()).sum();
        let log_density = machine.get(self.reading.slots[0], 0) + log_jacobian;
        Height {
            log_density: if log_density.is_finite() { log_density } else { f64::NEG_INFINITY },
            log_likelihood: machine.get(self.reading.slots[1], 0),
        }
    }

    pub fn is_possible(&self, machine: &mut Machine) -> bool {
        self.height(machine).log_density.is_finite()
    }

    /// The least log density that a chain could rightly come down to from here. The allowance lets
    /// every unknown's scale grow 20,000-fold, as a layer's does on leaving a funnel's neck.
    pub fn floor(&self, machine: &mut Machine) -> f64 {
        self.height(machine).log_density - 20.0 - 10.0 * self.latent(machine).count() as f64
    }

    pub fn footing(&self, floor: f64, machine: &mut Machine) -> Footing {
        let log_density = self.height(machine).log_density;
        let name_where = |test: fn(&Unknown, f64) -> bool| {
            let (unknown, _) =
                self.latent(machine).find(|&(unknown, value)| test(unknown, value))?;
            Some(self.names[unknown.variable].clone())
        };
        Footing {
            log_density,
            has_sunk: log_density <= floor,
            overflowed: name_where(|_, value| !value.is_finite()),
            clamped: name_where(is_clamped),
        }
    }

    fn latent<'a>(&'a self, machine: &'a Machine) -> impl Iterator<Item = (&'a Unknown, f64)> {
        let all = self.unknowns.iter().zip(machine.state().iter().copied());
        all.filter(|(unknown, _)| unknown.standing == Standing::Latent)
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
