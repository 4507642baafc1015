//! A conjugate layer with one observation of each node, integrated out. The observation takes its marginal
//! law, and the node its law given that, which leaves it with no children.

use super::{Edits, looked_through};
use crate::language::{
    rewrites::integrated,
    spelling::Spelling,
    structures::Version,
    syntax::{Expression, Relation},
};
use std::collections::BTreeSet;

pub(super) fn edits(version: &Version) -> Edits {
    let spelling = version.spelling;
    let relations = &spelling.tree.model.relations;
    let mut edits = Edits::default();
    let mut edited = BTreeSet::new();
    for layer in integrated::find(version).into_iter().flatten() {
        let priors =
            version.model.graph.plates.iter().filter(|plate| plate.variable == layer.variable);
        let priors = Vec::from_iter(BTreeSet::from_iter(priors.map(|plate| plate.relation)));
        let children = Vec::from_iter(integrated::children(&version.model, layer.variable));
        let (&[prior], Some(first)) = (&priors[..], children.first()) else { continue };
        let child = first.relation;
        let is_one_to_one = children.iter().all(|plate| plate.relation == child)
            && spelling.subscripted("", prior) == spelling.subscripted("", child)
            && loops_in_words(spelling, &relations[prior])
                == loops_in_words(spelling, &relations[child])
            && version.model.variables[first.variable].data.iter().all(|datum| !datum.is_nan())
            && version.model.is_response(first)
            && relations[child]
                .distribution()
                .is_some_and(|law| law.bounds.iter().all(Option::is_none));
        if !is_one_to_one || edited.contains(&child) {
            continue;
        }
        let Some([marginal, conditional]) = laws(spelling, prior, child, layer.variable) else {
            continue;
        };
        if marginal.starts_with("dbetabin") {
            edits.comments.push("dbetabin is in JAGS’s mix module: load.module(\"mix\").".into());
        }
        edited.insert(child);
        for (relation, law) in [(child, marginal), (prior, conditional)] {
            edits.replace_relation(
                spelling,
                relation,
                &[format!("{} ~ {law}", spelling.target(relation))],
            );
        }
    }
    edits
}

fn loops_in_words<'a>(spelling: Spelling<'a>, relation: &Relation) -> Vec<[&'a str; 2]> {
    let loops = relation.loops.iter().map(|&repetition| &spelling.tree.model.loops[repetition]);
    loops.map(|repetition| [&repetition.counter, spelling.text(&repetition.values.span)]).collect()
}

/// The observation's marginal law, and the node's given that.
fn laws(spelling: Spelling, prior: usize, child: usize, variable: usize) -> Option<[String; 2]> {
    let law_of =
        |relation: usize| Some(spelling.tree.model.relations[relation].distribution()?.law.name());
    let is_node =
        |expression: &Expression| spelling.text(&expression.span) == spelling.target(prior);
    let is_other = |expression: &Expression| {
        let references = looked_through(spelling, child, expression).references();
        references.iter().all(|reference| reference.variable != variable)
    };
    let (first, others) = spelling.arguments(child).split_first()?;
    let first = looked_through(spelling, child, first);
    if !others.iter().all(is_other) {
        return None;
    }
    let y = spelling.target(child);
    let [a, b] = [0, 1].map(|place| spelling.argument(prior, place));
    let second = spelling.argument(child, 1);
    match (law_of(prior)?, law_of(child)?) {
        ("dnorm", "dnorm") if is_node(first) => Some([
            format!("dnorm({a}, 1 / (1 / {b} + 1 / {second}))"),
            format!("dnorm(({b} * {a} + {second} * {y}) / ({b} + {second}), {b} + {second})"),
        ]),
        ("dbeta", "dbin") if is_node(first) => Some([
            format!("dbetabin({a}, {b}, {second})"),
            format!("dbeta({a} + {y}, {b} + {second} - {y})"),
        ]),
        ("dgamma", "dpois") => {
            let exposure = match first.as_call(&["*"]) {
                _ if is_node(first) => "1".into(),
                Some([node, exposure] | [exposure, node])
                    if is_node(node) && is_other(exposure) =>
                {
                    spelling.in_one_piece(exposure)
                }
                _ => return None,
            };
            Some([
                format!("dnegbin({b} / ({b} + {exposure}), {a})"),
                format!("dgamma({a} + {y}, {b} + {exposure})"),
            ])
        }
        _ => None,
    }
}
