//! The logs of the two links, which is where a binary regression spends its time. Near 0, where nearly
//! all rows are, each is a Taylor series about the nearest of some knots.

use super::special::{ilogit, normal_density_over};
use crate::random::truncated::log_normal_tail;
use std::{f64::consts::SQRT_2, sync::LazyLock};

const KNOTS_PER_UNIT: f64 = 32.0;
const TERMS: usize = 8;

/// The Taylor coefficients of a function's slope.
type Slope = [f64; TERMS - 1];

struct Table {
    low: f64,
    series: Vec<[f64; TERMS]>,
}

impl Table {
    /// `at` gives the function's value and slope at a knot.
    fn new([low, high]: [f64; 2], at: fn(f64) -> (f64, Slope)) -> Self {
        let series = |knot: u32| {
            let (value, slope) = at(low + f64::from(knot) / KNOTS_PER_UNIT);
            std::array::from_fn(|k| if k == 0 { value } else { slope[k - 1] / k as f64 })
        };
        Self { low, series: (0..=((high - low) * KNOTS_PER_UNIT) as u32).map(series).collect() }
    }

    /// Within its range. The terms are paired, so that fewer wait for each other.
    #[inline(always)]
    fn at(&self, x: f64) -> f64 {
        // A sum with this is rounded to a whole number, which then stands in its lowest bits.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let rounded = (x - self.low) * KNOTS_PER_UNIT + ROUNDER;
        let step = x - (self.low + (rounded - ROUNDER) / KNOTS_PER_UNIT);
        let c = &self.series[rounded.to_bits() as u32 as usize];
        let pair = |k: usize| c[k] + c[k + 1] * step;
        let square = step * step;
        (pair(0) + pair(2) * square) + (pair(4) + pair(6) * square) * (square * square)
    }
}

/// The coefficient of xᵏ in a series' square.
fn of_square(series: &Slope, k: usize) -> f64 {
    (0..=k).map(|j| series[j] * series[k - j]).sum()
}

/// log Φ(z). Its slope h = φ/Φ obeys h′ = −h(z + h), which gives each coefficient from those before.
#[inline]
pub fn log_phi(z: f64) -> f64 {
    const LOW: f64 = -6.0;
    /// From here on, Φ rounds to 1.
    const HIGH: f64 = 8.5;
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        Table::new([LOW, HIGH], |z| {
            let smaller_side = libm::erfc(z.abs() / SQRT_2) / 2.0;
            let value = if z < 0.0 { libm::log(smaller_side) } else { libm::log1p(-smaller_side) };
            let mut h = [normal_density_over(z, value); TERMS - 1];
            for k in 0..TERMS - 2 {
                let earlier = if k > 0 { h[k - 1] } else { 0.0 };
                h[k + 1] = -(z * h[k] + earlier + of_square(&h, k)) / (k + 1) as f64;
            }
            (value, h)
        })
    });
    if LOW < z && z < HIGH {
        TABLE.at(z)
    } else if z >= HIGH {
        0.0
    } else if z.is_nan() {
        z
    } else {
        log_normal_tail(-z)
    }
}

/// log(1 + eˣ). Its slope p obeys p′ = p − p².
#[inline]
pub fn softplus(x: f64) -> f64 {
    const REACH: f64 = 16.0;
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        Table::new([-REACH, REACH], |x| {
            let mut p = [ilogit(x); TERMS - 1];
            for k in 0..TERMS - 2 {
                p[k + 1] = (p[k] - of_square(&p, k)) / (k + 1) as f64;
            }
            (softplus_by_libm(x), p)
        })
    });
    if x.abs() < REACH {
        TABLE.at(x)
    } else if x == f64::NEG_INFINITY {
        0.0
    } else {
        softplus_by_libm(x)
    }
}

fn softplus_by_libm(x: f64) -> f64 {
    x.max(0.0) + libm::log1p(libm::exp(-x.abs()))
}

#[test]
fn the_tables_agree_with_libm() {
    for x in (-20_000..20_000).map(|step| f64::from(step) / 997.0) {
        assert!((log_phi(x) - log_normal_tail(-x)).abs() < 2e-14, "{x}");
        assert!((softplus(x) / softplus_by_libm(x) - 1.0).abs() < 4.0 * f64::EPSILON, "{x}");
    }
}
