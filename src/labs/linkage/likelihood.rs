//! EM for the linkage model (Dempster, Laird & Rubin 1977).

use super::model::Linkage;
use crate::{
    engine::{
        Model,
        likelihood::{Likelihood, Method, Optimiser, Surface, Update},
    },
    plot::axis::Span,
};

pub static OPTIMISER: Optimiser = Optimiser::new(
    &[Method::em(
        "standard",
        [
            &[tex!(r"\hat x_2 = y_1 \theta/(2 + \theta)")],
            &[tex!(r"\theta = \dfrac{\hat x_2 + y_4}{\hat x_2 + y_2 + y_3 + y_4}")],
        ],
    )],
    |setup| match Linkage::new(setup)? {
        model if model.y == [0.0; 4] => {
            Err("With no animals the likelihood is flat, and has no maximum.".to_owned().into())
        }
        model => Ok(Box::new(model)),
    },
);

impl Likelihood for Linkage {
    fn parameters(&self) -> Vec<String> {
        vec!["theta".into()]
    }

    fn start(&self) -> Vec<f64> {
        vec![0.1]
    }

    fn height(&self, theta: &[f64]) -> f64 {
        if (0.0..=1.0).contains(&theta[0]) { self.log_likelihood(theta[0]) } else { f64::NAN }
    }

    fn update(&self, _: &str, _: f64, theta: &[f64]) -> Update {
        let [a, b] = self.shape(self.expected_split(theta[0]));
        vec![(a - 1.0) / (a + b - 2.0)].into()
    }

    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>) {
        ("The expected x₂", vec![self.expected_split(theta[0])])
    }

    fn surface(&self, _: &[f64]) -> Surface<'_> {
        Surface {
            labels: ["θ", "log likelihood"],
            spans: (Span::new(0.02, 0.98), None),
            place: Box::new(|[theta, _]| vec![theta]),
            locate: Box::new(|theta| [theta[0], self.log_likelihood(theta[0])]),
            note: "",
        }
    }
}
