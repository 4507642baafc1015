//! Writes layers in their non-centred form, as text.

use super::{
    algebra::Op,
    families::Family,
    functions::Function,
    graph::Graph,
    sampler::layers::Layers,
    syntax::{Expression, Form, Law, Relation, Tree},
};

/// A scale as text: the factor itself, or its reciprocal.
enum Scale {
    Times(String),
    Over(String),
}

/// In brackets, unless it is one piece already.
fn piece(text: &str, expression: &Expression) -> String {
    let own = &text[expression.span.clone()];
    let is_call = |operands: &[Expression]| {
        operands[0].span.start > expression.span.start
            && operands[operands.len() - 1].span.end < expression.span.end
    };
    match &expression.form {
        Form::Call(_, operands) if !is_call(operands) => format!("({own})"),
        _ => own.into(),
    }
}

fn operands(expression: &Expression, op: Op) -> Option<&[Expression]> {
    match &expression.form {
        Form::Call(Function::Binary(own), operands) if *own == op => Some(operands),
        _ => None,
    }
}

fn is_number(expression: &Expression, number: f64) -> bool {
    match &expression.form {
        Form::Call(Function::Each(_), negated) => {
            number < 0.0 && negated.len() == 1 && is_number(&negated[0], -number)
        }
        form => matches!(form, Form::Number(own) if *own == number),
    }
}

/// The s of `1 / s^2`, `1 / (s * s)` or `pow(s, -2)`. The families are symmetric, so its sign does not matter.
fn standard_deviation<'a>(text: &str, precision: &'a Expression) -> Option<&'a Expression> {
    let base = |power: &'a Expression, exponent| {
        operands(power, Op::Pow).filter(|own| is_number(&own[1], exponent)).map(|own| &own[0])
    };
    let variance =
        operands(precision, Op::Div).filter(|own| is_number(&own[0], 1.0)).map(|own| &own[1]);
    let twice = |own| {
        operands(own, Op::Mul)
            .filter(|own| text[own[0].span.clone()] == text[own[1].span.clone()])
            .map(|own| &own[0])
    };
    base(precision, -2.0).or(variance.and_then(|own| base(own, 2.0).or(twice(own))))
}

/// The location if it is not 0, the scale, and the law of z.
fn standardised(
    text: &str,
    Law { family, arguments, .. }: &Law,
) -> (Option<String>, Scale, String) {
    let (plain, piece) = (
        |place: usize| &text[arguments[place].span.clone()],
        |place: usize| piece(text, &arguments[place]),
    );
    let location = (!is_number(&arguments[0], 0.0)).then(|| piece(0));
    let from_precision = || match standard_deviation(text, &arguments[1]) {
        Some(sd) => Scale::Times(self::piece(text, sd)),
        None => Scale::Over(format!("sqrt({})", plain(1))),
    };
    match family {
        Family::Gamma => (None, Scale::Over(piece(1)), format!("dgamma({}, 1)", plain(0))),
        Family::Exponential => (None, Scale::Over(piece(0)), "dexp(1)".into()),
        Family::Logistic | Family::Laplace => {
            (location, Scale::Over(piece(1)), format!("{}(0, 1)", family.name()))
        }
        Family::T => (location, from_precision(), format!("dt(0, 1, {})", plain(2))),
        _ => (location, from_precision(), "dnorm(0, 1)".into()),
    }
}

/// "z = (theta[j] − mu) / tau".
pub fn score(text: &str, relation: &Relation) -> String {
    let Some(law) = relation.law() else { return String::new() };
    let ((location, scale, _), target) =
        (standardised(text, law), &text[relation.target.span.clone()]);
    let value =
        if law.family == Family::LogNormal { format!("log({target})") } else { target.into() };
    let gap = location.map_or(value.clone(), |location| format!("({value} − {location})"));
    match scale {
        Scale::Times(scale) => format!("z = {gap} / {scale}"),
        Scale::Over(rate) => format!("z = {gap} × {rate}"),
    }
}

/// `None` if no layer is on. A relation that is a layer at only some turns of its loop is exact at all of them.
pub fn non_centred(text: &str, tree: &Tree, graph: &Graph, layers: &Layers) -> Option<String> {
    let relations = Vec::from_iter(
        layers
            .list
            .iter()
            .filter(|layer| layer.is_on)
            .map(|layer| &tree.model.relations[layer.relation]),
    );
    let (mut code, mut copied) = (String::new(), 0);
    for relation in &relations {
        let (law, target) = (relation.law()?, &text[relation.target.span.clone()]);
        let (location, scale, standard) = standardised(text, law);
        let mut prefix = String::from("z.");
        while tree
            .names
            .contains(&format!("{prefix}{}", graph.variables[relation.target.variable].name))
        {
            prefix.insert(0, 'z');
        }
        let gap = match scale {
            Scale::Times(scale) => format!("{scale} * {prefix}{target}"),
            Scale::Over(rate) => format!("{prefix}{target} / {rate}"),
        };
        let value = location.map_or(gap.clone(), |location| format!("{location} + {gap}"));
        let value = if law.family == Family::LogNormal { format!("exp({value})") } else { value };
        let line = text[..relation.span.start].rsplit('\n').next()?;
        let indent = &line[..line.len() - line.trim_start().len()];
        code += &format!(
            "{}{prefix}{target} ~ {standard}\n{indent}{target} <- {value}",
            &text[copied..relation.span.start]
        );
        copied = relation.span.end;
    }
    (!relations.is_empty())
        .then(|| (code + &text[copied..]).replace("dflat()", "dnorm(0, 1.0E-12)"))
}
