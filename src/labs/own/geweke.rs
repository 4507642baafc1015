//! The view of Geweke's test, for every racing sampler.

use super::compiler::{describe, request, usual_settings};
use crate::{
    diagnostics::Measured,
    engine::{
        Refusal, Setup,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    families::working_prior::drift::name_of,
    language::{
        geweke::{self, Change, Report, Subject},
        source::Source,
    },
    plot::{
        axis::{Axis, Span, Tick, Ticks},
        figure::{Figure, Ink, Shape},
        number::{fixed, grouped, significant},
    },
};

/// Dozens of means are tested. One right one in 150,000 strays this far.
const THRESHOLD: f64 = 4.5;
const MOST_PLOTTED: usize = 10;

const PROMPT: Prompt = Prompt {
    headline: "Is each sampler right?",
    invitation: "Data are simulated and the sampler is run, in turn. If it is right, the parameters keep their prior.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("geweke", "Is this sampler right?", PROMPT, Reads::ShownQuantity, show);

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    if inputs.samplers.is_empty() {
        return Err(String::from("No sampler has run to its end.").into());
    }
    let Report { replicates, passed_over, findings } = test_samplers(inputs)?;
    let mut rows = Vec::new();
    for (racing, findings) in inputs.samplers.iter().zip(&findings) {
        let [verdict, evidence] = verdict(findings, inputs.is_biased(racing));
        rows.push(vec![name_of(racing, inputs), verdict, evidence]);
    }
    let mut note = format!(
        "Geweke’s test: {} times, the unknowns were drawn from their priors, data were simulated from them, and each sampler \
         moved them. A right sampler changes nothing on average. A miss must exceed {THRESHOLD} standard errors.",
        grouped(replicates as u64)
    );
    if passed_over > 0 {
        note += &format!(" {} other data sets were too wild to fit.", grouped(passed_over as u64));
    }
    let table = Panel::table("Is this sampler right?", &["Sampler", "Verdict", "Evidence"], rows)
        .noted(note);
    Ok(vec![table, Panel::plot("Shift of each unknown", shifts(inputs, &findings))].into())
}

fn test_samplers(inputs: &Inputs) -> Result<Report, Refusal> {
    let source = Source::from_fields(&inputs.lab.origin.texts).unwrap_or_default();
    let (description, _) = describe(&source).map_err(|fault| source.explain(&fault))?;
    let steps =
        Vec::from_iter(inputs.samplers.iter().flat_map(|racing| &racing.steps).map(String::as_str));
    let request = request(&description, &Setup { steps: &steps, ..inputs.setup() });
    let subjects = inputs.samplers.iter().map(|racing| Subject {
        id: &racing.id,
        steps: &racing.steps,
        settings: usual_settings(&description, &racing.settings),
    });
    geweke::test(&source, &request, &Vec::from_iter(subjects), inputs.seed)
}

fn in_errors(change: Measured) -> f64 {
    change.value / change.error
}

fn verdict(
    geweke::Findings { overflows, changes }: &geweke::Findings,
    is_biased: bool,
) -> [String; 2] {
    let strays = changes.iter().flat_map(|Change { name, level, spread }| {
        [
            (name, in_errors(*level), ["small", "large"]),
            (name, in_errors(*spread), ["narrow", "wide"]),
        ]
    });
    let Some((name, stray, words)) =
        strays.max_by(|(_, a, _), (_, b, _)| a.abs().total_cmp(&b.abs()))
    else {
        return ["not tested".into(), "It moved nothing on the simulated data.".into()];
    };
    if stray.abs() > THRESHOLD {
        let way = words[usize::from(stray > 0.0)];
        return [
            "✗ wrong".into(),
            format!("{name} comes out too {way}, by {} standard errors.", fixed(stray.abs(), 1)),
        ];
    }
    let blind_spot =
        THRESHOLD * changes.iter().map(|change| change.level.error).fold(0.0, f64::max);
    let unseen = format!(
        "A shift of up to about {} posterior sd could have gone unseen.",
        significant(blind_spot, 1)
    );
    match overflows {
        0 if is_biased => ["bias unseen".into(), format!("In theory it is wrong. {unseen}")],
        0 => ["✓ no error found".into(), unseen],
        _ => [
            "unsure".into(),
            format!(
                "It left the range of numbers on {overflows} data sets, and made no other error."
            ),
        ],
    }
}

/// For the unknowns that stray most.
fn shifts(inputs: &Inputs, findings: &[geweke::Findings]) -> Figure {
    let mut changes = Vec::from_iter(findings.iter().flat_map(|findings| &findings.changes));
    changes.sort_by(|a, b| in_errors(b.level).abs().total_cmp(&in_errors(a.level).abs()));
    let mut names = Vec::<&str>::new();
    for change in &changes {
        if names.len() < MOST_PLOTTED && !names.contains(&&*change.name) {
            names.push(&change.name);
        }
    }
    names.sort_unstable();
    let strays = changes.iter().map(|change| in_errors(change.level));
    let span = Span::covering(strays.chain([-THRESHOLD, THRESHOLD])).padded(0.1);
    let ticks = names
        .iter()
        .zip(0..)
        .map(|(&name, place)| Tick { at: f64::from(place), text: name.into() });
    let mut figure = Figure::new(
        Axis::new("", Span::new(-0.5, names.len().max(1) as f64 - 0.5))
            .with_ticks(Ticks::Given(ticks.collect())),
        Axis::new("standard errors", span),
        "How far each sampler shifts each unknown. A right one stays between the dashes.",
    );
    figure.add_level(-THRESHOLD);
    figure.add_level(THRESHOLD);
    for (ordinal, (racing, findings)) in inputs.samplers.iter().zip(findings).enumerate() {
        let aside = 0.6 * ((ordinal as f64 + 0.5) / inputs.samplers.len() as f64 - 0.5);
        let point = |change: &Change| {
            Some([
                names.iter().position(|&name| name == change.name)? as f64 + aside,
                in_errors(change.level),
            ])
        };
        let points = Vec::from_iter(findings.changes.iter().filter_map(point));
        let ink = Ink::Series(racing.series);
        figure.marks.push(Shape::Dots(points.clone(), racing.series.glyph()).inked(ink).size(4.0));
        figure.add_readout(&racing.name, ink, points);
    }
    figure
}
