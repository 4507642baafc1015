//! Each scheme's exact norm and rate, beside what its draws show.

use super::{
    CORRELATIONS,
    scan::{Normal, rate},
};
use crate::{
    engine::{
        Refusal,
        exhibit::{Display, Exhibit, Panel, Reads, Scene},
    },
    plot::{
        axis::{Axis, Span, Ticks},
        compose::traced,
        figure::Figure,
        number::fixed,
    },
};

pub static EXHIBIT: Exhibit = Exhibit::new("norms", "Norms", Reads::ShownQuantity, show);

fn show(scene: &Scene) -> Result<Display, Refusal> {
    let normal = Normal::new(CORRELATIONS.map(|knob| scene.settings.get(knob)))?;
    let coordinate = ["x1", "x2", "x3"].iter().position(|&id| id == scene.quantity).unwrap_or(0);
    let description = "The norm of Fⁿ: the most that any two functions of the state, n iterations apart, can be correlated.";
    let mut figure = Figure::new(
        Axis::new("lag n", Span::new(0.0, 12.0)).with_ticks(Ticks::Whole),
        Axis::new("norm", Span::new(0.0, 1.05)),
        description,
    );
    let mut rows = Vec::new();
    for entrant in scene.entrants {
        let mut cells = [f64::NAN; 3];
        if let Some(scan) = normal.scan(&Vec::from_iter(entrant.steps.iter().map(String::as_str))) {
            cells = [normal.norm(&scan), rate(&scan), normal.autocorrelation(&scan, coordinate, 1)];
            let norm = |lag: f64| {
                normal.norm(
                    &(0..lag.round() as u8)
                        .fold(nalgebra::Matrix3::identity(), |power, _| scan * power),
                )
            };
            figure.add_curve(&entrant.name, entrant.series, traced(figure.x.span, 13, &norm), 1);
            figure.add_legend(rows.len(), &entrant.name, entrant.series);
        }
        rows.push(
            [
                vec![entrant.name.clone()],
                cells.map(|cell| fixed(cell, 3)).to_vec(),
                vec![entrant.lag1_text(scene.quantity)],
            ]
            .concat(),
        );
    }
    let table = Panel::table("Norms and rates", &["Scheme", "Norm", "Rate", "Lag-1, exact", "Lag-1, measured"], rows)
        .noted("The theorem orders the norms. The rate, F’s spectral radius, is what the decay settles to. A dash marks steps that do not keep the target.");
    Ok(vec![table, Panel::plot("Largest correlation by lag", figure).noted(description)].into())
}
