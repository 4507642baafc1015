//! Draws that need only the log density at the values that they try.

use super::{Declined, Draw, Method, Strategy, only_if};
use crate::{
    engine::kernels::slice,
    language::{
        algebra::{Known, special::ilogit},
        laws::variates::LEAST_POSITIVE,
        moves::Space,
    },
    random::{Stream, uniform},
};
use serde::{Deserialize, Serialize};

/// A count with more values than this is drawn by a slice.
const MOST_ENUMERATED: f64 = 50.0;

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
        Ok(Method { inputs: vec![node.log_density()], draw: Draw::Slice(Scale::Whole) })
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
        Ok(Method { inputs: vec![node.log_density()], draw: Draw::Slice(scale) })
    },
};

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

    fn learn(&mut self, jump: f64) {
        self.uses += 1;
        let wanted = (slice::WIDTH * jump.abs()) as f32;
        let share = (1.0 / (1 + self.uses) as f32).max(0.1);
        self.value = (self.value + share * (wanted - self.value)).clamp(1e-30, 1e30);
    }
}

impl Scale {
    fn coordinate(self, value: f64, rng: &mut Stream) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => libm::log(value.max(LEAST_POSITIVE)),
            Self::Logit => libm::log(value.max(LEAST_POSITIVE) / (1.0 - value).max(f64::EPSILON)),
            Self::Whole => value + uniform(rng),
        }
    }

    fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear => coordinate,
            Self::Log => libm::exp(coordinate),
            Self::Logit => ilogit(coordinate),
            Self::Whole => coordinate.floor(),
        }
    }

    /// `None` where the value is too near 0 or ∞ to be worked with.
    fn log_jacobian(self, coordinate: f64, value: f64) -> Option<f64> {
        match self {
            Self::Linear | Self::Whole => Some(0.0),
            _ if !(LEAST_POSITIVE / 2.0..=1.0 / LEAST_POSITIVE).contains(&value) => None,
            Self::Log => Some(coordinate),
            Self::Logit => Some(libm::log(value * (1.0 - value))),
        }
    }

    /// The value after `present`. The width is tuned in its first `warm_up` uses.
    pub fn slice(
        self,
        mut log_density: impl FnMut(f64) -> f64,
        (present, [low, high]): (f64, [f64; 2]),
        (width, warm_up): (&mut Width, u32),
        rng: &mut Stream,
    ) -> f64 {
        let mut height = |coordinate: f64| {
            let value = self.value(coordinate);
            match self.log_jacobian(coordinate, value) {
                Some(log_jacobian) if low <= value && value <= high => {
                    log_density(value) + log_jacobian
                }
                _ => f64::NEG_INFINITY,
            }
        };
        let from = self.coordinate(present, rng);
        let start = [from, height(from)];
        let [to, _] = slice::draw(height, start, width.value.into(), rng);
        if width.uses < warm_up {
            width.learn(to - from);
        }
        if to == from { present } else { self.value(to) }
    }
}
