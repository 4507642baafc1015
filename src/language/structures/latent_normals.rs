//! Normals with a known spread, of which the data tell only the side of some cut points: a probit's missing data.

use super::missing::{Kind, MissingData};
use crate::language::{
    algebra::{Applied, Op, Term, Terms, Variables},
    graph::{Model, Plate, Standing},
};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct LatentNormals {
    pub name: String,
    /// `None` if a sampler has added them.
    pub variable: Option<usize>,
    /// Each column of them, with its mean.
    pub columns: Vec<[Term; 2]>,
    /// Those that are unknown, as in an ordinal regression.
    pub cuts: Vec<Term>,
}

pub fn added(data: &MissingData) -> Option<LatentNormals> {
    (data.kind == Kind::Normals).then(|| LatentNormals {
        name: data.name.clone(),
        variable: None,
        columns: data.parts.iter().map(|part| [part.column, part.location]).collect(),
        cuts: Vec::new(),
    })
}

/// Those that the user has written out, with `dinterval` or with `dbern(step(z))`.
pub fn written(model: &Model) -> Vec<LatentNormals> {
    let terms = &*model.terms;
    let mut cuts_by_variable = BTreeMap::<usize, Vec<Term>>::new();
    for plate in model.graph.with_standing(Standing::Observed) {
        if let Some((value, cuts)) = comparison(terms, plate)
            && let Some(places) = terms.places(value)
        {
            let variable = model.graph.plate_at(places[0]).variable;
            let unknown = cuts.into_iter().filter(|&cut| !terms.is_fixed(cut));
            cuts_by_variable.entry(variable).or_default().extend(unknown);
        }
    }
    let of_variable = |(variable, cuts): (usize, Vec<Term>)| {
        let mut columns = Vec::new();
        for plate in model.graph.fitted().filter(|plate| plate.variable == variable) {
            if plate.law.name() != "dnorm" || plate.standing != Standing::Latent {
                return None;
            }
            let [mean, precision] = [0, 1].map(|place| plate.parameters[place].first());
            if !terms.is_fixed(precision) || terms.may_read(mean, Variables::only(variable)) {
                return None;
            }
            columns.push([plate.value.first(), mean]);
        }
        let name = model.variables[variable].name.clone();
        let has_parents = columns.iter().any(|&[_, mean]| !terms.is_fixed(mean));
        has_parents.then_some(LatentNormals { name, variable: Some(variable), columns, cuts })
    };
    cuts_by_variable.into_iter().filter_map(of_variable).collect()
}

/// What an observed node compares, and with what.
fn comparison(terms: &Terms, plate: &Plate) -> Option<(Term, Vec<Term>)> {
    let first = plate.parameters.first()?.first();
    match (plate.law.name(), terms.applied(first)) {
        ("dinterval", _) => Some((first, plate.parameters[1].terms().to_vec())),
        ("dbern", Some(Applied(Op::Less | Op::AtMost, cut, value))) if terms.is_fixed(cut) => {
            Some((less_fixed_cut(terms, value), Vec::new()))
        }
        ("dbern", Some(Applied(Op::Less | Op::AtMost, value, cut))) => Some((value, vec![cut])),
        _ => None,
    }
}

/// The z of z − c.
fn less_fixed_cut(terms: &Terms, gap: Term) -> Term {
    match terms.applied(gap) {
        Some(Applied(Op::Sub, value, cut) | Applied(Op::Add, cut, value))
            if terms.is_fixed(cut) =>
        {
            value
        }
        _ => gap,
    }
}
