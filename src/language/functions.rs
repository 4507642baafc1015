//! The functions and operators of the language.

use super::{
    algebra::{Known, Op, Term, Terms, Value},
    families::Family,
    fault::suggestion,
    limits::{MOST_ELEMENTS, beyond},
};

type Outcome = Result<Value, String>;

#[derive(Clone, Copy)]
pub enum Function {
    /// These three apply element by element, and a scalar goes with any array.
    Unary(Op),
    Binary(Op),
    Each(fn(&mut Terms, &[Term]) -> Term),
    Whole(fn(&mut Terms, &[Value]) -> Outcome),
    /// Of an array's shape alone, so that it may be asked before the array is known.
    Measure(fn(&[usize]) -> Value),
    /// `a:b`, which a loop need not spell out.
    Range,
    LogDensity(Family),
    Density(Family),
    Probability(Family),
}

const ANY: usize = usize::MAX;

/// Each name, with the number of its arguments.
const FUNCTIONS: &[(&str, usize, Function)] = {
    use Function::*;
    &[
        ("+", 2, Binary(Op::Add)),
        ("-", 2, Binary(Op::Sub)),
        ("-", 1, Each(|terms, x| terms.neg(x[0]))),
        ("*", 2, Binary(Op::Mul)),
        ("/", 2, Binary(Op::Div)),
        ("^", 2, Binary(Op::Pow)),
        ("**", 2, Binary(Op::Pow)),
        ("pow", 2, Binary(Op::Pow)),
        ("%/%", 2, Each(quotient)),
        ("%%", 2, Each(remainder)),
        (":", 2, Range),
        ("<", 2, Binary(Op::Less)),
        ("<=", 2, Binary(Op::AtMost)),
        (">", 2, Each(|terms, x| terms.binary(Op::Less, x[1], x[0]))),
        (">=", 2, Each(|terms, x| terms.binary(Op::AtMost, x[1], x[0]))),
        ("==", 2, Binary(Op::Equal)),
        ("!=", 2, Each(|terms, x| differ(terms, x[0], x[1]))),
        ("!", 1, Each(|terms, x| terms.binary(Op::Equal, x[0], 0.0))),
        ("&&", 2, Each(|terms, x| logic(terms, Op::Min, x))),
        ("||", 2, Each(|terms, x| logic(terms, Op::Max, x))),
        ("equals", 2, Binary(Op::Near)),
        ("step", 1, Each(|terms, x| terms.binary(Op::AtMost, 0.0, x[0]))),
        ("ifelse", 3, Each(|terms, x| terms.choose(x[0], x[1], x[2]))),
        ("abs", 1, Unary(Op::Abs)),
        ("exp", 1, Unary(Op::Exp)),
        ("log", 1, Unary(Op::Log)),
        ("sqrt", 1, Each(|terms, x| terms.pow(x[0], 0.5))),
        ("round", 1, Unary(Op::Round)),
        ("trunc", 1, Unary(Op::Trunc)),
        ("sin", 1, Unary(Op::Sin)),
        ("cos", 1, Unary(Op::Cos)),
        ("tan", 1, Unary(Op::Tan)),
        ("asin", 1, Unary(Op::Asin)),
        ("arcsin", 1, Unary(Op::Asin)),
        ("acos", 1, Unary(Op::Acos)),
        ("arccos", 1, Unary(Op::Acos)),
        ("atan", 1, Unary(Op::Atan)),
        ("arctan", 1, Unary(Op::Atan)),
        ("tanh", 1, Unary(Op::Tanh)),
        ("loggam", 1, Unary(Op::LogGamma)),
        ("logfact", 1, Each(log_factorial)),
        ("ilogit", 1, Unary(Op::Ilogit)),
        ("logit", 1, Each(logit)),
        ("phi", 1, Unary(Op::Phi)),
        ("probit", 1, Unary(Op::Probit)),
        ("qnorm", 3, Each(normal_quantile)),
        ("icloglog", 1, Unary(Op::Icloglog)),
        ("cloglog", 1, Each(cloglog)),
        (
            "length",
            1,
            Measure(|shape| Value::Scalar((shape.iter().product::<usize>() as f64).into())),
        ),
        ("dim", 1, Measure(dimensions)),
        ("c", ANY, Whole(|_, x| Ok(Value::vector(joined(x))))),
        ("rep", 2, Whole(repeat)),
        ("sum", ANY, Whole(|terms, x| Ok(terms.sum(&joined(x)).into()))),
        ("prod", ANY, Whole(|terms, x| reduce(terms, Op::Mul, x))),
        ("max", ANY, Whole(|terms, x| reduce(terms, Op::Max, x))),
        ("min", ANY, Whole(|terms, x| reduce(terms, Op::Min, x))),
        ("mean", 1, Whole(|terms, x| Ok(mean(terms, x[0].terms()).into()))),
        ("sd", 1, Whole(standard_deviation)),
        ("inprod", 2, Whole(inner_product)),
        ("rank", 1, Whole(|terms, x| Ok(Value::vector(ranks(terms, x[0].terms()))))),
        ("sort", 1, Whole(|terms, x| Ok(by_rank(terms, x[0].terms(), x[0].terms())))),
        ("order", 1, Whole(order)),
        // WinBUGS's.
        ("rank", 2, Whole(rank_of_one)),
        ("ranked", 2, Whole(ranked)),
        ("t", 1, Whole(transpose)),
        ("%*%", 2, Whole(matrix_product)),
        (
            "inverse",
            1,
            Whole(|terms, x| Ok(Value::new(x[0].shape(), terms.inverse(symmetric(&x[0])?)))),
        ),
        ("logdet", 1, Whole(|terms, x| Ok(terms.log_determinant(symmetric(&x[0])?).into()))),
    ]
};

const UNSUPPORTED: &str = "cut interp.lin mexp sinh cosh asinh acosh atanh arcsinh arccosh arctanh deviance cumulative density eigen.vals";

impl Function {
    pub fn find(name: &str, count: usize) -> Result<Self, String> {
        let of_family = |prefix, is_offered: fn(Family) -> bool, make: fn(Family) -> Self| {
            let family = Family::named(&format!("d{}", name.strip_prefix(prefix)?))?;
            is_offered(family).then(|| (family.parameters().len() + 1, make(family)))
        };
        let has_density = |family| family != Family::Flat;
        let listed = FUNCTIONS.iter().filter(|own| own.0 == name).map(|own| (own.1, own.2));
        let choices = Vec::from_iter(
            listed
                .chain(of_family("logdensity.", has_density, Self::LogDensity))
                .chain(of_family("d", has_density, Self::Density))
                .chain(of_family(
                    "p",
                    |own| own.can_be_truncated() && own != Family::Flat,
                    Self::Probability,
                )),
        );
        if let Some(&(_, function)) =
            choices.iter().find(|own| own.0 == count || (own.0 == ANY && count > 0))
        {
            return Ok(function);
        }
        let is_quantile =
            name.strip_prefix('q').is_some_and(|rest| Family::named(&format!("d{rest}")).is_some());
        Err(match choices.first() {
            Some((_, Self::Density(_))) => {
                format!("To draw from `{name}`, write `~` and not `<-`.")
            }
            Some((ANY, _)) => format!("`{name}` needs an argument."),
            Some((1, _)) => format!("`{name}` takes 1 argument, not {count}."),
            Some((wanted, _)) => format!("`{name}` takes {wanted} arguments, not {count}."),
            None if name == "ln" => "There is no function `ln`. The natural log is `log`.".into(),
            None if is_quantile || UNSUPPORTED.split(' ').any(|own| own == name) => {
                format!("Mixwell does not support the function `{name}`.")
            }
            None => format!(
                "There is no function `{name}`.{}",
                suggestion(name, FUNCTIONS.iter().map(|own| own.0))
            ),
        })
    }

    pub fn apply(self, terms: &mut Terms, x: &[Value]) -> Outcome {
        match self {
            Self::Unary(op) => each(terms, x, |terms, x| terms.unary(op, x[0])),
            Self::Binary(op) => each(terms, x, |terms, x| terms.binary(op, x[0], x[1])),
            Self::Each(function) => each(terms, x, function),
            Self::Whole(function) => function(terms, x),
            Self::Measure(function) => Ok(function(x[0].shape())),
            Self::Range => {
                let (first, count) = range(x)?;
                if count > MOST_ELEMENTS {
                    return Err(format!("This range has {}.", beyond(MOST_ELEMENTS, "values")));
                }
                Ok(Value::vector((0..count).map(|step| (first + step as f64).into()).collect()))
            }
            Self::LogDensity(family) | Self::Density(family) | Self::Probability(family) => {
                let shape = family.check(terms, &x[1..]).map_err(|fault| fault.1 + ".")?;
                if x[0].shape() != shape {
                    return Err(format!("The first argument must be {}.", Value::describe(&shape)));
                }
                if family == Family::Interval && x[0].first().id().is_some() {
                    return Err("The first argument must be fixed by the data.".into());
                }
                if let Self::Probability(_) = self {
                    return Ok(family.tails(terms, x[0].first(), &x[1..])[0].into());
                }
                // Outside the support a density is NaN or −∞, and only the second will do here.
                let log = family.log_density(terms, x[0].terms(), &x[1..]);
                let log = terms.unary(Op::NanAsImpossible, log);
                Ok(if let Self::Density(_) = self { terms.exp(log) } else { log }.into())
            }
        }
    }
}

/// The first value of `a:b`, and how many there are. It never descends.
pub fn range(ends: &[Value]) -> Result<(f64, usize), String> {
    let end = |value: &Value| match value {
        Value::Scalar(Term::Number(end)) if (end - end.round()).abs() < 1e-9 => Ok(end.round()),
        Value::Scalar(Term::Number(end)) => {
            Err(format!("A range needs whole numbers, not {}.", super::shown(*end)))
        }
        Value::Scalar(_) => {
            Err("The ends of a range must be fixed by the data, but one is unknown.".into())
        }
        _ => Err(format!(
            "Each end of a range is one number, not {}.",
            Value::describe(value.shape())
        )),
    };
    let (first, last) = (end(&ends[0])?, end(&ends[1])?);
    Ok((first, (last - first + 1.0) as usize))
}

fn each(terms: &mut Terms, x: &[Value], function: impl Fn(&mut Terms, &[Term]) -> Term) -> Outcome {
    let mut at = |place: usize| {
        let element =
            |k: usize| x.get(k).map_or(Term::ZERO, |own| own.terms()[place.min(own.len() - 1)]);
        function(terms, &[0, 1, 2].map(element))
    };
    let Some(shape) = x.iter().map(Value::shape).find(|shape| !shape.is_empty()) else {
        return Ok(at(0).into());
    };
    match x.iter().map(Value::shape).find(|own| !own.is_empty() && *own != shape) {
        Some(other) => Err(mismatch(shape, other)),
        None => Ok(Value::new(shape, (0..shape.iter().product()).map(at).collect())),
    }
}

fn mismatch(a: &[usize], b: &[usize]) -> String {
    format!("The sizes do not match: {} and {}.", Value::describe(a), Value::describe(b))
}

fn joined(x: &[Value]) -> Vec<Term> {
    x.iter().flat_map(Value::terms).copied().collect()
}

fn differ(terms: &mut Terms, a: Term, b: Term) -> Term {
    let is_equal = terms.binary(Op::Equal, a, b);
    terms.sub(1.0, is_equal)
}

fn logic(terms: &mut Terms, op: Op, x: &[Term]) -> Term {
    let [a, b] = [x[0], x[1]]
        .map(|own| if terms.is(own, Known::TRUTH) { own } else { differ(terms, own, Term::ZERO) });
    terms.binary(op, a, b)
}

fn quotient(terms: &mut Terms, x: &[Term]) -> Term {
    let ratio = terms.div(x[0], x[1]);
    terms.unary(Op::Floor, ratio)
}

fn remainder(terms: &mut Terms, x: &[Term]) -> Term {
    let times = quotient(terms, x);
    let taken = terms.mul(times, x[1]);
    terms.sub(x[0], taken)
}

fn log_factorial(terms: &mut Terms, x: &[Term]) -> Term {
    let next = terms.add(x[0], 1.0);
    terms.unary(Op::LogGamma, next)
}

fn logit(terms: &mut Terms, p: &[Term]) -> Term {
    let (log, rest) = (terms.log(p[0]), terms.log_complement(p[0]));
    terms.sub(log, rest)
}

fn cloglog(terms: &mut Terms, p: &[Term]) -> Term {
    let rest = terms.log_complement(p[0]);
    let hazard = terms.neg(rest);
    terms.log(hazard)
}

fn normal_quantile(terms: &mut Terms, x: &[Term]) -> Term {
    let (z, sd) = (terms.unary(Op::Probit, x[0]), terms.pow(x[2], -0.5));
    let gap = terms.mul(z, sd);
    terms.add(x[1], gap)
}

fn dimensions(shape: &[usize]) -> Value {
    let lengths = shape.iter().chain(shape.is_empty().then_some(&1));
    Value::vector(lengths.map(|&length| (length as f64).into()).collect())
}

fn repeat(_: &mut Terms, x: &[Value]) -> Outcome {
    let is_count = |own: &f64| *own >= 0.0 && own.fract() == 0.0;
    let times = x[1]
        .numbers()
        .filter(|own| own.iter().all(is_count) && [1, x[0].len()].contains(&own.len()));
    let times = times.ok_or("`rep` needs a fixed count, or one for each value.")?;
    if times.iter().sum::<f64>() * if times.len() == 1 { x[0].len().max(1) } else { 1 } as f64
        > MOST_ELEMENTS as f64
    {
        return Err(format!("This makes {}.", beyond(MOST_ELEMENTS, "values")));
    }
    Ok(Value::vector(match times[..] {
        [times] => x[0].terms().repeat(times as usize),
        _ => x[0]
            .terms()
            .iter()
            .zip(times)
            .flat_map(|(&own, times)| vec![own; times as usize])
            .collect(),
    }))
}

fn reduce(terms: &mut Terms, op: Op, x: &[Value]) -> Outcome {
    let result = joined(x).into_iter().reduce(|a, b| terms.binary(op, a, b));
    Ok(result.or((op == Op::Mul).then_some(Term::ONE)).ok_or("This has no values.")?.into())
}

fn mean(terms: &mut Terms, x: &[Term]) -> Term {
    let sum = terms.sum(x);
    terms.div(sum, x.len() as f64)
}

fn standard_deviation(terms: &mut Terms, x: &[Value]) -> Outcome {
    let mean = mean(terms, x[0].terms());
    let gaps = Vec::from_iter(x[0].terms().iter().map(|&own| terms.sub(own, mean)));
    let squares = terms.dot(&gaps, &gaps);
    let variance = terms.div(squares, gaps.len() as f64 - 1.0);
    Ok(terms.pow(variance, 0.5).into())
}

fn inner_product(terms: &mut Terms, x: &[Value]) -> Outcome {
    if x[0].len() != x[1].len() {
        return Err(mismatch(x[0].shape(), x[1].shape()));
    }
    Ok(terms.dot(x[0].terms(), x[1].terms()).into())
}

/// Of ties, the earlier ranks lower.
fn ranks(terms: &mut Terms, x: &[Term]) -> Vec<Term> {
    let mut ranks = vec![Term::ONE; x.len()];
    if let Some(numbers) = x.iter().map(|own| own.number()).collect::<Option<Vec<_>>>() {
        let mut places = Vec::from_iter(0..x.len());
        places.sort_by(|&a, &b| (numbers[a] + 0.0).total_cmp(&(numbers[b] + 0.0)));
        places.iter().zip(1..).for_each(|(&place, rank)| ranks[place] = f64::from(rank).into());
    } else if terms.spend(x.len().saturating_pow(2).saturating_mul(40)) {
        for (i, rank) in ranks.iter_mut().enumerate() {
            let is_ahead = |(j, &own): (usize, &Term)| match j.cmp(&i) {
                std::cmp::Ordering::Less => terms.binary(Op::AtMost, own, x[i]),
                std::cmp::Ordering::Equal => Term::ONE,
                std::cmp::Ordering::Greater => terms.binary(Op::Less, own, x[i]),
            };
            let ahead = Vec::from_iter(x.iter().enumerate().map(is_ahead));
            *rank = terms.sum(&ahead);
        }
    }
    ranks
}

/// `values`, in the order of their `keys`.
fn by_rank(terms: &mut Terms, keys: &[Term], values: &[Term]) -> Value {
    let (ranks, mut sorted) = (ranks(terms, keys), values.to_vec());
    if ranks.iter().all(|rank| rank.number().is_some()) {
        let places = ranks.iter().filter_map(|rank| rank.number());
        places.zip(values).for_each(|(rank, &value)| sorted[rank as usize - 1] = value);
        return Value::vector(sorted);
    }
    for (cell, place) in sorted.iter_mut().zip(1..) {
        let is_here = Vec::from_iter(
            ranks.iter().map(|&rank| terms.binary(Op::Equal, rank, f64::from(place))),
        );
        *cell = terms.dot(&is_here, values);
    }
    Value::vector(sorted)
}

fn order(terms: &mut Terms, x: &[Value]) -> Outcome {
    Ok(by_rank(
        terms,
        x[0].terms(),
        &Vec::from_iter((1..=x[0].len()).map(|place| (place as f64).into())),
    ))
}

fn rank_of_one(terms: &mut Terms, x: &[Value]) -> Outcome {
    let own = terms.pick(x[1].first(), x[0].terms());
    let counted =
        Vec::from_iter(x[0].terms().iter().map(|&other| terms.binary(Op::AtMost, other, own)));
    Ok(terms.sum(&counted).into())
}

fn ranked(terms: &mut Terms, x: &[Value]) -> Outcome {
    let sorted = by_rank(terms, x[0].terms(), x[0].terms());
    Ok(terms.pick(x[1].first(), sorted.terms()).into())
}

fn transpose(_: &mut Terms, x: &[Value]) -> Outcome {
    match *x[0].shape() {
        [rows, columns] => {
            let cell = |place: usize| x[0].terms()[place / columns + place % columns * rows];
            Ok(Value::new(&[columns, rows], (0..rows * columns).map(cell).collect()))
        }
        [] => Ok(x[0].clone()),
        [length] => Ok(Value::Array((vec![1, length], x[0].terms().into()).into())),
        _ => Err("`t` takes a matrix.".into()),
    }
}

/// A vector is a row on the left and a column on the right.
fn matrix_product(terms: &mut Terms, x: &[Value]) -> Outcome {
    let (rows, inner, columns) = match (x[0].shape(), x[1].shape()) {
        ([], []) => (1, 1, 1),
        (&[inner], &[same]) if inner == same => (1, inner, 1),
        (&[rows, inner], &[same]) if inner == same => (rows, inner, 1),
        (&[inner], &[same, columns]) if inner == same => (1, inner, columns),
        (&[rows, inner], &[same, columns]) if inner == same => (rows, inner, columns),
        (&[rows], []) => (rows, 1, 1),
        (&[rows], &[1, columns]) => (rows, 1, columns),
        (a, b) => return Err(mismatch(a, b)),
    };
    let size = rows.saturating_mul(columns);
    if size > MOST_ELEMENTS || !terms.spend(size.saturating_mul(inner)) {
        return Err("This product is too large.".into());
    }
    let cell = |place: usize| {
        let row = Vec::from_iter(x[0].terms().iter().skip(place % rows).step_by(rows).copied());
        terms.dot(&row, &x[1].terms()[place / rows * inner..][..inner])
    };
    Ok(Value::new(&[rows, columns], (0..size).map(cell).collect()))
}

fn symmetric(matrix: &Value) -> Result<&[Term], String> {
    let side = matrix.side().ok_or_else(|| {
        format!("This needs a square matrix, not {}.", Value::describe(matrix.shape()))
    })?;
    if super::families::is_lopsided(matrix.terms(), side) {
        return Err("This needs a symmetric matrix, as it does in JAGS.".into());
    }
    Ok(matrix.terms())
}
