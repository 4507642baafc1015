//! The functions and operators of the language, by name.
//!
//! An operation that has a name in its record is one already. So are each law's density and lower tail.

mod arrays;
mod elements;

use super::{
    algebra::{Expr, Op, Term, Terms, Value},
    laws::{Law, Point, UNBOUNDED},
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
    LogDensity(&'static Law),
    Density(&'static Law),
    LowerTail(&'static Law),
}

pub use arrays::Range;

/// Those of JAGS and WinBUGS, for refusing by name any that is not here.
const OTHERS: &str = "cut interp.lin mexp sinh cosh asinh acosh atanh arcsinh arccosh arctanh deviance cumulative density eigen.vals";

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

    /// `logdensity.norm`, `dnorm` or `pnorm`.
    fn of_law(name: &str) -> Option<Self> {
        let law = |prefix: &str| {
            Law::named(&format!("d{}", name.strip_prefix(prefix)?)).filter(|law| law.is_proper())
        };
        let (law, rule) = None
            .or(law("logdensity.").map(|law| (law, Rule::LogDensity(law))))
            .or(law("d").map(|law| (law, Rule::Density(law))))
            .or(law("p").filter(|law| law.has_tails()).map(|law| (law, Rule::LowerTail(law))))?;
        Some(Self { name: law.name(), arguments: Some(law.parameters.len() + 1), rule })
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
        let is_quantile =
            name.strip_prefix('q').is_some_and(|rest| Law::named(&format!("d{rest}")).is_some());
        let name = name.to_owned();
        Err(match namesakes.first() {
            Some(Self { rule: Rule::Density(_), .. }) => Mistake::ArrowForTilde { law: name },
            Some(function) => {
                Mistake::ArgumentCount { function: name, wanted: function.arguments, given }
            }
            None if is_quantile || OTHERS.split(' ').any(|other| other == name) => {
                Mistake::UnsupportedFunction(name)
            }
            None => Mistake::NoSuchFunction {
                name,
                choices: Self::all().map(|function| function.name).collect(),
            },
        })
    }

    pub fn apply(self, terms: &Terms, arguments: &[Value]) -> Outcome {
        let point = |law: &'static Law| point_of(law, terms, arguments);
        // Outside the support a density is NaN or −∞, and only the second will do here.
        let log_density = |law: &'static Law| {
            let log = terms.sum(&law.log_density_addends(point(law)?, UNBOUNDED));
            Ok::<_, Mistake>(terms.expr(log).apply(Op::NanAsImpossible))
        };
        match self.rule {
            Rule::Operation(op) => {
                each_element(terms, arguments, |x| terms.apply(op, x[0].term, x[x.len() - 1].term))
            }
            Rule::EachElement(function) => each_element(terms, arguments, |x| function(x).term),
            Rule::OfArrays(function) => function(terms, arguments),
            Rule::OfShape(function) => Ok(function(arguments[0].shape())),
            Rule::LogDensity(law) => Ok(log_density(law)?.into()),
            Rule::Density(law) => Ok(log_density(law)?.exp().into()),
            Rule::LowerTail(law) => Ok(law.tails_at(point(law)?)[0].into()),
        }
    }
}

/// From a value and then a law's parameters.
fn point_of<'a>(
    law: &'static Law,
    terms: &'a Terms,
    arguments: &'a [Value],
) -> Result<Point<'a>, Mistake> {
    let value = &arguments[0];
    let parameters = &arguments[1..];
    for (place, parameter) in law.parameters.iter().enumerate() {
        let checked = parameter.domain.check(terms, &parameters[place], &parameters[0]);
        checked.map_err(|misfit| Mistake::Parameter { law, place, misfit, turn: None })?;
    }
    let shape = law.shape_of_value(parameters);
    if value.shape() != shape {
        return Err(Mistake::FirstArgumentShape(shape));
    }
    Ok(Point { terms, value: value.terms(), parameters })
}

fn each_element(terms: &Terms, arguments: &[Value], function: impl Fn(&[Expr]) -> Term) -> Outcome {
    let mut shapes = arguments.iter().map(Value::shape).filter(|shape| !shape.is_empty());
    let shape = shapes.next().unwrap_or_default();
    if let Some(other) = shapes.find(|&other| other != shape) {
        return Err(Mistake::SizesDiffer(shape.into(), other.into()));
    }
    let at = |place: usize| {
        let element =
            |argument: &Value| terms.expr(argument.terms()[place.min(argument.len() - 1)]);
        function(&Vec::from_iter(arguments.iter().map(element)))
    };
    Ok(Value::new(shape, (0..shape.iter().product()).map(at).collect()))
}
