//! Draws that need only the log density at the values that they try.

use super::{Declined, Draw, Method, Strategy, only_if};
use crate::{
    engine::kernels::slice,
    language::{
        algebra::{Known, expansion::steepest_exponent, special::ilogit},
        laws::variates::LEAST_POSITIVE,
        moves::Space,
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

pub const ENUMERATION: Strategy = Strategy {
    name: "enumeration",
    note: Some("enumeration: it has few values"),
    fit: |node| {
        only_if(node.space.is_discrete())?;
        let is_short = node.fixed_ranges().iter().all(|[low, high]| high - low < MOST_ENUMERATED);
        if !is_short && node.space != Space::Label {
            return Err(Declined::ManyValues);
        }
        Ok(Method { inputs: vec![node.log_density()], draw: Draw::Enumeration })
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
        let scale = match node.known() {
            Known::UNIT => Scale::Logit,
            Known::NOT_NEGATIVE => Scale::Log,
            _ => Scale::Linear,
        };
        let log_density = node.log_density();
        let reach = match scale {
            Scale::Linear => LARGEST_EXPONENT / steepest_exponent(node.terms, log_density),
            _ => f64::INFINITY,
        };
        Ok(Method { inputs: vec![log_density], draw: Draw::Slice(Slice { scale, reach }) })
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

impl Slice {
    /// The value after `present`. The width is tuned in its first `warm_up` uses.
    pub fn draw(
        self,
        mut log_density: impl FnMut(f64) -> f64,
        (present, [low, high]): (f64, [f64; 2]),
        (width, warm_up): (&mut Width, u32),
        rng: &mut Stream,
    ) -> f64 {
        let Self { scale, reach } = self;
        let allowed = low.max(present - reach)..=high.min(present + reach);
        let mut height = |coordinate: f64| {
            let value = scale.value(coordinate);
            match scale.log_jacobian(coordinate, value) {
                Some(log_jacobian) if allowed.contains(&value) => log_density(value) + log_jacobian,
                _ => f64::NEG_INFINITY,
            }
        };
        let from = scale.coordinate(present, rng);
        let start = [from, height(from)];
        // So narrow that stepping out never meets the reach, which would make the step irreversible.
        let stride = f64::from(width.value).min(reach / slice::MOST_STEPS_OUT as f64);
        let to;
        if width.uses < warm_up {
            [to, _] = climb_and_draw(height, start, stride, rng);
            width.learn(to - from);
        } else {
            [to, _] = slice::draw(height, start, stride, rng);
        }
        if to == from { present } else { scale.value(to) }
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
