//! The workbench's plots and scores, for one variable of chains made elsewhere.

use super::{Drawn, Named, convergence, distribution, mixing, trace};
use crate::{
    data::Variable,
    diagnostics::convergence::Convergence,
    engine::analysis::Panel,
    math::marginal::Marginal,
    plot::figure::{Ink, Series},
    report::{
        quantity::Report,
        summary::{HEADER, Scores, evened},
    },
};
use serde::{Deserialize, Serialize};

const MOST_LANES: usize = 8;

#[derive(Serialize, Deserialize)]
pub struct Diagnosis {
    pub variable: Variable,
    pub warmup: usize,
    pub exact: Option<Marginal>,
}

impl Diagnosis {
    /// A plot that cannot be made is left out, and the report says why.
    pub fn make(&self) -> (Report, Vec<Panel>) {
        let (Variable { name, chains, .. }, exact) = (&self.variable, self.exact.as_ref());
        let even = evened(&self.variable, self.warmup);
        let report = Report::of(&even.after(self.warmup), exact);
        let named = Named { name: "Your draws", series: Series::BLUE, theory: &[] };
        let (reports, grown) = ([(named, &report)], Convergence::of(&even.after(0), self.warmup));
        let lanes = chains.iter().take(MOST_LANES).enumerate();
        let lanes = Vec::from_iter(lanes.map(|(index, values)| trace::Lane {
            name: format!("chain {}", index + 1),
            ink: Ink::Series(Series(index + 1)),
            values,
        }));
        let is_finite = chains.iter().flatten().all(|value| value.abs() < 1e150);
        let mut traces = trace::of_lanes(&lanes, name, 0..chains[0].len(), self.warmup, true);
        traces
            .iter_mut()
            .for_each(|figure| figure.description = format!("Trace of {name}, a chain to a lane."));
        let quantiles_title = match exact {
            Some(Marginal { long_run: Some(_), .. }) => "Quantiles against a long run’s",
            _ => "Quantiles against the exact ones",
        };
        let plots: [(&str, &dyn Fn() -> Drawn); 7] = [
            ("Trace", &|| traces.clone()),
            ("Autocorrelation", &|| mixing::of_reports(&reports, name).ok_or_else(String::new)),
            ("Distribution", &|| {
                distribution::of_reports(&reports, name, exact).ok_or_else(String::new)
            }),
            (quantiles_title, &|| {
                distribution::quantiles(
                    &report,
                    exact.filter(|_| !report.quantiles.is_empty()),
                    name,
                    named.series,
                )
            }),
            ("R-hat as the chains grow", &|| convergence::rhat(&[(named, &grown)])),
            ("Rank plots: flat if the chains agree", &|| convergence::ranks(&[(named, &grown)])),
            ("ESS against draws", &|| convergence::ess(&[(named, &grown)])),
        ];
        let scores = Scores::of("", &self.variable, self.warmup, exact);
        let table = Panel::table("Scores", &HEADER, vec![scores.row()])
            .noted(scores.note().unwrap_or_default());
        let panels = plots
            .into_iter()
            .filter(|_| is_finite)
            .filter_map(|(title, draw)| Some(Panel::plot(title, draw().ok()?)));
        (report.clone(), [table].into_iter().chain(panels).collect())
    }
}
