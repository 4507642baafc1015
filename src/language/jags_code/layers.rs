//! Layers in the user's words, and non-centred.

use super::Edits;
use crate::language::{
    laws::Spread,
    rewrites::non_centred::Held,
    spelling::Spelling,
    structures::{Version, layers::Layer},
    syntax::{Expression, Form},
};

/// A relation that is a layer at only some turns of its loop is exact at all of them.
pub fn non_centred(version: &Version) -> Option<Edits> {
    let spelling = version.spelling;
    let mut edits = Edits::default();
    for layer in version.layers.switched_on() {
        let LayerWords { target, location, scale, standard_law, is_of_log } =
            LayerWords::of(spelling, layer)?;
        let name = version.name(layer.variable);
        let z = spelling.unused(&[&format!("z.{name}"), &format!("zz.{name}")]);
        let z = spelling.subscripted(&z, layer.relation);
        let gap = match scale {
            Scale::Times(scale) => format!("{scale} * {z}"),
            Scale::Over(rate) => format!("{z} / {rate}"),
        };
        let value = location.map_or(gap.clone(), |location| format!("{location} + {gap}"));
        let value = if is_of_log { format!("exp({value})") } else { value };
        edits.replace_relation(
            spelling,
            layer.relation,
            &[format!("{z} ~ {standard_law}"), format!("{target} <- {value}")],
        );
    }
    Some(edits)
}

/// A layer's parts.
pub struct LayerWords<'a> {
    target: &'a str,
    is_of_log: bool,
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

impl<'a> LayerWords<'a> {
    pub fn of(spelling: Spelling<'a>, layer: &Layer) -> Option<Self> {
        let form = layer.form;
        let law = spelling.tree.model.relations[layer.relation].distribution()?.law;
        let arguments = spelling.arguments(layer.relation);
        let written =
            Vec::from_iter(arguments.iter().map(|argument| spelling.text(&argument.span)));
        let location = form.location.map(|place| &arguments[place]);
        let spread = &arguments[form.spread];
        let scale = match (form.spread_is, standard_deviation(&spelling.tree.text, spread)) {
            (Spread::Rate, _) => Scale::Over(spelling.in_one_piece(spread)),
            (Spread::Precision, Some(sd)) => Scale::Times(spelling.in_one_piece(sd)),
            (Spread::Precision, None) => Scale::Over(format!("sqrt({})", written[form.spread])),
        };
        let standard_arguments = form.standard_parameters(&written, "0", "1").join(", ");
        Some(Self {
            target: spelling.target(layer.relation),
            is_of_log: form.of_log.is_some(),
            location: location
                .filter(|location| number(location) != Some(0.0))
                .map(|location| spelling.in_one_piece(location)),
            scale,
            standard_law: format!("{}({standard_arguments})", form.of_log.unwrap_or(law).name()),
        })
    }

    /// "(theta[j] − mu)", or "(theta[j] − α mu)".
    pub fn gap(&self, takes_alpha: bool) -> String {
        let value =
            if self.is_of_log { format!("log({})", self.target) } else { self.target.into() };
        let share = if takes_alpha { "α " } else { "" };
        self.location
            .as_ref()
            .map_or(value.clone(), |location| format!("({value} − {share}{location})"))
    }

    /// "(theta[j] − mu) / tau".
    pub fn held(&self, held: Held) -> String {
        let gap = self.gap(matches!(held, Held::PartOfLocation | Held::PartOfBoth));
        let power = if held == Held::Standardised { "" } else { "^α" };
        match &self.scale {
            _ if held == Held::PartOfLocation => gap,
            Scale::Times(scale) => format!("{gap} / {scale}{power}"),
            Scale::Over(rate) => format!("{gap} × {rate}{power}"),
        }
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
