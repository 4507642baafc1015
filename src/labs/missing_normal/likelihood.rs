//! EM for a normal sample with gaps. Under the inverse-Wishart prior it finds the posterior's mode.

use super::sample::{Sample, Sums, Vector};
use crate::{
    engine::likelihood::{Likelihood, Method, Optimiser, Surface, Update},
    families::student::likelihood::{triangle, unpacked},
    plot::axis::Span,
};

pub static OPTIMISER: Optimiser = Optimiser::new(
    &[Method::em(
        "standard",
        [
            &[
                tex!(r"\hat z_i = \mu_z + \Sigma_{zy}\Sigma_{yy}^{-1}(y_i - \mu_y)"),
                tex!(r"\hat S = \sum (\hat x_i \hat x_i^\top + \Sigma_{z \mid y})"),
            ],
            &[tex!(r"\Sigma = \hat S/n")],
        ],
    )],
    |setup| Ok(Box::new(Sample::new(setup)?)),
);

/// What the E step finds.
struct Expected {
    filled: Vec<Vector>,
    sums: Sums,
    height: f64,
}

/// θ is the [`triangle`] of Σ, then the means if they are unknown, in the data's own units.
impl Sample {
    fn packed(&self, sigma: &dyn Fn(usize, usize) -> f64, mu: &Vector) -> Vec<f64> {
        let entries = triangle(self.p).map(|(j, k)| sigma(j, k) * self.scales[j] * self.scales[k]);
        entries
            .chain((0..self.p).filter(|_| self.has_means).map(|j| self.restored(mu, j)))
            .collect()
    }

    /// The prior counts as this many rows at the mode.
    fn prior_rows(&self) -> f64 {
        if self.prior > 0.0 { self.prior + 2.0 * self.p as f64 } else { 0.0 }
    }

    fn expected(&self, theta: &[f64]) -> Expected {
        let (p, sigma, mut mu) = (self.p, unpacked(theta, self.p), Vector::default());
        for (j, mean) in theta[p * (p + 1) / 2..].iter().enumerate() {
            mu[j] = (mean - self.centres[j]) / self.scales[j];
        }
        let (mut root, mut last, whole) = (self.blank_root(), None, self.whole());
        let mut expected = Expected { filled: Vec::new(), sums: self.known.clone(), height: 0.0 };
        // The prior adds rows too: one √k along each axis, and some determinants.
        let axes = (0..p)
            .filter(|_| self.prior > 0.0)
            .map(|j| std::array::from_fn(|k| mu[k] + f64::from(j == k) * self.prior.sqrt()));
        let axes = axes.map(|row| (row, whole, self.prior_rows() / p as f64));
        let complete = self.complete.iter().map(|&row| (row, whole, 1.0));
        let incomplete =
            self.incomplete.iter().zip(&self.patterns).map(|(&row, &pattern)| (row, pattern, 1.0));
        for (mut row, pattern, determinants) in axes.chain(complete).chain(incomplete) {
            if last.replace(pattern) != Some(pattern) {
                pattern
                    .factor(&|j, k| sigma[(j, k)] / (self.scales[j] * self.scales[k]), &mut root);
            }
            let length = pattern.fill(&mut row, &mu, &root, &mut |_, gaps| gaps.fill(0.0));
            let sds = (0..pattern.observed).map(|j| {
                root.0[(j, j)] * self.scales[pattern.order[j]] * std::f64::consts::TAU.sqrt()
            });
            expected.height -= length / 2.0 + determinants * sds.map(f64::ln).sum::<f64>();
            if pattern != whole {
                expected.sums.add(&row[..p], 1.0);
                expected.filled.push(row);
            }
            for (j, k) in
                (pattern.observed..p).flat_map(|j| (pattern.observed..p).map(move |k| (j, k)))
            {
                let residual: f64 =
                    (pattern.observed..=j.min(k)).map(|l| root.0[(j, l)] * root.0[(k, l)]).sum();
                expected.sums.products[pattern.order[j]][pattern.order[k]] += residual;
            }
        }
        expected
    }
}

impl Likelihood for Sample {
    fn parameters(&self) -> Vec<String> {
        let entries = triangle(self.p).map(|(j, k)| format!("sigma[{},{}]", k + 1, j + 1));
        entries.chain((1..=self.p).filter(|_| self.has_means).map(|j| format!("mu[{j}]"))).collect()
    }

    fn units(&self) -> Vec<f64> {
        let entries = triangle(self.p).map(|(j, k)| self.scales[j] * self.scales[k]);
        entries.chain(self.scales.iter().copied().filter(|_| self.has_means)).collect()
    }

    fn start(&self) -> Vec<f64> {
        self.packed(&|j, k| if j == k { 0.55 } else { 0.03 }, &Vector::default())
    }

    fn height(&self, theta: &[f64]) -> f64 {
        self.expected(theta).height
    }

    fn update(&self, _: &str, _: f64, theta: &[f64]) -> Update {
        let sums = self.expected(theta).sums;
        self.packed(
            &|j, k| self.scatter(&sums, j, k) / (self.n() + self.prior_rows()),
            &self.mean(&sums),
        )
        .into()
    }

    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>) {
        let filled = self.expected(theta).filled;
        ("imputed value", self.gaps().map(|(i, j)| self.restored(&filled[i], j)).collect())
    }

    fn surface(&self, top: &[f64]) -> Surface<'_> {
        let (top, variance) = (top.to_vec(), top[0]);
        Surface {
            labels: ["ρ", "σ₁²"],
            spans: (Span::new(-0.95, 0.95), Some(Span::new(0.3 * variance, 2.0 * variance))),
            place: Box::new(move |[rho, wanted]| {
                let mut theta = top.clone();
                theta[1] = rho * (top[0] * top[2]).sqrt();
                theta[..self.p * (self.p + 1) / 2]
                    .iter_mut()
                    .for_each(|entry| *entry *= wanted / variance);
                theta
            }),
            locate: Box::new(|theta| [theta[1] / (theta[0] * theta[2]).sqrt(), theta[0]]),
            note: "The contours keep the rest of Σ in proportion to σ₁².",
        }
    }
}
