//! The distributions, with JAGS's names and parameters. Each is one record, in the file for its
//! kind of value. Its conjugacies, gradients and tests follow from that record.

mod arrays;
mod computed;
mod counts;
mod matrices;
mod non_central;
mod parameters;
mod positive;
mod quantiles;
mod real;
mod truncation;
mod urns;
pub mod variates;

pub use computed::INTERVAL;
pub use parameters::{Domain, Parameter, is_lopsided, nearly_whole};
pub use real::normal_density;

use super::algebra::{Expr, Known, Term, Terms, Value};
use crate::random::Stream;

/// Those that the laws add to the algebra's.
#[cfg(test)]
pub static ROUTINES: [&super::algebra::routines::Routine; 8] = [
    &non_central::CHI_SQUARED_DENSITY,
    &non_central::CHI_SQUARED_TAILS,
    &non_central::T_DENSITY,
    &non_central::T_TAILS,
    &quantiles::QUANTILE,
    &urns::HYPERGEOMETRIC_TOTAL,
    &urns::HYPERGEOMETRIC_TAILS,
    &urns::SAMPLE_TOTAL,
];

pub struct Law {
    /// The usual one, and then its aliases.
    pub names: &'static [&'static str],
    pub parameters: &'static [Parameter],
    pub values: Values,
    /// The ends of a value's range, or of each element's.
    pub support: [End; 2],
    /// Within the support, and for parameters in their domains. Those are checked apart.
    pub log_density: for<'a> fn(Point<'a>) -> Expr<'a>,
    pub draw: Draw,
    pub tails: Tails,
    /// A value of high density, for where a draw will not serve. It is given the parameters as a draw is.
    pub typical: fn(&[f64]) -> Vec<f64>,
    /// Whether it can be a layer.
    pub location_scale: Option<LocationScale>,
    /// Its arguments in BUGS, at which the tests check its density, draws and tails against each other.
    #[cfg_attr(not(test), expect(dead_code))]
    pub example: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Values {
    Continuous,
    Count,
    /// One of a few whole numbers, each with a density of its own form.
    Label,
    /// Those of a [`Draw::Computed`].
    Computed,
    Vector,
    /// A vector that adds up to 0.
    ZeroSum,
    /// Shares that add up to 1.
    Simplex,
    /// Counts that add up to the trials.
    Multinomial,
    /// Symmetric and positive definite.
    Matrix,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Fixed(f64),
    /// These two give a parameter by its place.
    Parameter(usize),
    LengthOf(usize),
}

const WHOLE_LINE: [End; 2] = [End::Fixed(f64::NEG_INFINITY), End::Fixed(f64::INFINITY)];
const FROM_ZERO: [End; 2] = [End::Fixed(0.0), End::Fixed(f64::INFINITY)];
const ZERO_TO_ONE: [End; 2] = [End::Fixed(0.0), End::Fixed(1.0)];

/// Each is given the numbers of all the parameters, end to end.
pub enum Draw {
    Number(fn(&[f64], &mut Stream) -> f64),
    Array(fn(&[f64], &mut [f64], &mut Stream)),
    /// The parameters decide the value. If that is observed, it constrains them.
    Computed(Computed),
    /// It has none. JAGS has no such law either, and takes this code in its place.
    Improper {
        stand_in: &'static str,
    },
}

#[derive(Clone, Copy)]
pub struct Computed {
    pub value: fn(&Terms, &[Value]) -> Value,
    /// The interval that an observed value puts the first parameter in. A sum has none.
    pub interval: Option<for<'a> fn(Point<'a>) -> [Expr<'a>; 2]>,
}

/// What `T(,)`, and `pnorm` and its like, are made from.
pub enum Tails {
    /// It cannot be truncated.
    None,
    /// P(X ≤ x) and P(X > x), each accurate where it is small.
    Both(for<'a> fn(Point<'a>) -> [Expr<'a>; 2]),
    /// Those of its standard form, which is N(0, 1). They are accurate however far out.
    Normal,
}

/// How it is location + scale × z, where z has the same law with a location of 0 and a spread of 1.
#[derive(Clone, Copy)]
pub struct LocationScale {
    /// Both are places among the parameters.
    pub location: Option<usize>,
    pub spread: usize,
    pub spread_is: Spread,
    /// The law of log x, if that is what has the location and scale.
    pub of_log: Option<&'static Law>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    /// 1 / scale².
    Precision,
    /// 1 / scale.
    Rate,
}

/// A value with a law's parameters, at which to write a density or a tail.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub terms: &'a Terms,
    pub value: &'a [Term],
    pub parameters: &'a [Value],
}

impl<'a> Point<'a> {
    pub fn x(self) -> Expr<'a> {
        self.terms.expr(self.value[0])
    }

    pub fn parameter(self, place: usize) -> Expr<'a> {
        self.terms.expr(self.parameters[place].first())
    }

    /// The value and the parameters, where each is one number.
    fn x_and_parameters<const COUNT: usize>(self) -> (Expr<'a>, [Expr<'a>; COUNT]) {
        (self.x(), std::array::from_fn(|place| self.parameter(place)))
    }

    /// Each element of the value, with that of the first parameter.
    fn pairs(self) -> impl Iterator<Item = (Expr<'a>, Expr<'a>)> {
        let pairs = self.value.iter().zip(self.parameters[0].terms());
        pairs.map(move |(&x, &parameter)| (self.terms.expr(x), self.terms.expr(parameter)))
    }

    fn sum(self, elements: &[Term]) -> Expr<'a> {
        self.terms.expr(self.terms.sum(elements))
    }
}

/// The parameters of a draw, where each is one number.
fn numbers<const COUNT: usize>(parameters: &[f64]) -> [f64; COUNT] {
    std::array::from_fn(|place| parameters[place])
}

/// The same, where they are an array and one number after it.
fn with_last(parameters: &[f64]) -> (&[f64], f64) {
    (&parameters[..parameters.len() - 1], parameters[parameters.len() - 1])
}

/// Those of JAGS's modules and WinBUGS, for refusing by name. A record overrides its entry here.
const OTHERS: &str = "dbetabin dnormmix dmstate dordered.logit dordered.probit dloglik dgev dgpar car.normal car.l1 car.proper mv.car spatial.exp";

/// How many sums deep a density is taken apart, to be summed as one list.
const MOST_ADDENDS_DEEP: usize = 10;

impl Law {
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        let of_numbers = [real::LAWS, positive::LAWS, non_central::LAWS, counts::LAWS];
        let others = [urns::LAWS, arrays::LAWS, matrices::LAWS, computed::LAWS];
        of_numbers.into_iter().chain(others).flatten()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|law| law.names.contains(&name))
    }

    pub fn is_known_elsewhere(name: &str) -> bool {
        OTHERS.split(' ').any(|other| other == name)
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// "dnorm(mean, precision)".
    pub fn usage(&self) -> String {
        let parameters = Vec::from_iter(self.parameters.iter().map(|parameter| parameter.name));
        format!("{}({})", self.name(), parameters.join(", "))
    }

    pub fn is_discrete(&self) -> bool {
        matches!(self.values, Values::Count | Values::Label | Values::Multinomial)
    }

    pub fn is_multivariate(&self) -> bool {
        matches!(
            self.values,
            Values::Vector
                | Values::ZeroSum
                | Values::Simplex
                | Values::Multinomial
                | Values::Matrix
        )
    }

    /// Whether any element can be changed alone.
    pub fn has_free_elements(&self) -> bool {
        !self.is_multivariate() || self.has_real_elements()
    }

    /// Whether they are continuous too.
    pub fn has_real_elements(&self) -> bool {
        matches!(self.values, Values::Continuous | Values::Vector | Values::ZeroSum)
    }

    pub fn is_positive(&self) -> bool {
        self.values == Values::Continuous && self.support == FROM_ZERO
    }

    /// Whether its first parameter is a location, and the others spread it about that.
    pub fn has_location(&self) -> bool {
        self.values == Values::Vector
            || self.location_scale.is_some_and(|form| form.location.is_some())
    }

    pub fn computed(&self) -> Option<Computed> {
        if let Draw::Computed(computed) = self.draw { Some(computed) } else { None }
    }

    pub fn is_proper(&self) -> bool {
        !matches!(self.draw, Draw::Improper { .. })
    }

    pub fn has_tails(&self) -> bool {
        !matches!(self.tails, Tails::None)
    }

    pub fn shape_of_value(&self, terms: &Terms, parameters: &[Value]) -> Vec<usize> {
        if let Some(computed) = self.computed() {
            return (computed.value)(terms, parameters).shape().into();
        }
        match self.values {
            Values::Matrix if self.parameters[0].domain.is_vector() => {
                Value::without_ones(&[parameters[0].len(); 2])
            }
            Values::ZeroSum => parameters[1].shape().into(),
            _ if self.is_multivariate() => parameters[0].shape().into(),
            _ => Vec::new(),
        }
    }

    pub fn support_at(&self, parameters: &[Value]) -> [Term; 2] {
        self.support.map(|end| match end {
            End::Fixed(number) => number.into(),
            End::Parameter(place) => parameters[place].first(),
            End::LengthOf(place) => (parameters[place].len() as f64).into(),
        })
    }

    /// The addends of the log density, truncated to `bounds`. Outside the support, or at a
    /// parameter out of range, their sum is −∞ or NaN.
    pub fn log_density_addends(&self, point: Point, bounds: [Term; 2]) -> Vec<Term> {
        let terms = point.terms;
        let mut parts = vec![(self.log_density)(point)];
        parts.extend(self.domain_addends(point));
        let support = self.support_at(point.parameters);
        for x in point.value.iter().map(|&x| terms.expr(x)) {
            parts.push(x.require_between(support));
            if self.is_discrete() && !terms.is(x.term, Known::WHOLE) {
                parts.push(x.floor().require_at_least(x));
            }
        }
        if bounds != UNBOUNDED {
            parts.extend([point.x().require_between(bounds), -self.log_mass(point, bounds)]);
        }
        let parts = parts.into_iter().filter(|part| part.term != Term::ZERO);
        parts.flat_map(|part| terms.flattened(part.term, MOST_ADDENDS_DEEP)).collect()
    }

    /// 0, or −∞ where a parameter is out of range.
    pub fn domain_addends<'a>(&self, point: Point<'a>) -> Vec<Expr<'a>> {
        let mut addends = Vec::new();
        for (parameter, value) in self.parameters.iter().zip(point.parameters) {
            let range = parameter.domain.range().map(Term::from);
            if range != UNBOUNDED {
                let elements = value.terms().iter().map(|&term| point.terms.expr(term));
                addends.extend(elements.map(|element| element.require_between(range)));
            }
        }
        addends
    }

    /// Parameters out of range give NaN.
    pub fn draw_into(
        &self,
        draw: &mut [f64],
        parameters: &[f64],
        bounds: [f64; 2],
        rng: &mut Stream,
    ) {
        match self.draw {
            Draw::Array(fill) => fill(parameters, draw, rng),
            Draw::Number(number) if self.admits(parameters) => {
                draw[0] = match bounds {
                    [f64::NEG_INFINITY, f64::INFINITY] => number(parameters, rng),
                    _ => self.draw_between(number, parameters, bounds, rng),
                };
            }
            _ => draw.fill(f64::NAN),
        }
    }
}

pub const UNBOUNDED: [Term; 2] = [Term::Number(f64::NEG_INFINITY), Term::Number(f64::INFINITY)];

impl LocationScale {
    pub fn location<'a>(&self, point: Point<'a>) -> Expr<'a> {
        self.location.map_or(point.terms.expr(0.0), |place| point.parameter(place))
    }

    /// 1 / scale.
    pub fn rate<'a>(&self, point: Point<'a>) -> Expr<'a> {
        match self.spread_is {
            Spread::Precision => point.parameter(self.spread).pow(0.5),
            Spread::Rate => point.parameter(self.spread),
        }
    }

    pub fn scale<'a>(&self, point: Point<'a>) -> Expr<'a> {
        self.rate(point).pow(-1.0)
    }

    /// The z of the point's value.
    pub fn standardised<'a>(&self, point: Point<'a>) -> Expr<'a> {
        let x = if self.of_log.is_some() { point.x().positive_part().log() } else { point.x() };
        if x.term.number().is_some_and(f64::is_infinite) {
            return x;
        }
        (x - self.location(point)) * self.rate(point)
    }

    /// The value that has this z.
    pub fn unstandardised<'a>(&self, point: Point<'a>, z: Expr<'a>) -> Expr<'a> {
        let x = self.location(point) + self.scale(point) * z;
        if self.of_log.is_some() { x.exp() } else { x }
    }

    /// Parameters with another location and spread, of whatever type they are given in.
    pub fn standard_parameters<T: Clone>(
        &self,
        parameters: &[T],
        location: T,
        spread: T,
    ) -> Vec<T> {
        let mut standard = parameters.to_vec();
        standard[self.spread] = spread;
        if let Some(place) = self.location {
            standard[place] = location;
        }
        standard
    }
}
