//! Thins a long trace without changing how it looks.

use super::Point;

/// The points `(first_x + i, values[i])`, keeping only the least and the greatest of each of
/// about `columns` stretches, in their order. No spike is lost, but a value that is not finite is.
pub fn min_max(values: &[f64], first_x: usize, columns: usize) -> Vec<Point> {
    let stretch = values.len().div_ceil(columns).max(1);
    let mut points = Vec::with_capacity(2 * columns);
    for (column, chunk) in values.chunks(stretch).enumerate() {
        let Some(first) = chunk.iter().position(|value| value.is_finite()) else { continue };
        let (mut least, mut greatest) = (first, first);
        for (index, &value) in chunk.iter().enumerate().filter(|(_, value)| value.is_finite()) {
            if value < chunk[least] {
                least = index;
            } else if value > chunk[greatest] {
                greatest = index;
            }
        }
        let point = |index: usize| [(first_x + column * stretch + index) as f64, chunk[index]];
        points.push(point(least.min(greatest)));
        if least != greatest {
            points.push(point(least.max(greatest)));
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_a_short_trace_whole() {
        assert_eq!(min_max(&[3.0, 1.0, 2.0], 5, 10), [[5.0, 3.0], [6.0, 1.0], [7.0, 2.0]]);
    }

    #[test]
    fn passes_over_what_is_not_finite() {
        let values = [f64::NAN, 2.0, f64::NEG_INFINITY, f64::NAN, f64::INFINITY, f64::NAN];
        assert_eq!(min_max(&values, 0, 2), [[1.0, 2.0]]);
    }

    #[test]
    fn keeps_the_spikes_of_a_long_one() {
        let mut values = vec![0.0; 100_000];
        (values[31_415], values[31_416]) = (9.0, -7.0);
        let points = min_max(&values, 0, 100);
        assert!(points.len() <= 200 && points.is_sorted_by_key(|point| point[0]));
        assert!(points.contains(&[31_415.0, 9.0]) && points.contains(&[31_416.0, -7.0]));
    }
}
