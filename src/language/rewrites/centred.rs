//! Effects u with a fixed mean that are added to Xb: writes them as v − Xb, so that the coefficients
//! can be drawn with v = Xb + u held (Gelfand, Sahu & Carlin 1995).
//!
//! Any fixed X gives the same posterior, so a poor match here could cost only speed.

use super::{Aim, Drawn, Form, Offer, Replacement, Rewrite};
use crate::language::{
    algebra::{Addend, Applied, Known, Op, PlacesRead, Rows, Term, Terms, Variables, at_row},
    graph::{Graph, Model, Plate, Standing},
    structures::{
        Version,
        layers::{Layer, Layers},
    },
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

pub static CENTRED: Rewrite = Rewrite {
    id: "centred",
    offers: |Version { model, layers, .. }, _| {
        layers.switched_on().filter_map(|layer| offer(model, layers, layer)).collect()
    },
};

const MOST_COEFFICIENTS: usize = 50;
/// Of terms looked at in one predictor.
const MOST_VISITS: usize = 1_000;

/// An effect's row of X: each coefficient's place, with its weight over the effect's own. In order.
type Covariates = Vec<(u32, f64)>;

fn offer(model: &Model, layers: &Layers, layer: &Layer) -> Option<Offer> {
    let terms = &model.terms;
    let can_shift = |plate: &&Arc<Plate>| {
        terms.is_fixed(layer.form.location(plate.point(terms)).term)
            && !terms.is(plate.value.first(), Known::NOT_NEGATIVE)
    };
    let effects = Vec::from_iter(layer.plates.iter().filter(can_shift));
    let design = Design::of(model, layers, layer, &effects)?;
    let places = Vec::from_iter(design.coefficients.into_iter().take(MOST_COEFFICIENTS));
    let variables =
        places.iter().map(|&place| model.graph.plate_at(place).variable).chain([layer.variable]);

    // Each coefficient is made a term of its own, so that its two parts in a predictor can cancel.
    let mut replacement = Replacement::of_variables(terms, Variables::from_iter(variables));
    let coefficients =
        places.iter().map(|&place| alone(model, place)).collect::<Option<Vec<_>>>()?;
    for &coefficient in &coefficients {
        replacement.define(coefficient, coefficient);
    }

    let mut entering = Vec::new();
    let mut leaving = Vec::new();
    for plate in effects {
        let u = plate.value.first();
        let rows = plate.first_places(terms)?;
        let column = |coefficient: &u32| {
            let weight = |effect: &u32| {
                design.rows.get(effect)?.iter().find(|(place, _)| place == coefficient)
            };
            terms.data(&Vec::from_iter(
                rows.iter().map(|effect| weight(effect).map_or(0.0, |&(_, weight)| weight)),
            ))
        };
        let xb = terms.dot(&Vec::from_iter(places.iter().map(column)), &coefficients);
        let v = terms.new_unknown(plate.rows, Known::NOTHING, plate.variable);
        entering.push((v, terms.add(u, xb)));
        leaving.push((u, terms.sub(v, xb)));
        replacement.define(u, terms.sub(v, xb));
    }
    let plates = model.graph.plates.iter().flat_map(|plate| replacement.in_plate(plate)).collect();
    let graph = Graph::new(terms, plates);
    let form = Form { graph, entering: vec![entering], leaving: vec![leaving] }.into();
    let name = &model.variables[layer.variable].name;
    let lines = vec![format!(
        "Xb is the part of the predictor that is the same for all the children of each {name}"
    )];
    let aim = Aim::Holding { held: format!("Xb + {name}"), lines, takes_alpha: false };
    Some(Offer { form, places, drawn: Drawn::Anew, aim })
}

/// The unknown at a place, as a term of one row.
fn alone(model: &Model, place: u32) -> Option<Term> {
    let node = model.graph.node_at(place);
    let columns = model.graph.plate(node).unknowns(&model.terms).into_iter();
    let mut elements = columns.map(|column| model.terms.take(column, &[node.row]));
    elements.find(|&element| model.terms.places(element).is_some_and(|places| places[0] == place))
}

/// X, with only the coefficients whose weight is the same for all the children of each effect.
struct Design {
    /// By the effect's place.
    rows: FxHashMap<u32, Covariates>,
    coefficients: BTreeSet<u32>,
}

impl Design {
    fn of(model: &Model, layers: &Layers, layer: &Layer, effects: &[&Arc<Plate>]) -> Option<Self> {
        let terms = &model.terms;
        let effects = FxHashSet::from_iter(
            effects
                .iter()
                .filter_map(|plate| plate.first_places(terms))
                .flat_map(|places| places.to_vec()),
        );
        if effects.is_empty() {
            return None;
        }
        let is_coefficient = |&(place, _): &(u32, f64)| {
            let plate = model.graph.plate_at(place);
            plate.standing == Standing::Latent
                && !layers.has(plate)
                && terms.known(plate.value.first()) == Known::NOTHING
        };
        let mut rows = FxHashMap::<u32, Covariates>::default();
        let mut disputed = FxHashSet::default();
        let mut places_read = PlacesRead::of_variables(Variables::only(layer.variable));
        for child in model.graph.fitted() {
            let read = places_read.by(terms, terms.list(&Vec::from_iter(child.inputs())));
            if read.is_empty() || !terms.spend(40 * read.len().saturating_mul(child.rows)) {
                continue;
            }
            let predictors = Vec::from_iter(
                child.parameters.iter().map(|parameter| Predictor::of(terms, parameter.first())),
            );
            for (places, row) in
                read.iter().flat_map(|places| (0..child.rows).map(move |row| (places, row)))
            {
                let Some(&effect) = effects.get(&at_row(places, row)) else { continue };
                let mut covariates = predictors
                    .iter()
                    .find_map(|predictor| predictor.relative_to(effect, row))
                    .unwrap_or_default();
                covariates.retain(is_coefficient);
                let first = rows.entry(effect).or_insert_with(|| covariates.clone());
                let differing = first
                    .iter()
                    .chain(&covariates)
                    .filter(|pair| !first.contains(pair) || !covariates.contains(pair));
                disputed.extend(differing.map(|&(place, _)| place));
            }
        }
        let agreed = rows
            .values()
            .flatten()
            .map(|&(place, _)| place)
            .filter(|place| !disputed.contains(place));
        let coefficients = BTreeSet::from_iter(agreed);
        (!coefficients.is_empty()).then_some(Self { rows, coefficients })
    }
}

/// The unknowns that enter a parameter linearly, after any link and offset are taken off.
#[derive(Default)]
struct Predictor {
    /// Columns of places, each with its column of weights.
    columns: Vec<(Rows, Arc<[f64]>)>,
}

impl Predictor {
    fn of(terms: &Terms, mut term: Term) -> Self {
        loop {
            term = match terms.applied(term) {
                Some(Applied(Op::Mul | Op::Weigh, offset, inner)) if terms.is_fixed(offset) => {
                    inner
                }
                Some(Applied(Op::Exp | Op::Ilogit | Op::Phi | Op::Icloglog, inner, _)) => inner,
                _ => break,
            };
        }
        let mut columns = Vec::new();
        let mut due = vec![(term, terms.expr(1.0))];
        for _ in 0..MOST_VISITS {
            let Some((term, multiple)) = due.pop() else { return Self { columns } };
            match (terms.addends(term), terms.applied(term)) {
                (Some(addends), _) => due.extend(
                    addends.into_iter().map(|Addend { weight, term }| (term, weight * multiple)),
                ),
                (_, Some(Applied(Op::Mul | Op::Weigh, data, rest))) if terms.is_fixed(data) => {
                    due.push((rest, multiple * data))
                }
                (_, Some(Applied(Op::Div, rest, data))) if terms.is_fixed(data) => {
                    due.push((rest, multiple / data))
                }
                _ => columns.extend(terms.places(term).zip(terms.numbers(multiple.term))),
            }
        }
        Self::default()
    }

    /// A row's weights over that of an effect, if it has that effect.
    fn relative_to(&self, effect: u32, row: usize) -> Option<Covariates> {
        let mut totals = BTreeMap::<u32, f64>::new();
        for (places, weights) in &self.columns {
            *totals.entry(at_row(places, row)).or_default() += at_row(weights, row);
        }
        let unit = *totals.get(&effect).filter(|weight| weight.is_normal())?;
        totals.retain(|_, weight| *weight != 0.0);
        Some(totals.into_iter().map(|(place, weight)| (place, weight / unit)).collect())
    }
}
