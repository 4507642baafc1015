//! Writes the plates' log densities, and refuses data that no value of the unknowns would allow.

use super::censoring;
use crate::language::{
    algebra::{Applied, Kind, Known, Op, Term, Terms},
    fault::Fault,
    graph::{Plate, Standing, Variable},
    laws::{End, Law, Point, Values},
    mistake::{Impossibility, Mistake},
    rewrites::pooling::pooled,
    syntax::Block,
};
use std::sync::Arc;

pub fn write(
    terms: &Terms,
    mut plates: Vec<Plate>,
    variables: &[Variable],
    block: &Block,
) -> Result<Vec<Arc<Plate>>, Fault> {
    censoring::note(terms, &mut plates);
    check_factors(terms, &plates, variables, block)?;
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

/// Since 0 × ∞ is 0, the coefficient of an infinite covariate would stick at 0.
fn check_factors(
    terms: &Terms,
    plates: &[Plate],
    variables: &[Variable],
    block: &Block,
) -> Result<(), Fault> {
    let fitted =
        Vec::from_iter(plates.iter().filter(|plate| plate.standing != Standing::Predicted));
    if !has_infinite_factor(terms, &fitted) {
        return Ok(());
    }
    let plate =
        fitted[first_at_fault(fitted.len(), |count| has_infinite_factor(terms, &fitted[..count]))];
    let among_first = |rows: usize| {
        has_infinite_factor(terms, &[&plate.take(terms, &Vec::from_iter(0..rows as u32))])
    };
    let row = first_at_fault(plate.rows, among_first);
    Err(Mistake::InfiniteFactor(plate.name_of_row(variables, row))
        .at(&block.relations[plate.relation].span))
}

/// Of so many items, by bisection, from whether the first `count` have one.
fn first_at_fault(length: usize, has_fault: impl Fn(usize) -> bool) -> usize {
    Vec::from_iter(1..length).partition_point(|&count| !has_fault(count))
}

/// What an unknown picks from may never be used, so that is not looked into.
fn has_infinite_factor(terms: &Terms, plates: &[&Plate]) -> bool {
    let parameters =
        plates.iter().flat_map(|plate| &plate.parameters).flat_map(|value| value.terms());
    let parts = terms.store().beneath(parameters.filter_map(|term| term.id()), |_, entry| {
        !entry.is_fixed() && !matches!(entry.kind, Kind::Pick { .. })
    });
    parts.into_iter().any(|part| match terms.applied(Term::Stored(part)) {
        Some(Applied(Op::Weigh, factor, unknown)) => {
            terms.has_number(factor, |number| !number.is_finite())
                && !terms.is(unknown, Known::WHOLE)
        }
        _ => false,
    })
}

fn with_density(terms: &Terms, plate: Plate, variables: &[Variable]) -> Result<Plate, Mistake> {
    let name = |row: usize| plate.name_of_row(variables, row);
    if plate.standing == Standing::Predicted {
        return if plate.law.is_proper() {
            Ok(plate)
        } else {
            Err(Mistake::ImproperPosterior(name(0)))
        };
    }
    if let Some(row) = first_not_finite(terms, plate.value.terms()) {
        let node = plate.take(terms, &[row as u32]);
        let is_undefined = node.value.terms().iter().any(|&x| terms.has_number(x, f64::is_nan));
        return Err(if is_undefined {
            Mistake::NotANumber(name(row))
        } else {
            Mistake::InfiniteDatum(name(row))
        });
    }
    if let Some(pooled) = pooled(terms, &plate) {
        return Ok(pooled);
    }
    let addends = plate.density_addends(terms);
    match first_not_finite(terms, &addends).or_else(|| first_on_edge(terms, &plate)) {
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
    let edge = values.iter().find_map(|&value| edge_at(law, value));
    let why = match node.range.map(Term::number) {
        _ if law.is_discrete() && values.iter().any(|value| value.fract() != 0.0) => {
            Impossibility::NotWhole
        }
        [Some(low), _] if values.iter().any(|&value| value < low) => Impossibility::Below(low),
        [_, Some(high)] if values.iter().any(|&value| value > high) => Impossibility::Above(high),
        _ if law.values == Values::Multinomial => {
            Impossibility::CountsMissTrials(values.iter().sum())
        }
        _ if law.values == Values::Simplex && edge.is_none() => Impossibility::SharesMissOne,
        _ => edge.map_or(Impossibility::NoDensity, Impossibility::OnEdge),
    };
    Mistake::ImpossibleDatum { name, value: (values.len() == 1).then_some(values[0]), law, why }
}

/// Where a datum is at an end of its support, and has a density there only if an unknown parameter has
/// one exact value: a 0 under `dgamma`, whose shape would stick at 1.
fn first_on_edge(terms: &Terms, plate: &Plate) -> Option<usize> {
    const ANY_PARAMETER: f64 = 1.37;
    let is_on_edge = |&x: &Term| terms.has_number(x, |x| edge_at(plate.law, x).is_some());
    if !plate.value.terms().iter().any(is_on_edge) {
        return None;
    }
    let fixed = |term: Term| if terms.is_fixed(term) { term } else { ANY_PARAMETER.into() };
    let parameters = Vec::from_iter(plate.parameters.iter().map(|value| value.map(fixed)));
    let point = Point { parameters: &parameters, ..plate.point(terms) };
    first_not_finite(terms, &[(plate.law.log_density)(point).term])
}

fn edge_at(law: &Law, x: f64) -> Option<f64> {
    let is_continuous = matches!(law.values, Values::Continuous | Values::Simplex);
    (is_continuous && law.support.contains(&End::Fixed(x))).then_some(x)
}

/// The first row at which the data make one of these columns infinite or undefined.
fn first_not_finite(terms: &Terms, columns: &[Term]) -> Option<usize> {
    let fixed = columns.iter().filter_map(|&column| terms.numbers(column));
    fixed.filter_map(|numbers| numbers.iter().position(|number| !number.is_finite())).min()
}
