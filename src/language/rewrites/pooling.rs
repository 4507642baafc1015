//! Joins normal observations that have the same parameters, so that a sweep does not visit each.

use crate::language::{
    algebra::{Term, Terms},
    graph::Plate,
    laws::Point,
};

/// From their mean and their scatter S about it: n log N(mean) − tr(PS)/2, where P is the precision.
/// `None` for any other plate.
pub fn pooled(terms: &Terms, plate: &Plate) -> Option<Plate> {
    let is_data = plate.value.terms().iter().all(|&element| terms.is_fixed(element));
    let precision_of: fn(&Terms, &[Term]) -> Vec<Term> = match plate.law.name() {
        _ if !is_data || plate.rows == 1 || plate.is_truncated() => return None,
        "dnorm" | "dmnorm" => |_, precision| precision.to_vec(),
        "dmnorm.vcov" => Terms::inverse,
        _ => return None,
    };
    let inputs = Vec::from_iter(plate.inputs());
    let (first_rows, pools) = match terms.equal_rows(&inputs) {
        Some(equal) if 2 * equal.first_rows.len() <= plate.rows => {
            (equal.first_rows, equal.class_of_row)
        }
        _ if terms.rows(terms.list(&inputs)) == 1 => {
            (terms.listed(&[0]), terms.listed(&vec![0; plate.rows]))
        }
        _ => return None,
    };
    let count = terms.expr(terms.sum_by(Term::ONE, &pools));
    let means = plate.value.map(|y| (terms.expr(terms.sum_by(y, &pools)) / count).term);
    let gap = |(&y, &mean): (&Term, &Term)| terms.sub(y, terms.take_listed(mean, &pools));
    let gaps = Vec::from_iter(plate.value.terms().iter().zip(means.terms()).map(gap));
    let scatter = Vec::from_iter(
        gaps.iter()
            .flat_map(|&a| gaps.iter().map(move |&b| terms.mul(a, b)))
            .map(|product| terms.sum_by(product, &pools)),
    );

    let pool = Plate { value: means, ..plate.take(terms, &first_rows) };
    let Point { parameters, .. } = pool.point(terms);
    let trace = terms.dot(&scatter, &precision_of(terms, parameters[1].terms()));
    let at_mean = pool.density_addends(terms).into_iter().map(|addend| terms.mul(count, addend));
    let log_density = terms.sum(&Vec::from_iter(at_mean.chain([terms.mul(-0.5, trace)])));
    // A density that the data alone make impossible is left for its own row to be named.
    (!terms.has_number(log_density, |log| !log.is_finite()))
        .then_some(Plate { log_density, ..pool })
}
