//! The layers of a model: unknowns that could be written as location + scale × z.

use crate::language::{
    algebra::{Id, Kind, Known, Store, Term, Terms, Variables},
    graph::{Model, Plate, Standing},
    laws::{LocationScale, Values},
};
use rustc_hash::FxHashSet;
use std::{collections::BTreeMap, sync::Arc};

#[derive(Clone)]
pub struct Layer {
    pub relation: usize,
    pub variable: usize,
    pub form: LocationScale,
    pub plates: Vec<Arc<Plate>>,
    /// Its own places, and those that its locations and scales read.
    pub places: Vec<u32>,
    parents: FxHashSet<u32>,
    /// Unless the user has asked for it as written.
    pub is_on: bool,
}

/// Vectors with a mean that is unknown. They have a location, but no one scale.
#[derive(Clone)]
pub struct VectorLayer {
    pub relation: usize,
    pub variable: usize,
    /// Each column of unknowns, with its mean.
    pub columns: Vec<[Term; 2]>,
    pub is_on: bool,
}

pub struct Layers {
    scalars: Vec<Layer>,
    pub vectors: Vec<VectorLayer>,
}

impl Layers {
    /// `plain` names the variables to leave as written.
    pub fn find(model: &Model, plain: &[String]) -> Self {
        let terms = &model.terms;
        let is_continuous = continuous_terms(&model.terms.store());
        let mut by_relation = BTreeMap::<usize, Vec<Arc<Plate>>>::new();
        for plate in model.graph.with_standing(Standing::Latent) {
            let moves = placing(plate).filter_map(Term::id).any(|id| is_continuous[id as usize]);
            if moves && !model.is_response(plate) && !plate.is_truncated() {
                by_relation.entry(plate.relation).or_default().push(plate.clone());
            }
        }
        let layer = |plates: Vec<Arc<Plate>>| {
            let Plate { relation, variable, law, .. } = *plates[0];
            let places = Vec::from_iter(
                plates
                    .iter()
                    .filter_map(|plate| plate.first_places(terms))
                    .flat_map(|places| places.to_vec()),
            );
            let parents = places_read(terms, plates.iter().flat_map(|plate| placing(plate)));
            let is_on = !plain.contains(&model.variables[variable].name);
            // A single node is no layer, but a prior.
            let form = law.location_scale.filter(|_| places.len() > 1)?;
            Some(Layer { relation, variable, form, plates, places, parents, is_on })
        };
        let scalars = by_relation.into_values().filter_map(layer).collect();
        Self { scalars, vectors: vector_layers(model, plain) }
    }

    /// Those whose plates are just as they were, in another version of the model.
    pub fn kept_in(&self, model: &Model) -> Self {
        let is_kept = |plate: &Arc<Plate>| {
            let first = plate.first_places(&model.terms);
            first.is_some_and(|places| Arc::ptr_eq(model.graph.plate_at(places[0]), plate))
        };
        let scalars =
            self.iter().filter(|layer| layer.plates.iter().all(is_kept)).cloned().collect();
        Self { scalars, vectors: self.vectors.clone() }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Layer> {
        self.scalars.iter()
    }

    pub fn switched_on(&self) -> impl Iterator<Item = &Layer> {
        self.iter().filter(|layer| layer.is_on)
    }

    pub fn has(&self, plate: &Plate) -> bool {
        self.iter().any(|layer| layer.relation == plate.relation)
    }

    /// Whether some of these continuous unknowns set a layer's location or scale. The links of a chain
    /// do not count: were each to take all later ones along, a sweep would cost n².
    pub fn has_parent_among(&self, model: &Model, places: &[u32]) -> bool {
        let is_read = |place: &&u32| self.iter().any(|layer| layer.parents.contains(place));
        let parent = places.iter().find(is_read).map(|&place| model.graph.plate_at(place));
        parent.is_some_and(|plate| !plate.law.is_discrete() && !model.is_chain(plate.variable))
    }

    /// The layers that are on, and that these unknowns would take along: theirs, and those layers' own.
    pub fn below(&self, places: &[u32]) -> Vec<&Layer> {
        let mut below = Vec::<&Layer>::new();
        let mut moved = vec![places];
        while let Some(places) = moved.pop() {
            for layer in self.switched_on() {
                let is_new = below.iter().all(|other| other.relation != layer.relation);
                if is_new && places.iter().any(|place| layer.parents.contains(place)) {
                    below.push(layer);
                    moved.push(&layer.places);
                }
            }
        }
        below.sort_by_key(|layer| layer.relation);
        below
    }
}

fn vector_layers(model: &Model, plain: &[String]) -> Vec<VectorLayer> {
    let terms = &model.terms;
    let mut by_relation = BTreeMap::new();
    for plate in model.graph.with_standing(Standing::Latent) {
        let Plate { relation, variable, .. } = **plate;
        if plate.law.values != Values::Vector
            || plate.rows == 1
            || model.is_response(plate)
            || model.is_chain(variable)
        {
            continue;
        }
        let is_on = !plain.contains(&model.variables[variable].name);
        for (&x, &mean) in plate.value.terms().iter().zip(plate.parameters[0].terms()) {
            if !terms.is_fixed(mean) && !terms.may_read(mean, Variables::only(variable)) {
                let empty = VectorLayer { relation, variable, columns: Vec::new(), is_on };
                by_relation.entry(relation).or_insert(empty).columns.push([x, mean]);
            }
        }
    }
    by_relation.into_values().collect()
}

/// The parameters that set a plate's location and scale.
fn placing(plate: &Plate) -> impl Iterator<Item = Term> {
    let places = plate
        .law
        .location_scale
        .into_iter()
        .flat_map(|form| form.location.into_iter().chain([form.spread]));
    places.map(|place| plate.parameters[place].first())
}

/// By term: whether it varies smoothly with some unknown.
fn continuous_terms(store: &Store) -> Vec<bool> {
    let mut is_continuous = Vec::<bool>::with_capacity(store.len());
    for entry in (0..store.len() as Id).map(|id| store.entry(id)) {
        let inherits = store.operands(entry.kind).any(|id| is_continuous[id as usize]);
        is_continuous.push(
            !entry.known.has(Known::WHOLE)
                && (inherits || matches!(entry.kind, Kind::Unknown { .. })),
        );
    }
    is_continuous
}

pub fn places_read(terms: &Terms, roots: impl Iterator<Item = Term>) -> FxHashSet<u32> {
    let store = terms.store();
    let mut read = FxHashSet::default();
    for id in store.beneath(roots.filter_map(Term::id), |_, entry| !entry.is_fixed()) {
        if let Kind::Unknown { places } = store.entry(id).kind {
            read.extend(store.list(places));
        }
    }
    read
}
