//! `mixwell show`: the tables and findings of a lab's own tab.

use super::{Failure, options::Options, run::run_all, text};
use crate::{
    engine::{
        analysis::{Analysis, Content, Findings, Reads},
        choose,
    },
    experiment::{link::Page, tab::Tab},
    inference,
    plot::readout::Readout,
    run::analysis,
};
use clap::Args;
use serde_json::{Map, Value, json};
use std::{io, io::Write};

#[derive(Args)]
pub struct Show {
    /// A tab from `mixwell list` [default: the link's, or the lab's first]
    #[arg(long, value_name = "ID")]
    tab: Option<String>,
    #[command(flatten)]
    options: Options,
}

impl Show {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let page = self.options.page()?;
        let lab = page.experiment.lab();
        let findings = match (self.tab.as_deref().map(|id| Tab::present_id(id, lab)), page.view.tab)
        {
            (Some(id), _) if lab.is_users && id == Tab::Results.id() => inference::findings(&page)?,
            (Some(id), _) => {
                self.findings(&page, choose("tab to show", id, &lab.analyses, |tab| tab.id)?)?
            }
            (None, Tab::Analysis(analysis)) => self.findings(&page, analysis)?,
            _ if lab.is_users => inference::findings(&page)?,
            _ => self.findings(
                &page,
                lab.analyses.first().ok_or(format!("{} has no tab of its own", lab.id))?,
            )?,
        };
        Ok(match self.options.json {
            true => text::write_json(out, &to_json(&findings)),
            false => write(out, &findings),
        }?)
    }

    fn findings(&self, page: &Page, analysis: &Analysis) -> Result<Findings, Failure> {
        Ok(request(&self.options, page, analysis)?.findings()?)
    }
}

/// Runs the samplers first, if the analysis reads their draws and they can run.
pub fn request(
    options: &Options,
    page: &Page,
    analysis: &Analysis,
) -> Result<analysis::Show, Failure> {
    let (mut show, experiment) = (analysis::Show::new(page, analysis), &page.experiment);
    if analysis.reads != Reads::Nothing && experiment.posterior.reference().is_ok() {
        experiment.check()?;
        let runs = options.thread_pool()?.install(|| run_all(experiment))?;
        for (index, run) in runs.iter().enumerate() {
            show.enter(experiment, index, run, analysis.reads);
        }
    }
    Ok(show)
}

pub fn write(out: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    for panel in &findings.panels {
        writeln!(out, "{}", panel.title)?;
        match &panel.content {
            Content::Plot { figure, .. } => writeln!(out, "  {}", figure.description)?,
            Content::Table(rows) => text::write_table(out, rows)?,
        }
        if !panel.note.is_empty() && matches!(panel.content, Content::Table(_)) {
            writeln!(out, "  {}", panel.note)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn to_json(findings: &Findings) -> Value {
    let panels = findings.panels.iter().map(|panel| match &panel.content {
        Content::Table(rows) => json!({ "title": panel.title, "note": panel.note, "rows": rows }),
        Content::Plot { figure, .. } => {
            let curves =
                if let Readout::Curves(curves) = &figure.readout { &curves[..] } else { &[] };
            let curves = curves.iter().map(|curve| (curve.name.clone(), json!(curve.points)));
            json!({
                "title": panel.title,
                "note": panel.note,
                "finding": figure.description,
                "curves": Map::from_iter(curves),
            })
        }
    });
    json!({ "panels": Vec::from_iter(panels) })
}
