//! Unknowns that must not all start at one typical value, since a chain would be long in leaving it.

use crate::{
    language::{
        algebra::{Applied, Id, Op, PlacesRead, Term, Variables, at_row},
        graph::{Model, Plate, Standing},
        laws::Values,
    },
    random::{Stream, uniform},
};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The variables of effects that an unknown multiplies: a layer that is non-centred by hand, or a factor's
/// scores. With every effect at 0, that scale or loading would be drawn from its prior.
pub fn multiplied_effects(model: &Model) -> BTreeSet<usize> {
    const FEWEST: usize = 3;
    let terms = &model.terms;
    let is_effect = |plate: &Plate| {
        let spread = plate.law.location_scale.map(|form| plate.parameters[form.spread].first());
        plate.law.has_location() && (spread == Some(Term::ONE) || !plate.is_top_level(terms))
    };
    let mut effects = BTreeSet::new();
    if !model
        .graph
        .with_standing(Standing::Latent)
        .any(|plate| plate.rows >= FEWEST && is_effect(plate))
    {
        return effects;
    }
    let roots = model.graph.plates.iter().flat_map(|plate| plate.inputs()).filter_map(Term::id);
    let parts: Vec<Id> = terms.store().beneath(roots, |_, entry| !entry.is_fixed());
    for part in parts {
        let Some(Applied(Op::Weigh | Op::Mul | Op::Div, a, b)) = terms.applied(Term::Stored(part))
        else {
            continue;
        };
        for (effect, scale) in [(a, b), (b, a)] {
            let Some(places) = terms.places(effect).filter(|places| places.len() >= FEWEST) else {
                continue;
            };
            let plate = model.graph.plate_at(places[0]);
            if !terms.is_fixed(scale) && is_effect(plate) {
                effects.insert(plate.variable);
            }
        }
    }
    effects
}

/// By place, from 0 to 1: where the data that a label explains rank among those of its variable's labels.
/// Labels that follow these ranks give each part of a mixture data of its own to begin with.
pub fn ranks_of_labels(model: &Model, rng: &mut Stream) -> FxHashMap<u32, f64> {
    let mut by_variable = BTreeMap::<usize, Vec<_>>::new();
    for (place, data) in data_of_labels(model) {
        let label = Label { place, mean: data.total / data.count, lot: uniform(rng) };
        by_variable.entry(model.graph.plate_at(place).variable).or_default().push(label);
    }
    let mut ranks = FxHashMap::default();
    for mut labels in by_variable.into_values() {
        labels.sort_by(|a, b| a.mean.total_cmp(&b.mean).then(a.lot.total_cmp(&b.lot)));
        let share = |rank: usize| (rank as f64 + 0.5) / labels.len() as f64;
        ranks.extend(labels.iter().enumerate().map(|(rank, label)| (label.place, share(rank))));
    }
    ranks
}

struct Label {
    place: u32,
    mean: f64,
    /// It breaks ties.
    lot: f64,
}

#[derive(Default)]
struct Tally {
    total: f64,
    count: f64,
}

/// By place. A label that every row of a plate reads, such as a change point, has none.
fn data_of_labels(model: &Model) -> BTreeMap<u32, Tally> {
    let terms = &model.terms;
    let is_label =
        |plate: &Plate| plate.law.values == Values::Label && plate.standing == Standing::Latent;
    let labels = model.graph.plates.iter().filter(|plate| is_label(plate));
    let mut places_read =
        PlacesRead::of_variables(Variables::from_iter(labels.map(|plate| plate.variable)));
    let mut tallies = BTreeMap::<u32, Tally>::new();
    for plate in model.graph.with_standing(Standing::Observed) {
        let Some(data) = terms.numbers(plate.value.first()) else { continue };
        for places in
            places_read.by(terms, plate.log_density).iter().filter(|places| places.len() > 1)
        {
            for (row, &place) in places.iter().enumerate() {
                if is_label(model.graph.plate_at(place)) {
                    let tally = tallies.entry(place).or_default();
                    tally.total += at_row(&data, row);
                    tally.count += 1.0;
                }
            }
        }
    }
    tallies
}
