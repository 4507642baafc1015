//! The distributions, with JAGS's names and parameters.

mod density;
mod draw;
mod tails;

pub use draw::{LEAST_POSITIVE, dirichlet, gamma, wishart};

use super::{
    algebra::{Known, Term, Terms, Value},
    fault::suggestion,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Normal,
    LogNormal,
    T,
    Logistic,
    Laplace,
    Uniform,
    Flat,
    Gamma,
    Exponential,
    ChiSquared,
    Weibull,
    Pareto,
    Beta,
    Bernoulli,
    Binomial,
    Poisson,
    NegativeBinomial,
    Categorical,
    Interval,
    Multinomial,
    Dirichlet,
    NormalByPrecision,
    NormalByCovariance,
    Wishart,
}

/// What a parameter may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Real,
    Positive,
    NotNegative,
    Probability,
    Count,
    Vector,
    Weights,
    /// Symmetric and positive definite.
    Matrix,
}

type Parameters = &'static [(&'static str, Domain)];

/// In the order of [`Family`]. The first name is the usual one.
const FAMILIES: [(Family, &[&str], Parameters); 24] = {
    use {Domain::*, Family::*};
    [
        (Normal, &["dnorm"], &[("mean", Real), ("precision", Positive)]),
        (LogNormal, &["dlnorm"], &[("mean", Real), ("precision", Positive)]),
        (T, &["dt"], &[("centre", Real), ("precision", Positive), ("degrees", Positive)]),
        (Logistic, &["dlogis"], &[("mean", Real), ("rate", Positive)]),
        (Laplace, &["ddexp"], &[("mean", Real), ("rate", Positive)]),
        (Uniform, &["dunif"], &[("lower", Real), ("upper", Real)]),
        (Flat, &["dflat"], &[]),
        (Gamma, &["dgamma"], &[("shape", Positive), ("rate", Positive)]),
        (Exponential, &["dexp"], &[("rate", Positive)]),
        (ChiSquared, &["dchisqr", "dchisq"], &[("degrees", Positive)]),
        (Weibull, &["dweib", "dweibull"], &[("shape", Positive), ("rate", Positive)]),
        (Pareto, &["dpar"], &[("shape", Positive), ("lower", Positive)]),
        (Beta, &["dbeta"], &[("a", Positive), ("b", Positive)]),
        (Bernoulli, &["dbern"], &[("probability", Probability)]),
        (Binomial, &["dbin", "dbinom"], &[("probability", Probability), ("trials", Count)]),
        (Poisson, &["dpois"], &[("mean", NotNegative)]),
        (
            NegativeBinomial,
            &["dnegbin", "dnbinom"],
            &[("probability", Probability), ("size", NotNegative)],
        ),
        (Categorical, &["dcat"], &[("weights", Weights)]),
        (Interval, &["dinterval"], &[("value", Real), ("cuts", Vector)]),
        (Multinomial, &["dmulti"], &[("weights", Weights), ("trials", Count)]),
        (Dirichlet, &["ddirch", "ddirich"], &[("weights", Weights)]),
        (NormalByPrecision, &["dmnorm"], &[("mean", Vector), ("precision", Matrix)]),
        (NormalByCovariance, &["dmnorm.vcov"], &[("mean", Vector), ("covariance", Matrix)]),
        (Wishart, &["dwish"], &[("scale", Matrix), ("degrees", Positive)]),
    ]
};

/// Those of JAGS, its modules and WinBUGS that are not here.
const UNSUPPORTED: &str = "df dgen.gamma dhyper dnchisqr dnchisq dnt dmt dsum dround dsample dbetabin dnormmix dmstate \
    dscaled.gamma dscaled.wishart dordered.logit dordered.probit dloglik dgev dgpar car.normal car.l1 car.proper mv.car spatial.exp";

impl Family {
    pub fn named(name: &str) -> Option<Self> {
        FAMILIES.iter().find(|own| own.1.contains(&name)).map(|own| own.0)
    }

    pub fn find(name: &str) -> Result<Self, String> {
        let names = FAMILIES.iter().flat_map(|own| own.1).copied();
        Self::named(name).ok_or_else(|| match UNSUPPORTED.split(' ').any(|own| own == name) {
            true => format!("Mixwell does not support the distribution `{name}`."),
            false => {
                let mend = Some(suggestion(name, names.clone())).filter(|mend| !mend.is_empty());
                let prefixed = format!("d{}", name.to_lowercase());
                let longer = names
                    .clone()
                    .filter(|own| own.len() > 2)
                    .find(|own| prefixed.starts_with(own) || name.starts_with(own));
                let mend = mend.or(longer.map(|own| format!(" Did you mean `{own}`?")));
                format!("There is no distribution `{name}`.{}", mend.unwrap_or_default())
            }
        })
    }

    pub fn name(self) -> &'static str {
        FAMILIES[self as usize].1[0]
    }

    pub fn parameters(self) -> Parameters {
        FAMILIES[self as usize].2
    }

    /// "dnorm(mean, precision)".
    pub fn usage(self) -> String {
        format!(
            "{}({})",
            self.name(),
            Vec::from_iter(self.parameters().iter().map(|own| own.0)).join(", ")
        )
    }

    pub fn is_discrete(self) -> bool {
        (Self::Bernoulli as u8..=Self::Multinomial as u8).contains(&(self as u8))
    }

    pub fn can_be_truncated(self) -> bool {
        (self as u8) < Self::Categorical as u8
    }

    pub fn is_multivariate(self) -> bool {
        self as u8 >= Self::Multinomial as u8
    }

    /// The shape of a draw. Refuses parameters that no value of the unknowns could make valid, and
    /// says which one is at fault.
    pub fn check(
        self,
        terms: &mut Terms,
        parameters: &[Value],
    ) -> Result<Vec<usize>, (usize, String)> {
        for (place, (&(role, domain), value)) in
            self.parameters().iter().zip(parameters).enumerate()
        {
            domain
                .check(terms, value)
                .map_err(|why| (place, format!("The {role} of `{}` {why}", self.name())))?;
        }
        let number = |place: usize| parameters[place].first().number();
        let length = parameters.first().map_or(1, Value::len);
        let fault = |place, why: String| Err((place, format!("In `{}`, {why}", self.usage())));
        match self {
            Self::Uniform if number(0).zip(number(1)).is_some_and(|(low, high)| low >= high) => {
                fault(1, "the upper end must be above the lower".into())
            }
            Self::Interval
                if parameters[1].numbers().is_some_and(|cuts| !cuts.is_sorted_by(|a, b| a < b)) =>
            {
                fault(1, "the cuts must rise".into())
            }
            Self::NormalByPrecision | Self::NormalByCovariance
                if parameters[1].side() != Some(length) =>
            {
                let [mean, matrix] = [0, 1].map(|k| Value::describe(parameters[k].shape()));
                fault(1, format!("{mean} does not go with {matrix}"))
            }
            Self::Wishart if number(1).is_some_and(|degrees| degrees < length.isqrt() as f64) => {
                fault(
                    1,
                    format!("the degrees must be at least {}, the number of rows", length.isqrt()),
                )
            }
            _ if self.is_multivariate() => Ok(parameters[0].shape().into()),
            _ => Ok(Vec::new()),
        }
    }

    /// The ends of one element's range.
    pub fn support(self, parameters: &[Value]) -> [Term; 2] {
        let [below, above] = [f64::NEG_INFINITY, f64::INFINITY].map(Term::Number);
        let parameter = |place: usize| parameters[place].first();
        match self {
            Self::Normal | Self::T | Self::Logistic | Self::Laplace | Self::Flat => [below, above],
            Self::NormalByPrecision | Self::NormalByCovariance | Self::Wishart => [below, above],
            Self::Uniform => [parameter(0), parameter(1)],
            Self::Pareto => [parameter(1), above],
            Self::Beta | Self::Bernoulli | Self::Dirichlet => [Term::ZERO, Term::ONE],
            Self::Binomial | Self::Multinomial => [Term::ZERO, parameter(1)],
            Self::Categorical => [Term::ONE, (parameters[0].len() as f64).into()],
            Self::Interval => [Term::ZERO, (parameters[1].len() as f64).into()],
            _ => [Term::ZERO, above],
        }
    }
}

impl Domain {
    fn check(self, terms: &mut Terms, value: &Value) -> Result<(), String> {
        let (has_shape, wanted) = match self {
            Self::Vector | Self::Weights => {
                (value.shape().len() < 2 && value.len() > 0, "a vector")
            }
            Self::Matrix => (value.side().is_some(), "a square matrix"),
            _ => (value.len() == 1, "one number"),
        };
        if !has_shape {
            let mend = if wanted == "one number" { ". Is a subscript missing?" } else { "" };
            return Err(format!(
                "must be {wanted}, but is {}{mend}",
                Value::describe(value.shape())
            ));
        }
        let (holds, wanted): (fn(f64) -> bool, _) = match self {
            Self::Vector => (|x| !x.is_nan(), "a number"),
            Self::Real | Self::Matrix => (f64::is_finite, "a finite number"),
            Self::Positive => (|x| x > 0.0 && x.is_finite(), "positive and finite"),
            Self::NotNegative | Self::Weights => (|x| x >= 0.0 && x.is_finite(), "0 or more"),
            Self::Probability => (|x| (0.0..=1.0).contains(&x), "from 0 to 1"),
            Self::Count => {
                (|x| (0.0..=1e15).contains(&x) && x.fract() == 0.0, "a whole number from 0")
            }
        };
        if let Some(number) =
            value.terms().iter().filter_map(|term| term.number()).find(|&own| !holds(own))
        {
            let mend = if self == Self::Probability && number > 1.0 && number.fract() == 0.0 {
                ". It comes before the count"
            } else {
                ""
            };
            return Err(format!("must be {wanted}, but is {}{mend}", super::shown(number)));
        }
        let (cells, side) = (value.terms(), value.len().isqrt());
        Err(match self {
            Self::Count if !terms.is(cells[0], Known::WHOLE) => {
                "must be a whole number, but is continuous"
            }
            Self::Weights if cells.iter().all(|&own| own == Term::ZERO) => "must not all be 0",
            Self::Matrix if is_lopsided(cells, side) => "must be symmetric",
            Self::Matrix
                if terms.log_determinant(cells).number().is_some_and(|log| !log.is_finite()) =>
            {
                "must be positive definite"
            }
            _ => return Ok(()),
        }
        .into())
    }
}

/// Whether two fixed cells of a square matrix show that it is not symmetric.
pub fn is_lopsided(cells: &[Term], side: usize) -> bool {
    (0..cells.len()).any(|place| {
        let pair = cells[place].number().zip(cells[place / side + place % side * side].number());
        pair.is_some_and(|(a, b)| (a - b).abs() > 1e-7 * a.abs().max(b.abs()).max(1.0))
    })
}
