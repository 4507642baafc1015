//! Writes the plates' log densities, and refuses data that no value of the unknowns would allow.

use crate::language::{
    algebra::{Term, Terms, at_row},
    fault::Fault,
    graph::{Plate, Standing, Variable},
    laws::Values,
    mistake::{Impossibility, Mistake},
    rewrites::pooling::pooled,
    syntax::Block,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub fn write(
    terms: &Terms,
    mut plates: Vec<Plate>,
    variables: &[Variable],
    block: &Block,
) -> Result<Vec<Arc<Plate>>, Fault> {
    note_censoring(terms, &mut plates);
    let with_density = |plate: Plate| {
        let span = &block.relations[plate.relation].span;
        let made = with_density(terms, plate, variables);
        if terms.is_full() {
            Err(Mistake::TooTangled.of_model())
        } else {
            made.map(Arc::new).map_err(|mistake| mistake.at(span))
        }
    };
    plates.into_iter().map(with_density).collect()
}

fn with_density(terms: &Terms, plate: Plate, variables: &[Variable]) -> Result<Plate, Mistake> {
    let name = |row: usize| plate.name_of_row(variables, row);
    let first_not_finite = |columns: &[Term]| {
        let fixed = columns.iter().filter_map(|&column| terms.numbers(column));
        fixed.filter_map(|numbers| numbers.iter().position(|number| !number.is_finite())).min()
    };
    if plate.standing == Standing::Predicted {
        return if plate.law.is_proper() {
            Ok(plate)
        } else {
            Err(Mistake::ImproperPosterior(name(0)))
        };
    }
    if let Some(row) = first_not_finite(plate.value.terms()) {
        return Err(Mistake::InfiniteDatum(name(row)));
    }
    if let Some(pooled) = pooled(terms, &plate) {
        return Ok(pooled);
    }
    let addends = plate.density_addends(terms);
    match first_not_finite(&addends) {
        Some(row) => Err(impossibility(&plate.take(terms, &[row as u32]), name(row))),
        None => Ok(Plate { log_density: terms.sum(&addends), ..plate }),
    }
}

/// Why a plate of one row has no density.
fn impossibility(node: &Plate, name: String) -> Mistake {
    let law = node.law;
    let Some(values) = node.value.numbers() else {
        return Mistake::BoundsKeepNothing { name, law };
    };
    let why = match node.range.map(Term::number) {
        _ if law.is_discrete() && values.iter().any(|value| value.fract() != 0.0) => {
            Impossibility::NotWhole
        }
        [Some(low), _] if values.iter().any(|&value| value < low) => Impossibility::Below(low),
        [_, Some(high)] if values.iter().any(|&value| value > high) => Impossibility::Above(high),
        _ if law.values == Values::Multinomial => {
            Impossibility::CountsMissTrials(values.iter().sum())
        }
        _ if law.values == Values::Simplex => Impossibility::SharesMissOne,
        _ => Impossibility::NoDensity,
    };
    Mistake::ImpossibleDatum { name, value: (values.len() == 1).then_some(values[0]), law, why }
}

/// Marks the unknowns that a `dinterval` speaks of, and narrows their ranges where its cuts are fixed.
fn note_censoring(terms: &Terms, plates: &mut [Plate]) {
    const OPEN: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
    let mut intervals = FxHashMap::<u32, [f64; 2]>::default();
    for plate in plates.iter().filter(|plate| plate.law.values == Values::Interval) {
        let (Some(places), Some(below)) =
            (terms.places(plate.parameters[0].first()), plate.value.first().number())
        else {
            continue;
        };
        let cut = |index: f64| terms.numbers(terms.pick(index.into(), plate.parameters[1].terms()));
        let lows = cut(below).unwrap_or([OPEN[0]].into());
        let highs = cut(below + 1.0).unwrap_or([OPEN[1]].into());
        for row in 0..plate.rows {
            // Past the last cut there is NaN, which `max` and `min` pass over.
            let [low, high] = intervals.entry(at_row(&places, row)).or_insert(OPEN);
            (*low, *high) = (low.max(at_row(&lows, row)), high.min(at_row(&highs, row)));
        }
    }
    for plate in
        plates.iter_mut().filter(|plate| !intervals.is_empty() && !plate.law.is_multivariate())
    {
        let Some(places) = plate.first_places(terms) else { continue };
        if places.iter().any(|place| intervals.contains_key(place)) {
            let ends = places.iter().map(|place| intervals.get(place).unwrap_or(&OPEN));
            let (lows, highs): (Vec<f64>, Vec<f64>) = ends.map(|&[low, high]| (low, high)).unzip();
            let [low, high] = plate.range.map(|end| terms.expr(end));
            plate.range = [low.max(terms.data(&lows)).term, high.min(terms.data(&highs)).term];
            plate.is_censored = true;
        }
    }
}
