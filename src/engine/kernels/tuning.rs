//! What a kernel learns during warm-up, and keeps fixed after it: a step size, and a scale for each coordinate.

use super::{KernelSettings, Place, Target};
use serde::{Deserialize, Serialize};

/// For a chain that is told of no other.
const USUAL_WARM_UP: usize = 200;
const FIRST_STEP: f64 = 0.5;
/// Where the windows end, in hundredths of the warm-up. The first only lets the chain arrive.
const WINDOWS: [usize; 4] = [15, 30, 50, 80];

#[derive(Clone, Serialize, Deserialize)]
pub struct Tuning {
    pub step: f64,
    pub scales: Vec<f64>,
    pub warm_up: usize,
    done: usize,
    /// Of dual averaging: the summed shortfall in acceptance, and the mean log step.
    shortfall: f64,
    mean_log_step: f64,
    /// Over the present window: each coordinate's values, and its slopes.
    window: Vec<[Spread; 2]>,
}

/// Welford's running variance.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Spread {
    count: f64,
    mean: f64,
    squares: f64,
}

impl Spread {
    fn add(&mut self, value: f64) {
        let gap = value - self.mean;
        self.count += 1.0;
        self.mean += gap / self.count;
        self.squares += gap * (value - self.mean);
    }
}

impl Tuning {
    pub fn new(dimension: usize) -> Self {
        Self {
            step: FIRST_STEP,
            scales: vec![1.0; dimension],
            warm_up: USUAL_WARM_UP,
            done: 0,
            shortfall: 0.0,
            mean_log_step: 0.0,
            window: vec![Default::default(); dimension],
        }
    }

    pub fn is_new(&self) -> bool {
        self.done == 0
    }

    pub fn is_over(&self) -> bool {
        self.done >= self.warm_up
    }

    /// First scales, in whatever units the data have: how far each coordinate goes before the log density has bent by 1.
    pub fn probe_scales(&mut self, Place { x, log_density, .. }: &mut Place, target: Target) {
        for (j, scale) in self.scales.iter_mut().enumerate() {
            let centre = x[j];
            let mut is_straight = |reach: f64| {
                let sides = [centre - reach, centre + reach].map(|value| {
                    x[j] = value;
                    target(x, None)
                });
                (2.0 * *log_density - sides[0] - sides[1]).abs() < 1.0
            };
            let grows = is_straight(1.0);
            let reaches = (0..300).map(|power| 2f64.powi(if grows { power } else { -power }));
            *scale = reaches
                .into_iter()
                .find(|&reach| is_straight(reach) != grows)
                .map_or(1.0, |reach| if grows { reach / 2.0 } else { reach });
            x[j] = centre;
        }
    }

    pub fn fold_scales_into_step(&mut self) {
        self.step = FIRST_STEP * self.scales.iter().copied().fold(1.0, f64::min);
        self.scales.fill(1.0);
    }

    pub fn learn(&mut self, settings: &KernelSettings, place: &Place, acceptance: f64) {
        self.done = self.done.saturating_add(1);
        if self.done > self.warm_up {
            return;
        }
        // Dual averaging: Hoffman & Gelman (2014), (6), with their t₀ and κ.
        let t = self.done as f64;
        self.shortfall += settings.kernel.best_acceptance(place.x.len()) - coarse(acceptance);
        let log_step = -t.sqrt() / 0.15 * self.shortfall / (t + 10.0);
        self.mean_log_step += libm::pow(t, -0.75) * (log_step - self.mean_log_step);
        self.step = libm::exp(if self.is_over() { self.mean_log_step } else { log_step });

        for (([values, slopes], &x), &slope) in
            self.window.iter_mut().zip(&place.x).zip(&place.gradient)
        {
            values.add(x);
            slopes.add(slope);
        }
        if let Some(window) = WINDOWS.iter().position(|end| self.done == self.warm_up * end / 100) {
            if window > 0 && settings.fits_scales {
                self.fit_scales(settings.kernel.needs_gradient());
            }
            self.window.fill(Default::default());
        }
    }

    fn fit_scales(&mut self, has_slopes: bool) {
        for (scale, [values, slopes]) in self.scales.iter_mut().zip(&self.window) {
            // The ratio to the slopes' spread is exact for a normal from a few draws (Seyboldt's nutpie).
            // Without it, the old scale counts as 20 draws.
            let variance = match has_slopes {
                true => (values.squares / slopes.squares).sqrt(),
                false => (values.squares + 20.0 * scale.powi(2)) / (values.count + 20.0),
            };
            if variance.is_normal() && values.count >= 10.0 {
                *scale = coarse(variance.sqrt());
            }
        }
    }
}

/// To about three digits. Tuning feeds on its own results, so it would blow up the last-digit
/// differences between one machine's `exp` and another's, and a link would not keep its draws.
fn coarse(value: f64) -> f64 {
    const DROPPED: u32 = 42;
    f64::from_bits((value.to_bits() + (1 << (DROPPED - 1))) >> DROPPED << DROPPED)
}
