//! Exact draws, for a conditional whose log density has just the functions of a known law.

use super::{Declined, Draw, Method, Strategy, only_if};
use crate::{
    language::{
        algebra::{
            Known, at_row,
            routines::{lower_cells, side_of_lower, square},
        },
        laws::variates::{LEAST_POSITIVE, beta, dirichlet, gamma, kept_finite, wishart},
        moves::{Move, Space},
    },
    random::{ChiSquared, Stream, normal, truncated::normal_between, uniform},
};

const WHOLE_LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// linear × δ + quadratic × δ².
pub const NORMAL: Strategy = Strategy {
    name: "normal",
    note: Some("conjugate: normal"),
    fit: |node| {
        only_if(node.space == Space::Number && node.has_range(WHOLE_LINE))?;
        let [linear, quadratic] = node.coefficients([node.trial(), node.trial().squared()])?;
        only_if(quadratic.term.number() != Some(0.0))?;
        let draw = Draw::Plate(|inputs, draws, rng| {
            each_row(inputs, draws, |linear, quadratic| {
                let variance = -0.5 / quadratic;
                linear * variance + normal(rng) * variance.sqrt()
            })
        });
        Ok(Method { inputs: vec![linear.term, quadratic.term], draw })
    },
};

/// The same within bounds, where δ² may be absent.
pub const TRUNCATED_NORMAL: Strategy = Strategy {
    name: "truncated normal",
    note: Some("conjugate: truncated normal"),
    fit: |node| {
        only_if(node.space == Space::Number && !node.has_range(WHOLE_LINE))?;
        let [linear, quadratic] = node.coefficients([node.trial(), node.trial().squared()])?;
        let draw = Draw::Exact(|inputs, range, draw, rng| {
            draw[0] = truncated_normal(inputs[0], inputs[1], range, rng)
        });
        Ok(Method { inputs: vec![linear.term, quadratic.term], draw })
    },
};

/// (shape − 1) log x − rate × x.
pub const GAMMA: Strategy = Strategy {
    name: "gamma",
    note: Some("conjugate: gamma"),
    fit: |node| {
        only_if(node.space == Space::Number && node.known() == Known::NOT_NEGATIVE)?;
        let [power, slope] = node.coefficients([node.trial().log(), node.trial()])?;
        require_range(node, [0.0, f64::INFINITY])?;
        Ok(Method {
            inputs: vec![(power + 1.0).term, (-slope).term],
            draw: Draw::Plate(draw_gammas),
        })
    },
};

/// (a − 1) log p + (b − 1) log(1 − p).
pub const BETA: Strategy = Strategy {
    name: "beta",
    note: Some("conjugate: beta"),
    fit: |node| {
        only_if(node.space == Space::Number && node.known() == Known::UNIT)?;
        let powers = node.coefficients([node.trial().log(), node.trial().log_complement()])?;
        require_range(node, [0.0, 1.0])?;
        let draw = Draw::Plate(|inputs, draws, rng| {
            each_row(inputs, draws, |a, b| beta(shape(a), shape(b), rng))
        });
        Ok(Method { inputs: powers.map(|power| (power + 1.0).term).into(), draw })
    },
};

/// Σ (weight − 1) log share.
pub const DIRICHLET: Strategy = Strategy {
    name: "Dirichlet",
    note: Some("conjugate: Dirichlet"),
    fit: |node| {
        only_if(node.space == Space::Simplex)?;
        let powers =
            node.all_coefficients(&Vec::from_iter(node.trials().map(|share| share.log())))?;
        node.require_no_limits()?;
        let draw = Draw::Exact(|weights, _, shares, rng| {
            for (share, &weight) in shares.iter_mut().zip(weights) {
                *share = shape(weight);
            }
            dirichlet(shares, rng);
        });
        Ok(Method { inputs: powers.into_iter().map(|power| (power + 1.0).term).collect(), draw })
    },
};

/// (degrees − side − 1)/2 × log |X| − tr(RX)/2. The inputs are the degrees, and R's lower triangle.
pub const WISHART: Strategy = Strategy {
    name: "Wishart",
    note: Some("conjugate: Wishart"),
    fit: |node| {
        only_if(node.space == Space::Matrix)?;
        let cells = Vec::from_iter(node.trials().map(|cell| cell.term));
        let log_determinant = node.terms.expr(node.terms.log_determinant(&square(&cells)));
        let found = node.all_coefficients(&Vec::from_iter(
            [log_determinant].into_iter().chain(node.trials()),
        ))?;
        node.require_no_limits()?;
        let side = side_of_lower(cells.len());
        let mut inputs = vec![(2.0 * found[0] + (side as f64 + 1.0)).term];
        for ((row, column), &coefficient) in lower_cells(side).zip(&found[1..]) {
            // The trace has each cell below the diagonal twice.
            inputs.push((if row == column { -2.0 } else { -1.0 } * coefficient).term);
        }
        Ok(Method {
            inputs,
            draw: Draw::Exact(|inputs, _, draw, rng| wishart(&inputs[1..], inputs[0], draw, rng)),
        })
    },
};

/// Makes each draw from its row of the two inputs.
#[inline(always)]
pub fn each_row(
    [first, second]: [&[f64]; 2],
    draws: &mut [f64],
    mut draw: impl FnMut(f64, f64) -> f64,
) {
    for (row, value) in draws.iter_mut().enumerate() {
        *value = draw(at_row(first, row), at_row(second, row));
    }
}

/// From shapes and rates. A shape that all share is prepared once.
pub fn draw_gammas(inputs @ [shapes, _]: [&[f64]; 2], draws: &mut [f64], rng: &mut Stream) {
    let over = |unit: f64, rate: f64| if rate > 0.0 { kept_finite(unit / rate) } else { f64::NAN };
    match *shapes {
        [shared @ 1.0..1e300] => {
            let doubled = ChiSquared::new(2.0 * shared);
            each_row(inputs, draws, |_, rate| over(doubled.sample(rng) / 2.0, rate))
        }
        _ => each_row(inputs, draws, |computed, rate| over(gamma(shape(computed), rng), rate)),
    }
}

fn require_range(node: &Move, range: [f64; 2]) -> Result<(), Declined> {
    if node.has_range(range) { Ok(()) } else { Err(Declined::Bounds) }
}

/// A shape below rounding error has been lost in its power, shape − 1.
fn shape(computed: f64) -> f64 {
    if computed == 0.0 { f64::EPSILON } else { computed }
}

/// From the density exp(linear × δ + quadratic × δ²) on a range.
fn truncated_normal(linear: f64, quadratic: f64, [low, high]: [f64; 2], rng: &mut Stream) -> f64 {
    if !(linear + quadratic).is_finite() || quadratic > 0.0 || low.is_nan() || high.is_nan() {
        return f64::NAN;
    }
    let sd = (-0.5 / quadratic).sqrt();
    let mean = -0.5 * linear / quadratic;
    let nearest = mean.max(low).min(high);
    // Where the curvature cannot be felt, the density is exponential or flat.
    let is_curved = quadratic < 0.0 && (mean - nearest).abs() < 1e6 * sd && high - low > 1e-8 * sd;
    let slope = if quadratic < 0.0 { linear + 2.0 * quadratic * nearest } else { linear };
    let value = if is_curved {
        mean + sd * normal_between((low - mean) / sd, (high - mean) / sd, rng)
    } else if slope == 0.0 {
        low + (high - low) * uniform(rng)
    } else {
        let drop = libm::log1p(uniform(rng) * libm::expm1(-slope.abs() * (high - low)));
        drop / slope + if slope < 0.0 { low } else { high }
    };
    if value.is_nan() {
        value
    } else {
        value.min(high).max(if low == 0.0 { LEAST_POSITIVE } else { low })
    }
}
