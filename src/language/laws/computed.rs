//! The laws whose value is computed from their parameters. Observed, it says where those must lie.

use super::{
    Computed, Domain::*, Draw, End, Law, Point, Tails, Values, WHOLE_LINE, parameters::parameter,
};
use crate::language::algebra::{Expr, Known, Op, Term, Terms, Value};

pub static LAWS: &[Law] = &[
    INTERVAL,
    Law {
        names: &["dround"],
        parameters: &[parameter("value", Real), parameter("digits", Real)],
        log_density: |point| {
            let (x, [value, digits]) = point.x_and_parameters();
            // Only a whole number can fall just half way, where the rule for ties decides.
            let is_whole = point.terms.is(value.term, Known::WHOLE);
            let tested = if is_whole || point.terms.is_fixed(value.term) { value } else { x };
            value.require_between(rounding_to(point).map(Term::from))
                + require_equal(rounded(tested, digits), x)
        },
        draw: Draw::Computed(Computed {
            value: |terms, parameters| {
                let [value, digits] = [0, 1].map(|place| terms.expr(parameters[place].first()));
                rounded(value, digits).into()
            },
            interval: Some(rounding_to),
        }),
        ..DSUM
    },
    DSUM,
    Law {
        names: &["sum"],
        log_density: |point| {
            require_equal(
                point.x(),
                point.x().of(grand_total(point.terms, point.parameters).first()),
            )
        },
        draw: Draw::Computed(Computed { value: grand_total, interval: None }),
        ..DSUM
    },
];

pub const INTERVAL: Law = Law {
    names: &["dinterval"],
    parameters: &[parameter("value", Real), parameter("cuts", Cuts)],
    support: [End::Fixed(0.0), End::LengthOf(1)],
    log_density: |point| {
        let value = point.parameter(0);
        let [low, high] = between_cuts(point);
        let is_open = low.term == Term::Number(f64::NEG_INFINITY);
        let above_low = if is_open { value.of(0.0) } else { (value - low).apply(Op::RequireAbove) };
        let rises = |pair: &[Term]| (value.of(pair[1]) - pair[0]).apply(Op::RequireAbove);
        let in_order = point.terms.sum_of(point.parameters[1].terms().windows(2).map(rises));
        let is_whole = point.x().floor().require_at_least(point.x());
        above_low + high.require_at_least(value) + in_order + is_whole
    },
    draw: Draw::Computed(Computed {
        value: |terms, parameters| {
            let is_passed = |&cut: &Term| terms.expr(cut).is_below(parameters[0].first());
            terms.sum_of(parameters[1].terms().iter().map(is_passed)).into()
        },
        interval: Some(between_cuts),
    }),
    ..DSUM
};

const DSUM: Law = Law {
    names: &["dsum"],
    parameters: &[parameter("terms", Addends)],
    values: Values::Computed,
    support: WHOLE_LINE,
    log_density: |point| {
        let terms = point.terms;
        let totals = totals(terms, point.parameters);
        let pairs = point.value.iter().zip(totals.terms());
        terms.sum_of(pairs.map(|(&x, &total)| require_equal(terms.expr(x), terms.expr(total))))
    },
    draw: Draw::Computed(Computed { value: totals, interval: None }),
    tails: Tails::None,
    typical: |_| Vec::new(),
    location_scale: None,
    example: "",
};

fn between_cuts(point: Point<'_>) -> [Expr<'_>; 2] {
    let x = point.x();
    let ends = [&[f64::NEG_INFINITY.into()], point.parameters[1].terms(), &[f64::INFINITY.into()]]
        .concat();
    [1.0, 2.0].map(|step| x.of(point.terms.pick((x + step).term, &ends)))
}

fn rounded<'a>(value: Expr<'a>, digits: Expr<'a>) -> Expr<'a> {
    let factor = value.of(10.0).pow(digits.apply(Op::Round));
    (value * factor).apply(Op::RoundToEven) / factor
}

fn rounding_to(point: Point<'_>) -> [Expr<'_>; 2] {
    let (x, [_, digits]) = point.x_and_parameters();
    let half = 0.5 / x.of(10.0).pow(digits.apply(Op::Round));
    [x - half, x + half]
}

/// Element by element. A single number goes with every element.
fn totals(terms: &Terms, addends: &[Value]) -> Value {
    let longest = addends.iter().max_by_key(|addend| addend.len()).unwrap_or(&addends[0]);
    let total = |place: usize| {
        let element = |addend: &Value| match addend {
            Value::Scalar(term) => *term,
            _ => addend.terms().get(place).copied().unwrap_or(Term::UNDEFINED),
        };
        terms.sum(&Vec::from_iter(addends.iter().map(element)))
    };
    Value::new(longest.shape(), (0..longest.len()).map(total).collect())
}

fn grand_total(terms: &Terms, addends: &[Value]) -> Value {
    terms.sum(&Vec::from_iter(addends.iter().flat_map(Value::terms).copied())).into()
}

/// But for rounding.
fn require_equal<'a>(a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
    (1e-9 * a.abs().max(1.0)).require_at_least((a - b).abs())
}
