//! The operations, their values and their slopes. All go through libm, so every machine agrees.

use crate::random::truncated::{log_normal_mass, log_normal_tail};
use statrs::function::{
    erf::erfc_inv,
    gamma::{checked_gamma_lr, checked_gamma_ur, digamma},
};
use std::f64::consts::{SQRT_2, TAU};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Constant,
    /// One number of a chain's state.
    Unknown,
    /// A value that an update is trying out.
    Probe,
    List,

    /// Of a list.
    Sum,
    /// The member of list b at place a, from 1. NaN if there is none.
    Pick,
    /// The incomplete beta ratio, of the list x, a, b.
    BetaBelow,

    Exp,
    Log,
    Abs,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Tanh,
    LogGamma,
    /// log(1 + eᵃ).
    Softplus,
    Ilogit,
    Icloglog,
    Phi,
    LogPhi,
    Probit,
    Round,
    Trunc,
    Floor,
    /// 0 if a ≥ 0, and otherwise −∞.
    Require,
    /// The same for a > 0.
    RequireAbove,
    /// Its operand, with −∞ for NaN.
    NanAsImpossible,
    /// Its operand, which an expansion keeps in one piece.
    Sealed,

    Add,
    Sub,
    Mul,
    /// A product in which 0 beats ∞ and NaN, as in 0 log 0.
    Weigh,
    Div,
    Pow,
    Max,
    Min,
    Less,
    AtMost,
    Equal,
    /// JAGS's `equals`, which forgives rounding.
    Near,
    /// log(Φ(b) − Φ(a)).
    NormalMass,
    /// The incomplete gamma ratios, of shape a at b.
    GammaBelow,
    GammaAbove,
}

impl Op {
    pub fn is_unary(self) -> bool {
        (Self::Exp..=Self::Sealed).contains(&self)
    }

    /// Its value, for one that takes numbers. A unary one ignores `b`.
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Weigh if a == 0.0 || b == 0.0 => 0.0,
            Self::Weigh => a * b,
            Self::Div => a / b,
            Self::Pow if b == 2.0 => a * a,
            Self::Pow => power(a, b),
            Self::Less => f64::from(a < b),
            Self::AtMost => f64::from(a <= b),
            Self::Exp => libm::exp(a),
            Self::Log => libm::log(a),
            Self::Softplus => a.max(0.0) + libm::log1p(libm::exp(-a.abs())),
            _ => self.apply_rarer(a, b),
        }
    }

    fn apply_rarer(self, a: f64, b: f64) -> f64 {
        let unless = |holds: bool| if holds { 0.0 } else { f64::NEG_INFINITY };
        match self {
            Self::Require => unless(a >= 0.0),
            Self::RequireAbove => unless(a > 0.0),
            Self::NanAsImpossible => a.max(f64::NEG_INFINITY),
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Abs => a.abs(),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Tan => libm::tan(a),
            Self::Asin => libm::asin(a),
            Self::Acos => libm::acos(a),
            Self::Atan => libm::atan(a),
            Self::Tanh => libm::tanh(a),
            Self::LogGamma if a < 0.0 => f64::NAN,
            Self::LogGamma => libm::lgamma(a),
            Self::Ilogit => 1.0 / (1.0 + libm::exp(-a)),
            Self::Icloglog => -libm::expm1(-libm::exp(a)),
            Self::Phi => libm::erfc(-a / SQRT_2) / 2.0,
            Self::LogPhi => log_normal_tail(-a),
            Self::Probit if (0.0..=1.0).contains(&a) => -SQRT_2 * erfc_inv(2.0 * a),
            Self::Round => (a + 0.5).floor(),
            Self::Trunc => a.trunc(),
            Self::Floor => a.floor(),
            Self::Sealed => a,
            Self::Max => a.max(b),
            Self::Min => a.min(b),
            Self::Equal => f64::from(a == b),
            Self::Near => f64::from(
                a == b || (a - b).abs() < 16.0 * f64::EPSILON * a.abs().max(b.abs()).max(1.0),
            ),
            Self::NormalMass => log_normal_mass(a, b),
            Self::GammaBelow | Self::GammaAbove if a > LARGEST_SHAPE => f64::NAN,
            Self::GammaBelow | Self::GammaAbove if a <= 0.0 || b <= 0.0 || b == f64::INFINITY => {
                f64::from((a <= 0.0 || b > a) == (self == Self::GammaBelow))
            }
            Self::GammaBelow => checked_gamma_lr(a, b).unwrap_or(f64::NAN),
            Self::GammaAbove => checked_gamma_ur(a, b).unwrap_or(f64::NAN),
            _ => f64::NAN,
        }
    }

    /// The slopes by `a` and by `b`, given the operation's `value`.
    pub fn slopes(self, a: f64, b: f64, value: f64) -> [f64; 2] {
        let normal_over = |z: f64, log_mass: f64| libm::exp(-z * z / 2.0 - log_mass) / TAU.sqrt();
        let by_a = match self {
            Self::Add => return [1.0, 1.0],
            Self::Sub => return [1.0, -1.0],
            Self::Mul | Self::Weigh => return [b, a],
            Self::Div => return [1.0 / b, -value / b],
            Self::Pow if b == 2.0 => return [2.0 * a, 0.0],
            Self::Pow => {
                return [b * power(a, b - 1.0), if a > 0.0 { value * libm::log(a) } else { 0.0 }];
            }
            Self::Max | Self::Min => return [f64::from(value == a), f64::from(value != a)],
            Self::NormalMass => return [-normal_over(a, value), normal_over(b, value)],
            Self::GammaBelow | Self::GammaAbove => {
                return [difference(|a| self.apply(a, b), a), difference(|b| self.apply(a, b), b)];
            }
            Self::Exp => value,
            Self::Log => 1.0 / a,
            Self::Abs => a.signum(),
            Self::Sin => libm::cos(a),
            Self::Cos => -libm::sin(a),
            Self::Tan => 1.0 + value * value,
            Self::Asin => 1.0 / (1.0 - a * a).sqrt(),
            Self::Acos => -1.0 / (1.0 - a * a).sqrt(),
            Self::Atan => 1.0 / (1.0 + a * a),
            Self::Tanh => 1.0 - value * value,
            Self::LogGamma if a > 0.0 => digamma(a),
            Self::Softplus => Self::Ilogit.apply(a, 0.0),
            Self::Ilogit => value * (1.0 - value),
            Self::Icloglog => libm::exp(a - libm::exp(a)),
            Self::Phi => normal_over(a, 0.0),
            Self::LogPhi => normal_over(a, value),
            Self::Probit => 1.0 / normal_over(value, 0.0),
            Self::Sealed | Self::NanAsImpossible => 1.0,
            _ => 0.0,
        };
        [by_a, 0.0]
    }
}

/// Past it the incomplete gamma and beta ratios lose their digits, so they are left undefined.
const LARGEST_SHAPE: f64 = 1e8;

fn power(a: f64, b: f64) -> f64 {
    match b {
        1.0 => a,
        -1.0 => 1.0 / a,
        -2.0 => 1.0 / (a * a),
        0.5 => a.sqrt(),
        -0.5 => 1.0 / a.sqrt(),
        _ => libm::pow(a, b),
    }
}

/// With a shape of 0, all the mass is at that end.
pub fn beta_below([x, a, b]: [f64; 3]) -> f64 {
    if a <= 0.0 || b <= 0.0 {
        return f64::from(a <= 0.0);
    }
    match x {
        _ if (x + a + b).is_nan() || a.max(b) > LARGEST_SHAPE => f64::NAN,
        ..=0.0 => 0.0,
        1.0.. => 1.0,
        _ if x > (a + 1.0) / (a + b + 2.0) => 1.0 - beta_fraction(1.0 - x, b, a),
        _ => beta_fraction(x, a, b),
    }
}

/// DLMF 8.17.22, by Lentz's method. statrs stops after 140 terms, which is too few for large shapes.
fn beta_fraction(x: f64, a: f64, b: f64) -> f64 {
    let (mut fraction, mut above, mut below) = (1.0, 1.0, 0.0);
    let nonzero = |own: f64| if own == 0.0 { 1e-300 } else { own };
    for term in 1..100_000 {
        let m = f64::from(term / 2);
        let numerator = if term % 2 == 0 { m * (b - m) } else { -(a + m) * (a + b + m) };
        let part = numerator * x / ((a + f64::from(term - 1)) * (a + f64::from(term)));
        (above, below) = (nonzero(1.0 + part / above), 1.0 / nonzero(1.0 + part * below));
        fraction *= above * below;
        if (above * below - 1.0).abs() < 1e-15 {
            break;
        }
    }
    libm::exp(a * libm::log(x) + b * libm::log1p(-x) - crate::math::beta::log_beta([a, b]))
        / (a * fraction)
}

/// A slope that has no closed form. Its error slows a kernel a little, and biases nothing.
pub fn difference(function: impl Fn(f64) -> f64, at: f64) -> f64 {
    let step = 1e-6 * at.abs().max(1e-6);
    (function(at + step) - function(at - step)) / (2.0 * step)
}
