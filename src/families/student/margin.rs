//! One column of data for a t model, checked for what would make the posterior improper.

use super::NU;
use crate::{data::Column, engine::Refusal, math::sorted::Sorted, plot::number};

pub struct Margin {
    pub sorted: Sorted,
    pub median: f64,
    /// The interquartile range, or the range if that is 0.
    pub scale: f64,
    /// As this column's log σ² → −∞, its posterior density falls off as e^(rate · log σ²).
    pub lower_tail_rate: f64,
}

impl Margin {
    /// `column` is one of `p`. With k of its n values equal, the posterior is proper only if
    /// (n − k)(ν + p) > n − 1.
    pub fn new(column: &Column, p: usize, nu: f64) -> Result<Self, Refusal> {
        let (name, values) = (&column.name, column.numbers()?);
        let n = values.len();
        if n <= p {
            let message = format!("A location and a scale need at least {} rows, not {n}.", p + 1);
            return Err(Refusal::of_data(message));
        }
        let refuse = |fault: &str| Refusal::of_data(format!("Column “{name}” {fault}."));
        let sorted = Sorted::new(values).ok_or_else(|| refuse("has missing values"))?;
        let [least, first, median, third, most] =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|level| sorted.quantile(level));
        if least == most {
            return Err(refuse("is constant, so it has no scale"));
        }
        if most - least < 1e-60 {
            return Err(refuse("spans less than 1e−60. Change its units"));
        }
        let ties = sorted.values().chunk_by(|a, b| a == b).map(<[f64]>::len).max().unwrap_or(1);
        let least_nu = (n - 1) as f64 / (n - ties) as f64 - p as f64;
        if nu <= least_nu + 1e-12 {
            let least_nu = number::significant(least_nu, 3);
            let message = format!(
                "{ties} of the {n} values of “{name}” are equal, so the posterior is improper, \
                 piling up at scale 0, unless ν > {least_nu}."
            );
            return Err(Refusal::of_knob(&NU, message));
        }
        let scale = if third > first { third - first } else { most - least };
        Ok(Self {
            sorted,
            median,
            scale,
            lower_tail_rate: (n - ties) as f64 * (nu - least_nu) / 2.0,
        })
    }
}
