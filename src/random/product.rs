//! Draws from the product of two densities, each normal or Cauchy.

use super::{Stream, exponential, normal, uniform};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Normal,
    Cauchy,
}

/// A density in t that is a standard one in (t − centre)/scale. An infinite scale makes it flat.
#[derive(Clone, Copy, Debug)]
pub struct Bell {
    pub family: Family,
    pub centre: f64,
    pub scale: f64,
}

impl Bell {
    /// The log density, less its value at the centre.
    pub fn log_shape(self, t: f64) -> f64 {
        let z = if self.scale.is_finite() { (t - self.centre) / self.scale } else { 0.0 };
        match self.family {
            Family::Normal => -z * z / 2.0,
            Family::Cauchy => -(z * z).ln_1p(),
        }
    }

    fn log_area(self) -> f64 {
        (self.scale * if self.family == Family::Normal { TAU.sqrt() } else { PI }).ln()
    }

    fn sample(self, rng: &mut Stream) -> f64 {
        let z = if self.family == Family::Normal { normal(rng) } else { normal(rng) / normal(rng) };
        self.centre + self.scale * z
    }
}

/// Exact, in bounded expected time however far apart the two are, where the product has two modes.
/// Returns NaN if the numbers overflow.
pub fn sample([a, b]: [Bell; 2], rng: &mut Stream) -> f64 {
    let (narrow, wide) = if a.scale <= b.scale { (a, b) } else { (b, a) };
    if wide.scale.is_infinite() {
        return narrow.sample(rng);
    }
    if [a.family, b.family] == [Family::Normal; 2] {
        let pull = 1.0 / (1.0 + (wide.scale / narrow.scale).powi(2));
        let centre = narrow.centre + pull * (wide.centre - narrow.centre);
        return Bell { centre, scale: narrow.scale * (1.0 - pull).sqrt(), ..a }.sample(rng);
    }

    // Cut the line between the centres. On each side, that side's bell times the other's height
    // at the cut lies above the product. A cut at the wide centre leaves just the narrow bell.
    let cut_at = |share: f64| {
        let cut = wide.centre + (1.0 - share) * (narrow.centre - wide.centre);
        let areas =
            [narrow.log_area() + wide.log_shape(cut), wide.log_area() + narrow.log_shape(cut)];
        (cut, if share == 1.0 { [areas[0], f64::NEG_INFINITY] } else { areas })
    };
    let size = |(_, [one, other]): &(f64, [f64; 2])| one.max(*other);
    let cuts = [0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 1.0].map(cut_at);
    let (cut, areas) =
        cuts.into_iter().min_by(|one, other| size(one).total_cmp(&size(other))).unwrap_or(cuts[0]);
    let (narrow_share, is_cut) = (1.0 / (1.0 + (areas[1] - areas[0]).exp()), cut != wide.centre);
    for _ in 0..100_000 {
        let (own, other) =
            if uniform(rng) < narrow_share { (narrow, wide) } else { (wide, narrow) };
        let t = own.sample(rng);
        let is_own_side = !is_cut || (t - cut) * (own.centre - other.centre) > 0.0;
        if is_own_side && other.log_shape(cut) - other.log_shape(t) < exponential(rng) {
            return t;
        }
    }
    f64::NAN
}

#[cfg(test)]
mod tests {
    use super::{super::goodness::*, Family::*, *};
    use crate::math::marginal::{Panels, integrate_outwards};

    #[test]
    fn follows_the_product_near_and_far() {
        let mut rng = crate::random::stream(1, "test", 0);
        for families in [[Normal, Normal], [Normal, Cauchy], [Cauchy, Normal], [Cauchy, Cauchy]] {
            for (centre, scale) in [(0.0, 1.0), (1.5, 0.5), (4.0, 0.03), (-30.0, 3.0), (8.0, 30.0)]
            {
                let bells = [
                    Bell { family: families[0], centre: 0.0, scale: 1.0 },
                    Bell { family: families[1], centre, scale },
                ];
                let density = |t| (bells[0].log_shape(t) + bells[1].log_shape(t)).exp();
                let mut breaks = bells
                    .map(|bell| integrate_outwards(&density, bell.centre, bell.scale, 0.1).0)
                    .concat();
                breaks.sort_by(f64::total_cmp);
                breaks.dedup();
                let exact = Panels::resolve(&density, &breaks).unwrap().marginal();
                assert_eq!(
                    check_uniform(50_000, || exact.cdf(sample(bells, &mut rng))),
                    Ok(()),
                    "{bells:?}"
                );
            }
        }
    }
}
