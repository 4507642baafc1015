//! Exact draws from a log-concave density on the whole line.

use super::{Stream, exponential, uniform};

/// Even a first guess 700 e-folds into a doubly exponential tail is corrected within this.
const MOST_TRIES: usize = 5_000;

/// A tangent to the log density, which by concavity lies above it everywhere.
#[derive(Clone, Copy)]
struct Tangent {
    at: f64,
    height: f64,
    slope: f64,
}

impl Tangent {
    fn is_finite(self) -> bool {
        self.height.is_finite() && self.slope.is_finite()
    }
}

/// A rising and a falling tangent: a two-sided exponential envelope.
#[derive(Clone, Copy)]
struct Tent {
    left: Tangent,
    right: Tangent,
}

impl Tent {
    /// Where the tangents cross, and their height there.
    fn apex(self) -> (f64, f64) {
        let Self { left, right } = self;
        let run = (right.height - left.height - right.slope * (right.at - left.at))
            / (left.slope - right.slope);
        let at = left.at + run;
        // The gentler tangent loses less to rounding.
        let gentler = if left.slope < -right.slope { left } else { right };
        (at, gentler.height + gentler.slope * (at - gentler.at))
    }

    fn log_area(self) -> f64 {
        self.apex().1 + (self.left.slope.recip() - self.right.slope.recip()).ln()
    }
}

/// Draws by adaptive rejection (Gilks & Wild 1992), keeping two tangents.
///
/// `log_density` gives the log density, up to a constant, and its slope. `centre` and `scale`
/// are guesses at the mode and the sd: they change the speed, never the distribution.
/// Returns NaN if the density overflows wherever it is tried.
pub fn sample(
    log_density: impl Fn(f64) -> (f64, f64),
    centre: f64,
    scale: f64,
    rng: &mut Stream,
) -> f64 {
    let tangent = |at| {
        let (height, slope) = log_density(at);
        Tangent { at, height, slope }
    };
    let (Some(left), Some(right)) =
        (step_past_mode(&tangent, centre, -scale), step_past_mode(&tangent, centre, scale))
    else {
        return f64::NAN;
    };
    let mut tent = Tent { left, right };
    for _ in 0..MOST_TRIES {
        let (apex, peak) = tent.apex();
        let left_share = tent.right.slope / (tent.right.slope - tent.left.slope);
        let side = if uniform(rng) < left_share { tent.left } else { tent.right };
        let drop = exponential(rng);
        let proposal = tangent(apex - drop / side.slope);
        if peak - drop - proposal.height < exponential(rng) {
            return proposal.at;
        }
        let tighter = match proposal.slope > 0.0 {
            true => Tent { left: proposal, ..tent },
            false => Tent { right: proposal, ..tent },
        };
        if proposal.is_finite() && tighter.log_area() < tent.log_area() {
            tent = tighter;
        }
    }
    f64::NAN
}

/// Walks from `from` until the density is clearly falling in the direction of `stride`.
fn step_past_mode(
    tangent: &impl Fn(f64) -> Tangent,
    mut from: f64,
    mut stride: f64,
) -> Option<Tangent> {
    for _ in 0..MOST_TRIES {
        let tried = tangent(from + stride);
        if !tried.is_finite() {
            stride /= 2.0;
        } else if tried.slope * stride < -0.1 {
            return Some(tried);
        } else {
            (from, stride) = (tried.at, 2.0 * stride);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{super::goodness::*, *};
    use crate::random::stream;

    #[test]
    fn draws_log_chi_squared_from_good_and_bad_guesses() {
        let mut rng = stream(1, "test", 0);
        for degrees in [0.5, 2.0, 66.0, 1e4] {
            let log_density = |t: f64| ((degrees * t - t.exp()) / 2.0, (degrees - t.exp()) / 2.0);
            let (mode, sd) = (f64::ln(degrees), f64::sqrt(2.0 / degrees));
            for (centre, scale, count) in
                [(mode, sd, 1_000_000), (mode + 9.0, 1e-3, 30_000), (mode - 50.0, 30.0, 30_000)]
            {
                assert_uniform(count, || {
                    chi_squared_cdf(degrees, sample(log_density, centre, scale, &mut rng).exp())
                });
            }
        }
    }

    #[test]
    fn gives_up_on_a_density_that_is_nowhere_finite() {
        assert!(sample(|_| (f64::NAN, f64::NAN), 0.0, 1.0, &mut stream(1, "test", 0)).is_nan());
    }
}
