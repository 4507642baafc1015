//! Missing data, written out.

use super::{Edits, looked_through};
use crate::language::{
    functions::{Aspect, Function, Rule},
    spelling::Spelling,
    structures::{
        Versions,
        missing::{Kind, MissingData},
    },
    syntax::Form,
};

/// JAGS has no Pólya–Gamma law, and no room for a latent normal for each of a binomial's trials.
pub(super) fn edits(versions: &Versions) -> Edits {
    let spelling = versions.written.spelling;
    let mut edits = Edits::default();
    for data in &versions.missing {
        let relation = &spelling.tree.model.relations[data.relation];
        let Some(distribution) = relation.distribution() else { continue };
        match (data.kind, distribution.law.name()) {
            (Kind::Weights, _) => {}
            // Through `probit(p)`, a predictor past 8 would become infinite.
            (Kind::Normals, "dbern") if written_predictor(spelling, data).is_some() => {
                edits.comments.push(format!(
                    "JAGS needs initial values for {}: 1 where {} is 1, and -1 elsewhere.",
                    data.name, spelling.tree.names[relation.target.variable]
                ))
            }
            _ => continue,
        }
        edits.replace(spelling, relation.span.start..distribution.span.end, &lines(spelling, data));
    }
    edits
}

/// What the link is applied to, if that is in so many words.
fn written_predictor<'a>(spelling: Spelling<'a>, data: &MissingData) -> Option<&'a str> {
    let probability =
        looked_through(spelling, data.relation, spelling.arguments(data.relation).first()?);
    if let Some([predictor]) = probability.as_call(&["phi", "ilogit"]) {
        return Some(spelling.text(&predictor.span));
    }
    let Form::Call(Function { rule: Rule::OfLaw(law, Aspect::LowerTail), .. }, arguments) =
        &probability.form
    else {
        return None;
    };
    let texts = Vec::from_iter(arguments.iter().map(|argument| spelling.text(&argument.span)));
    match (law.name(), &texts[..]) {
        ("dnorm", &[predictor, "0", "1"]) => Some(predictor),
        _ => None,
    }
}

/// Their law, and what they make of the data's.
pub fn lines(spelling: Spelling, data: &MissingData) -> [String; 2] {
    let relation = data.relation;
    let y = spelling.target(relation);
    let missing = spelling.subscripted(&data.name, relation);
    let [first, second, third] = [0, 1, 2].map(|place| spelling.argument(relation, place));
    let predictor = |link: &str| {
        written_predictor(spelling, data).map_or(format!("{link}({first})"), String::from)
    };
    match data.kind {
        Kind::Weights => [
            format!("{missing} ~ dgamma({third} / 2, {third} / 2)"),
            format!("{y} ~ dnorm({first}, {missing} * {second})"),
        ],
        Kind::Normals if second.is_empty() => [
            format!("{missing} ~ dnorm({}, 1)", predictor("probit")),
            format!("{y} ~ dinterval({missing}, 0)"),
        ],
        Kind::Normals => [
            format!("{missing} ~ dnorm({}, 1), for each of {second} trials", predictor("probit")),
            format!("{y} of them are positive"),
        ],
        Kind::PolyaGamma => [
            format!(
                "{missing} ~ PG({}, {})",
                if second.is_empty() { "1" } else { &second },
                predictor("logit")
            ),
            format!("given {missing}, the likelihood of {y} is normal in its logit"),
        ],
    }
}
