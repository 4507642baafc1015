//! An expression of some nodes, such as `RR < 1`, computed from their draws. It is compiled as a small
//! model of its own, so it has all of the language's functions.

use super::{
    build,
    compiled::Request,
    fault::{Fault, in_quotes},
    monitors::find,
    program::Writer,
    syntax,
};
use crate::engine::variable_of;

const ANSWER: &str = "the.answer";

/// The names that an expression may be reading.
pub fn words(expression: &str) -> impl Iterator<Item = &str> {
    expression.split(|letter: char| !is_in_name(letter))
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "._".contains(letter)
}

/// An expression with `new` for `old`, except where that is the end of a longer name.
pub fn renamed(expression: &str, old: &str, new: &str) -> String {
    let mut pieces = expression.split(old);
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        text += if text.ends_with(is_in_name) { old } else { new };
        text += piece;
    }
    text
}

/// Whether a model could have a node of this name. Other programs allow more.
pub fn is_node(name: &str) -> bool {
    let (variable, subscripts) =
        name.strip_suffix(']').and_then(|rest| rest.split_once('[')).unwrap_or((name, "1"));
    variable.starts_with(|first: char| first.is_ascii_alphabetic())
        && variable.chars().all(is_in_name)
        && subscripts
            .split(',')
            .all(|subscript| subscript.parse::<u32>().is_ok_and(|place| place > 0))
}

#[derive(Debug, PartialEq)]
pub struct Evaluated {
    pub values: Vec<f64>,
    /// The draws at which it, or some part of it, is undefined.
    pub undefined: usize,
}

/// Its value at each draw. `nodes` have equally many draws.
pub fn evaluate(expression: &str, nodes: &[(&str, Vec<f64>)]) -> Result<Evaluated, String> {
    if let Some(sign) = expression.chars().find(|&sign| "{}~#;\n".contains(sign)) {
        return Err(format!("An expression cannot have “{}” in it.", sign.escape_debug()));
    }
    let explain = |fault: Fault| in_quotes(&fault.message);
    let declared =
        String::from_iter(nodes.iter().map(|(name, _)| format!("{name} ~ dnorm(0, 1)\n")));
    // In "b<-1" nothing is being defined.
    let text = format!("model {{\n{declared}{ANSWER} <- ({})\n}}", expression.replace("<-", "< -"));
    let is_at_end = |fault: &Fault| {
        fault.span.as_ref().is_some_and(|span| span.start >= text.len() - ")\n}".len())
    };
    let tree = syntax::parse(&text).map_err(|fault| {
        if is_at_end(&fault) { "It is not complete.".into() } else { explain(fault) }
    })?;
    let is_known =
        |word: &str| word == ANSWER || nodes.iter().any(|(name, _)| variable_of(name) == word);
    if let Some(name) = tree.names.iter().find(|name| !is_known(name)) {
        return Err(format!("“{name}” is neither a watched node, nor the level of one."));
    }
    let Some((_, first)) = nodes.first() else { return Err("It names no node.".into()) };
    let model = build::model(&tree, &[], &Request::default()).map_err(explain)?;
    let answer = match find(&model, ANSWER)?[..] {
        [element] => model.term(element).ok_or("It has no value.")?,
        ref several => {
            return Err(format!("It has {} values. Ask for one at a time.", several.len()));
        }
    };
    let place_of = |(name, _): &(&str, _)| model.place(*find(&model, name).ok()?.first()?);
    let places = Vec::from_iter(nodes.iter().map(place_of));

    let mut writer = Writer::new(&model.terms, model.unknown_count());
    let reading = writer.reading(&[answer]);
    let mut machine = writer.layout.machine();
    let mut evaluated = Evaluated { values: Vec::new(), undefined: 0 };
    for draw in 0..first.len() {
        for (place, (_, draws)) in places.iter().zip(nodes) {
            if let Some(place) = *place {
                *machine.unknown(place) = draws[draw];
            }
        }
        evaluated.values.extend(reading.read(&mut machine));
        let parts = machine.places(0..writer.layout.size);
        evaluated.undefined += usize::from(parts.iter().any(|part| part.is_nan()));
    }
    Ok(evaluated)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(expression: &str) -> Result<Vec<f64>, String> {
        let nodes = [("b", vec![-2.0, 0.5]), ("u[1]", vec![1.0, 2.0]), ("u[2]", vec![5.0, 3.0])];
        let Evaluated { values, undefined } = evaluate(expression, &nodes)?;
        if undefined > 0 { Err(format!("undefined at {undefined}")) } else { Ok(values) }
    }

    #[test]
    fn it_has_the_languages_operators_and_functions() {
        assert_eq!(of("b<-1"), Ok(vec![1.0, 0.0]));
        assert_eq!(of("abs(b) + u[2] - u[1]"), Ok(vec![6.0, 1.5]));
        assert_eq!(of("b > 0 && max(u) < 4"), Ok(vec![0.0, 1.0]));
    }

    #[test]
    fn what_cannot_be_computed_is_explained() {
        for (expression, cause) in [
            ("tau > 1", "“tau” is neither a watched node"),
            ("log(b) > -3", "undefined at 1"),
            ("b <", "not complete"),
            ("u * 2", "It has 2 values"),
            ("b) } model {", "cannot have “}”"),
            ("epx(b)", "exp"),
        ] {
            let refusal = of(expression).unwrap_err();
            assert!(refusal.contains(cause), "{expression}: {refusal}");
        }
        assert!(of("u[3]").is_err());
        assert!(is_node("B[1,2]") && !is_node("b[(Intercept)]") && !is_node("x y"));
    }
}
