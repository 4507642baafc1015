//! The functions of whole arrays.

use super::{Function, Outcome, Rule};
use crate::language::{
    algebra::{Expr, Op, Term, Terms, Value},
    laws::is_lopsided,
    limits::MOST_ELEMENTS,
    mistake::{Limit, Mistake},
};
use std::cmp::Ordering;

pub static FUNCTIONS: &[Function] = &[
    Function { name: "length", arguments: Some(1), rule: Rule::OfShape(length) },
    Function { name: "dim", arguments: Some(1), rule: Rule::OfShape(dimensions) },
    function(":", Some(2), sequence),
    function("c", None, |_, x| Ok(Value::vector(joined(x)))),
    function("rep", Some(2), repeat),
    function("sum", None, |terms, x| Ok(terms.sum(&joined(x)).into())),
    function("prod", None, |terms, x| Ok(reduce(terms, Op::Mul, x).unwrap_or(1.0.into()))),
    function("max", None, |terms, x| reduce(terms, Op::Max, x)),
    function("min", None, |terms, x| reduce(terms, Op::Min, x)),
    function("mean", Some(1), |terms, x| Ok(mean(terms, x[0].terms()).into())),
    function("sd", Some(1), standard_deviation),
    function("inprod", Some(2), inner_product),
    function("rank", Some(1), |terms, x| Ok(Value::vector(ranks(terms, x[0].terms())))),
    function("sort", Some(1), |terms, x| Ok(by_rank(terms, x[0].terms(), x[0].terms()))),
    function("order", Some(1), order),
    function("interp.lin", Some(3), interpolated),
    // These two are WinBUGS's.
    function("rank", Some(2), rank_of_one),
    function("ranked", Some(2), ranked),
    function("t", Some(1), transpose),
    function("%*%", Some(2), matrix_product),
    function("inverse", Some(1), |terms, x| {
        Ok(Value::new(x[0].shape(), terms.inverse(symmetric(terms, &x[0])?)))
    }),
    function("logdet", Some(1), |terms, x| {
        Ok(terms.log_determinant(symmetric(terms, &x[0])?).into())
    }),
];

const fn function(
    name: &'static str,
    arguments: Option<usize>,
    apply: fn(&Terms, &[Value]) -> Outcome,
) -> Function {
    Function { name, arguments, rule: Rule::OfArrays(apply) }
}

/// `a:b`, which never descends. Both are fixed, and may differ from turn to turn.
pub struct Range {
    pub first: Term,
    pub count: Term,
}

impl Range {
    pub fn between(terms: &Terms, ends: &[Value]) -> Result<Self, Mistake> {
        let end = |value: &Value| match *value {
            Value::Scalar(end) if !terms.is_fixed(end) => Err(Mistake::RangeUnknown),
            Value::Scalar(end)
                if terms.has_number(end, |x| !x.is_finite() || (x - x.round()).abs() >= 1e-9) =>
            {
                Err(Mistake::RangeNotWhole(end.number().unwrap_or(f64::NAN)))
            }
            Value::Scalar(end) => Ok(terms.expr(end).apply(Op::Round)),
            _ => Err(Mistake::RangeOfArray(value.shape().into())),
        };
        let first = end(&ends[0])?;
        let last = end(&ends[1])?;
        Ok(Self { first: first.term, count: (last - first + 1.0).positive_part().term })
    }
}

fn sequence(terms: &Terms, ends: &[Value]) -> Outcome {
    let Range { first, count } = Range::between(terms, ends)?;
    let count = count.number().ok_or(Mistake::RangeUnknown)? as usize;
    if count > MOST_ELEMENTS {
        return Err(Mistake::TooLarge(Limit::Range));
    }
    Ok(Value::vector((0..count).map(|step| terms.add(first, step as f64)).collect()))
}

fn joined(arrays: &[Value]) -> Vec<Term> {
    arrays.iter().flat_map(Value::terms).copied().collect()
}

fn length(shape: &[usize]) -> Value {
    (shape.iter().product::<usize>() as f64).into()
}

fn dimensions(shape: &[usize]) -> Value {
    let lengths = if shape.is_empty() { &[1] } else { shape };
    Value::vector(lengths.iter().map(|&length| (length as f64).into()).collect())
}

fn repeat(_: &Terms, x: &[Value]) -> Outcome {
    let values = x[0].terms();
    let times = x[1].numbers().ok_or(Mistake::RepCount)?;
    let is_count = |times: &f64| *times >= 0.0 && times.fract() == 0.0;
    if !times.iter().all(is_count) || ![1, values.len()].contains(&times.len()) {
        return Err(Mistake::RepCount);
    }
    let length = match times[..] {
        [times] => times * values.len().max(1) as f64,
        _ => times.iter().sum(),
    };
    if length > MOST_ELEMENTS as f64 {
        return Err(Mistake::TooLarge(Limit::Result));
    }
    Ok(Value::vector(match times[..] {
        [times] => values.repeat(times as usize),
        _ => values
            .iter()
            .zip(times)
            .flat_map(|(&value, times)| vec![value; times as usize])
            .collect(),
    }))
}

fn reduce(terms: &Terms, op: Op, x: &[Value]) -> Outcome {
    let result = joined(x).into_iter().reduce(|a, b| terms.binary(op, a, b));
    Ok(result.ok_or(Mistake::NoValues)?.into())
}

fn mean<'a>(terms: &'a Terms, x: &[Term]) -> Expr<'a> {
    terms.expr(terms.sum(x)) / x.len() as f64
}

fn standard_deviation(terms: &Terms, x: &[Value]) -> Outcome {
    let (x, mean) = (x[0].terms(), mean(terms, x[0].terms()));
    let squares = terms.sum_of(x.iter().map(|&x| (terms.expr(x) - mean).squared()));
    Ok((squares / (x.len() as f64 - 1.0)).pow(0.5).into())
}

fn inner_product(terms: &Terms, x: &[Value]) -> Outcome {
    if x[0].len() != x[1].len() {
        return Err(Mistake::SizesDiffer(x[0].shape().into(), x[1].shape().into()));
    }
    Ok(terms.dot(x[0].terms(), x[1].terms()).into())
}

/// Of ties, the earlier ranks lower.
fn ranks(terms: &Terms, x: &[Term]) -> Vec<Term> {
    let mut ranks = vec![Term::ONE; x.len()];
    if let Some(numbers) = x.iter().map(|term| term.number()).collect::<Option<Vec<_>>>() {
        let mut places = Vec::from_iter(0..x.len());
        // Adding 0 turns −0 into 0.
        places.sort_by(|&a, &b| (numbers[a] + 0.0).total_cmp(&(numbers[b] + 0.0)));
        for (&place, rank) in places.iter().zip(1..) {
            ranks[place] = f64::from(rank).into();
        }
    } else if terms.spend(x.len().saturating_pow(2).saturating_mul(40)) {
        for (i, rank) in ranks.iter_mut().enumerate() {
            let is_ahead = |j: usize| match j.cmp(&i) {
                Ordering::Less => terms.binary(Op::AtMost, x[j], x[i]),
                Ordering::Equal => Term::ONE,
                Ordering::Greater => terms.binary(Op::Less, x[j], x[i]),
            };
            *rank = terms.sum(&Vec::from_iter((0..x.len()).map(is_ahead)));
        }
    }
    ranks
}

/// `values`, in the order of their `keys`.
fn by_rank(terms: &Terms, keys: &[Term], values: &[Term]) -> Value {
    let ranks = ranks(terms, keys);
    let mut sorted = values.to_vec();
    if let Some(ranks) = ranks.iter().map(|rank| rank.number()).collect::<Option<Vec<_>>>() {
        for (rank, &value) in ranks.into_iter().zip(values) {
            sorted[(rank as usize).clamp(1, values.len()) - 1] = value;
        }
    } else {
        for (cell, place) in sorted.iter_mut().zip(1..) {
            let is_here =
                ranks.iter().map(|&rank| terms.binary(Op::Equal, rank, f64::from(place).into()));
            *cell = terms.dot(&Vec::from_iter(is_here), values);
        }
    }
    Value::vector(sorted)
}

fn order(terms: &Terms, x: &[Value]) -> Outcome {
    let places = Vec::from_iter((1..=x[0].len()).map(|place| Term::from(place as f64)));
    Ok(by_rank(terms, x[0].terms(), &places))
}

fn rank_of_one(terms: &Terms, x: &[Value]) -> Outcome {
    let chosen = terms.pick(x[1].first(), x[0].terms());
    Ok(terms
        .sum_of(x[0].terms().iter().map(|&other| terms.expr(other).with(Op::AtMost, chosen)))
        .into())
}

fn ranked(terms: &Terms, x: &[Value]) -> Outcome {
    Ok(terms.pick(x[1].first(), by_rank(terms, x[0].terms(), x[0].terms()).terms()).into())
}

/// Straight between the knots, and level beyond them.
fn interpolated(terms: &Terms, x: &[Value]) -> Outcome {
    let [at, knots, levels] = [&x[0], &x[1], &x[2]];
    if knots.len() != levels.len() {
        return Err(Mistake::SizesDiffer(knots.shape().into(), levels.shape().into()));
    }
    if knots.len() == 0 || !terms.spend(at.len().saturating_mul(knots.len()).saturating_mul(8)) {
        return Err(Mistake::NoValues);
    }
    let change = |pair: &[Term]| terms.expr(pair[1]) - pair[0];
    if knots.terms().windows(2).any(|pair| terms.has_number(change(pair).term, |gap| gap <= 0.0)) {
        return Err(Mistake::KnotsNotRising);
    }
    Ok(at.map(|at| {
        let rise = |(knots, levels): (&[Term], &[Term])| {
            let share = (terms.expr(at) - knots[0]) / change(knots);
            share.positive_part().min(1.0) * change(levels)
        };
        let pieces = knots.terms().windows(2).zip(levels.terms().windows(2));
        (terms.sum_of(pieces.map(rise)) + levels.first()).term
    }))
}

fn transpose(_: &Terms, x: &[Value]) -> Outcome {
    let cells = x[0].terms();
    match *x[0].shape() {
        [] => Ok(x[0].clone()),
        [length] => Ok(Value::shaped(vec![1, length], cells.into())),
        [rows, columns] => {
            let cell = |place: usize| cells[place / columns + place % columns * rows];
            Ok(Value::new(&[columns, rows], (0..rows * columns).map(cell).collect()))
        }
        _ => Err(Mistake::TransposeOfArray),
    }
}

/// A vector is a row on the left and a column on the right.
fn matrix_product(terms: &Terms, x: &[Value]) -> Outcome {
    let (rows, inner, columns) = match (x[0].shape(), x[1].shape()) {
        ([], []) => (1, 1, 1),
        (&[inner], &[same]) if inner == same => (1, inner, 1),
        (&[rows, inner], &[same]) if inner == same => (rows, inner, 1),
        (&[inner], &[same, columns]) if inner == same => (1, inner, columns),
        (&[rows, inner], &[same, columns]) if inner == same => (rows, inner, columns),
        (&[rows], []) => (rows, 1, 1),
        (&[rows], &[1, columns]) => (rows, 1, columns),
        (a, b) => return Err(Mistake::SizesDiffer(a.into(), b.into())),
    };
    let size = rows.saturating_mul(columns);
    if size > MOST_ELEMENTS || !terms.spend(size.saturating_mul(inner)) {
        return Err(Mistake::TooLarge(Limit::Result));
    }
    let cell = |place: usize| {
        let row = Vec::from_iter(x[0].terms().iter().skip(place % rows).step_by(rows).copied());
        terms.dot(&row, &x[1].terms()[place / rows * inner..][..inner])
    };
    Ok(Value::new(&[rows, columns], (0..size).map(cell).collect()))
}

fn symmetric<'a>(terms: &Terms, matrix: &'a Value) -> Result<&'a [Term], Mistake> {
    match matrix.side() {
        None => Err(Mistake::NotSquare(matrix.shape().into())),
        Some(_) if is_lopsided(terms, matrix.terms()) => Err(Mistake::NotSymmetric),
        Some(_) => Ok(matrix.terms()),
    }
}
