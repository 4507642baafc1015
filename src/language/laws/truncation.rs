//! `T(low, high)`: the mass that it keeps, and draws from within it. Also the usual forms of tails.

use super::{Law, LocationScale, Point, Tails};
use crate::{
    language::algebra::{Expr, Op, Term, Terms, Value, routines::BETA_BELOW},
    random::{Stream, truncated::normal_between, uniform},
};

const MOST_REJECTIONS: usize = 20;

impl Law {
    /// P(X ≤ x) and P(X > x).
    pub fn tails_at<'a>(&self, point: Point<'a>) -> [Expr<'a>; 2] {
        let x = point.x();
        match (&self.tails, x.term, self.normal_form()) {
            (_, Term::Number(f64::INFINITY), _) => [x.of(1.0), x.of(0.0)],
            (_, Term::Number(f64::NEG_INFINITY), _) => [x.of(0.0), x.of(1.0)],
            (Tails::Both(tails), ..) => tails(point),
            (.., Some(form)) => tails_by_link(Op::Phi, form.standardised(point)),
            _ => [x.of(f64::NAN); 2],
        }
    }

    fn normal_form(&self) -> Option<LocationScale> {
        self.location_scale.filter(|_| matches!(self.tails, Tails::Normal))
    }

    /// The greatest value that a lower bound leaves out, since a count's bounds are both included.
    fn last_excluded<'a>(&self, low: Expr<'a>) -> Expr<'a> {
        if self.is_discrete() { low.ceil() - 1.0 } else { low }
    }

    /// The log of the mass that the bounds keep.
    pub fn log_mass<'a>(&self, point: Point<'a>, [low, high]: [Term; 2]) -> Expr<'a> {
        let terms = point.terms;
        if !self.is_proper() {
            return terms.expr(0.0);
        }
        if let Some(form) = self.normal_form() {
            let z = |end: Term| form.standardised(Point { value: &[end], ..point }).term;
            return terms.expr(z(low)).with(Op::NormalMass, z(high));
        }
        let tails = |end: Term| self.tails_at(Point { value: &[end], ..point }).map(Term::from);
        let [below_low, above_low] =
            tails(self.last_excluded(terms.expr(low)).term).map(|tail| terms.expr(tail));
        let [below_high, above_high] = tails(high).map(|tail| terms.expr(tail));
        if above_high.term == Term::ZERO {
            return above_low.log();
        }
        below_low.is_below(0.5).if_else(below_high - below_low, above_low - above_high).log()
    }

    pub(super) fn draw_between(
        &self,
        draw: fn(&[f64], &mut Stream) -> f64,
        parameters: &[f64],
        [low, high]: [f64; 2],
        rng: &mut Stream,
    ) -> f64 {
        if parameters.iter().any(|number| !number.is_finite())
            || low.is_nan()
            || high.is_nan()
            || low > high
        {
            return f64::NAN;
        }
        let is_normal = self.normal_form().is_some_and(|form| form.of_log.is_none());
        let mut tries =
            (0..if is_normal { 0 } else { MOST_REJECTIONS }).map(|_| draw(parameters, rng));
        if let Some(inside) = tries.find(|x| x.is_nan() || (low..=high).contains(x)) {
            return inside;
        }
        let terms = &Terms::default();
        let parameters = &Vec::from_iter(parameters.iter().map(|&number| Value::from(number)));
        let number = |expr: Expr| expr.term.number().unwrap_or(f64::NAN);
        if let Some(form) = self.normal_form() {
            let z =
                |x: f64| number(form.standardised(Point { terms, value: &[x.into()], parameters }));
            let z = terms.expr(normal_between(z(low), z(high), rng));
            return number(form.unstandardised(Point { terms, value: &[], parameters }, z))
                .clamp(low, high);
        }

        // Inversion, through whichever tail is the smaller at the lower bound.
        let tails =
            |x: f64| self.tails_at(Point { terms, value: &[x.into()], parameters }).map(number);
        let excluded = number(self.last_excluded(terms.expr(low)));
        let is_upper = tails(excluded)[0] > 0.5;
        let tail = |x: f64| if is_upper { tails(x)[1] } else { tails(x)[0] };
        let level = tail(excluded) + (tail(high) - tail(excluded)) * uniform(rng);
        let found = least(low, high, |x| {
            // A tail too far out to be computed lies beyond the draw.
            let tail = tail(x);
            tail.is_nan() || if is_upper { tail <= level } else { tail >= level }
        });
        if self.is_discrete() { found.ceil() } else { found }
    }
}

/// The least number from `low` to `high` at which a condition holds, by bisecting the numbers' ranks.
pub fn least(low: f64, high: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    // Turns a float's bits into its rank, and back.
    let flip = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let rank = |end: f64| flip(end.clamp(f64::MIN, f64::MAX).to_bits() as i64);
    let mut low = rank(low);
    let mut high = rank(high);
    while low < high {
        let middle = (i128::from(low) + i128::from(high)).div_euclid(2) as i64;
        if holds(f64::from_bits(flip(middle) as u64)) { high = middle } else { low = middle + 1 }
    }
    f64::from_bits(flip(low) as u64)
}

/// Of a symmetric law whose distribution function is this operation.
pub fn tails_by_link(link: Op, z: Expr<'_>) -> [Expr<'_>; 2] {
    [z.apply(link), (-z).apply(link)]
}

/// From the cumulative hazard, which is −log P(X > x).
pub fn tails_by_hazard(hazard: Expr<'_>) -> [Expr<'_>; 2] {
    [hazard.log().apply(Op::Icloglog), (-hazard).exp()]
}

/// Of a law that is symmetric about a centre, from the chance of being as far from that as x is.
pub fn symmetric_tails<'a>(x: Expr<'a>, centre: Expr<'a>, as_far: Expr<'a>) -> [Expr<'a>; 2] {
    let outer = 0.5 * as_far;
    let is_low = x.is_below(centre);
    [is_low.if_else(outer, 1.0 - outer), is_low.if_else(1.0 - outer, outer)]
}

/// At rate 1.
pub fn gamma_tails<'a>(x: Expr<'a>, shape: Expr<'a>) -> [Expr<'a>; 2] {
    [shape.with(Op::GammaBelow, x), shape.with(Op::GammaAbove, x)]
}

pub fn beta_tails<'a>(x: Expr<'a>, a: Expr<'a>, b: Expr<'a>) -> [Expr<'a>; 2] {
    [beta_below(x, a, b), beta_below(1.0 - x, b, a)]
}

pub fn beta_below<'a>(x: Expr<'a>, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
    x.call(&BETA_BELOW, &[x.term, a.term, b.term])
}
