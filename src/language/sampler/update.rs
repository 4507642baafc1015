//! One update, as it runs.

use super::block::Block;
use crate::{
    engine::kernels::slice,
    language::{
        algebra::{
            Id, Known, Op, Term, Terms,
            program::{Machine, Program, Writer},
        },
        families::{LEAST_POSITIVE, dirichlet, gamma, wishart},
    },
    random::{self, Stream, normal, truncated::normal_between, uniform},
};
use serde::{Deserialize, Serialize};

/// Each holds the places of its coefficients in the log density.
pub enum Method {
    /// Of δ and δ², and whether δ has limits.
    Normal([Id; 2], bool),
    /// Of log δ and δ.
    Gamma([Id; 2]),
    /// Of log δ and log(1 − δ).
    Beta([Id; 2]),
    Dirichlet(Box<[Id]>),
    /// Of the lower triangle by column, and then of the log determinant.
    Wishart(Box<[Id]>),
    Block(Box<Block>),
    /// These two hold the log density itself.
    Enumeration(Id),
    Slice(Id, Scale),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Log,
    Logit,
    /// Each whole number stands for the unit interval above it.
    Whole,
}

pub struct Update {
    pub method: Method,
    pub probes: Box<[Id]>,
    /// The probe's value at which nothing moves.
    pub origin: Id,
    /// The probe's fixed range, and the offset and slope of each limit that varies.
    pub span: [f64; 2],
    pub limits: Box<[[Id; 2]]>,
    /// The places of the unknowns that it changes, with their new values.
    pub writes: Box<[(u32, Id)]>,
    /// Computes the log density from the probe.
    pub trial: Program,
    pub finish: Program,
    /// A slice's place among the widths.
    pub width: usize,
}

/// A slice's width, which follows the size of its jumps during warm-up.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Width {
    value: f32,
    pub uses: u32,
}

impl Width {
    pub const FIRST: Self = Self { value: 2.0, uses: 0 };
}

/// What updates work with besides the machine.
pub struct Bench<'a> {
    pub widths: &'a mut [Width],
    pub warm_up: u32,
    pub room: &'a mut Vec<f64>,
    pub rng: &'a mut Stream,
}

fn narrow([low, high]: [f64; 2], offset: f64, slope: f64) -> [f64; 2] {
    match slope {
        _ if slope > 0.0 => [low.max(-offset / slope), high],
        _ if slope < 0.0 => [low, high.min(-offset / slope)],
        _ => [low, high],
    }
}

impl Method {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Normal(_, false) => "conjugate: normal",
            Self::Normal(_, true) => "conjugate: truncated normal",
            Self::Gamma(_) => "conjugate: gamma",
            Self::Beta(_) => "conjugate: beta",
            Self::Dirichlet(_) => "conjugate: Dirichlet",
            Self::Wishart(_) => "conjugate: Wishart",
            Self::Block(_) => "conjugate: normal, as a block",
            Self::Enumeration(_) => "enumeration: it has few values",
            Self::Slice(_, Scale::Whole) => "discrete slice: it has many values",
            Self::Slice(..) => "slice: no conjugate form was found",
        }
    }
}

impl Update {
    /// With no method yet.
    pub fn new(terms: &mut Terms, probes: &[Term], origin: Term, limits: &[[Term; 2]]) -> Self {
        let is = |known| probes.first().is_some_and(|&own| terms.is(own, known));
        let mut span = [
            if is(Known::NOT_NEGATIVE) { 0.0 } else { f64::NEG_INFINITY },
            if is(Known::UNIT) { 1.0 } else { f64::INFINITY },
        ];
        let mut varying = Vec::new();
        for limit in limits {
            match *limit {
                [Term::Number(offset), Term::Number(slope)] => span = narrow(span, offset, slope),
                _ => varying.push(limit.map(|own| terms.id(own))),
            }
        }
        Self {
            method: Method::Dirichlet(Box::default()),
            probes: probes.iter().map(|&own| terms.id(own)).collect(),
            origin: terms.id(origin),
            span,
            limits: varying.into(),
            writes: Box::default(),
            trial: Program::default(),
            finish: Program::default(),
            width: 0,
        }
    }

    /// Writes its programs, and adds to `inputs` what must be computed before it runs.
    pub fn write(&mut self, terms: &Terms, writer: &mut Writer, inputs: &mut Vec<Id>) {
        inputs.extend(self.limits.iter().flatten().chain([&self.origin]));
        match &self.method {
            Method::Normal(pair, _) | Method::Gamma(pair) | Method::Beta(pair) => {
                inputs.extend(pair)
            }
            Method::Dirichlet(ids) | Method::Wishart(ids) => inputs.extend(ids),
            Method::Block(block) => inputs.extend(block.inputs()),
            Method::Enumeration(density) | Method::Slice(density, _) => {
                self.trial = writer.write_probed(terms, &[*density], inputs)
            }
        }
        self.finish = writer.write_probed(
            terms,
            &Vec::from_iter(self.writes.iter().map(|own| own.1)),
            inputs,
        );
    }

    /// About how many instructions it spends on trying values.
    pub fn trial_work(&self) -> usize {
        const SLICE_TRIALS: usize = 8;
        let trials = match self.method {
            Method::Enumeration(_) => (self.span[1] - self.span[0]) as usize + 1,
            _ => SLICE_TRIALS,
        };
        self.trial.length().saturating_mul(trials)
    }

    pub fn run(&self, machine: &mut Machine, bench: &mut Bench) {
        let pair = |ids: &[Id; 2]| [machine.get(ids[0]), machine.get(ids[1])];
        let value = match &self.method {
            Method::Normal(ids, false) => {
                let [pull, curve] = pair(ids);
                let variance = -0.5 / curve;
                pull * variance + normal(bench.rng) * variance.sqrt()
            }
            Method::Normal(ids, true) => {
                truncated_normal(pair(ids), self.range(machine), bench.rng)
            }
            Method::Gamma(ids) => {
                let [power, slope] = pair(ids);
                let rate = if slope < 0.0 { -slope } else { f64::NAN };
                (gamma(shape(power), bench.rng) / rate).clamp(LEAST_POSITIVE, 1.0 / LEAST_POSITIVE)
            }
            Method::Beta(ids) => {
                let mut shares = pair(ids).map(shape);
                dirichlet(&mut shares, bench.rng);
                shares[0]
            }
            Method::Enumeration(density) => self.enumerate(*density, machine, bench),
            Method::Slice(density, scale) => self.slice(*density, *scale, machine, bench),
            _ => self.draw_several(machine, bench),
        };
        machine.set(self.probes[0], value);
        machine.run(&self.finish);
        for &(place, id) in &self.writes {
            machine.unknowns[place as usize] = machine.get(id);
        }
    }

    /// Sets every probe, and returns the first.
    fn draw_several(&self, machine: &mut Machine, Bench { room, rng, .. }: &mut Bench) -> f64 {
        room.clear();
        let values = match &self.method {
            Method::Block(block) => block.draw(machine, room, rng),
            Method::Dirichlet(ids) => {
                room.extend(ids.iter().map(|&id| shape(machine.get(id))));
                dirichlet(room, rng);
                room
            }
            Method::Wishart(ids) => {
                let side = (2 * self.probes.len()).isqrt();
                let lower =
                    || (0..side).flat_map(|column| (column..side).map(move |row| (row, column)));
                room.resize(side * side, 0.0);
                for ((row, column), &id) in lower().zip(ids) {
                    let entry = machine.get(id) * if row == column { -2.0 } else { -1.0 };
                    (room[row + column * side], room[column + row * side]) = (entry, entry);
                }
                wishart(room, 2.0 * machine.get(ids[self.probes.len()]) + side as f64 + 1.0, rng);
                lower()
                    .enumerate()
                    .for_each(|(place, (row, column))| room[place] = room[row + column * side]);
                room
            }
            _ => &[f64::NAN][..],
        };
        self.probes.iter().zip(values).for_each(|(&id, &value)| machine.set(id, value));
        values[0]
    }

    fn range(&self, machine: &Machine) -> [f64; 2] {
        self.limits.iter().fold(self.span, |span, &[offset, slope]| {
            narrow(span, machine.get(offset), machine.get(slope))
        })
    }

    #[inline(always)]
    fn log_density(&self, density: Id, value: f64, machine: &mut Machine) -> f64 {
        machine.set(self.probes[0], value);
        machine.run(&self.trial);
        let log = machine.get(density);
        if log < f64::INFINITY { log } else { f64::NEG_INFINITY }
    }

    fn enumerate(
        &self,
        density: Id,
        machine: &mut Machine,
        Bench { room, rng, .. }: &mut Bench,
    ) -> f64 {
        let ([low, high], mut peak) = (self.span, f64::NEG_INFINITY);
        room.clear();
        for step in 0..=(high - low) as usize {
            room.push(self.log_density(density, low + step as f64, machine));
            peak = if room[step] > peak { room[step] } else { peak };
        }
        if peak == f64::NEG_INFINITY {
            return machine.get(self.origin);
        }
        room.iter_mut()
            .for_each(|own| *own = if *own == peak { 1.0 } else { libm::exp(*own - peak) });
        low + random::weighted(room, rng) as f64
    }

    fn slice(&self, density: Id, scale: Scale, machine: &mut Machine, bench: &mut Bench) -> f64 {
        let ([low, high], origin) = (self.range(machine), machine.get(self.origin));
        let from = match scale {
            Scale::Linear => origin,
            Scale::Log => libm::log(origin.max(LEAST_POSITIVE)),
            Scale::Logit => {
                libm::log(origin.max(LEAST_POSITIVE) / (1.0 - origin).max(f64::EPSILON))
            }
            Scale::Whole => origin + uniform(bench.rng),
        };
        let value_at = |place: f64| match scale {
            Scale::Linear => place,
            Scale::Log => libm::exp(place),
            Scale::Logit => Op::Ilogit.apply(place, 0.0),
            Scale::Whole => place.floor(),
        };
        let mut height = |place: f64| {
            let value = value_at(place);
            let log_jacobian = match scale {
                _ if !(low <= value && value <= high) => return f64::NEG_INFINITY,
                Scale::Log | Scale::Logit
                    if !(LEAST_POSITIVE / 2.0..=1.0 / LEAST_POSITIVE).contains(&value) =>
                {
                    return f64::NEG_INFINITY;
                }
                Scale::Log => place,
                Scale::Logit => libm::log(value * (1.0 - value)),
                _ => 0.0,
            };
            self.log_density(density, value, machine) + log_jacobian
        };
        let (now, width) = ([from, height(from)], &mut bench.widths[self.width]);
        let [to, _] = slice::draw(height, now, width.value.into(), bench.rng);
        if width.uses < bench.warm_up {
            width.uses += 1;
            let (wanted, share) = (
                (slice::WIDTH * (to - from).abs()) as f32,
                (1.0 / (1 + width.uses) as f32).max(0.1),
            );
            width.value = (width.value + share * (wanted - width.value)).clamp(1e-30, 1e30);
        }
        if to == from { origin } else { value_at(to) }
    }
}

/// From the power of a variable in its density. A shape below rounding error has been lost in that.
fn shape(power: f64) -> f64 {
    if power == -1.0 { f64::EPSILON } else { power + 1.0 }
}

/// From the density exp(pull δ + curve δ²) on a range.
fn truncated_normal([pull, curve]: [f64; 2], [low, high]: [f64; 2], rng: &mut Stream) -> f64 {
    let (sd, mean) = ((-0.5 / curve).sqrt(), -0.5 * pull / curve);
    if !(pull + curve).is_finite() || curve > 0.0 || low.is_nan() || high.is_nan() {
        return f64::NAN;
    }
    let nearest = mean.max(low).min(high);
    // Where the curve cannot be felt, the density is exponential or flat.
    let is_curved = curve < 0.0 && (mean - nearest).abs() < 1e6 * sd && high - low > 1e-8 * sd;
    let slope = if curve < 0.0 { pull + 2.0 * curve * nearest } else { pull };
    let value = match is_curved {
        true => mean + sd * normal_between((low - mean) / sd, (high - mean) / sd, rng),
        false if slope == 0.0 => low + (high - low) * uniform(rng),
        false => {
            let drop = libm::log1p(uniform(rng) * libm::expm1(-slope.abs() * (high - low)));
            drop / slope + if slope < 0.0 { low } else { high }
        }
    };
    if value.is_nan() {
        value
    } else {
        value.min(high).max(if low == 0.0 { LEAST_POSITIVE } else { low })
    }
}
