//! `mixwell diagnose`.

use super::{
    Failure, model, options, reading,
    reading::{DialectFlags, LayoutFlags},
    scores::{Variable, format_parser, write_variables},
    text,
};
use crate::{
    experiment::edit::split_assignment,
    export::summary::Format,
    import::{
        Dialect, Note,
        draws::{Draws, Opened},
    },
    report::summary::{Scores, evened},
    run::exact::Exact,
};
use clap::Args;
use rayon::prelude::*;
use serde_json::json;
use std::io::Write;

#[derive(Args)]
pub struct Diagnose {
    /// A table of draws, Stan CSV, or a CODA index with its chains
    #[arg(value_name = "FILE", required = true)]
    files: Vec<String>,
    /// Draws to drop from the start of each chain
    #[arg(long, value_name = "N", default_value_t = 0)]
    warmup: usize,
    /// Check the draws against this experiment's exact posterior, or a long run of this model
    #[arg(long, value_name = "LAB|LINK|FILE.json|MODEL.bug")]
    against: Option<String>,
    /// The data of that model
    #[arg(long, value_name = "FILE", requires = "against")]
    data: Option<String>,
    /// Say which of the lab's quantities a variable is, where their names differ
    #[arg(long = "as", value_name = "VARIABLE=QUANTITY", value_parser = split_assignment, requires = "against")]
    aliases: Vec<(String, String)>,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    /// Print the table in this format
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(), conflicts_with = "json")]
    summary: Option<Format>,
    #[command(flatten)]
    dialect: DialectFlags,
    #[command(flatten)]
    layout: LayoutFlags,
    #[command(flatten)]
    model: model::ModelFlags,
}

impl Diagnose {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let files: Vec<_> =
            self.files.iter().map(|path| reading::open(path)).collect::<Result<_, _>>()?;
        let draws = reading::with_progress(|progress| {
            Opened::read(&files, &self.dialect.given(), &self.layout.given(), progress).draws
        })?;
        reading::tell(&draws.notes);
        let length = draws.variables[0].chains[0].len();
        if self.warmup >= length {
            return Err(format!(
                "--warmup {} leaves nothing of chains of {length} draws",
                self.warmup
            )
            .into());
        }
        let exact = self.exact(&draws)?;
        let variables = draws.variables.par_iter().map(|variable| {
            let exact = exact.get(self.quantity(&variable.name));
            Variable::new(Scores::of("", variable, self.warmup, exact), exact)
                .with_mcse_sd(&evened(variable, self.warmup).after(self.warmup))
        });
        let variables: Vec<Variable> = variables.collect();
        Ok(match self.summary {
            Some(format) => write!(
                out,
                "{}",
                format
                    .write(&Vec::from_iter(variables.into_iter().map(|variable| variable.scores)))
            ),
            None if self.json => {
                let (chains, variables) = (
                    draws.variables[0].chains.len(),
                    Vec::from_iter(variables.iter().map(Variable::json)),
                );
                text::write_json(
                    out,
                    &json!({ "chains": chains, "draws": length - self.warmup, "variables": variables }),
                )
            }
            None => write_variables(out, &variables),
        }?)
    }

    fn quantity<'a>(&'a self, variable: &'a str) -> &'a str {
        self.aliases
            .iter()
            .find(|(alias, _)| alias == variable)
            .map_or(variable, |(_, quantity)| quantity)
    }

    fn exact(&self, draws: &Draws) -> Result<Exact, Failure> {
        let Some(target) = &self.against else { return Ok(Exact::default()) };
        let page = match (model::Target::find(target)?, &self.data) {
            (Some(model), data) => model.open(data.as_deref(), &self.model, &Dialect::default())?,
            (None, None) if self.model.first_given().is_none() => {
                options::open_target(target, None)?
            }
            (None, _) => {
                return Err(format!(
                    "{target} is no model of your own, so it takes none of a model’s flags"
                )
                .into());
            }
        };
        let posterior = page.experiment.posterior;
        let exact = Exact::of(&posterior.thorough_target())?;
        let known = exact.quantities().join(", ");
        if known.is_empty() {
            return Err(format!("{target} {}", posterior.why_unchecked()).into());
        }
        if let Some((variable, quantity)) = self.aliases.iter().find(|(variable, quantity)| {
            exact.get(quantity).is_none()
                || draws.variables.iter().all(|drawn| drawn.name != *variable)
        }) {
            return Err(format!(
                "--as {variable}={quantity} must pair a variable of the draws with one of: {known}"
            )
            .into());
        }
        match draws
            .variables
            .iter()
            .any(|variable| exact.get(self.quantity(&variable.name)).is_some())
        {
            true => {
                reading::tell(&[Note::remark(format!(
                    "Checked against {}.",
                    posterior.as_judge()
                ))]);
                Ok(exact)
            }
            false => Err(format!(
                "no variable has the name of an exact quantity ({known}). Pair them with --as"
            )
            .into()),
        }
    }
}
