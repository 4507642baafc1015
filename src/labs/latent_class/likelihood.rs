//! EM for two latent classes (Goodman 1974).

use super::survey::{Survey, YES};
use crate::{
    engine::likelihood::{Likelihood, Method, Optimiser, Surface, Update},
    plot::axis::Span,
};

pub static OPTIMISER: Optimiser = Optimiser::new(
    &[Method::em(
        "standard",
        [
            &[tex!(r"\hat n_{abcd1} = n_{abcd}\, P(X = 1 \mid a, b, c, d)")],
            &[tex!(
                r"\pi_{ax} = \hat n_{a \cdot \cdot \cdot x}/\hat n_{\cdot \cdot \cdot \cdot x}\text{, for each item}"
            )],
        ],
    )],
    |setup| Ok(Box::new(Survey::new(setup.data)?)),
);

/// θ is the margins, flattened.
impl Likelihood for Survey {
    fn parameters(&self) -> Vec<String> {
        self.names.iter().flat_map(|name| [1, 2].map(|class| format!("{name}[{class}]"))).collect()
    }

    fn start(&self) -> Vec<f64> {
        self.leaning([1.3, 0.8]).into_flattened()
    }

    fn height(&self, theta: &[f64]) -> f64 {
        if theta.iter().any(|&probability| probability < 0.0) {
            return f64::NAN;
        }
        let cells = self.cells.iter().filter(|cell| cell.1 > 0.0);
        cells
            .map(|(entries, count)| {
                count * Self::joint(entries, theta.as_chunks().0).iter().sum::<f64>().ln()
            })
            .sum()
    }

    fn update(&self, _: &str, _: f64, theta: &[f64]) -> Update {
        let first = Vec::from_iter(
            self.expectations(theta).1.iter().zip(&self.cells).map(|(share, cell)| share * cell.1),
        );
        let mut margins = vec![[0.0; 2]; self.names.len()];
        self.total_split(&first, &mut margins);
        self.normalise(&mut margins);
        margins.into_flattened().into()
    }

    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>) {
        let joints =
            self.cells.iter().map(|(entries, _)| Self::joint(entries, theta.as_chunks().0));
        (
            "P(class 1 | answers)",
            joints.map(|[one, other]| one / (one + other).max(f64::MIN_POSITIVE)).collect(),
        )
    }

    /// Each class is a blend of the two estimated ones, so that the plane holds both modes.
    fn surface(&self, top: &[f64]) -> Surface<'_> {
        let top = top.as_chunks::<2>().0.to_vec();
        let place = move |point: [f64; 2]| {
            let logit =
                |p: f64| (p.clamp(1e-9, 1.0 - 1e-9) / (1.0 - p.clamp(1e-9, 1.0 - 1e-9))).ln();
            let [from, to] = top[YES].map(logit);
            let blends = point.map(|yes| {
                if (to - from).abs() > 1e-3 { (logit(yes) - from) / (to - from) } else { 0.0 }
            });
            let blended = |[one, other]: &[f64; 2]| {
                blends.map(|t| one.max(1e-9).powf(1.0 - t) * other.max(1e-9).powf(t))
            };
            let mut theta = Vec::from_iter(top.iter().map(blended));
            self.normalise(&mut theta);
            theta.into_flattened()
        };
        Surface {
            labels: ["P(yes to A | class 1)", "P(yes to A | class 2)"],
            spans: (Span::new(0.005, 0.995), Some(Span::new(0.005, 0.995))),
            place: Box::new(place),
            locate: Box::new(|theta| [theta[2 * YES], theta[2 * YES + 1]]),
            note: "The other items’ odds move in step with A’s. Cross the diagonal to reach the mirror mode.",
        }
    }
}
