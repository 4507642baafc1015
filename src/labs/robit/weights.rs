//! Each observation's weight at the maximum, so that the outliers stand out.

use super::OPTIMISER;
use crate::{
    engine::{
        Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
        likelihood::Likelihood,
    },
    families::em::climb::Climb,
    plot::{
        axis::Ticks,
        figure::{Align, Figure, Ink, Series, Shape},
        number::significant,
    },
};

const MOST_DRAWN: usize = 500;
const NAMED: usize = 3;

const PROMPT: Prompt = Prompt {
    headline: "Which cases does the fit discount?",
    invitation: "Each case’s expected weight at the maximum of the likelihood. Outliers get small ones.",
};

pub static ANALYSIS: Analysis = Analysis::new("weights", "Weights", PROMPT, Reads::Nothing, show);

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let likelihood = super::likelihood(&inputs.setup())?;
    let climb = Climb::new(&likelihood, &OPTIMISER.methods[1], 0.0, &likelihood.start(), 5_000);
    let weights = likelihood.expectations(climb.estimate()).1;
    let mut rows = Vec::from_iter(0..weights.len());
    rows.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
    rows.truncate(MOST_DRAWN);
    let lightest = Vec::from_iter(
        rows.iter()
            .take(NAMED)
            .map(|&row| format!("{} ({})", row + 1, significant(weights[row], 2))),
    );
    let finding = format!(
        "The lightest are observations {}. {}",
        lightest.join(", "),
        climb.remark().unwrap_or_default()
    );

    let columns = &inputs.data.columns;
    let against = columns.get(2).unwrap_or(&columns[0]);
    let plot = |labels: [&str; 2], place: &dyn Fn(usize) -> [f64; 2], description: &str| {
        let mut figure = Figure::around(
            labels,
            &Vec::from_iter(rows.iter().map(|&row| place(row))),
            description,
        );
        (figure.x.span, figure.y.span) = (figure.x.span.padded(0.03), figure.y.span.padded(0.05));
        for (rank, &row) in rows.iter().enumerate() {
            let series = if columns[0].values[row] > 0.0 { Series::ORANGE } else { Series::BLUE };
            figure.marks.push(
                Shape::Dots(vec![place(row)], series.glyph())
                    .inked(Ink::Series(series))
                    .size(1.5 + 3.0 * weights[row].min(2.0)),
            );
            let side = [[0.6, 0.0], [-0.6, 0.0]][rank % 2];
            let align = [Align::Start, Align::End][rank % 2];
            if rank < NAMED {
                figure.marks.push(
                    Shape::label(place(row), (row + 1).to_string(), align, side).inked(Ink::Text),
                );
            }
        }
        figure
    };
    let mut by_row =
        plot(["observation", "weight τ"], &|row| [row as f64 + 1.0, weights[row]], &finding);
    by_row.x.ticks = Ticks::Whole;
    by_row.add_level(1.0);
    let key =
        "▲ successes and ■ failures, sized by weight. The light ones lie among the other kind.";
    let map = plot(
        [&columns[1].name, &against.name],
        &|row| [columns[1].values[row], against.values[row]],
        key,
    );
    Ok(vec![
        Panel::plot("Weights at the maximum", by_row).noted(finding),
        Panel::plot("Where they lie", map).noted(key),
    ]
    .into())
}
