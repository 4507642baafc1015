//! log χ²₁ as a mixture of ten normals, and the draw of an error's component.

use crate::{
    plot::axis::Span,
    random::{self, Stream, exponential, uniform},
};
use std::sync::LazyLock;

/// Omori, Chib, Shephard & Nakajima (2007), Table 1.
const WEIGHTS: [f64; 10] =
    [0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115];
pub const MEANS: [f64; 10] =
    [1.92677, 1.34744, 0.73504, 0.02266, -0.85173, -1.97278, -3.46788, -5.55246, -8.68384, -14.65];
const VARIANCES: [f64; 10] =
    [0.11265, 0.17788, 0.26768, 0.40611, 0.62699, 0.98583, 1.57469, 2.54498, 4.16591, 7.33342];
pub const PRECISIONS: [f64; 10] = {
    let (mut precisions, mut k) = (VARIANCES, 0);
    while k < 10 {
        precisions[k] = 1.0 / VARIANCES[k];
        k += 1;
    }
    precisions
};

const TABULATED: Span = Span { low: -16.0, high: 4.0 };
const CELLS: usize = 640;

/// For the errors in one narrow cell: each component's least half-square, and the running shares
/// of the densities there. Rejection from these is exact, and needs no exponential function.
struct Envelope {
    least: [f64; 10],
    shares: [f64; 10],
}

static ENVELOPES: LazyLock<Vec<Envelope>> = LazyLock::new(|| {
    let envelope = |cell: usize| {
        let [low, high] = [cell, cell + 1].map(|edge| TABULATED.at(edge as f64 / CELLS as f64));
        let least: [f64; 10] = std::array::from_fn(|k| half_square(k, MEANS[k].clamp(low, high)));
        let (heights, mut sum) = (heights(least), 0.0);
        let total: f64 = heights.iter().sum();
        let shares = heights.map(|height| {
            sum += height;
            sum / total
        });
        Envelope { least, shares }
    };
    (0..CELLS).map(envelope).collect()
});

fn half_square(k: usize, error: f64) -> f64 {
    (error - MEANS[k]).powi(2) * PRECISIONS[k] / 2.0
}

/// Each component's share of the density, to a common factor.
fn heights(half_squares: [f64; 10]) -> [f64; 10] {
    let least = half_squares.into_iter().fold(f64::INFINITY, f64::min);
    std::array::from_fn(|k| WEIGHTS[k] * PRECISIONS[k].sqrt() * (least - half_squares[k]).exp())
}

pub fn draw_component(error: f64, rng: &mut Stream) -> usize {
    let place = TABULATED.fraction(error) * CELLS as f64;
    let Some(Envelope { least, shares }) = ENVELOPES.get(place as usize).filter(|_| place >= 0.0)
    else {
        return random::weighted(&heights(std::array::from_fn(|k| half_square(k, error))), rng);
    };
    loop {
        let level = uniform(rng);
        let k = shares[..9].iter().filter(|&&share| share < level).count();
        if exponential(rng) > half_square(k, error) - least[k] {
            return k;
        }
    }
}

#[test]
fn the_mixture_is_close_to_log_chi_squared_and_components_have_their_shares() {
    let rng = &mut random::stream(1, "test", 0);
    for error in [-19.0, -7.3, -2.01, 0.0, 1.4, 2.6, 4.5] {
        let parts: [f64; 10] = std::array::from_fn(|k| {
            WEIGHTS[k] * PRECISIONS[k].sqrt() * (-half_square(k, error)).exp()
        });
        let total: f64 = parts.iter().sum();
        assert!((total - ((error - f64::exp(error)) / 2.0).exp()).abs() < 1.5e-3, "{error}");
        random::goodness::assert_uniform(200_000, || {
            let k = draw_component(error, rng);
            (parts[..k].iter().sum::<f64>() + parts[k] * uniform(rng)) / total
        });
    }
}
