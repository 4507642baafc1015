//! Draws that need only the log density at the values that they try.

use super::{Declined, Draw, Method, Strategy, change_point, only_if};
use crate::{
    engine::kernels::slice::{self, Bracket},
    language::{
        algebra::{Known, Term, expansion::steepest_exponent, special::ilogit},
        laws::variates::LEAST_POSITIVE,
        moves::{Move, Space},
    },
    random::{Stream, uniform},
};
use serde::{Deserialize, Serialize};

/// A count with more values than this is drawn by a slice.
const MOST_ENUMERATED: f64 = 50.0;
/// The most that cδ may be in exp(cδ). Its square is still a number.
const LARGEST_EXPONENT: f64 = 320.0;
/// A chain that is in its posterior finds a log density this much higher once in 10⁹ draws.
pub(super) const FAR_HIGHER: f64 = 20.0;
const MOST_CLIMBS: usize = 30;
/// A bracket that does not step out is this many times wider, so that it seldom cuts its slice short.
const WIDER: f64 = 4.0;
/// A width that has been tuned for less is not to be relied on.
const LEAST_TUNING: u32 = 20;

pub const ENUMERATION: Strategy = Strategy {
    name: "enumeration",
    note: Some("enumeration: it has few values"),
    fit: |node| {
        only_if(node.space.is_discrete())?;
        let is_short = node.fixed_ranges().iter().all(|[low, high]| high - low < MOST_ENUMERATED);
        if !is_short && node.space != Space::Label {
            return Err(Declined::ManyValues);
        }
        Ok(change_point::enumeration(node))
    },
};

pub const DISCRETE_SLICE: Strategy = Strategy {
    name: "discrete slice",
    note: None,
    fit: |node| {
        only_if(node.space.is_discrete())?;
        let slice = Slice { scale: Scale::Whole, reach: f64::INFINITY };
        Ok(Method { inputs: vec![node.log_density()], draw: Draw::Slice(slice) })
    },
};

pub const SLICE: Strategy = Strategy {
    name: "slice",
    note: None,
    fit: |node| {
        only_if(node.space == Space::Number)?;
        let log_density = node.log_density();
        Ok(Method { inputs: vec![log_density], draw: Draw::Slice(Slice::along(node, log_density)) })
    },
};

#[derive(Clone, Copy)]
pub struct Slice {
    scale: Scale,
    /// How far from the present value the log density can be relied on.
    reach: f64,
}

/// The coordinate along which a slice steps.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Log,
    Logit,
    /// Each whole number stands for the unit interval above it.
    Whole,
}

/// A slice's width, which follows the size of its jumps during warm-up.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Width {
    value: f32,
    uses: u32,
}

impl Width {
    pub const FIRST: Self = Self { value: 2.0, uses: 0 };

    /// Has it be tuned for a whole warm-up again.
    pub fn restart(&mut self) {
        self.uses = 0;
    }

    pub fn is_tuning(self, warm_up: u32) -> bool {
        self.uses < warm_up
    }

    pub fn is_tuned(self, warm_up: u32) -> bool {
        self.uses >= warm_up.max(LEAST_TUNING)
    }

    fn learn(&mut self, jump: f64) {
        self.uses += 1;
        let wanted = (slice::WIDTH * jump.abs()) as f32;
        let share = (1.0 / (1 + self.uses) as f32).max(0.1);
        self.value = (self.value + share * (wanted - self.value)).clamp(1e-30, 1e30);
    }
}

impl Scale {
    pub(super) fn coordinate(self, value: f64, rng: &mut Stream) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => libm::log(value.max(LEAST_POSITIVE)),
            Self::Logit => libm::log(value.max(LEAST_POSITIVE) / (1.0 - value).max(f64::EPSILON)),
            Self::Whole => value + uniform(rng),
        }
    }

    pub(super) fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear => coordinate,
            Self::Log => libm::exp(coordinate),
            Self::Logit => ilogit(coordinate),
            Self::Whole => coordinate.floor(),
        }
    }

    /// `None` where the value is too near 0 or ∞ to be worked with.
    pub(super) fn log_jacobian(self, coordinate: f64, value: f64) -> Option<f64> {
        match self {
            Self::Linear | Self::Whole => Some(0.0),
            _ if !(LEAST_POSITIVE / 2.0..=1.0 / LEAST_POSITIVE).contains(&value) => None,
            Self::Log => Some(coordinate),
            Self::Logit => Some(libm::log(value * (1.0 - value))),
        }
    }
}

/// One node's way along its scale.
#[derive(Clone, Copy)]
pub struct Line {
    scale: Scale,
    pub present: f64,
    from: f64,
    allowed: [f64; 2],
    /// So narrow that no interval meets the reach, which would make the step irreversible.
    widest: f64,
}

/// A point of a [`Line`] that the node may take.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub coordinate: f64,
    pub value: f64,
    pub log_jacobian: f64,
}

impl Slice {
    /// For a continuous number.
    pub(super) fn along(node: &Move, log_density: Term) -> Self {
        let scale = match node.known() {
            Known::UNIT => Scale::Logit,
            Known::NOT_NEGATIVE => Scale::Log,
            _ => Scale::Linear,
        };
        let reach = match scale {
            Scale::Linear => LARGEST_EXPONENT / steepest_exponent(node.terms, log_density),
            _ => f64::INFINITY,
        };
        Self { scale, reach }
    }

    pub fn line(self, present: f64, [low, high]: [f64; 2], rng: &mut Stream) -> Line {
        let Self { scale, reach } = self;
        Line {
            scale,
            present,
            from: scale.coordinate(present, rng),
            allowed: [low.max(present - reach), high.min(present + reach)],
            widest: reach / slice::MOST_STEPS_OUT as f64,
        }
    }
}

impl Line {
    #[inline(always)]
    pub fn at(&self, coordinate: f64) -> Option<Candidate> {
        let [low, high] = self.allowed;
        let value = self.scale.value(coordinate);
        let log_jacobian = self.scale.log_jacobian(coordinate, value)?;
        (low <= value && value <= high).then_some(Candidate { coordinate, value, log_jacobian })
    }

    pub fn start(&self) -> Option<Candidate> {
        self.at(self.from)
    }

    /// For a slice that does not step out. `height` is that at the start.
    pub fn bracket(&self, height: f64, width: Width, rng: &mut Stream) -> Bracket {
        Bracket::around([self.from, height], WIDER * self.stride(width), rng)
    }

    /// The value after so many slices. The width is tuned in its first `warm_up` uses.
    pub fn draw(
        &self,
        mut log_density: impl FnMut(f64) -> f64,
        slices: usize,
        (width, warm_up): (&mut Width, u32),
        rng: &mut Stream,
    ) -> f64 {
        let mut height = |coordinate: f64| {
            self.at(coordinate)
                .map_or(f64::NEG_INFINITY, |point| log_density(point.value) + point.log_jacobian)
        };
        let mut point = [self.from, height(self.from)];
        for _ in 0..slices {
            let [from, _] = point;
            if width.is_tuning(warm_up) {
                point = climb_and_draw(&mut height, point, self.stride(*width), rng);
                width.learn(point[0] - from);
            } else {
                point = slice::draw(&mut height, point, self.stride(*width), rng);
            }
        }
        if point[0] == self.from { self.present } else { self.scale.value(point[0]) }
    }

    fn stride(&self, width: Width) -> f64 {
        f64::from(width.value).min(self.widest)
    }
}

/// [`slice::draw`] for warm-up. Far below the peak a slice is vast, and a draw from it may land where
/// the numbers overflow. So wherever a far higher point is met, the draw begins again from there.
pub(super) fn climb_and_draw(
    mut height: impl FnMut(f64) -> f64,
    mut start: [f64; 2],
    mut width: f64,
    rng: &mut Stream,
) -> [f64; 2] {
    for _ in 0..MOST_CLIMBS {
        let [from, from_height] = start;
        let [mut best, mut best_height] = start;
        let watched_height = |coordinate: f64| {
            let found = height(coordinate);
            if found > best_height {
                [best, best_height] = [coordinate, found];
            }
            found
        };
        let drawn = slice::draw(watched_height, start, width, rng);
        if best_height <= from_height + FAR_HIGHER {
            return drawn;
        }
        start = [best, best_height];
        width = (best - from).abs();
    }
    start
}
