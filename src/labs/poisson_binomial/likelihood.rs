//! EM, PX-EM and the efficient augmentation, in the expanded plane (λ*, α).

use super::model::Thinned;
use crate::{
    engine::{
        Formula, Model,
        likelihood::{Detour, Likelihood, Method, Optimiser, Surface, Update},
    },
    plot::{axis::Span, figure::Series},
};

const EXPECT: &[Formula] = &[tex!(r"\hat Z = X + \lambda(1 - \pi)")];
const MAXIMISE: &[Formula] = &[tex!(r"\lambda = \hat Z")];
const REIMPUTE: &[Formula] = &[
    tex!(
        r"\tilde\lambda_* = X\tfrac{1 - \pi}{\pi} + \lambda\pi,\quad \tilde\alpha = \lambda\pi/\tilde\lambda_*"
    ),
    tex!(r"\hat Z = X + \tilde\lambda_*(1 - \tilde\alpha) = X/\pi"),
];

pub static OPTIMISER: Optimiser = Optimiser::new(
    &[
        Method::em("standard", [EXPECT, MAXIMISE]),
        Method::px_em(
            "direct",
            [
                EXPECT,
                &[
                    tex!(r"\lambda_* = \hat Z,\quad \hat\alpha = X/\hat Z"),
                    tex!(r"\lambda = \lambda_* \hat\alpha/\pi"),
                ],
            ],
            &["α"],
        ),
        Method {
            id: "efficient",
            name: "Efficient augmentation",
            series: Series::BLUE,
            ..Method::em("direct", [REIMPUTE, MAXIMISE])
        },
    ],
    |setup| Ok(Box::new(Thinned::new(setup)?)),
);

impl Likelihood for Thinned {
    fn parameters(&self) -> Vec<String> {
        vec!["lambda".into()]
    }

    fn start(&self) -> Vec<f64> {
        vec![0.25 * self.seen / self.pi]
    }

    fn height(&self, theta: &[f64]) -> f64 {
        let mean = self.pi * theta[0];
        self.seen * mean.ln() - mean - libm::lgamma(self.seen + 1.0)
    }

    fn update(&self, method: &str, _: f64, theta: &[f64]) -> Update {
        let (&Self { pi, seen, .. }, count) = (self, self.expectations(theta).1[0]);
        match method {
            "em" => vec![count].into(),
            "px-em" => {
                let alpha = seen / count;
                Update {
                    theta: vec![count * alpha / pi],
                    expansion: vec![[alpha, pi]],
                    detour: Detour::Along([Vec::new(), vec![[count, alpha]]]),
                }
            }
            _ => {
                let lambda = seen * (1.0 - pi) / pi + theta[0] * pi;
                let alpha = theta[0] * pi / lambda;
                Update {
                    detour: Detour::Along([vec![[lambda, alpha]], Vec::new()]),
                    ..vec![seen + lambda * (1.0 - alpha)].into()
                }
            }
        }
    }

    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>) {
        ("The expected Z", vec![self.seen + theta[0] * (1.0 - self.pi)])
    }

    fn surface(&self, top: &[f64]) -> Surface<'_> {
        Surface {
            labels: ["λ*", "α"],
            spans: (
                Span::new(0.02 * top[0], 1.7 * top[0]),
                Some(Span::new(0.02 * self.pi, (4.0 * self.pi).min(1.0))),
            ),
            place: Box::new(|[lambda, alpha]| vec![lambda * alpha / self.pi]),
            locate: Box::new(|theta| [theta[0], self.pi]),
            note: "Each contour is a curve of equal λ = λ*α/π. EM keeps to α = π; the others leave that line.",
        }
    }
}
