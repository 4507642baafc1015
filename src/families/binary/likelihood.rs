//! EM and PX-EM for robit regression (Lewandowski, Liu & Vander Wiel 2010, sections 2.2 and 3.1),
//! and for probit as its limit. Under a proper prior they find the posterior's mode.

use super::{Binary, link::Link};
use crate::{
    engine::{
        Formula,
        likelihood::{Detour, Likelihood, Method, Optimiser, Surface, Update},
    },
    families::regression::{Root, gram},
    math::dot,
    plot::axis::Span,
};

const EXPECT: &[Formula] = &[tex!(
    r"\hat z_i = E(z_i \mid y_i, \beta) = x_i\beta \pm \dfrac{\varphi(x_i\beta)}{\Phi(\pm x_i\beta)}"
)];

pub static PROBIT: Optimiser = Optimiser::new(
    &[
        Method::em("standard", [EXPECT, &[tex!(r"\beta = (X^\top X)^{-1} X^\top \hat z")]]),
        Method::px_em(
            "px-da",
            [
                EXPECT,
                &[
                    tex!(r"\beta_* = (X^\top X)^{-1} X^\top \hat z"),
                    tex!(r"\hat\sigma^2 = E(\mathrm{RSS})/n"),
                    tex!(r"\beta = \beta_*/\hat\sigma"),
                ],
            ],
            &["σ"],
        ),
    ],
    |setup| {
        Ok(Box::new(BinaryLikelihood {
            data: Binary::new(setup)?,
            link: Link { nu: f64::INFINITY },
        }))
    },
);

pub struct BinaryLikelihood {
    pub data: Binary,
    pub link: Link,
}

impl BinaryLikelihood {
    /// Each row's xβ, E τ and E τz.
    fn moments(&self, beta: &[f64]) -> Vec<[f64; 3]> {
        let moments = |margin: f64| {
            let hazard = self.link.hazard(margin);
            let weight = 1.0 + margin * hazard / self.link.nu;
            [margin, weight, weight * margin + hazard]
        };
        self.data.design.product(beta).into_iter().map(moments).collect()
    }
}

impl Likelihood for BinaryLikelihood {
    fn parameters(&self) -> Vec<String> {
        self.data.design.quantities().into_iter().map(|quantity| quantity.id).collect()
    }

    /// 1 for covariates of everyday size, and otherwise a power of 1,000.
    fn units(&self) -> Vec<f64> {
        let design = &self.data.design;
        let size = |j: usize| (dot(design.column(j), design.column(j)) / design.n() as f64).sqrt();
        (0..design.p()).map(|j| 1e3f64.powf(-(size(j).log10() / 3.0).round())).collect()
    }

    fn start(&self) -> Vec<f64> {
        vec![0.0; self.data.design.p()]
    }

    fn height(&self, beta: &[f64]) -> f64 {
        let margins = self.data.design.product(beta).into_iter();
        margins.map(|margin| self.link.log_cdf(margin)).sum::<f64>()
            - self.data.prior_precision * dot(beta, beta) / 2.0
    }

    fn update(&self, method: &str, _: f64, beta: &[f64]) -> Update {
        let (Binary { design, prior_precision, .. }, moments) = (&self.data, self.moments(beta));
        let mut precision = gram(&design.x, |i| moments[i][1]);
        (0..design.p()).for_each(|j| precision[(j, j)] += prior_precision);
        let mut cross = vec![0.0; design.p()];
        design.cross(&Vec::from_iter(moments.iter().map(|row| row[2])), &mut cross);
        let mut fitted = cross.clone();
        Root::of(precision).solve(&mut fitted);
        if method == "em" {
            return fitted.into();
        }
        // E τz² is 1 + xβ · E τz.
        let (n, nu) = (design.n() as f64, self.link.nu);
        let sigma = ((moments.iter().map(|row| 1.0 + row[0] * row[2]).sum::<f64>()
            - dot(&fitted, &cross))
            / n)
            .sqrt();
        // Under the flat prior ψ is the mean of τ. A prior on β = √ψ β*/σ makes it solve a
        // quadratic, as a second, conditional maximisation.
        let (weight, pull) = (
            moments.iter().map(|row| row[1]).sum::<f64>() / n,
            prior_precision * dot(&fitted, &fitted) / (sigma * sigma * n * nu),
        );
        let alpha = 2.0 * weight / (1.0 + (1.0 + 4.0 * pull * weight).sqrt());
        Update {
            theta: fitted.iter().map(|beta| beta * alpha.sqrt() / sigma).collect(),
            expansion: [[sigma, 1.0]]
                .into_iter()
                .chain(nu.is_finite().then_some([alpha, 1.0]))
                .collect(),
            detour: Detour::Through(fitted),
        }
    }

    fn expectations(&self, beta: &[f64]) -> (&'static str, Vec<f64>) {
        let (moments, signs) = (self.moments(beta).into_iter(), self.data.design.column(0));
        match self.link.nu {
            f64::INFINITY => {
                ("latent score", moments.zip(signs).map(|(row, sign)| sign * row[2]).collect())
            }
            _ => ("weight τ", moments.map(|row| row[1]).collect()),
        }
    }

    fn surface(&self, top: &[f64]) -> Surface<'_> {
        let (top, other) = (top.to_vec(), if top.len() > 2 { 2 } else { 0 });
        let [across, up] = [1, other].map(|j| {
            let mut column = Vec::from_iter((0..top.len()).map(|k| f64::from(k == j)));
            self.data.mode.1.solve(&mut column);
            let reach = 1.5 * column[j].sqrt();
            Span::covering([0.0, 1.5 * top[j], top[j] - reach, top[j] + reach]).padded(0.1)
        });
        let weights = [across, up].map(|span| span.width().powi(-2));
        Surface {
            labels: ["β₂", if other == 2 { "β₃" } else { "β₁" }],
            note: if other == 2 {
                "The contours scale the other coefficients in step."
            } else {
                ""
            },
            spans: (across, Some(up)),
            place: Box::new(move |[x, y]| {
                let along = |x: f64, y: f64| weights[0] * x * top[1] + weights[1] * y * top[other];
                let mut beta = Vec::from_iter(
                    top.iter()
                        .map(|beta| beta * along(x, y) / along(top[1], top[other]).max(1e-12)),
                );
                (beta[1], beta[other]) = (x, y);
                beta
            }),
            locate: Box::new(move |beta| [beta[1], beta[other]]),
        }
    }
}
