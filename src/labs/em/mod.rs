//! The optimiser view: EM and its relatives on any lab's likelihood, beside their samplers.

pub mod climb;
mod curves;
mod paths;
#[cfg(test)]
mod tests;

use climb::Climb;

use crate::{
    engine::{
        Knob, Refusal,
        exhibit::{Display, Exhibit, Panel, Reads, Scene},
        knob::Travel,
        likelihood::{Likelihood, Method},
    },
    plot::number::{fixed, grouped, to_precision},
};

const fn start(id: &'static str, label: &'static str) -> Knob {
    Knob::new(id, label, -1e100, 1e100)
        .default(0.0)
        .travel(Travel::Typed)
        .advanced()
        .optional("Or drag on the first plot")
}

pub const FROM: [&Knob; 2] = [&start("from_x", "Start, across"), &start("from_y", "Start, up")];
pub const LIMIT: Knob = Knob::new("limit", "Most iterations", 1.0, 100_000.0)
    .default(20_000.0)
    .whole()
    .travel(Travel::Stops(&[10.0, 100.0, 1_000.0, 20_000.0, 100_000.0]))
    .advanced();

pub const fn exhibit(knobs: &'static [&'static Knob]) -> Exhibit {
    Exhibit {
        knobs,
        presets: &[("Usual start", "")],
        ..Exhibit::new("em", "EM", Reads::ShownQuantity, show)
    }
}

pub static EXHIBIT: Exhibit = exhibit(&[FROM[0], FROM[1], &LIMIT]);

/// Every method of a lab, from one start.
pub struct Ascent {
    pub likelihood: Box<dyn Likelihood>,
    /// Where the usual start leads. The plane is laid through it, so that it holds still in a drag.
    top: Vec<f64>,
    pub climbs: Vec<Climb>,
}

impl Ascent {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let optimiser =
            scene.lab.optimiser.ok_or(format!("{} has no likelihood to climb", scene.lab.id))?;
        let likelihood = (optimiser.build)(&scene.setup())?;
        let climb = |method: &'static Method, start: &[f64], limit: f64| {
            let setting = method.knob.map_or(0.0, |knob| match knob.when_unset {
                Some(_) => scene.settings.given(knob).unwrap_or(likelihood.best_setting()),
                None => scene.settings.get(knob),
            });
            Climb::new(likelihood.as_ref(), method, setting, start, limit as usize)
        };
        let (mut start, fastest) =
            (likelihood.start(), &optimiser.methods[optimiser.methods.len() - 1]);
        let top = climb(fastest, &start, 2_000.0).estimate().to_vec();
        if FROM.iter().any(|knob| scene.settings.given(knob).is_some()) {
            let terrain = likelihood.terrain(&top);
            let usual = (terrain.locate)(&start);
            start =
                (terrain.place)([0, 1].map(|k| scene.settings.given(FROM[k]).unwrap_or(usual[k])));
        }
        if !likelihood.height(&start).is_finite() {
            return Err(Refusal::of_knob(
                FROM[0],
                "The likelihood is 0 or undefined at this start. Choose another.",
            ));
        }
        let climbs = optimiser
            .methods
            .iter()
            .map(|method| climb(method, &start, scene.settings.get(&LIMIT)));
        Ok(Self { climbs: climbs.collect(), top, likelihood })
    }

    pub fn rates(&self, scene: &Scene) -> Panel {
        let rate = |rate: Option<f64>| fixed(rate.unwrap_or(f64::NAN), 4);
        let row = |climb: &Climb| {
            let entrant = scene.entrant(climb.method.sampler);
            vec![
                climb.title(),
                climb
                    .converged_at()
                    .map_or(format!("over {}", grouped(climb.len() as u64)), |at| {
                        grouped(at as u64)
                    }),
                rate(climb.measured_rate()),
                rate(climb.rate),
                entrant.map_or("not racing".into(), |own| {
                    format!("{}: {}", own.name, own.lag1_text(scene.quantity))
                }),
            ]
        };
        let lag1 = format!("Sampler’s lag-1, {}", scene.quantity);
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

fn show(scene: &Scene) -> Result<Display, Refusal> {
    let ascent = Ascent::new(scene)?;
    let frames = paths::frames(&ascent);
    let panels = [
        Some(paths::over_contours(&ascent, &frames)),
        Some(curves::errors(&ascent)),
        Some(curves::heights(&ascent)),
        Some(ascent.rates(scene)),
        paths::expectations(&ascent, &frames),
        curves::expansion(&ascent),
        curves::rate_against_knob(&ascent),
        Some(ascent.estimates(6)),
    ];
    Ok(Display {
        panels: panels.into_iter().flatten().collect(),
        captions: frames.iter().map(|frame| frame.caption(&ascent)).collect(),
        first_frame: frames.len() - 1,
    })
}
