//! The optimiser view: EM and its relatives on any lab's likelihood, beside their samplers.

pub mod climb;
mod curves;
mod paths;

use crate::{
    engine::{
        Knob, Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
        knob::Travel,
        likelihood::{Likelihood, Method},
    },
    plot::number::{fixed, grouped, to_precision},
};
use climb::Climb;

const fn start(id: &'static str, label: &'static str) -> Knob {
    Knob::new(id, label, -1e100, 1e100)
        .default(0.0)
        .travel(Travel::Typed)
        .advanced()
        .optional("auto", "Or drag on the first plot")
}

pub const FROM_X: Knob = start("from_x", "Start, across");
pub const FROM_Y: Knob = start("from_y", "Start, up");
pub const LIMIT: Knob = Knob::new("limit", "Most iterations", 1.0, 100_000.0)
    .default(20_000.0)
    .whole()
    .stopping_at(&[10.0, 100.0, 1_000.0, 20_000.0, 100_000.0])
    .advanced();

const PROMPT: Prompt = Prompt {
    headline: "Which optimiser climbs the likelihood fastest?",
    invitation: "EM takes an expectation where a sampler imputes, and a maximum where it draws θ.",
};

pub const fn analysis(knobs: &'static [Knob]) -> Analysis {
    Analysis {
        knobs,
        presets: &[("Usual start", "")],
        ..Analysis::new("em", "EM", PROMPT, Reads::ShownQuantity, show)
    }
}

pub static ANALYSIS: Analysis = analysis(const { &[FROM_X, FROM_Y, LIMIT] });

/// Every method of a lab, from one start.
pub struct Ascent {
    pub likelihood: Box<dyn Likelihood>,
    /// Where the usual start leads. The plane is laid through it, so that it holds still in a drag.
    pub top: Vec<f64>,
    pub climbs: Vec<Climb>,
}

impl Ascent {
    pub fn new(inputs: &Inputs) -> Result<Self, Refusal> {
        let optimiser =
            inputs.lab.optimiser.ok_or(format!("{} has no likelihood to climb", inputs.lab.id))?;
        let likelihood = (optimiser.build)(&inputs.setup())?;
        let climb = |method: &'static Method, start: &[f64], limit: f64| {
            let setting = method.knob.map_or(0.0, |knob| match knob.when_unset {
                Some(_) => inputs.settings.given(knob).unwrap_or(likelihood.best_setting()),
                None => inputs.settings.get(knob),
            });
            Climb::new(likelihood.as_ref(), method, setting, start, limit as usize)
        };
        let (mut start, fastest) =
            (likelihood.start(), &optimiser.methods[optimiser.methods.len() - 1]);
        let top = climb(fastest, &start, 2_000.0).estimate().to_vec();
        let from = [FROM_X, FROM_Y].map(|knob| inputs.settings.given(&knob));
        if from.iter().any(Option::is_some) {
            let surface = likelihood.surface(&top);
            let usual = (surface.locate)(&start);
            start = (surface.place)([0, 1].map(|k| from[k].unwrap_or(usual[k])));
        }
        if !likelihood.height(&start).is_finite() {
            return Err(Refusal::of_knob(
                &FROM_X,
                "The likelihood is 0 or undefined at this start. Choose another.",
            ));
        }
        let climbs = optimiser
            .methods
            .iter()
            .map(|method| climb(method, &start, inputs.settings.get(&LIMIT)));
        Ok(Self { climbs: climbs.collect(), top, likelihood })
    }

    pub fn rates(&self, inputs: &Inputs) -> Panel {
        let rate = |rate: Option<f64>| fixed(rate.unwrap_or(f64::NAN), 4);
        let row = |climb: &Climb| {
            let sampler = inputs.sampler(climb.method.sampler);
            vec![
                climb.title(),
                climb
                    .converged_at()
                    .map_or(format!("over {}", grouped(climb.len() as u64)), |at| {
                        grouped(at as u64)
                    }),
                rate(climb.measured_rate()),
                rate(climb.rate),
                sampler.map_or("not racing".into(), |racing| {
                    format!("{}: {}", racing.name, racing.lag1_text(inputs.quantity))
                }),
            ]
        };
        let lag1 = format!("Sampler’s lag-1, {}", inputs.quantity);
        let header = ["Method", "Iterations", "Rate, measured", "Rate, theory", &lag1];
        let remarks = self.climbs.iter().filter_map(Climb::remark).map(|remark| remark + " ");
        Panel::table("Rates", &header, self.climbs.iter().map(row).collect()).noted(
            remarks.collect::<String>() + "Iterations are counted until every parameter is within 1e−6 of its limit. The rate is the share of the error that an iteration leaves.",
        )
    }

    pub fn estimates(&self, most: usize) -> Panel {
        let (names, units) = (self.likelihood.parameters(), self.likelihood.units());
        let row = |name: &str, cell: &dyn Fn(&[f64]) -> String| {
            [name.into()]
                .into_iter()
                .chain(self.climbs.iter().map(|climb| cell(climb.estimate())))
                .collect()
        };
        let mut rows =
            vec![row("log likelihood", &|theta| fixed(self.likelihood.height(theta), 6))];
        rows.extend(
            (0..names.len().min(most))
                .map(|j| row(&names[j], &|theta| to_precision(theta[j], 1e-7 * units[j]))),
        );
        let header = Vec::from_iter(
            ["Estimate"].into_iter().chain(self.climbs.iter().map(|climb| climb.method.name)),
        );
        let panel = Panel::table("Where each ends", &header, rows);
        if names.len() > most {
            panel.noted(format!("The first {most} of {} parameters.", names.len()))
        } else {
            panel
        }
    }
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let ascent = Ascent::new(inputs)?;
    let frames = paths::frames(&ascent);
    let panels = [
        Some(paths::over_contours(&ascent, &frames)),
        Some(curves::errors(&ascent)),
        Some(curves::heights(&ascent)),
        Some(ascent.rates(inputs)),
        paths::expectations(&ascent, &frames),
        curves::expansion(&ascent),
        curves::rate_against_knob(&ascent),
        Some(ascent.estimates(6)),
    ];
    Ok(Findings {
        panels: panels.into_iter().flatten().collect(),
        captions: frames.iter().map(|frame| frame.caption(&ascent)).collect(),
        first_frame: frames.len() - 1,
    })
}
