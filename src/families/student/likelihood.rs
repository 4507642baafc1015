//! EM for the t model in any dimension: standard, conditional (Meng & van Dyk 1997) and PX-EM.

use super::{Margin, NU};
use crate::{
    engine::{
        Formula, Knob, Refusal, Setup,
        likelihood::{Detour, Likelihood, Method, Surface, Update},
    },
    families::regression::Root,
    math::{dot, roots},
    plot::{axis::Span, figure::Series},
};
use nalgebra::DMatrix;

const EXPECT: &[Formula] = &[
    tex!(r"w_i = E(\tilde q_i) = \dfrac{\nu + p}{\nu + d_i^2}"),
    tex!(r"d_i^2 = (y_i - \mu)^\top \Sigma^{-1} (y_i - \mu)"),
];
const MEAN: Formula = tex!(r"\mu = \sum w_i y_i / \sum w_i");

pub const fn methods(alpha: &'static Knob, conditional_sampler: &'static str) -> [Method; 3] {
    const PLAIN: &[Formula] =
        &[MEAN, tex!(r"\Sigma = S/n,\quad S = \sum w_i (y_i - \mu)(y_i - \mu)^\top")];
    const HELD: &[Formula] = &[
        MEAN,
        tex!(
            r"\Sigma \propto S\text{, of the best size with }\tilde q/|\Sigma|^\alpha\text{ held}"
        ),
    ];
    const EXPANDED: &[Formula] = &[
        MEAN,
        tex!(r"\Sigma_* = S/n,\quad \hat\psi = \sum w_i/n"),
        tex!(r"\Sigma = \Sigma_*/\hat\psi"),
    ];
    [
        Method::em("standard", [EXPECT, PLAIN]),
        Method {
            id: "conditional",
            name: "Conditional EM",
            series: Series::BLUE,
            knob: Some(alpha),
            ..Method::em(conditional_sampler, [EXPECT, HELD])
        },
        Method::px_em("marginal", [EXPECT, EXPANDED], &["scale of the weights"]),
    ]
}

/// θ is μ, then the lower triangle of Σ by rows.
struct TLikelihood {
    /// Row by row.
    y: Vec<f64>,
    margins: Vec<Margin>,
    nu: f64,
}

pub fn build(setup: &Setup) -> Result<Box<dyn Likelihood>, Refusal> {
    let (columns, nu) = (&setup.data.columns, setup.settings.get(&NU));
    let margins = columns
        .iter()
        .map(|column| Margin::new(column, columns.len(), nu))
        .collect::<Result<_, _>>()?;
    let y = (0..setup.data.rows()).flat_map(|i| columns.iter().map(move |column| column.values[i]));
    Ok(Box::new(TLikelihood { y: y.collect(), margins, nu }))
}

/// The entries (j, k) of a symmetric matrix with k ≤ j.
pub fn triangle(p: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..p).flat_map(|j| (0..=j).map(move |k| (j, k)))
}

/// The symmetric matrix with these entries in its [`triangle`].
pub fn unpacked(entries: &[f64], p: usize) -> DMatrix<f64> {
    DMatrix::from_fn(p, p, |j, k| entries[j.max(k) * (j.max(k) + 1) / 2 + j.min(k)])
}

impl TLikelihood {
    fn p(&self) -> usize {
        self.margins.len()
    }

    fn n(&self) -> f64 {
        (self.y.len() / self.p()) as f64
    }

    /// log |Σ| / p.
    fn log_size(&self, theta: &[f64]) -> f64 {
        let root = Root::of(unpacked(&theta[self.p()..], self.p()));
        (0..self.p()).map(|j| 2.0 * root.0[(j, j)].ln()).sum::<f64>() / self.p() as f64
    }

    fn resized(&self, theta: &[f64], factor: f64) -> Vec<f64> {
        theta
            .iter()
            .enumerate()
            .map(|(j, value)| if j < self.p() { *value } else { value * factor })
            .collect()
    }

    fn squared_distances(&self, theta: &[f64]) -> Vec<f64> {
        let (root, mut z) = (Root::of(unpacked(&theta[self.p()..], self.p())), vec![0.0; self.p()]);
        let distance = |y: &[f64]| {
            (0..y.len()).for_each(|j| z[j] = y[j] - theta[j]);
            root.whiten(&mut z);
            dot(&z, &z)
        };
        self.y.chunks(self.p()).map(distance).collect()
    }
}

impl Likelihood for TLikelihood {
    fn parameters(&self) -> Vec<String> {
        if self.p() == 1 {
            return vec!["mu".into(), "sigma2".into()];
        }
        let sigma = triangle(self.p()).map(|(j, k)| format!("sigma[{},{}]", k + 1, j + 1));
        (1..=self.p()).map(|j| format!("mu[{j}]")).chain(sigma).collect()
    }

    fn units(&self) -> Vec<f64> {
        let scale = |j: usize| self.margins[j].scale;
        (0..self.p())
            .map(scale)
            .chain(triangle(self.p()).map(|(j, k)| scale(j) * scale(k)))
            .collect()
    }

    fn start(&self) -> Vec<f64> {
        let mu = self.margins.iter().map(|margin| margin.median + 0.5 * margin.scale);
        mu.chain(
            triangle(self.p())
                .map(|(j, k)| f64::from(j == k) * 4.0 * self.margins[j].scale.powi(2)),
        )
        .collect()
    }

    fn height(&self, theta: &[f64]) -> f64 {
        let (nu, p) = (self.nu, self.p() as f64);
        let constant = libm::lgamma((nu + p) / 2.0)
            - libm::lgamma(nu / 2.0)
            - p / 2.0 * (nu * std::f64::consts::PI).ln();
        let sum: f64 = self.squared_distances(theta).iter().map(|d2| (d2 / nu).ln_1p()).sum();
        self.n() * (constant - p * self.log_size(theta) / 2.0) - (nu + p) * sum / 2.0
    }

    fn update(&self, method: &str, alpha: f64, theta: &[f64]) -> Update {
        let (weights, n, p) = (self.expectations(theta).1, self.n(), self.p());
        let total: f64 = weights.iter().sum();
        let sum = |term: &dyn Fn(&[f64]) -> f64| {
            self.y.chunks(p).zip(&weights).map(|(y, w)| w * term(y)).sum::<f64>()
        };
        let mu = Vec::from_iter((0..p).map(|j| theta[j] + sum(&|y| y[j] - theta[j]) / total));
        let spread = triangle(p).map(|(j, k)| sum(&|y| (y[j] - mu[j]) * (y[k] - mu[k])) / n);
        let plain = Vec::from_iter(mu.iter().copied().chain(spread));
        match method {
            "em" => plain.into(),
            "px-em" => Update {
                theta: self.resized(&plain, n / total),
                expansion: vec![[total / n, 1.0]],
                detour: Detour::Through(plain),
            },
            _ => {
                // The expected log likelihood is concave in δ, the change in log |Σ|/p.
                let (p, growth) = (p as f64, self.log_size(&plain) - self.log_size(theta));
                let (a, b, power) = (n * p * growth.exp(), self.nu * total, alpha * p);
                let fall = |delta: f64| {
                    (power - 1.0) * a * ((power - 1.0) * delta).exp()
                        + power * b * (power * delta).exp()
                        - n * p * (alpha * (self.nu + p) - 1.0)
                };
                self.resized(&plain, (roots::root(&fall, -60.0, 60.0) - growth).exp()).into()
            }
        }
    }

    fn best_setting(&self) -> f64 {
        1.0 / (self.nu + self.p() as f64)
    }

    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>) {
        let weight = |d2: f64| (self.nu + self.p() as f64) / (self.nu + d2);
        ("weight", self.squared_distances(theta).into_iter().map(weight).collect())
    }

    fn surface(&self, top: &[f64]) -> Surface<'_> {
        let (top, size, is_single) = (top.to_vec(), self.log_size(top), self.p() == 1);
        let reach = self.margins[0].scale;
        Surface {
            labels: if is_single { ["μ", "log σ²"] } else { ["μ₁", "log |Σ|/p"] },
            spans: (
                Span::new(top[0] - reach, top[0] + reach),
                Some(Span::new(size - 2.0, size + 4.5)),
            ),
            place: Box::new(move |[mu, log_size]| {
                let mut theta = self.resized(&top, (log_size - size).exp());
                theta[0] = mu;
                theta
            }),
            locate: Box::new(|theta| [theta[0], self.log_size(theta)]),
            note: if is_single {
                ""
            } else {
                "The contours hold the other means, and the shape of Σ, at their estimates."
            },
        }
    }
}
