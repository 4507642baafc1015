//! Every record of an operation or a routine, whenever it is added, is checked here.

use crate::{
    language::algebra::{
        Known, Op, Operand,
        routines::{ROUTINES, Routine, lower},
    },
    math::dot,
};

/// Clear of the kinks and jumps at 0, at halves and at whole numbers.
const SMOOTH_POINTS: [f64; 6] = [-2.3, -0.6, 0.2, 0.7, 1.4, 3.1];

fn central_difference(function: impl Fn(f64) -> f64, at: f64) -> f64 {
    (function(at + 1e-5) - function(at - 1e-5)) / 2e-5
}

#[track_caller]
fn assert_slope(stated: f64, found: f64, what: &str) {
    assert!(
        (stated - found).abs() < 1e-5 * (1.0 + found.abs()),
        "{what}: {stated}, but {found} by differences"
    );
}

#[test]
fn each_operation_has_the_slopes_of_its_values() {
    for op in Op::ALL {
        let record = op.record();
        let mut checked = 0;
        for (a, b) in SMOOTH_POINTS.into_iter().flat_map(|a| SMOOTH_POINTS.map(|b| (a, b + 0.03))) {
            let found = [
                central_difference(|a| record.value(a, b), a),
                central_difference(|b| record.value(a, b), b),
            ];
            if found.iter().all(|slope| slope.is_finite()) {
                let stated = record.slopes(a, b, record.value(a, b));
                for operand in 0..2 {
                    assert_slope(stated[operand], found[operand], &format!("{op:?} at {a}, {b}"));
                }
                checked += 1;
            }
        }
        assert!(checked >= 12, "{op:?} is defined at too few of the points");
    }
}

#[test]
fn each_operation_keeps_what_it_says() {
    let numbers = || SMOOTH_POINTS.into_iter().chain([-3.0, 0.0, 0.5, 1.0, 2.0, 5.0]);
    for (op, a) in Op::ALL.iter().flat_map(|op| numbers().map(move |a| (op, a))) {
        for b in numbers() {
            let [left, right] =
                [a, b].map(|number| Operand { known: Known::of(number), number: Some(number) });
            let value = op.record().value(a, b);
            assert!(
                !value.is_finite() || op.record().keeps(left, right).allows(value),
                "{op:?} of {a}, {b} is {value}"
            );
        }
    }
}

#[test]
fn each_routine_has_the_slopes_of_its_values() {
    let matrix = lower(&[2.0, 0.3, -0.4, 0.3, 1.0, 0.2, -0.4, 0.2, 1.5]);
    let inputs_of = |routine: &Routine| match routine.name {
        "normal deviance" => [&matrix[..], &[0.5, -1.0, 2.0]].concat(),
        "incomplete beta" => vec![0.3, 2.0, 1.5],
        "quantile" => vec![1.0, 0.3, 0.5, 2.0, 4.5],
        "hypergeometric total" => vec![9.0, 12.0, 8.0, 1.5],
        "hypergeometric tails" => vec![9.0, 12.0, 8.0, 1.5, 3.5],
        "total of samples" => vec![2.0, 0.5, 1.5, 2.0],
        name if name.starts_with("non-central") => vec![1.3, 2.0, 4.5],
        _ => matrix.clone(),
    };
    for routine in ROUTINES.into_iter().chain(crate::language::laws::ROUTINES) {
        let inputs = inputs_of(routine);
        let weights =
            Vec::from_iter((1..=(routine.outputs)(inputs.len())).map(|index| 1.7 - index as f64));
        let mut slopes = vec![f64::NAN; inputs.len()];
        (routine.slopes)(&inputs, &weights, &mut slopes);
        for (place, stated) in slopes.into_iter().enumerate() {
            let weighted = |input: f64| {
                let mut moved = inputs.clone();
                let mut outputs = weights.clone();
                moved[place] = input;
                (routine.value)(&moved, &mut outputs);
                dot(&outputs, &weights)
            };
            assert_slope(stated, central_difference(weighted, inputs[place]), routine.name);
        }
    }
}
