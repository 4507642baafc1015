//! The operations on one or two numbers, each as one record. The tests check every record's slopes
//! against differences, and what it keeps against its values. All go through libm, so every machine agrees.
//! `program/lanes.rs` has quicker ways for whole columns of a few.

use super::{
    Known,
    special::{
        difference, gamma_above, gamma_below, ilogit, log_rising, normal_density_over, power,
    },
    tabulated::{log_phi, softplus},
};
use crate::random::truncated::log_normal_mass;
use statrs::function::{erf::erfc_inv, gamma::digamma};
use std::f64::consts::{LN_2, SQRT_2};

/// `names` are those that a model may call it by. `keeps` says what is known of the result.
#[derive(Clone, Copy)]
pub enum Operation {
    Unary {
        names: &'static [&'static str],
        value: fn(f64) -> f64,
        /// From the operand and the value.
        slope: fn(f64, f64) -> f64,
        keeps: fn(Known) -> Known,
    },
    Binary {
        names: &'static [&'static str],
        value: fn(f64, f64) -> f64,
        /// By each operand, from the two and the value.
        slopes: fn(f64, f64, f64) -> [f64; 2],
        keeps: fn(Operand, Operand) -> Known,
    },
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub known: Known,
    pub number: Option<f64>,
}

/// Each of these ignores `b` in an operation on one number.
impl Operation {
    #[inline(always)]
    pub fn value(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Unary { value, .. } => value(a),
            Self::Binary { value, .. } => value(a, b),
        }
    }

    #[inline(always)]
    pub fn slopes(self, a: f64, b: f64, value: f64) -> [f64; 2] {
        match self {
            Self::Unary { slope, .. } => [slope(a, value), 0.0],
            Self::Binary { slopes, .. } => slopes(a, b, value),
        }
    }

    pub fn keeps(self, a: Operand, b: Operand) -> Known {
        match self {
            Self::Unary { keeps, .. } => keeps(a.known),
            Self::Binary { keeps, .. } => keeps(a, b),
        }
    }

    pub fn names(self) -> &'static [&'static str] {
        let (Self::Unary { names, .. } | Self::Binary { names, .. }) = self;
        names
    }

    pub fn operand_count(self) -> usize {
        if let Self::Unary { .. } = self { 1 } else { 2 }
    }
}

/// Work on many numbers, which is compiled once for each operation so that no row pays for the choice.
pub trait Loop {
    fn run(self, record: impl Fn() -> Operation);
}

/// Makes the enum [`Op`], with a variant for each record.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident = $record:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Op {
            $($(#[$doc])* $name),*
        }

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub const fn record(self) -> Operation {
                use Operation::{Binary, Unary};
                match self {
                    $(Self::$name => $record),*
                }
            }

            #[inline(always)]
            pub fn run(self, work: impl Loop) {
                match self {
                    $(Self::$name => work.run(|| const { Self::$name.record() })),*
                }
            }
        }
    };
}

operations! {
    Add = Binary {
        names: &["+"],
        value: |a, b| a + b,
        slopes: |_, _, _| [1.0, 1.0],
        keeps: |a, b| shared(a, b).shared_with(Known::COUNT),
    };
    Sub = Binary {
        names: &["-"],
        value: |a, b| a - b,
        slopes: |_, _, _| [1.0, -1.0],
        keeps: |a, b| {
            let is_complement = a.number == Some(1.0) && b.known.has(Known::UNIT);
            shared(a, b).shared_with(Known::WHOLE).and_if(is_complement, Known::UNIT)
        },
    };
    Mul = Binary { names: &[], value: |a, b| a * b, slopes: |a, b, _| [b, a], keeps: shared };
    /// A product in which 0 beats ∞ and NaN, as in 0 log 0. JAGS's `*` does the same.
    Weigh = Binary {
        names: &["*"],
        value: |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b },
        slopes: |a, b, _| [b, a],
        keeps: shared,
    };
    Div = Binary {
        names: &["/"],
        value: |a, b| a / b,
        slopes: |_, b, ratio| [1.0 / b, -ratio / b],
        keeps: |a, b| shared(a, b).shared_with(Known::NOT_NEGATIVE),
    };
    Pow = Binary {
        names: &["^", "**", "pow"],
        value: power,
        slopes: |base, exponent, value| {
            let by_exponent = if base > 0.0 { value * libm::log(base) } else { 0.0 };
            [exponent * power(base, exponent - 1.0), by_exponent]
        },
        keeps: |base, exponent| {
            let loses_sign = exponent.number.is_some_and(|number| number % 2.0 == 0.0 || number.fract() != 0.0);
            let base = base.known;
            let exponent = exponent.known;
            base.shared_with(Known::NOT_NEGATIVE)
                .and_if(loses_sign, Known::NOT_NEGATIVE)
                .and_if(base.has(Known::UNIT) && exponent.has(Known::NOT_NEGATIVE), Known::UNIT)
                .and_if(base.has(Known::WHOLE) && exponent.has(Known::COUNT), Known::WHOLE)
        },
    };
    Max = Binary {
        names: &[],
        value: |a, b| unless_nan(a, b, a.max(b)),
        slopes: slopes_of_choice,
        keeps: |a, b| shared(a, b).and(a.known.and(b.known).shared_with(Known::NOT_NEGATIVE)),
    };
    Min = Binary {
        names: &[],
        value: |a, b| unless_nan(a, b, a.min(b)),
        slopes: slopes_of_choice,
        keeps: shared,
    };

    Less = comparison(&["<"], |a, b| f64::from(a < b));
    AtMost = comparison(&["<="], |a, b| f64::from(a <= b));
    Equal = comparison(&["=="], |a, b| unless_nan(a, b, f64::from(a == b)));
    /// Forgives the rounding of numbers near 1, as JAGS does.
    Near = comparison(&["equals"], |a, b| {
        unless_nan(a, b, f64::from(a == b || (a - b).abs() < 16.0 * f64::EPSILON))
    });
    Round = rounding(&["round"], |x| (x + 0.5).floor());
    RoundToEven = rounding(&[], f64::round_ties_even);
    Trunc = rounding(&["trunc"], f64::trunc);
    Floor = rounding(&[], f64::floor);

    Abs = Unary {
        names: &["abs"],
        value: f64::abs,
        slope: |x, _| x.signum(),
        keeps: |known| known.and(Known::NOT_NEGATIVE),
    };
    Exp = Unary { names: &["exp"], value: libm::exp, slope: |_, exp| exp, keeps: |_| Known::NOT_NEGATIVE };
    Log = Unary { names: &["log"], value: libm::log, slope: |x, _| 1.0 / x, keeps: nothing };
    LogGamma = Unary {
        names: &["loggam"],
        value: |x| if x < 0.0 { f64::NAN } else { libm::lgamma(x) },
        slope: |x, _| if x > 0.0 { digamma(x) } else { 0.0 },
        keeps: nothing,
    };
    /// log Γ(a + n) − log Γ(a).
    LogRising = Binary {
        names: &[],
        value: log_rising,
        slopes: |a, n, _| if a > 0.0 && a + n > 0.0 { [digamma(a + n) - digamma(a), digamma(a + n)] } else { [0.0; 2] },
        keeps: |_, _| Known::NOTHING,
    };
    /// log(eᵃ + eᵇ).
    LogSum = Binary {
        names: &[],
        value: |a, b| if a == b { a + LN_2 } else { a.max(b) + softplus(-(a - b).abs()) },
        slopes: |a, b, sum| [libm::exp(a - sum), libm::exp(b - sum)],
        keeps: |_, _| Known::NOTHING,
    };

    Sin = Unary { names: &["sin"], value: libm::sin, slope: |x, _| libm::cos(x), keeps: nothing };
    Cos = Unary { names: &["cos"], value: libm::cos, slope: |x, _| -libm::sin(x), keeps: nothing };
    Tan = Unary { names: &["tan"], value: libm::tan, slope: |_, tan| 1.0 + tan * tan, keeps: nothing };
    Asin = Unary {
        names: &["asin", "arcsin"],
        value: libm::asin,
        slope: |x, _| 1.0 / (1.0 - x * x).sqrt(),
        keeps: nothing,
    };
    Acos = Unary {
        names: &["acos", "arccos"],
        value: libm::acos,
        slope: |x, _| -1.0 / (1.0 - x * x).sqrt(),
        keeps: nothing,
    };
    Atan = Unary {
        names: &["atan", "arctan"],
        value: libm::atan,
        slope: |x, _| 1.0 / (1.0 + x * x),
        keeps: nothing,
    };

    Sinh = Unary { names: &["sinh"], value: libm::sinh, slope: |x, _| libm::cosh(x), keeps: nothing };
    Cosh = Unary { names: &["cosh"], value: libm::cosh, slope: |x, _| libm::sinh(x), keeps: |_| Known::NOT_NEGATIVE };
    Tanh = Unary { names: &["tanh"], value: libm::tanh, slope: |_, tanh| 1.0 - tanh * tanh, keeps: nothing };
    Asinh = Unary {
        names: &["asinh", "arcsinh"],
        value: libm::asinh,
        slope: |x, _| 1.0 / (x * x + 1.0).sqrt(),
        keeps: nothing,
    };
    Acosh = Unary {
        names: &["acosh", "arccosh"],
        value: |x| if x < 1.0 { f64::NAN } else { libm::acosh(x) },
        slope: |x, _| 1.0 / (x * x - 1.0).sqrt(),
        keeps: |_| Known::NOT_NEGATIVE,
    };
    Atanh = Unary {
        names: &["atanh", "arctanh"],
        value: libm::atanh,
        slope: |x, _| 1.0 / (1.0 - x * x),
        keeps: nothing,
    };

    Ilogit = Unary { names: &["ilogit"], value: ilogit, slope: |_, p| p * (1.0 - p), keeps: |_| Known::UNIT };
    /// log(1 + eˣ).
    Softplus = Unary {
        names: &[],
        value: softplus,
        slope: |x, _| ilogit(x),
        keeps: |_| Known::NOT_NEGATIVE,
    };
    Icloglog = Unary {
        names: &["icloglog"],
        value: |x| -libm::expm1(-libm::exp(x)),
        slope: |x, _| libm::exp(x - libm::exp(x)),
        keeps: |_| Known::UNIT,
    };
    Phi = Unary {
        names: &["phi"],
        value: |z| libm::erfc(-z / SQRT_2) / 2.0,
        slope: |z, _| normal_density_over(z, 0.0),
        keeps: |_| Known::UNIT,
    };
    LogPhi = Unary {
        names: &[],
        value: log_phi,
        slope: normal_density_over,
        keeps: nothing,
    };
    Probit = Unary {
        names: &["probit"],
        value: |p| if (0.0..=1.0).contains(&p) { -SQRT_2 * erfc_inv(2.0 * p) } else { f64::NAN },
        slope: |_, z| 1.0 / normal_density_over(z, 0.0),
        keeps: nothing,
    };
    /// log(Φ(high) − Φ(low)).
    NormalMass = Binary {
        names: &[],
        value: |low, high| if low.is_nan() || high.is_nan() { f64::NAN } else { log_normal_mass(low, high) },
        slopes: |low, high, log_mass| [-normal_density_over(low, log_mass), normal_density_over(high, log_mass)],
        keeps: |_, _| Known::NOTHING,
    };
    /// The incomplete gamma ratio, of a shape and a point.
    GammaBelow = Binary {
        names: &[],
        value: gamma_below,
        slopes: |shape, x, _| differences(gamma_below, shape, x),
        keeps: |_, _| Known::UNIT,
    };
    GammaAbove = Binary {
        names: &[],
        value: gamma_above,
        slopes: |shape, x, _| differences(gamma_above, shape, x),
        keeps: |_, _| Known::UNIT,
    };

    /// The log of the indicator of x ≥ 0.
    Require = constraint(|x| if x >= 0.0 { 0.0 } else { f64::NEG_INFINITY });
    /// The same for x > 0.
    RequireAbove = constraint(|x| if x > 0.0 { 0.0 } else { f64::NEG_INFINITY });
    /// Its operand, with −∞ for NaN.
    NanAsImpossible = Unary { names: &[], value: |x| x.max(f64::NEG_INFINITY), slope: |_, _| 1.0, keeps: nothing };
    /// Its operand, hidden from the rules that simplify.
    Opaque = Unary { names: &[], value: |x| x, slope: |_, _| 1.0, keeps: |known| known };
}

const fn comparison(names: &'static [&'static str], value: fn(f64, f64) -> f64) -> Operation {
    Operation::Binary { names, value, slopes: |_, _, _| [0.0, 0.0], keeps: |_, _| Known::TRUTH }
}

const fn rounding(names: &'static [&'static str], value: fn(f64) -> f64) -> Operation {
    Operation::Unary { names, value, slope: |_, _| 0.0, keeps: |known| known.and(Known::WHOLE) }
}

const fn constraint(value: fn(f64) -> f64) -> Operation {
    Operation::Unary { names: &[], value, slope: |_, _| 0.0, keeps: nothing }
}

fn nothing(_: Known) -> Known {
    Known::NOTHING
}

fn shared(a: Operand, b: Operand) -> Known {
    a.known.shared_with(b.known)
}

fn unless_nan(a: f64, b: f64, value: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { value }
}

fn slopes_of_choice(a: f64, _: f64, chosen: f64) -> [f64; 2] {
    if chosen == a { [1.0, 0.0] } else { [0.0, 1.0] }
}

fn differences(function: fn(f64, f64) -> f64, a: f64, b: f64) -> [f64; 2] {
    [difference(|a| function(a, b), a), difference(|b| function(a, b), b)]
}
