//! A crowd that starts on draws from the posterior. A right sampler leaves it there.

use super::PriorKnobs;
use crate::{
    diagnostics::Measured,
    engine::{
        Chain, Refusal,
        analysis::{Caption, Findings, Inputs, Panel, Prompt, SamplerDraws},
    },
    math::{mean, variance},
    plot::{
        Point,
        axis::Ticks,
        compose::numbered,
        figure::{Figure, Ink, Shape},
        number::grouped,
    },
};

pub const PROMPT: Prompt = Prompt {
    headline: "Does each sampler leave the posterior alone?",
    invitation: "A crowd of chains starts on the posterior. A right sampler keeps it there, and a wrong one pushes it away.",
};

pub const MOST_MEMBERS: usize = 2_000;
const ITERATIONS: usize = 12;
const MOST_DRAWN: usize = 600;

/// Where the members are after 0, 1, 2, … iterations.
pub type Journey = Vec<Vec<Point>>;

pub struct Crowd<'a> {
    /// Of the quantity across, and of the one up, whose drift is measured.
    pub labels: [&'a str; 2],
    /// Its exact mean. With none, the starts are a long run's, and each member is measured from its own.
    pub exact_mean: Option<f64>,
    /// By racing sampler.
    pub journeys: Vec<Journey>,
}

/// Of chains that stand at their starts, in two columns of their draws.
pub fn journey<'a>(
    members: impl Iterator<Item = Box<dyn Chain + 'a>>,
    columns: [usize; 2],
) -> Journey {
    let mut places = vec![Vec::new(); ITERATIONS + 1];
    let mut draw = Vec::new();
    for mut chain in members {
        for places in &mut places {
            chain.record(&mut draw);
            places.push(columns.map(|column| draw[column]));
            chain.iterate();
        }
    }
    places
}

impl Crowd<'_> {
    pub fn findings(&self, inputs: &Inputs) -> Result<Findings, Refusal> {
        let starts =
            &self.journeys.first().ok_or(String::from("No sampler has run to its end."))?[0];
        let heights = Vec::from_iter(starts.iter().map(|&[_, up]| up));
        let centre = self.exact_mean.unwrap_or_else(|| mean(&heights));
        let shift = |places: &Vec<Point>| {
            let from_starts = places.iter().zip(&heights);
            let shifts = Vec::from_iter(
                from_starts.map(|(&[_, up], &start)| up - self.exact_mean.unwrap_or(start)),
            );
            Measured {
                value: mean(&shifts),
                error: (variance(&shifts) / shifts.len() as f64).sqrt(),
            }
        };
        let drawn = |places: &[Point]| Vec::from_iter(places.iter().copied().take(MOST_DRAWN));
        let ends = self.journeys.iter().flat_map(|journey| drawn(&journey[ITERATIONS]));
        let seen = Vec::from_iter(ends.chain(drawn(starts)));

        let mut panels = Vec::new();
        let mut rows = Vec::new();
        let mut lines = Vec::new();
        for (racing, places) in inputs.samplers.iter().zip(&self.journeys) {
            let ink = Ink::Series(racing.series);
            let shifts = Vec::from_iter(places.iter().map(shift));
            let name = name_of(racing, inputs);
            if !shifts.iter().all(|shift| shift.error.is_finite()) {
                return Err(format!("The crowd of {} diverges.", racing.name).into());
            }
            let finding = format!(
                "After {ITERATIONS} iterations the mean of {} is off by {}.",
                self.labels[1], shifts[ITERATIONS]
            );
            let dots = |places: &[Point]| Shape::Dots(drawn(places), racing.series.glyph());
            let mut figure = Figure::around(self.labels, &seen, &finding);
            figure.marks.push(dots(starts).inked(Ink::Muted).size(1.4).opacity(0.25));
            figure.add_level(centre);
            let frame = |(places, shift): (&Vec<Point>, &Measured)| {
                let level = figure.level(centre + shift.value).inked(ink).size(2.5);
                vec![dots(places).inked(ink).size(1.6).opacity(0.6), level]
            };
            let frames = places.iter().zip(&shifts).map(frame).collect();
            panels.push(Panel::animated(&format!("Crowd of {name}"), figure, frames));
            rows.push(vec![name, shifts[1].to_string(), shifts[ITERATIONS].to_string()]);
            lines.push((racing, shifts));
        }
        panels.push(self.means(&lines));
        let header = ["Sampler", "After one iteration", "In the end"];
        panels.push(Panel::table("Shift of the mean", &header, rows));

        let [draws, dashes] = match self.exact_mean {
            Some(_) => ["exact draws", "the exact one"],
            None => ["draws of a long run with no working prior", "where it began"],
        };
        let size = grouped(starts.len() as u64);
        let caption = |index| Caption {
            text: format!(
                "{size} chains began on {draws}, in grey. Iteration {index}: the line is their mean, and the dashes {dashes}."
            ),
            ..Caption::default()
        };
        Ok(Findings {
            panels,
            captions: (0..=ITERATIONS).map(caption).collect(),
            first_frame: ITERATIONS,
        })
    }

    fn means(&self, lines: &[(&SamplerDraws, Vec<Measured>)]) -> Panel {
        let heights = |shifts: &[Measured], side: f64| {
            numbered(&Vec::from_iter(
                shifts.iter().map(|shift| shift.value + side * shift.margin()),
            ))
        };
        let band = |shifts: &[Measured]| {
            Vec::from_iter(
                heights(shifts, 1.0).into_iter().chain(heights(shifts, -1.0).into_iter().rev()),
            )
        };
        let bands = Vec::from_iter(lines.iter().map(|(_, shifts)| band(shifts)));
        let origin = if self.exact_mean.is_some() { "exact" } else { "first" };
        let description = format!(
            "The crowd’s mean of {}, less the {origin} one, in a band of its 95 % error.",
            self.labels[1]
        );
        let points = bands.iter().flatten().chain(&[[0.0; 2]]);
        let mut means = Figure::around(["iteration", "shift of the mean"], points, &description);
        means.x.ticks = Ticks::Whole;
        means.add_level(0.0);
        for ((racing, shifts), band) in lines.iter().zip(bands) {
            means
                .marks
                .push(Shape::Area(vec![band]).inked(Ink::Series(racing.series)).opacity(0.18));
            means.add_curve(&racing.name, racing.series, heights(shifts, 0.0), 1);
        }
        Panel::plot("Mean of the crowd", means).noted(description)
    }
}

/// With its γ, if it has one.
pub fn name_of(racing: &SamplerDraws, inputs: &Inputs) -> String {
    let steps =
        inputs.lab.engine.steps.iter().filter(|step| racing.steps.iter().any(|id| *id == step.id));
    match PriorKnobs::among(&Vec::from_iter(steps.flat_map(|step| step.knobs.clone()))) {
        Some(PriorKnobs { gamma, .. }) => {
            format!("{}, {}", racing.name, gamma.equation(racing.settings.get(&gamma)))
        }
        None => racing.name.clone(),
    }
}
