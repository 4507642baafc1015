//! The five targets.

use super::{RHO, SHAPE};
use crate::{
    engine::Settings,
    math::marginal::Marginal,
    plot::{Point, axis::Span},
    random::{Stream, normal, uniform},
};
use std::f64::consts::TAU;

const BANANA_SD: f64 = 0.5;
const RING_RADIUS: f64 = 2.0;
const RING_SD: f64 = 0.2;
const MODE: f64 = 1.2;
const MODE_SD: f64 = 0.6;
const FUNNEL_SD: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// With its correlation.
    Tilted(f64),
    Banana,
    Ring,
    Modes,
    Funnel,
}

impl Shape {
    pub fn of(settings: &Settings) -> Self {
        [Self::Tilted(settings.get(&RHO)), Self::Banana, Self::Ring, Self::Modes, Self::Funnel]
            [settings.get(&SHAPE) as usize]
    }

    /// The log density up to a constant, and its gradient.
    pub fn at(self, [x, y]: Point) -> (f64, Point) {
        // y given x is normal, about a curve with this height and slope.
        let about_curve = |[height, slope]: [f64; 2], variance: f64| {
            let pull = (height - y) / variance;
            (-(x * x + pull * (height - y)) / 2.0, [-x - pull * slope, pull])
        };
        match self {
            Self::Tilted(rho) => about_curve([rho * x, rho], 1.0 - rho * rho),
            Self::Banana => about_curve([x * x - 1.0, 2.0 * x], BANANA_SD.powi(2)),
            Self::Ring => {
                let radius = (x * x + y * y).sqrt().max(1e-300);
                let pull = (RING_RADIUS - radius) / RING_SD.powi(2);
                (-pull * (RING_RADIUS - radius) / 2.0, [x, y].map(|part| pull * part / radius))
            }
            Self::Modes => {
                let (precision, lean) = (MODE_SD.powi(-2), MODE * (x + y) / MODE_SD.powi(2));
                let log_cosh = lean.abs() + (-2.0 * lean.abs()).exp().ln_1p();
                (
                    log_cosh - precision * (x * x + y * y) / 2.0,
                    [x, y].map(|part| precision * (MODE * libm::tanh(lean) - part)),
                )
            }
            Self::Funnel => {
                let pull = -y * libm::exp(-x);
                (
                    -((x / FUNNEL_SD).powi(2) + x - pull * y) / 2.0,
                    [-x / FUNNEL_SD.powi(2) - (1.0 + pull * y) / 2.0, pull],
                )
            }
        }
    }

    pub fn draw(self, rng: &mut Stream) -> Point {
        let [a, b] = [normal(rng), normal(rng)];
        match self {
            Self::Tilted(rho) => [a, rho * a + (1.0 - rho * rho).sqrt() * b],
            Self::Banana => [a, a * a - 1.0 + BANANA_SD * b],
            Self::Modes => {
                let centre = if uniform(rng) < 0.5 { MODE } else { -MODE };
                [a, b].map(|z| centre + MODE_SD * z)
            }
            Self::Funnel => [FUNNEL_SD * a, (FUNNEL_SD * a / 2.0).exp() * b],
            // The radius is normal, weighted by its circle's length.
            Self::Ring => loop {
                let radius = RING_RADIUS + RING_SD * normal(rng);
                if 2.0 * RING_RADIUS * uniform(rng) < radius {
                    let (sine, cosine) = (TAU * uniform(rng)).sin_cos();
                    break [radius * cosine, radius * sine];
                }
            },
        }
    }

    pub fn marginals(self) -> Option<[Marginal; 2]> {
        let sd = if self == Self::Funnel { FUNNEL_SD } else { 1.0 };
        let over_x =
            |y| Span::new(-8.0 * sd, 8.0 * sd).spaced(641).map(|x| self.at([x, y]).0.exp()).sum();
        let of_y = if let Self::Tilted(_) = self {
            Marginal::normal(0.0, 1.0)
        } else {
            Marginal::around(&over_x, 0.0, 1.0)
        }?;
        let is_symmetric = matches!(self, Self::Ring | Self::Modes);
        Some([if is_symmetric { of_y.clone() } else { Marginal::normal(0.0, sd)? }, of_y])
    }

    /// The model in words.
    pub fn text(self) -> &'static str {
        match self {
            Self::Tilted(_) => "Standard normals, with correlation ρ.",
            Self::Banana => "x ~ N(0, 1) and y ~ N(x² − 1, 0.5²).",
            Self::Ring => "The density falls as a normal, with sd 0.2, from a circle of radius 2.",
            Self::Modes => "Two normals with sd 0.6, at ±(1.2, 1.2).",
            Self::Funnel => "x ~ N(0, 3²) and y ~ N(0, eˣ).",
        }
    }
}
