//! Writes layers in their non-centred form, as text. Which they are, and where their locations and
//! scales stand, comes from the layers and their laws' records. Only the spelling is the user's.

use super::{
    fault::Span,
    laws::{Draw, Spread},
    rewrites::layers::{Layer, Layers},
    syntax::{Distribution, Expression, Form, Tree},
};

/// "z = (theta[j] − mu) / tau".
pub fn z_of(text: &str, tree: &Tree, layer: &Layer) -> String {
    let Some(Spelling { target, location, scale, .. }) = Spelling::of(text, tree, layer) else {
        return String::new();
    };
    let value = if layer.form.of_log.is_some() { format!("log({target})") } else { target.into() };
    let gap = location.map_or(value.clone(), |location| format!("({value} − {location})"));
    match scale {
        Scale::Times(scale) => format!("z = {gap} / {scale}"),
        Scale::Over(rate) => format!("z = {gap} × {rate}"),
    }
}

/// The model as JAGS code. `None` if no layer is on. A relation that is a layer at only some turns of
/// its loop is exact at all of them.
pub fn non_centred(text: &str, tree: &Tree, layers: &Layers) -> Option<String> {
    let mut edits = Vec::<(&Span, String)>::new();
    for layer in layers.switched_on() {
        edits.push((&tree.model.relations[layer.relation].span, two_relations(text, tree, layer)?));
    }
    if edits.is_empty() {
        return None;
    }
    for distribution in tree.model.relations.iter().filter_map(|relation| relation.distribution()) {
        if let Draw::Improper { stand_in } = distribution.law.draw {
            edits.push((&distribution.span, stand_in.into()));
        }
    }
    edits.sort_by_key(|(span, _)| span.start);
    let mut code = text.to_owned();
    for (span, new) in edits.into_iter().rev() {
        code.replace_range(span.clone(), &new);
    }
    let lines = code.trim().lines().map(|line| line.trim_end().to_owned() + "\n");
    Some(lines.collect())
}

/// One that draws z, and one that computes the layer from it.
fn two_relations(text: &str, tree: &Tree, layer: &Layer) -> Option<String> {
    let Spelling { target, location, scale, standard_law } = Spelling::of(text, tree, layer)?;
    let mut prefix = String::from("z.");
    while tree.names.contains(&format!("{prefix}{}", tree.names[layer.variable])) {
        prefix.insert(0, 'z');
    }
    let gap = match scale {
        Scale::Times(scale) => format!("{scale} * {prefix}{target}"),
        Scale::Over(rate) => format!("{prefix}{target} / {rate}"),
    };
    let value = location.map_or(gap.clone(), |location| format!("{location} + {gap}"));
    let value = if layer.form.of_log.is_some() { format!("exp({value})") } else { value };
    let line = text[..tree.model.relations[layer.relation].span.start].rsplit('\n').next()?;
    let indent = &line[..line.len() - line.trim_start().len()];
    Some(format!("{prefix}{target} ~ {standard_law}\n{indent}{target} <- {value}"))
}

/// A layer's parts, in the user's words.
struct Spelling<'a> {
    target: &'a str,
    /// Unless it is 0.
    location: Option<String>,
    scale: Scale,
    standard_law: String,
}

/// The factor itself, or its reciprocal.
enum Scale {
    Times(String),
    Over(String),
}

impl<'a> Spelling<'a> {
    fn of(text: &'a str, tree: &Tree, layer: &Layer) -> Option<Self> {
        let relation = &tree.model.relations[layer.relation];
        let form = layer.form;
        let Distribution { law, arguments, .. } = relation.distribution()?;
        let written = Vec::from_iter(arguments.iter().map(|argument| &text[argument.span.clone()]));
        let location = form.location.map(|place| &arguments[place]);
        let spread = &arguments[form.spread];
        let scale = match (form.spread_is, standard_deviation(text, spread)) {
            (Spread::Rate, _) => Scale::Over(in_one_piece(text, spread)),
            (Spread::Precision, Some(sd)) => Scale::Times(in_one_piece(text, sd)),
            (Spread::Precision, None) => Scale::Over(format!("sqrt({})", written[form.spread])),
        };
        let standard_arguments = form.standard_parameters(&written, "0", "1").join(", ");
        Some(Self {
            target: &text[relation.target.span.clone()],
            location: location
                .filter(|location| number(location) != Some(0.0))
                .map(|location| in_one_piece(text, location)),
            scale,
            standard_law: format!("{}({standard_arguments})", form.of_log.unwrap_or(law).name()),
        })
    }
}

/// In brackets, unless it needs none.
fn in_one_piece(text: &str, expression: &Expression) -> String {
    let Span { start, end } = expression.span;
    match &expression.form {
        Form::Call(_, operands)
            if operands[0].span.start == start || operands[operands.len() - 1].span.end == end =>
        {
            format!("({})", &text[start..end])
        }
        _ => text[start..end].into(),
    }
}

fn number(expression: &Expression) -> Option<f64> {
    match (&expression.form, expression.as_call(&["-"])) {
        (Form::Number(number), _) => Some(*number),
        (_, Some([negated])) => Some(-number(negated)?),
        _ => None,
    }
}

/// The s of `1 / s^2`, `1 / (s * s)` or `pow(s, -2)`. Laws with a precision are symmetric, so its sign does not matter.
fn standard_deviation<'a>(text: &str, precision: &'a Expression) -> Option<&'a Expression> {
    let base_of = |power: &'a Expression, wanted: f64| match power.as_call(&["^", "**", "pow"])? {
        [base, exponent] if number(exponent) == Some(wanted) => Some(base),
        _ => None,
    };
    match precision.as_call(&["/"]) {
        Some([one, variance]) if number(one) == Some(1.0) => match variance.as_call(&["*"]) {
            Some([a, b]) if text[a.span.clone()] == text[b.span.clone()] => Some(a),
            _ => base_of(variance, 2.0),
        },
        _ => base_of(precision, -2.0),
    }
}
