//! The functions and operators of the language, by name.
//!
//! An operation that has a name in its record is one already. So are each law's density, lower tail and quantile.

mod arrays;
mod elements;

use super::{
    algebra::{Expr, Op, Term, Terms, Value},
    laws::{Law, Point, UNBOUNDED, nearly_whole},
    mistake::Mistake,
};

type Outcome = Result<Value, Mistake>;

#[derive(Clone, Copy)]
pub struct Function {
    pub name: &'static str,
    /// `None` for any number from 1.
    pub arguments: Option<usize>,
    pub rule: Rule,
}

#[derive(Clone, Copy)]
pub enum Rule {
    /// These two apply element by element, and a scalar goes with any array.
    Operation(Op),
    EachElement(for<'a> fn(&[Expr<'a>]) -> Expr<'a>),
    OfArrays(fn(&Terms, &[Value]) -> Outcome),
    /// Of an array's shape alone, so that it may be asked before the array is known.
    OfShape(fn(&[usize]) -> Value),
    OfLaw(&'static Law, Aspect),
}

/// Each takes a value, or a probability, and then the law's parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    LogDensity,
    Density,
    LowerTail,
    Quantile,
    /// Of a computed law, such as `dround`. This takes only the parameters.
    Value,
}

pub use arrays::Range;

/// Those of JAGS and WinBUGS, for refusing by name any that is not here.
const OTHERS: &str = "cut mexp deviance cumulative density eigen.vals";

impl Function {
    /// But for those of laws.
    fn all() -> impl Iterator<Item = Self> {
        let of_operation = |&op: &Op| {
            let arguments = Some(op.record().operand_count());
            let rule = Rule::Operation(op);
            op.record().names().iter().map(move |&name| Self { name, arguments, rule })
        };
        let listed = elements::FUNCTIONS.iter().chain(arrays::FUNCTIONS).copied();
        Op::ALL.iter().flat_map(of_operation).chain(listed)
    }

    /// `logdensity.norm`, `dnorm`, `pnorm` or `qnorm`.
    fn of_law(name: &str) -> Option<Self> {
        const PREFIXES: [(&str, Aspect); 4] = [
            ("logdensity.", Aspect::LogDensity),
            ("d", Aspect::Density),
            ("p", Aspect::LowerTail),
            ("q", Aspect::Quantile),
        ];
        PREFIXES.into_iter().find_map(|(prefix, aspect)| {
            let law = Law::named(&format!("d{}", name.strip_prefix(prefix)?))
                .filter(|law| law.is_proper())?;
            let aspect = match aspect {
                Aspect::Density if law.computed().is_some() => Aspect::Value,
                Aspect::LowerTail | Aspect::Quantile if !law.has_tails() => return None,
                _ => aspect,
            };
            let count = law.parameters.len() + usize::from(aspect != Aspect::Value);
            let takes_any_number = law.is_sum() && aspect == Aspect::Value;
            let arguments = (!takes_any_number).then_some(count);
            Some(Self { name: law.name(), arguments, rule: Rule::OfLaw(law, aspect) })
        })
    }

    pub fn find(name: &str, given: usize) -> Result<Self, Mistake> {
        let mut namesakes = Vec::from_iter(Self::all().filter(|function| function.name == name));
        if namesakes.is_empty() {
            namesakes.extend(Self::of_law(name));
        }
        let fits =
            |function: &&Self| function.arguments.map_or(given > 0, |wanted| wanted == given);
        if let Some(&function) = namesakes.iter().find(fits) {
            return Ok(function);
        }
        let name = name.to_owned();
        Err(match namesakes.first() {
            Some(Self { rule: Rule::OfLaw(_, Aspect::Density), .. }) => {
                Mistake::ArrowForTilde { law: name }
            }
            Some(function) => {
                Mistake::ArgumentCount { function: name, wanted: function.arguments, given }
            }
            None if OTHERS.split(' ').any(|other| other == name) => {
                Mistake::UnsupportedFunction(name)
            }
            None => Mistake::NoSuchFunction {
                name,
                choices: Self::all().map(|function| function.name).collect(),
            },
        })
    }

    pub fn apply(self, terms: &Terms, arguments: &[Value]) -> Outcome {
        match self.rule {
            Rule::Operation(op) => {
                each_element(arguments, |x| Ok(terms.apply(op, x[0], x[x.len() - 1])))
            }
            Rule::EachElement(function) => each_element(arguments, |x| {
                Ok(function(&Vec::from_iter(x.iter().map(|&term| terms.expr(term)))).term)
            }),
            Rule::OfArrays(function) => function(terms, arguments),
            Rule::OfShape(function) => Ok(function(arguments[0].shape())),
            Rule::OfLaw(law, aspect) if law.takes_only_numbers() => each_element(arguments, |x| {
                let numbers = x.iter().map(|&term| Value::from(term)).collect();
                Ok(aspect.of(law, terms, numbers)?.first())
            }),
            Rule::OfLaw(law, aspect) => aspect.of(law, terms, arguments.to_vec()),
        }
    }
}

impl Aspect {
    fn of(self, law: &'static Law, terms: &Terms, mut arguments: Vec<Value>) -> Outcome {
        let (first, parameters) = arguments.split_at_mut(usize::from(self != Self::Value));
        law.accept(terms, parameters).map_err(|(place, misfit)| Mistake::Parameter {
            law,
            place,
            misfit,
            turn: None,
        })?;
        if let (Self::Value, Some(computed)) = (self, law.computed()) {
            return Ok((computed.value)(terms, parameters));
        }
        let is_count = law.is_discrete() && self != Self::Quantile;
        let value = if is_count { nearly_whole(terms, &first[0]) } else { first[0].clone() };
        let shape = law.shape_of_value(terms, parameters);
        if value.shape() != shape {
            return Err(Mistake::FirstArgumentShape(shape));
        }
        let point = Point { terms, value: value.terms(), parameters };
        // Outside the support a density is NaN or −∞, and only the second will do here.
        let log_density = || {
            let log = terms.sum(&law.log_density_addends(point, UNBOUNDED));
            terms.expr(log).apply(Op::NanAsImpossible)
        };
        Ok(Value::from(match self {
            Self::LowerTail => law.tails_at(point)[0],
            Self::Quantile => law.quantile_at(point),
            Self::Density => log_density().exp(),
            Self::LogDensity | Self::Value => log_density(),
        }))
    }
}

fn each_element(
    arguments: &[Value],
    function: impl Fn(&[Term]) -> Result<Term, Mistake>,
) -> Outcome {
    let mut shapes = arguments.iter().map(Value::shape).filter(|shape| !shape.is_empty());
    let shape = shapes.next().unwrap_or_default();
    if let Some(other) = shapes.find(|&other| other != shape) {
        return Err(Mistake::SizesDiffer(shape.into(), other.into()));
    }
    let at = |place: usize| {
        let element = |argument: &Value| argument.terms()[place.min(argument.len() - 1)];
        function(&Vec::from_iter(arguments.iter().map(element)))
    };
    Ok(Value::new(shape, (0..shape.iter().product()).map(at).collect::<Result<_, _>>()?))
}
