//! A crowd that starts on exact draws from the posterior. A right sampler leaves it there.

use super::{
    Sample,
    planes::{LOG_SIGMA2, MU},
    steps::RESCALE,
};
use crate::{
    diagnostics::Measured,
    engine::{
        Refusal, Start,
        analysis::{Analysis, Caption, Findings, Inputs, Panel, Reads, SamplerDraws},
    },
    families::{student::NU, working_prior::GAMMA},
    math::{mean, variance},
    plot::{
        Point,
        axis::Ticks,
        compose::numbered,
        figure::{Figure, Ink, Shape},
        number::grouped,
    },
    random,
};

pub static ANALYSIS: Analysis = Analysis::new("drift", "Drift", Reads::ShownQuantity, show);

const MOST_MEMBERS: usize = 2_000;
/// Observations times members.
const MOST_WORK: usize = 400_000;
const ITERATIONS: usize = 12;
const MOST_DRAWN: usize = 600;

/// Where the members are after 0, 1, 2, … iterations.
fn journey(
    inputs: &Inputs,
    racing: &SamplerDraws,
    starts: &[Point],
) -> Result<Vec<Vec<Point>>, Refusal> {
    let sampler = inputs.with_setup(racing, |setup| inputs.lab.engine.build(setup))?;
    let (mut places, mut draw) = (vec![Vec::new(); ITERATIONS + 1], Vec::new());
    for ([mu, log_sigma2], rng) in starts.iter().zip(random::streams(inputs.seed, "drift")) {
        let mut chain = sampler.start(Start::towards([0.0; 2]), rng);
        chain.set_coordinate(MU.id, *mu);
        chain.set_coordinate(LOG_SIGMA2.id, *log_sigma2);
        for places in &mut places {
            chain.record(&mut draw);
            places.push([draw[0], draw[1]]);
            chain.iterate();
        }
    }
    Ok(places)
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let sample = Sample::new(&inputs.data.columns[0], inputs.settings.get(&NU))?;
    let unknown = || Refusal::of_data("This posterior cannot be drawn from exactly.");
    let [_, marginal] = sample.marginals().ok_or_else(unknown)?;
    let (truth, rng) =
        (marginal.mean().ok_or_else(unknown)?, &mut random::stream(inputs.seed, "exact draws", 0));
    let size = (MOST_WORK / sample.y.len()).clamp(20, MOST_MEMBERS);
    // Levels a golden ratio apart are each uniform, and together put the mean where it belongs.
    let first = random::uniform(rng);
    let starts = (0..size)
        .map(|k| {
            sample.draw_exactly(&marginal, (first + 0.618_033_988_749_895 * k as f64).fract(), rng)
        })
        .collect::<Option<Vec<_>>>()
        .ok_or_else(unknown)?;
    let shift = |places: &Vec<Point>| {
        let shifts = Vec::from_iter(places.iter().map(|at| at[1] - truth));
        Measured { value: mean(&shifts), error: (variance(&shifts) / size as f64).sqrt() }
    };

    let (mut panels, mut rows, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let journeys = inputs
        .samplers
        .iter()
        .map(|racing| journey(inputs, racing, &starts))
        .collect::<Result<Vec<_>, _>>()?;
    let drawn = |places: &[Point]| places[..size.min(MOST_DRAWN)].to_vec();
    let seen = Vec::from_iter(
        journeys.iter().flat_map(|journey| drawn(&journey[ITERATIONS])).chain(drawn(&starts)),
    );
    for (racing, places) in inputs.samplers.iter().zip(&journeys) {
        let ink = Ink::Series(racing.series);
        let shifts = Vec::from_iter(places.iter().map(shift));
        let gamma = racing
            .steps
            .iter()
            .any(|step| step == RESCALE.id)
            .then(|| GAMMA.equation(racing.settings.get(&GAMMA)));
        let name = Vec::from_iter([racing.name.clone()].into_iter().chain(gamma)).join(", ");
        if !shifts.iter().all(|shift| shift.error.is_finite()) {
            return Err(format!("The crowd of {} diverges.", racing.name).into());
        }
        let finding = format!(
            "After {ITERATIONS} iterations the mean of log σ² is off by {}.",
            shifts[ITERATIONS]
        );
        let mut figure = Figure::around(["μ", "log σ²"], &seen, &finding);
        figure.marks.push(
            Shape::Dots(drawn(&starts), racing.series.glyph())
                .inked(Ink::Muted)
                .size(1.4)
                .opacity(0.25),
        );
        figure.add_level(truth);
        let frame = |(places, shift): (&Vec<Point>, &Measured)| {
            let dots =
                Shape::Dots(drawn(places), racing.series.glyph()).inked(ink).size(1.6).opacity(0.6);
            vec![dots, figure.level(truth + shift.value).inked(ink).size(2.5)]
        };
        let frames = places.iter().zip(&shifts).map(frame).collect();
        panels.push(Panel::animated(&format!("Crowd of {name}"), figure, frames));
        rows.push(vec![name, shifts[1].to_string(), shifts[ITERATIONS].to_string()]);
        lines.push((racing, shifts));
    }
    let heights = |shifts: &[Measured], side: f64| {
        numbered(&Vec::from_iter(shifts.iter().map(|shift| shift.value + side * shift.margin())))
    };
    let bands = Vec::from_iter(lines.iter().map(|(_, shifts)| {
        Vec::from_iter(
            heights(shifts, 1.0).into_iter().chain(heights(shifts, -1.0).into_iter().rev()),
        )
    }));
    let description =
        "The crowd’s mean of log σ², less the exact one, in a band of its 95 % error.";
    let mut means = Figure::around(
        ["iteration", "mean less exact"],
        bands.iter().flatten().chain(&[[0.0; 2]]),
        description,
    );
    means.x.ticks = Ticks::Whole;
    means.add_level(0.0);
    for ((racing, shifts), band) in lines.iter().zip(bands) {
        means.marks.push(Shape::Area(vec![band]).inked(Ink::Series(racing.series)).opacity(0.18));
        means.add_curve(&racing.name, racing.series, heights(shifts, 0.0), 1);
    }
    panels.push(Panel::plot("Mean of the crowd", means).noted(description));
    panels.push(Panel::table(
        "Shift of the mean",
        &["Sampler", "After one iteration", "In the end"],
        rows,
    ));
    let caption = |index| Caption {
        text: format!(
            "{} chains began on exact draws, in grey. Iteration {index}: the line is their mean, and the dashes the exact one.",
            grouped(size as u64)
        ),
        ..Caption::default()
    };
    Ok(Findings {
        panels,
        captions: (0..=ITERATIONS).map(caption).collect(),
        first_frame: ITERATIONS,
    })
}
