//! `exp`, `log`, `ilogit` and powers, four rows at a time in SIMD.
//!
//! The `wide` crate has these too, but fuses multiplications with additions where a machine can, and
//! then the page and the command would make different draws. Each function here answers only for
//! ordinary numbers, and leaves the rest to the operation's own record.

use crate::language::algebra::{Op, at_row};
use bytemuck::cast;
use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use wide::{f64x4, u64x4};

/// Within it, exp is neither subnormal nor infinite.
const USUAL_EXPONENT: f64 = 700.0;
/// Below it, exp rounds to 0.
const VANISHING_EXPONENT: f64 = -746.0;
/// A sum with this is rounded to a whole number, which then stands in its lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
/// log 2, as a part that any exponent multiplies exactly, and the rest.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff);
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;

/// Computes a column, and says so, if the operation is one of these.
pub fn apply(op: Op, results: &mut [f64], a: &[f64], b: &[f64]) -> bool {
    let columns = Columns { op, results, a, b };
    match op {
        Op::Exp => columns.fill(|x, _| exp(x)),
        Op::Log => columns.fill(|x, _| log(x)),
        Op::Ilogit => columns.fill(|x, _| Some(1.0 / (exp(-x)? + 1.0))),
        // Squares, reciprocals and roots have quicker ways.
        Op::Pow if b.len() == 1 && (2.0 * b[0]).fract() == 0.0 => return false,
        // A base that all share needs only one log.
        Op::Pow if a.len() == 1 && a[0] > 0.0 && a[0].fract() > 0.0 => {
            let log_of_base = libm::log(a[0]);
            columns.fill(|_, exponent| exp(exponent * log_of_base))
        }
        Op::Pow => columns.fill(power),
        _ => return false,
    }
    true
}

/// Whether it is worth gathering scattered operands of this operation into a column.
pub fn is_costly(op: Op) -> bool {
    matches!(op, Op::Exp | Op::Log | Op::Ilogit)
}

/// Each number becomes its exp.
pub fn exponentiate(numbers: &mut [f64]) {
    let (fours, rest) = numbers.as_chunks_mut();
    for four in fours {
        *four = exp(f64x4::from_array(*four)).map_or_else(|| four.map(libm::exp), f64x4::to_array);
    }
    rest.iter_mut().for_each(|number| *number = libm::exp(*number));
}

struct Columns<'a> {
    op: Op,
    results: &'a mut [f64],
    a: &'a [f64],
    b: &'a [f64],
}

impl Columns<'_> {
    fn fill(self, function: impl Fn(f64x4, f64x4) -> Option<f64x4>) {
        let Self { op, results, a, b } = self;
        let length = results.len();
        for first in (0..length).step_by(4) {
            // The last four overlap those before them, if there are any.
            let first = first.min(length.saturating_sub(4));
            let rows = first..length.min(first + 4);
            match (
                function(four_of(a, first), four_of(b, first)),
                results[first..].first_chunk_mut(),
            ) {
                (Some(values), Some(four)) => *four = values.to_array(),
                (Some(values), None) => results.copy_from_slice(&values.to_array()[..length]),
                (None, _) => rows.for_each(|row| {
                    results[row] = op.record().value(at_row(a, row), at_row(b, row))
                }),
            }
        }
    }
}

/// A shorter column repeats its last row.
#[inline(always)]
fn four_of(column: &[f64], first: usize) -> f64x4 {
    match (column, column.get(first..first + 4)) {
        (&[only], _) => f64x4::splat(only),
        (_, Some(&[a, b, c, d])) => f64x4::from_array([a, b, c, d]),
        _ => f64x4::from_array(std::array::from_fn(|row| column[row.min(column.len() - 1)])),
    }
}

/// Σ coefficients[k] xᵏ, for an even `COUNT`. Odd and even terms do not wait for each other.
#[inline(always)]
fn series<const COUNT: usize>(x: f64x4, coefficients: [f64; COUNT]) -> f64x4 {
    let square = x * x;
    let mut even = f64x4::splat(coefficients[COUNT - 2]);
    let mut odd = f64x4::splat(coefficients[COUNT - 1]);
    for pair in (0..COUNT / 2 - 1).rev() {
        even = even * square + coefficients[2 * pair];
        odd = odd * square + coefficients[2 * pair + 1];
    }
    even + odd * x
}

/// 1/2!, 1/3!, …
const EXP_SERIES: [f64; 12] = {
    let mut coefficients = [0.5; 12];
    let mut k = 1;
    while k < coefficients.len() {
        coefficients[k] = coefficients[k - 1] / (k + 2) as f64;
        k += 1;
    }
    coefficients
};

/// 2/3, 2/5, …
const ATANH_SERIES: [f64; 10] = {
    let mut coefficients = [0.0; 10];
    let mut k = 0;
    while k < coefficients.len() {
        coefficients[k] = 2.0 / (2 * k + 3) as f64;
        k += 1;
    }
    coefficients
};

/// 2ᵏeʳ, where x = k log 2 + r.
#[inline(always)]
fn exp(x: f64x4) -> Option<f64x4> {
    let is_usual = x.abs().simd_lt(f64x4::splat(USUAL_EXPONENT));
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
    let two_to_k: f64x4 = cast((cast::<_, u64x4>(rounded) + u64x4::splat(1023)) << 52);
    let value = ((r + r * r * series(r, EXP_SERIES)) + 1.0) * two_to_k;
    (is_usual | x.simd_lt(f64x4::splat(VANISHING_EXPONENT))).all().then(|| value & is_usual)
}

/// k log 2 + log m, where x = 2ᵏm and m is within √2 of 1.
#[inline(always)]
fn log(x: f64x4) -> Option<f64x4> {
    let is_usual = x.simd_ge(f64x4::splat(f64::MIN_POSITIVE)) & x.simd_le(f64x4::splat(f64::MAX));
    let bits: u64x4 = cast(x);
    let biased_k = (bits + u64x4::splat(1f64.to_bits() - (SQRT_2 / 2.0).to_bits())) >> 52;
    let m: f64x4 = cast(bits - (biased_k << 52) + u64x4::splat(1f64.to_bits()));
    let k = cast::<_, f64x4>(biased_k | u64x4::splat(ROUNDER.to_bits())) - (ROUNDER + 1023.0);
    is_usual.all().then(|| log_of_parts(k, m - 1.0))
}

/// k log 2 + log(1 + f), by log(1 + f) = 2 atanh(s) with s = f/(2 + f). The small terms are added first.
#[inline(always)]
fn log_of_parts(k: f64x4, f: f64x4) -> f64x4 {
    let s = f / (f + 2.0);
    let half_square = f * f * 0.5;
    let tail = s * (half_square + s * s * series(s * s, ATANH_SERIES));
    k * LN_2_HIGH + (f - (half_square - (tail + k * LN_2_LOW)))
}

/// A whole number's whole power may be a count or a subscript, so it must be exact.
#[inline(always)]
fn power(base: f64x4, exponent: f64x4) -> Option<f64x4> {
    let is_whole = |x: f64x4| x.simd_eq(x.floor());
    if (is_whole(base) & is_whole(exponent)).any() { None } else { exp(exponent * log(base)?) }
}

#[test]
fn every_row_has_its_records_value_to_within_rounding() {
    use crate::random::{normal, stream, uniform};
    let rng = &mut stream(1, "test", 0);
    let edges = [0.0, 1.0, 2.0, 3.0, -1.0, 705.0, -720.0, -800.0, 1e-310, f64::MAX];
    let edges = [&edges[..], &[f64::INFINITY, f64::NEG_INFINITY, f64::NAN]].concat();
    let mut number = || match uniform(rng) {
        ..0.1 => edges[crate::random::index(edges.len(), rng)],
        _ => (normal(rng) + 1.0) * libm::exp(2.0 * normal(rng)),
    };
    for op in [Op::Exp, Op::Log, Op::Ilogit, Op::Pow] {
        for length in (2..10).cycle().take(20_000) {
            let [mut a, b] = [(); 2].map(|()| Vec::from_iter((0..length).map(|_| number())));
            if length % 3 == 0 {
                a.truncate(1);
            }
            let mut results = vec![0.0; length];
            assert!(apply(op, &mut results, &a, &b));
            for ((&found, &a), &b) in results.iter().zip(a.iter().cycle()).zip(&b) {
                let wanted = op.record().value(a, b);
                // A power's exponent magnifies the rounding of its log.
                let magnified = if op == Op::Pow { libm::log(wanted.abs()).abs() } else { 0.0 };
                let scale = wanted.abs() * (1.0 + magnified);
                let is_same = found == wanted || (found.is_nan() && wanted.is_nan());
                let is_close = (found - wanted).abs() <= 4.0 * f64::EPSILON * scale;
                assert!(is_same || is_close, "{op:?} of {a} and {b}: {found}, not {wanted}");
            }
        }
    }
}
