//! Liu's experiment: twenty random starts, with and without the shift.

use super::{
    model::{Motif, State},
    steps::{IMPUTE_COLLAPSED, SHIFT},
};
use crate::{
    engine::{
        Model, Refusal, Step,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    plot::{
        axis::{Axis, Span, Ticks},
        figure::{Figure, Ink, Series, Shape},
    },
    random,
};

const STARTS: usize = 20;
const SWEEPS: usize = 400;
const MOST_BASES: usize = 20_000;

const PROMPT: Prompt = Prompt {
    headline: "How many random starts find the motif?",
    invitation: "Each start is run with the shift step, and without it.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("starts", "Twenty starts", PROMPT, Reads::Nothing, show);

fn race(
    inputs: &Inputs,
    model: &Motif,
    title: &str,
    series: Series,
    steps: &[&Step<Motif>],
) -> (Panel, Vec<String>) {
    let (sequences, mut arrivals, mut lines) = (&model.sequences, Vec::new(), Vec::new());
    for mut rng in random::streams(inputs.seed, "twenty starts").take(STARTS) {
        let (mut state, mut arrival, mut line) =
            (State::new(sequences.at_random(&mut rng)), None, Vec::new());
        for sweep in 1..=SWEEPS {
            steps.iter().for_each(|step| (step.run)(model, &mut state, &mut rng));
            arrival = arrival
                .or((2 * model.matches(&state.alignment) > sequences.names.len()).then_some(sweep));
            if sweep % 4 == 1 {
                line.push([sweep as f64, sequences.log_score(&state.alignment)]);
            }
        }
        arrivals.extend(arrival);
        lines.push((line, arrival.is_some()));
    }
    let best = sequences.log_score(model.best());
    let worst = sequences.log_score(&sequences.at_random(&mut random::stream(0, "floor", 0)));
    let finding = format!(
        "{} of {STARTS} chains reach the unshifted mode. The others have no colour. Dashed: the best alignment.",
        arrivals.len()
    );
    let x = Axis::new("sweep", Span::new(0.0, SWEEPS as f64)).with_ticks(Ticks::Whole);
    let mut figure = Figure::new(
        x,
        Axis::new("log posterior", Span::covering([worst, best]).padded(0.05)),
        &finding,
    );
    for (line, has_arrived) in lines {
        figure.marks.push(
            Shape::Line(line)
                .inked(if has_arrived { Ink::Series(series) } else { Ink::Text })
                .size(0.8)
                .opacity(0.55),
        );
    }
    figure.add_level(best);
    let slowest = arrivals.iter().max().map_or("–".into(), usize::to_string);
    (
        Panel::plot(title, figure).noted(finding),
        vec![title.into(), arrivals.len().to_string(), slowest],
    )
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let model = Motif::new(&inputs.setup())?;
    if model.sequences.bases.iter().map(Vec::len).sum::<usize>() > MOST_BASES {
        return Err(format!("This experiment takes up to {MOST_BASES} bases in all.").into());
    }
    let plain = race(inputs, &model, "Collapsed", Series::ORANGE, &[&IMPUTE_COLLAPSED]);
    let shifting =
        race(inputs, &model, "Collapsed, with shifts", Series::GREEN, &[&IMPUTE_COLLAPSED, &SHIFT]);
    let table = Panel::table("Arrivals", &["Sampler", "Chains", "Slowest, in sweeps"], vec![plain.1, shifting.1])
        .noted("A chain has arrived once most of its sites are those of the best alignment. For CRP, Liu saw every start with shifts arrive within 400 sweeps.");
    Ok(vec![plain.0, shifting.0, table].into())
}
