//! A small picture of what a link shows, for the labs, the course and the gallery.

use super::{Named, convergence, mixing, prior_map::PriorMap, sweep, trace};
use crate::{
    diagnostics::{autocorrelation, convergence::Convergence},
    engine::{
        Refusal,
        analysis::{Analysis, Content, Reads},
        contours::Contours,
    },
    experiment::{Experiment, Trial, link::Page, parts::Parts, tab::Tab},
    families::working_prior::{BETA, theory::Scheme},
    plot::{
        axis::{Axis, Span},
        figure::{Figure, Glyph, Ink, Series, Shape},
        inset::Inset,
    },
    run::{
        analysis::Show,
        chains::Run,
        sweep::{Cell, Sweep},
    },
};
use serde::{Deserialize, Serialize};

/// Runs are cut to this many draws.
const DRAWS: usize = 400;

#[derive(Serialize, Deserialize)]
pub struct Thumbnail(pub String);

impl Thumbnail {
    pub fn draw(&self) -> Result<Figure, Refusal> {
        let mut page = Page::from_link(&self.0).0;
        let schedule = &mut page.experiment.schedule;
        (schedule.draws, schedule.chains) = (schedule.draws.min(DRAWS), schedule.chains.min(4));
        let (parts, quantity) = (Parts::of(&page.view), page.view.quantity_id(&page.experiment));
        let own = match page.view.tab {
            Tab::Pictures => picture(&page.experiment)?,
            Tab::Analysis(analysis) => first_plot(&page, analysis)?,
            Tab::Sweep => swept(&page),
            Tab::WorkingPrior => map(&page.experiment)?,
            Tab::Convergence => of_runs(&page.experiment, &|runs| rhat(runs, &quantity))?,
            Tab::Results => of_runs(&page.experiment, &|runs| traces(runs, &quantity))?,
            _ if parts.planes => None,
            _ if page.view.framing.names("data") => inset(&page.experiment)?,
            _ if parts.traces => of_runs(&page.experiment, &|runs| traces(runs, &quantity))?,
            _ => of_runs(&page.experiment, &|runs| autocorrelations(runs, &quantity))?,
        };
        let mut figure = own.map_or_else(|| crowds(&page), Ok)?;
        figure.marks.retain(|mark| !mark.shape.is_text());
        Ok(figure)
    }
}

/// The first and last samplers' crowds, two iterations out.
fn crowds(Page { experiment, view }: &Page) -> Result<Figure, Refusal> {
    let lab = experiment.lab();
    let reference = experiment.posterior.reference()?;
    let contours = Contours::estimate(
        reference.as_ref(),
        view.plane,
        experiment.posterior.pilot_draws()? / 4,
        lab.has_mirror_mode,
    );
    let (mut marks, mut points) = (Vec::new(), Vec::new());
    for index in [experiment.samplers.len() - 1, 0] {
        let trial = experiment.trial(&experiment.samplers[index]);
        let sampler = trial.build()?;
        let mut crowd = trial.release(sampler.as_ref(), 80);
        crowd.iter_mut().for_each(|chain| (0..2).for_each(|_| chain.iterate()));
        let dots = Vec::from_iter(crowd.iter().map(|chain| chain.locate(view.plane)));
        points.extend(&dots);
        marks.push(
            Shape::Dots(dots, Glyph::Circle)
                .inked(Ink::Series(experiment.series()[index]))
                .size(2.0)
                .opacity(0.65),
        );
    }
    let [x, y] = [0, 1].map(|k| {
        let ends = points
            .iter()
            .map(|point: &[f64; 2]| point[k])
            .chain([contours.spans[k].low, contours.spans[k].high]);
        Axis::new("", Span::covering(ends).padded(0.03))
    });
    let mut figure = Figure::new(x, y, "");
    contours.levels.iter().for_each(|rings| figure.add_contour(rings));
    figure.marks.extend(marks);
    Ok(figure)
}

fn picture(experiment: &Experiment) -> Result<Option<Figure>, Refusal> {
    let last = experiment.samplers.len() - 1;
    let trial = experiment.trial(&experiment.samplers[last]);
    let sampler = trial.build()?;
    let chain = trial.first_chain_at(sampler.as_ref(), None, DRAWS);
    Ok(chain.pictures(experiment.series()[last]).pop().map(|(_, figure)| figure))
}

fn inset(experiment: &Experiment) -> Result<Option<Figure>, Refusal> {
    let trial = experiment.trial(&experiment.samplers[0]);
    let sampler = trial.build()?;
    Ok(trial.first_chain_at(sampler.as_ref(), None, DRAWS).inset().map(|Inset(figure)| figure))
}

fn first_plot(page: &Page, analysis: &Analysis) -> Result<Option<Figure>, Refusal> {
    let mut show = Show::new(page, analysis);
    for (index, trial) in
        page.experiment.trials().enumerate().filter(|_| analysis.reads != Reads::Nothing)
    {
        show.enter(&page.experiment, index, &trial.run(trial.build()?.as_ref()), analysis.reads);
    }
    let findings = show.findings()?;
    let mut panels = findings.panels;
    panels.sort_by_key(|panel| !page.view.framing.shows_panel(&panel.title));
    Ok(panels.into_iter().find_map(|panel| match panel.content {
        Content::Plot { mut figure, frames, .. } => {
            figure.marks.extend(frames.into_iter().nth(findings.first_frame).into_iter().flatten());
            Some(*figure)
        }
        Content::Table(_) => None,
    }))
}

fn swept(page: &Page) -> Option<Figure> {
    let mut plan = Sweep::chosen(&page.experiment, &page.view)?;
    plan.set_draws(DRAWS);
    let measured = |line: &Vec<Cell>| line.iter().map(|cell| Some(cell.measure())).collect();
    Some(sweep::figure(&plan, &Vec::from_iter(plan.cells().iter().map(measured)), ""))
}

fn map(experiment: &Experiment) -> Result<Option<Figure>, Refusal> {
    let degrees = experiment.posterior.outline()?.working_degrees;
    Ok(degrees.map(|degrees| PriorMap::new(Scheme::Carried, degrees, BETA).figure(&[], 1.0)))
}

type Runs<'a> = [(Named<'a>, Run)];

fn of_runs(
    experiment: &Experiment,
    draw: &dyn Fn(&Runs) -> Option<Figure>,
) -> Result<Option<Figure>, Refusal> {
    let run = |(trial, series): (Trial, Series)| {
        Ok((Named { name: "", series, theory: &[] }, trial.run(trial.build()?.as_ref())))
    };
    Ok(draw(
        &experiment
            .trials()
            .zip(experiment.series())
            .map(run)
            .collect::<Result<Vec<_>, Refusal>>()?,
    ))
}

fn traces(runs: &Runs, quantity: &str) -> Option<Figure> {
    let lanes = runs.iter().filter_map(|(named, run)| {
        Some(trace::Lane {
            name: String::new(),
            ink: Ink::Series(named.series),
            values: run.kept(quantity).first()?,
        })
    });
    trace::of_lanes(&Vec::from_iter(lanes), "", 0..DRAWS / 2, 0, true).ok()
}

fn autocorrelations(runs: &Runs, quantity: &str) -> Option<Figure> {
    let curves = Vec::from_iter(runs.iter().filter_map(|(named, run)| {
        Some((*named, autocorrelation::function(&run.kept(quantity), 30).ok()?))
    }));
    mixing::of_curves(&Vec::from_iter(curves.iter().map(|(named, curve)| (*named, &curve[..]))), "")
}

fn rhat(runs: &Runs, quantity: &str) -> Option<Figure> {
    let grown = Vec::from_iter(runs.iter().map(|(_, run)| Convergence::of(&run.all(quantity), 0)));
    convergence::rhat(&Vec::from_iter(runs.iter().map(|(named, _)| *named).zip(&grown))).ok()
}
