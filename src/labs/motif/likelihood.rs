//! EM for the motif (Lawrence & Reilly 1990). One is added to every count, as in the samplers, so
//! it climbs the likelihood times Π θ, and no frequency reaches 0.

use super::model::{Motif, frequencies};
use crate::{
    data::fasta::BASES,
    engine::{
        Model,
        likelihood::{Likelihood, Method, Optimiser, Surface, Update},
    },
    math::dot,
    plot::axis::Span,
};

const SHIFT: isize = 3;

pub static OPTIMISER: Optimiser = Optimiser::new(
    &[Method::em(
        "standard",
        [
            &[
                tex!(r"w_{is} \propto \prod_j \theta_{j,\, b_{i, s + j - 1}}"),
                tex!(r"\hat n_{jb} = \text{the counts, weighted by }w"),
            ],
            &[tex!(r"\theta_{jb} = (\hat n_{jb} + 1)/(n + 4)")],
        ],
    )],
    |setup| Ok(Box::new(Motif::new(setup)?)),
);

/// The logs of a profile, less their mean in each column.
fn centred_logs(profile: &[[f64; 4]]) -> Vec<f64> {
    let centred = |logs: [f64; 4]| logs.map(|log| log - logs.iter().sum::<f64>() / 4.0);
    profile.iter().flat_map(|column| centred(column.map(f64::ln))).collect()
}

impl Motif {
    /// For each sequence, the weight of each start, and their total.
    fn site_weights<'a>(&'a self, theta: &'a [f64]) -> impl Iterator<Item = (Vec<f64>, f64)> {
        (0..self.sequences.names.len()).map(|sequence| {
            let mut weights = Vec::new();
            self.sequences.weigh(sequence, theta.as_chunks().0, &mut weights);
            let total = weights.iter().sum();
            (weights, total)
        })
    }
}

impl Likelihood for Motif {
    fn parameters(&self) -> Vec<String> {
        (1..=self.sequences.width)
            .flat_map(|place| BASES.map(|base| format!("theta[{place},{base}]")))
            .collect()
    }

    fn start(&self) -> Vec<f64> {
        (self.surface(&[]).place)([0.25, 0.1])
    }

    fn height(&self, theta: &[f64]) -> f64 {
        let sites =
            self.site_weights(theta).map(|(weights, total)| (total / weights.len() as f64).ln());
        sites.chain(theta.iter().map(|frequency| frequency.ln())).sum()
    }

    fn update(&self, _: &str, _: f64, theta: &[f64]) -> Update {
        let mut counts = vec![[1.0; 4]; self.sequences.width];
        for (sequence, (weights, total)) in self.site_weights(theta).enumerate() {
            weights.iter().enumerate().for_each(|(start, weight)| {
                self.sequences.tally(sequence, start, weight / total, &mut counts)
            });
        }
        frequencies(&counts).into_flattened().into()
    }

    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>) {
        let shares = self
            .site_weights(theta)
            .map(|(weights, total)| weights.into_iter().fold(0.0, f64::max) / total);
        ("chance of the likeliest site", shares.collect())
    }

    /// The plane of log frequencies through no motif, the best alignment's, and its shifted twin's.
    fn surface(&self, _: &[f64]) -> Surface<'_> {
        let axes = [0, SHIFT]
            .map(|shift| centred_logs(&self.sequences.shifted(&self.best().starts, shift).counts));
        let [u, v] = axes.clone();
        let place = move |[x, y]: [f64; 2]| {
            let weights = Vec::from_iter(u.iter().zip(&v).map(|(u, v)| (x * u + y * v).exp()));
            frequencies(weights.as_chunks().0).into_flattened()
        };
        let locate = move |theta: &[f64]| {
            let ([u, v], logs) = (&axes, centred_logs(theta.as_chunks().0));
            let (uu, uv, vv, along_u, along_v) =
                (dot(u, u) + 1e-9, dot(u, v), dot(v, v) + 1e-9, dot(u, &logs), dot(v, &logs));
            [vv * along_u - uv * along_v, uu * along_v - uv * along_u]
                .map(|part| part / (uu * vv - uv * uv))
        };
        Surface {
            labels: ["amount of the best motif", "amount of it shifted by 3"],
            spans: (Span::new(-0.3, 1.3), Some(Span::new(-0.3, 1.3))),
            place: Box::new(place),
            locate: Box::new(locate),
            note: "A slice of the log frequencies. The path leaves it, and is drawn as its shadow.",
        }
    }
}
