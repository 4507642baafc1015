//! Unknowns that the data put in an interval: by `dinterval`, `dround` or `C(,)`.

use crate::language::{
    algebra::{Term, Terms, Value, at_row},
    graph::{Plate, Standing},
    laws::{INTERVAL, UNBOUNDED},
};
use rustc_hash::FxHashMap;

const OPEN: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// What `C(low, high)` says of a plate's values, as an observed `dinterval`.
pub fn of(terms: &Terms, plate: &Plate, [low, high]: [Term; 2]) -> Plate {
    // A count may equal its lower bound, but not a cut.
    let low = if plate.law.is_discrete() { terms.sub(low, 0.5) } else { low };
    Plate {
        law: &INTERVAL,
        value: Term::ONE.into(),
        parameters: vec![plate.value.clone(), Value::vector(vec![low, high])],
        range: UNBOUNDED,
        standing: Standing::Observed,
        ..plate.clone()
    }
}

/// Marks the censored unknowns, and narrows their ranges where the intervals are fixed.
pub fn note(terms: &Terms, plates: &mut [Plate]) {
    let mut intervals = FxHashMap::<u32, [f64; 2]>::default();
    for plate in plates.iter() {
        let Some(interval) = plate.law.computed().and_then(|computed| computed.interval) else {
            continue;
        };
        let Some(places) = terms.places(plate.parameters[0].first()) else { continue };
        let [low, high] = interval(plate.point(terms));
        let lows = terms.numbers(low.term).unwrap_or([OPEN[0]].into());
        let highs = terms.numbers(high.term).unwrap_or([OPEN[1]].into());
        for row in 0..plate.rows {
            // An impossible datum has NaN, which `max` and `min` pass over.
            let [low, high] = intervals.entry(at_row(&places, row)).or_insert(OPEN);
            *low = low.max(at_row(&lows, row));
            *high = high.min(at_row(&highs, row));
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
